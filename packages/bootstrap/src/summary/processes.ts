import { type Fit, parameterVector } from "@mort/fitting";
import type { ArimaFit, ArimaOrder, ProcessEstimator, RandomWalk } from "@mort/projection";
import { type Covariance, deltaVariances, quadraticBias } from "./large-sample";
import type { KeptDraws } from "./process-draws";
import { columnOf, estimatedParameters, type LargeSample, type Spread, spreadOf } from "./spread";

export interface WalkSpreads {
  readonly drift: readonly Spread[];
  readonly covariance: readonly (readonly Spread[])[];
}

/** The random walk of the period effects, which `effects` names in order. */
export interface PeriodSpreads extends WalkSpreads {
  readonly effects: readonly string[];
  /** Over draws from each refit's posterior; null unless some were asked for. */
  readonly posterior: WalkSpreads | null;
}

/** The ARIMA process of a cohort effect. Its constant is the mean if d = 0, and the drift if d = 1. */
export interface CohortSpreads {
  readonly effect: string;
  readonly order: ArimaOrder;
  readonly ar: readonly Spread[];
  readonly ma: readonly Spread[];
  readonly constant: Spread;
  /** The standard deviation of the innovations. */
  readonly innovationSd: Spread;
}

type Numbers = KeptDraws<number[], number[]>;

interface Context {
  readonly fit: Fit;
  readonly level: number;
  readonly covariance?: Covariance;
  readonly estimator: ProcessEstimator;
}

function positionsOf(fit: Fit, names: readonly string[]): number[] {
  return estimatedParameters(fit).flatMap(({ term, position }) =>
    names.includes(term) ? [position] : [],
  );
}

function spreadsOf(
  own: readonly number[],
  draws: readonly (readonly number[])[],
  level: number,
  large?: readonly LargeSample[],
): Spread[] {
  return own.map((estimate, k) => spreadOf(estimate, columnOf(draws, k), level, large?.[k]));
}

export const walkNumbers = ({ drift, covariance }: RandomWalk): number[] =>
  drift.concat(...covariance);

/** The drift is linear in the effects and the covariance quadratic, so their means here are exact. */
function largeSampleWalk(
  { fit, covariance, estimator }: Context,
  effects: readonly string[],
): LargeSample[] | undefined {
  const { period } = estimator;
  if (!covariance || !period) return undefined;
  const own = parameterVector(fit);
  const positions = positionsOf(fit, effects);
  const numbers = (estimates: Float64Array): number[] => walkNumbers(period(estimates));
  const variances = deltaVariances(numbers, own, covariance, positions, 1e-3);
  const bias = quadraticBias(numbers, own, covariance, positions);
  return numbers(own).map((value, k) => ({
    mean: k < effects.length ? value : value + bias[k],
    variance: variances[k],
  }));
}

export function periodSpreads(
  context: Context,
  period: NonNullable<Numbers["period"]>,
): PeriodSpreads {
  const { effects, estimate, draws, posterior } = period;
  const size = effects.length;
  const summarise = (walks: readonly number[][], large?: readonly LargeSample[]): WalkSpreads => {
    const spreads = spreadsOf(walkNumbers(estimate), walks, context.level, large);
    return {
      drift: spreads.slice(0, size),
      covariance: effects.map((_, row) => spreads.slice((row + 1) * size, (row + 2) * size)),
    };
  };
  return {
    effects,
    ...summarise(draws, largeSampleWalk(context, effects)),
    posterior: posterior.length > 0 ? summarise(posterior.map(walkNumbers)) : null,
  };
}

export const arimaNumbers = ({ constant, variance, ar, ma }: ArimaFit): number[] => [
  constant,
  Math.sqrt(variance),
  ...ar,
  ...ma,
];

function largeSampleArima(
  { fit, covariance, estimator }: Context,
  effect: string,
  own: ArimaFit,
): LargeSample[] | undefined {
  const estimate = estimator.cohort.find((process) => process.effect === effect)?.estimate;
  if (!covariance || !estimate) return undefined;
  const numbers = (estimates: Float64Array): number[] => arimaNumbers(estimate(estimates));
  // Small beside an innovation, yet large beside the tolerance of the search for coefficients.
  const step = 0.05 * Math.sqrt(own.variance);
  const variances = deltaVariances(
    numbers,
    parameterVector(fit),
    covariance,
    positionsOf(fit, [effect]),
    step,
  );
  return variances.map((value) => ({ mean: null, variance: value }));
}

export function cohortSpreads(
  context: Context,
  { effect, estimate, draws }: Numbers["cohort"][number],
): CohortSpreads {
  const large = largeSampleArima(context, effect, estimate);
  const [constant, innovationSd, ...rest] = spreadsOf(
    arimaNumbers(estimate),
    draws,
    context.level,
    large,
  );
  const { order } = estimate;
  return {
    effect,
    order,
    ar: rest.slice(0, order[0]),
    ma: rest.slice(order[0]),
    constant,
    innovationSd,
  };
}
