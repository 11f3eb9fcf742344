import { type BfgsOptions, bfgs, type Evaluation } from "./bfgs";

/** @internal */
export interface Minimum {
  readonly x: readonly number[];
  readonly value: number;
  readonly converged: boolean;
}

/**
 * A local minimum by `bfgs`, for a function with no gradient whose arguments are on a scale near 1.
 * Slopes are forward differences over `step`: half the cost of central ones, and enough for a
 * likelihood's maximum. The objective is infinite or NaN where it has no value.
 * @internal
 */
export function minimise(
  objective: (x: readonly number[]) => number,
  start: readonly number[],
  { step = 1e-7, ...options }: BfgsOptions & { readonly step?: number } = {},
): Minimum {
  function evaluate(point: readonly number[]): Evaluation | null {
    const value = objective(point);
    if (!Number.isFinite(value)) return null;
    const slope = (i: number, shift: number): number =>
      (objective(point.with(i, point[i] + shift)) - value) / shift;
    const gradient = (): number[] =>
      point.map((_, i) => {
        const forward = slope(i, step);
        return Number.isFinite(forward) ? forward : slope(i, -step);
      });
    return { point, value, gradient };
  }
  const first = evaluate(start);
  if (first === null) return { x: start, value: Infinity, converged: false };
  const { best, converged } = bfgs(evaluate, first, { shortestStep: step / 100, ...options });
  return { x: best.point, value: best.value, converged };
}
