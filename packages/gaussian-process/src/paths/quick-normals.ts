import { mean, normalQuantile, type Random } from "@mort/core";

const bits = 12;
const levels = 2 ** bits;
let table: Float64Array | undefined;

/** Equally likely quantiles of the normal, scaled to a variance of exactly 1. */
function quantileTable(): Float64Array {
  const values = Float64Array.from({ length: levels }, (_, i) =>
    normalQuantile((i + 0.5) / levels),
  );
  const sd = Math.sqrt(mean(values.map((value) => value * value)));
  return values.map((value) => value / sd);
}

/**
 * Fills an array, whose length is a multiple of 4, with normals rounded to 4,096 levels. One uniform
 * gives four, at a fifth of the cost. They serve the many small factors, of which only sums matter.
 */
export function fillQuickNormals(random: Random, out: Float64Array): void {
  table ??= quantileTable();
  for (let i = 0; i < out.length; i += 4) {
    const scaled = random.uniform() * levels * levels;
    const high = scaled | 0;
    const low = ((scaled - high) * levels * levels) | 0;
    out[i] = table[high >>> bits];
    out[i + 1] = table[high & (levels - 1)];
    out[i + 2] = table[low >>> bits];
    out[i + 3] = table[low & (levels - 1)];
  }
}
