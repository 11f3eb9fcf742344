/**
 * The four cubic B-splines that are not zero at a position, on knots at the whole numbers. From 0
 * to `segments` there are `segments + 3` splines, and `first` is the index of the first of the four.
 * @internal
 */
export function cubicBSplines(
  position: number,
  segments: number,
): { first: number; values: number[] } {
  const first = Math.max(0, Math.min(Math.floor(position), segments - 1));
  const u = position - first;
  const v = 1 - u;
  const cubics = [v ** 3, 4 - 3 * u * u * (1 + v), 4 - 3 * v * v * (1 + u), u ** 3];
  return { first, values: cubics.map((value) => value / 6) };
}
