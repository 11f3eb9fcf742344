/**
 * Σ a[i] b[i], over the length of `a`.
 * @internal
 */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * The dot product of two runs of n values. Four sums, so that no addition waits for the last.
 * @internal
 */
export function dotOfRuns(
  x: Float64Array,
  xFrom: number,
  y: Float64Array,
  yFrom: number,
  n: number,
): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = xFrom;
  let j = yFrom;
  const end = xFrom + n;
  for (; i + 3 < end; i += 4, j += 4) {
    first += x[i] * y[j];
    second += x[i + 1] * y[j + 1];
    third += x[i + 2] * y[j + 2];
    fourth += x[i + 3] * y[j + 3];
  }
  for (; i < end; i++, j++) first += x[i] * y[j];
  return first + second + third + fourth;
}
