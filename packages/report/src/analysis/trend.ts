import { ComputationError, type Grid, InputError, type RatePaths, yearlyFall } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { SMALL_BELOW, total, usableCells } from "@mort/forecast";
import { closingAge, lifeExpectancy } from "@mort/life-tables";
import { type SimulateOptions, type Simulation, simulate } from "@mort/projection";
import { percent } from "../format";
import type { AnalysisSettings } from "./options";
import { attempt, hasWarning } from "./step";

/** A fit, carried forward by the process that suits it. */
export interface Projected {
  readonly fit: Fit;
  readonly options: SimulateOptions;
  readonly paths: Simulation;
  /** How its central path breaks with its own past; null if it does not. */
  readonly doubt: string | null;
}

/** The years ahead that are drawn, and over which a projection is judged. */
export const OUTLOOK_YEARS = 30;
/** The most by which the yearly fall in a projected rate may differ from that of the past. */
export const TREND_TOLERANCE = 0.0075;
/** The most by which either end of a 90% range may differ from the central life expectancy. */
const WIDEST_RANGE = 0.3;

export function pathOptions({
  age,
  paths,
  seed,
}: AnalysisSettings): Record<"horizon" | "paths" | "seed", number> {
  return { horizon: Math.max(closingAge - age, OUTLOOK_YEARS), paths, seed };
}

/** The groups that hold the valued age, and the ages 10 and 20 years on. */
export function outlookAges({ ages }: Grid, age: number): number[] {
  const from = Math.min(age, ages[ages.length - 1] - 20);
  const groups = [0, 10, 20].map((on) => ages.findLast((start) => start <= from + on) ?? ages[0]);
  return [...new Set(groups)];
}

/** "falls by 2.1% a year". */
export function paceText(fall: number): string {
  return `${fall < 0 ? "rises" : "falls"} by ${percent(Math.abs(fall), 1)} a year`;
}

/**
 * A cohort effect can soak up the shape of mortality by age. The fit is then close, but as those
 * cohorts age the projected rates leave their trend, and may even rise. BIC cannot see this.
 */
function findDoubt({ rates, history }: RatePaths, valued: number): string | null {
  const paces = outlookAges(rates, valued).map((age) => {
    const [past, ahead] = [yearlyFall(history, age), yearlyFall(rates, age, OUTLOOK_YEARS)];
    return { age, past, ahead, gap: Math.abs(ahead - past) };
  });
  const { age, past, ahead, gap } = paces.reduce((a, b) => (b.gap > a.gap ? b : a));
  if (gap <= TREND_TOLERANCE) return null;
  const before = `${past < 0 ? "risen" : "fallen"} by ${percent(Math.abs(past), 1)} a year`;
  return `Its death rate at ${age} has ${before}, but in its projection it ${paceText(ahead)}.`;
}

function hasFewDeaths({ data, effects }: Fit): boolean {
  const isSmall = total(usableCells(data), "deaths") < SMALL_BELOW * data.years.length;
  return isSmall && effects.some(({ axis }) => axis === "period");
}

/** A random walk with uncertain drift and covariance, corrected where sampling noise inflates it. */
export function projectFit(fit: Fit, settings: AnalysisSettings): Projected {
  if (hasWarning(fit, "age-without-deaths", "year-without-deaths")) {
    throw new InputError(
      "too-few-deaths",
      `Model ${fit.model.name} has to leave out ages or years that have no deaths, which would overstate mortality.`,
    );
  }
  const plain = { ...pathOptions(settings), parameterUncertainty: true };
  const isNoisy = hasFewDeaths(fit) || hasWarning(simulate(fit, plain), "sampling-noise");
  const options: SimulateOptions = isNoisy ? { ...plain, periodProcess: "noise-corrected" } : plain;
  const paths = simulate(fit, options);
  const doubt = paths.cohort.length > 0 ? findDoubt(paths, settings.age) : null;
  return { fit, options, paths, doubt };
}

/** Refuses paths whose trend is so uncertain that many of them are absurd. */
export function requireSensibleRange(paths: RatePaths, { age }: AnalysisSettings): void {
  const some = { ...paths, count: Math.min(paths.count, 500) };
  const life = attempt(() => lifeExpectancy(some, { age, cohort: paths.years[0] - age })).result;
  if (!life?.interval) return;
  const [below, above] = [1 - life.interval.lower / life.ex, life.interval.upper / life.ex - 1];
  if ([below, above].every((share) => share >= 0 && share <= WIDEST_RANGE)) return;
  throw new ComputationError(
    "trend-too-uncertain",
    `The trend in the data is too uncertain to use: it cannot place life expectancy at ${age} within ${percent(WIDEST_RANGE, 0)}.`,
  );
}
