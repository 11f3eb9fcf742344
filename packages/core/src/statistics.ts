import { checkNumber } from "./checks";
import { InputError } from "./errors";

function requireValues(statistic: string, values: ArrayLike<number>, least: number): void {
  if (values.length >= least) return;
  throw new InputError(
    "too-few-values",
    `A ${statistic} needs at least ${least} values, but got ${values.length}.`,
  );
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  requireValues("mean", values, 1);
  return sum(values) / values.length;
}

/** The sample variance, dividing by n - 1. Two passes, so a large mean costs no precision. */
export function variance(values: ArrayLike<number>): number {
  requireValues("variance", values, 2);
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - 1);
}

/** Sample quantiles, interpolating between order statistics (type 7, the default in R). */
export function quantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  requireValues("quantile", values, 1);
  const sorted = Float64Array.from(values).sort();
  return probabilities.map((probability) => sortedQuantile(sorted, probability));
}

/**
 * One of the `quantiles` of values that are in ascending order already.
 * @internal
 */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const position =
    checkNumber("A probability", probability, { min: 0, max: 1 }) * (sorted.length - 1);
  const lower = sorted[Math.floor(position)];
  return lower + (position % 1) * (sorted[Math.ceil(position)] - lower);
}
