/**
 * The lower triangle of a matrix whose row i is zero before column `first[i]`: a band, a band with
 * a dense border, or a full matrix. Its Cholesky factor has the same shape.
 * Entry (i, j) is `values[offset[i] + j]`.
 * @internal
 */
export interface Envelope {
  readonly size: number;
  readonly first: Int32Array;
  readonly offset: Int32Array;
  readonly values: Float64Array;
}

/**
 * A matrix of zeros. By default the whole lower triangle is kept.
 * @internal
 */
export function createEnvelope(
  size: number,
  firstColumn: (row: number) => number = () => 0,
): Envelope {
  const first = new Int32Array(size);
  const offset = new Int32Array(size);
  let length = 0;
  for (let row = 0; row < size; row++) {
    first[row] = firstColumn(row);
    offset[row] = length - first[row];
    length += row - first[row] + 1;
  }
  return { size, first, offset, values: new Float64Array(length) };
}

/**
 * Zeros, with room up to `bandwidth` places from the diagonal.
 * @internal
 */
export function createBand(size: number, bandwidth: number): Envelope {
  return createEnvelope(size, (row) => Math.max(0, row - bandwidth));
}
