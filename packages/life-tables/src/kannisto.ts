import { backtrack, ComputationError, InputError, mean, sum } from "@mort/core";

/** Kannisto's curve, logit mu(x) = level + slope (x - centre). */
export interface Curve {
  readonly centre: number;
  level: number;
  slope: number;
  /** Whether the fit was held to a slope of 0 or more, or to rates between 0 and 1. */
  bounded: boolean;
}

/**
 * The force of mortality at an exact age.
 * @internal
 */
export function curveForce({ level, slope, centre }: Curve, age: number): number {
  return 1 / (1 + Math.exp(-level - slope * (age - centre)));
}

const lowestRate = 1e-9;
const highestRate = 0.99;

/** The logit of a rate, which is first brought within the curve's range. */
export function logitOf(rate: number): number {
  const bounded = Math.min(Math.max(rate, lowestRate), highestRate);
  return Math.log(bounded / (1 - bounded));
}

/**
 * Least squares on logit m. The ages are fixed, so a fit to the rates at `slots` is two weighted
 * sums: cheap enough to repeat in every year of every path.
 * @internal
 */
export class LeastSquaresCurve implements Curve {
  readonly centre: number;
  level = 0;
  slope = 0;
  bounded = false;
  private readonly weights: Float64Array;
  private readonly slots: Int32Array;

  constructor(ages: readonly number[], slots: readonly number[]) {
    const centre = mean(ages);
    const spread = sum(ages.map((age) => (age - centre) ** 2));
    this.centre = centre;
    this.weights = Float64Array.from(ages, (age) => (age - centre) / spread);
    this.slots = Int32Array.from(slots);
  }

  fit(rates: Float64Array): void {
    const { slots, weights } = this;
    let total = 0;
    let slope = 0;
    let bounded = false;
    for (let i = 0; i < slots.length; i++) {
      const rate = rates[slots[i]];
      const logit = logitOf(rate);
      bounded ||= !(rate >= lowestRate && rate <= highestRate);
      total += logit;
      slope += weights[i] * logit;
    }
    this.level = total / slots.length;
    this.slope = Math.max(slope, 0);
    this.bounded = bounded || slope < 0;
  }
}

/** Deaths and central exposure, placed at an exact age. */
export interface Observation {
  readonly age: number;
  readonly deaths: number;
  readonly exposure: number;
}

function logLikelihood(curve: Curve, observations: readonly Observation[]): number {
  return sum(
    observations.map(({ age, deaths, exposure }) => {
      const force = curveForce(curve, age);
      return deaths * Math.log(force) - exposure * force;
    }),
  );
}

/** One step of Fisher scoring, for the level and the slope. */
function scoringStep(curve: Curve, observations: readonly Observation[]): [number, number] {
  const score = [0, 0];
  const information = [0, 0, 0];
  for (const { age, deaths, exposure } of observations) {
    const force = curveForce(curve, age);
    const x = age - curve.centre;
    const residual = (deaths - exposure * force) * (1 - force);
    const weight = exposure * force * (1 - force) ** 2;
    for (let power = 0; power < 2; power++) score[power] += residual * x ** power;
    for (let power = 0; power < 3; power++) information[power] += weight * x ** power;
  }
  const [a, b, c] = information;
  const determinant = a * c - b * b;
  return [(c * score[0] - b * score[1]) / determinant, (a * score[1] - b * score[0]) / determinant];
}

/** Maximises the Poisson likelihood, sum of D log mu - E mu, with a slope of 0 or more. */
export function fitPoissonCurve(observations: readonly Observation[]): Curve {
  const deaths = sum(observations.map((cell) => cell.deaths));
  if (observations.filter((cell) => cell.deaths > 0).length < 2) {
    throw new InputError(
      "too-few-deaths",
      "The closure needs deaths at two or more of the oldest ages. Fit it to more ages, pool " +
        "several years, or use a fitted model.",
    );
  }
  const centre = sum(observations.map((cell) => cell.age * cell.deaths)) / deaths;
  const rate = Math.min(deaths / sum(observations.map((cell) => cell.exposure)), highestRate);
  const flat = { centre, level: Math.log(rate / (1 - rate)), slope: 0, bounded: true };
  let curve = { ...flat, slope: 0.1, bounded: false };
  for (let iteration = 0; iteration < 500; iteration++) {
    const [level, slope] = scoringStep(curve, observations);
    if (Math.abs(level) + Math.abs(slope) < 1e-7) return curve.slope < 0 ? flat : curve;
    const start = curve;
    const floor = logLikelihood(start, observations) - 1e-13 * deaths;
    const better = backtrack((size) => {
      const tried = {
        ...start,
        level: start.level + size * level,
        slope: start.slope + size * slope,
      };
      return logLikelihood(tried, observations) >= floor ? tried : null;
    });
    if (!better) break;
    curve = better;
  }
  throw new ComputationError(
    "closure-not-converged",
    "Kannisto's curve has no best fit to the oldest ages, whose deaths are too few or too " +
      "irregular. Fit the closure to more ages, pool several years, or use a fitted model.",
  );
}
