import { dotOfRuns } from "./dot";
import { createEnvelope, type Envelope } from "./envelope";

/**
 * Replaces a symmetric matrix by its Cholesky factor L, in size x bandwidth² / 2 steps. False if it
 * is not positive definite: if a pivot is no more than `tolerance` times its diagonal entry.
 * @internal
 */
export function factorise({ size, first, offset, values }: Envelope, tolerance = 0): boolean {
  for (let i = 0; i < size; i++) {
    const row = offset[i];
    const start = first[i];
    for (let j = start; j < i; j++) {
      const other = offset[j];
      const from = Math.max(start, first[j]);
      const known = dotOfRuns(values, row + from, values, other + from, j - from);
      values[row + j] = (values[row + j] - known) / values[other + j];
    }
    const pivot = values[row + i] - dotOfRuns(values, row + start, values, row + start, i - start);
    if (!(pivot > tolerance * values[row + i])) return false;
    values[row + i] = Math.sqrt(pivot);
  }
  return true;
}

/**
 * The Cholesky factor of a dense matrix given by rows, of which only the lower triangle is read.
 * Null if it is not positive definite.
 * @internal
 */
export function cholesky(rows: readonly ArrayLike<number>[], tolerance = 0): Envelope | null {
  const factor = createEnvelope(rows.length);
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) factor.values[factor.offset[i] + j] = row[j];
  });
  return factorise(factor, tolerance) ? factor : null;
}

/**
 * The log determinant of the leading rows of LL', taking few logarithms.
 * @internal
 */
export function logDeterminant({ size, offset, values }: Envelope, rows = size): number {
  let total = 0;
  let product = 1;
  for (let i = 0; i < rows; i++) {
    product *= values[offset[i] + i];
    if (product > 1e100 || product < 1e-100) {
      total += Math.log(product);
      product = 1;
    }
  }
  return 2 * (total + Math.log(product));
}

/**
 * x becomes L⁻¹x.
 * @internal
 */
export function solveLower({ size, first, offset, values }: Envelope, x: Float64Array): void {
  for (let i = 0; i < size; i++) {
    const row = offset[i];
    const from = first[i];
    x[i] = (x[i] - dotOfRuns(values, row + from, x, from, i - from)) / values[row + i];
  }
}

/**
 * x becomes L'⁻¹x. Standard normal draws become draws with precision LL'.
 * @internal
 */
export function solveUpper({ size, first, offset, values }: Envelope, x: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = offset[i];
    const solved = x[i] / values[row + i];
    x[i] = solved;
    for (let j = first[i]; j < i; j++) x[j] -= values[row + j] * solved;
  }
}

/**
 * x becomes Lx. Standard normal draws become draws with covariance LL'.
 * @internal
 */
export function multiplyLower({ size, first, offset, values }: Envelope, x: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    x[i] = dotOfRuns(values, offset[i] + first[i], x, first[i], i - first[i] + 1);
  }
}

/**
 * The x with LL'x = b.
 * @internal
 */
export function solveCholesky(factor: Envelope, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  solveLower(factor, x);
  solveUpper(factor, x);
  return x;
}

/**
 * The entries of the inverse of LL' that lie within the factor's widest band, which depend on no
 * others (Takahashi's recurrence). They are all that variances and traces need, and for a dense
 * factor they are the whole inverse. Each row of the result is stored on both sides of the diagonal.
 * @internal
 */
export function invertWithinBand(factor: Envelope): Envelope {
  const { size } = factor;
  const bandwidth = factor.first.reduce((widest, from, i) => Math.max(widest, i - from), 0);
  const first = factor.first.map((_, i) => Math.max(0, i - bandwidth));
  const width = Math.min(2 * bandwidth + 1, size);
  const offset = first.map((from, i) => i * width - from);
  const values = new Float64Array(size * width);
  const column = new Float64Array(bandwidth);
  for (let i = size - 1; i >= 0; i--) {
    const count = Math.min(bandwidth, size - 1 - i);
    const pivot = factor.values[factor.offset[i] + i];
    for (let j = i + 1; j <= i + count; j++) {
      column[j - i - 1] = i < factor.first[j] ? 0 : factor.values[factor.offset[j] + i] / pivot;
    }
    for (let j = i + 1; j <= i + count; j++) {
      const value = -dotOfRuns(column, 0, values, offset[j] + i + 1, count);
      values[offset[i] + j] = value;
      values[offset[j] + i] = value;
    }
    values[offset[i] + i] = 1 / pivot ** 2 - dotOfRuns(column, 0, values, offset[i] + i + 1, count);
  }
  return { size, first, offset, values };
}
