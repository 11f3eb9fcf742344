import { InputError, mean, quantileFinder, sum, variance } from "@mort/core";
import type { Fit, Refits } from "@mort/fitting";

/** The distribution of one quantity over the replicates, beside its value in the fit. */
export type Spread = {
  /** Its value in the fit that the replicates were drawn from. */
  readonly estimate: number;
  /** The number of values behind the summary. A replicate that lost a cohort has none for it. */
  readonly count: number;
} & Readonly<
  Record<
    "mean" | "bias" | "sd" | "lower" | "median" | "upper" | "largeSampleMean" | "largeSampleSd",
    number | null
  >
>;

/** What the information matrix predicts for a quantity. */
export interface LargeSample {
  readonly mean: number | null;
  readonly variance: number | null;
}

function withoutNaN(values: Float64Array): Float64Array {
  if (!Number.isNaN(sum(values))) return values;
  const known = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) known[count++] = values[i];
  return known.subarray(0, count);
}

/** Summarises values, passing over NaN. `lower` and `upper` enclose the share `level` of them. */
export function spreadOf(
  estimate: number,
  values: Float64Array,
  level: number,
  large?: LargeSample,
): Spread {
  const known = withoutNaN(values);
  const count = known.length;
  const centre = count > 0 ? mean(known) : null;
  const [lower, median, upper] =
    count > 1
      ? quantileFinder(count, [(1 - level) / 2, 0.5, (1 + level) / 2])(known)
      : [null, centre, null];
  const predicted = large?.variance ?? null;
  return {
    estimate,
    mean: centre,
    bias: centre === null ? null : centre - estimate,
    sd: count > 1 ? Math.sqrt(variance(known)) : null,
    lower,
    median,
    upper,
    largeSampleMean: large?.mean ?? null,
    largeSampleSd: predicted === null ? null : Math.sqrt(Math.max(predicted, 0)),
    count,
  };
}

/** One entry of each of many vectors. */
export function columnOf(vectors: readonly ArrayLike<number>[], position: number): Float64Array {
  const values = new Float64Array(vectors.length);
  for (let i = 0; i < values.length; i++) values[i] = vectors[i][position];
  return values;
}

/**
 * `columnOf` for positions that are asked for in ascending order, or nearly. Reading eight
 * neighbours at once takes each vector from memory an eighth as often.
 */
export function columnReader(vectors: readonly Float64Array[]): (position: number) => Float64Array {
  const count = vectors.length;
  const blocks = new Map<number, Float64Array>();
  function gather(from: number): Float64Array {
    const block = new Float64Array(8 * count);
    const width = Math.min(8, (vectors[0]?.length ?? 0) - from);
    for (let i = 0; i < count; i++) {
      const vector = vectors[i];
      for (let k = 0; k < width; k++) block[k * count + i] = vector[from + k];
    }
    for (const held of blocks.keys()) if (Math.abs(held - from) > 8) blocks.delete(held);
    blocks.set(from, block);
    return block;
  }
  return (position) => {
    const k = position % 8;
    return (blocks.get(position - k) ?? gather(position - k)).subarray(k * count, (k + 1) * count);
  };
}

/** An estimated parameter: its effect, its age, year or cohort, and its place in a parameter vector. */
export interface Parameter {
  readonly term: string;
  readonly index: number;
  readonly position: number;
}

/** The parameters that the fit estimated, in order. */
export function estimatedParameters({ effects }: Fit): Parameter[] {
  return effects
    .flatMap(({ name, index, values, held }) =>
      index.map((at, i) => ({ term: name, index: at, estimated: !held && values[i] !== null })),
    )
    .flatMap(({ term, index, estimated }, position) =>
      estimated ? [{ term, index, position }] : [],
    );
}

export function requireRefits(refits: Refits): void {
  if (refits?.kind === "refits") return;
  throw new InputError("not-refits", "Expected refits, from an awaited bootstrap().");
}
