import { dotOfRuns } from "@mort/core";

/** A pivot that keeps less than this share of its variance is spanned by those before it. */
const spanned = 1e-10;

/**
 * The rows of a matrix L with one column for each pivot, by Cholesky's method in the pivots' order.
 * With every pivot, LL' is the covariance, which may be singular. With fewer, it is the covariance
 * of the best prediction from the values at the pivots.
 */
export function partialCholesky(
  size: number,
  covariance: (i: number, j: number) => number,
  pivots: readonly number[],
): Float64Array[] {
  const rows = Array.from({ length: size }, () => new Float64Array(pivots.length));
  pivots.forEach((pivot, column) => {
    const left = (i: number): number =>
      covariance(i, pivot) - dotOfRuns(rows[i], 0, rows[pivot], 0, column);
    const variance = left(pivot);
    if (variance <= spanned * covariance(pivot, pivot)) return;
    for (let i = 0; i < size; i++) rows[i][column] = left(i) / Math.sqrt(variance);
  });
  return rows;
}

/** LL', from the rows of L. */
export function square(rows: readonly Float64Array[]): Float64Array[] {
  return rows.map((a) => Float64Array.from(rows, (b) => dotOfRuns(a, 0, b, 0, a.length)));
}

/** L⁻¹ b, from the pivots' rows of L. A factor that was spanned by those before it gets zero. */
export function forwardSolve(lower: readonly Float64Array[], b: readonly number[]): Float64Array {
  const x = new Float64Array(b.length);
  lower.forEach((row, i) => {
    if (row[i] > 0) x[i] = (b[i] - dotOfRuns(row, 0, x, 0, i)) / row[i];
  });
  return x;
}
