import { dot } from "./dot";
import { backtrack } from "./line-search";

/**
 * A function's value at a point. The gradient costs more, so it is computed only when asked for.
 * @internal
 */
export interface Evaluation {
  readonly point: readonly number[];
  readonly value: number;
  gradient(): readonly number[];
}

/**
 * The range of each coordinate.
 * @internal
 */
export type Box = readonly (readonly [lowest: number, highest: number])[];

/** @internal */
export interface BfgsOptions {
  readonly box?: Box;
  /** A guess at the second derivatives. By default the first step is about 1 in each coordinate. */
  readonly curvature?: number;
  /** The most that one step moves a coordinate. Default 1. */
  readonly longestStep?: number;
  /** The precision of the search. Default 1e-8. */
  readonly shortestStep?: number;
  /** Stops where every slope is smaller than this. */
  readonly flat?: number;
  /** Stops once two steps in a row each gain less than this. */
  readonly tolerance?: number;
  /** Default 300. */
  readonly maxIterations?: number;
}

/** A step must gain this share of what its slope promises (Armijo's rule). */
const SUFFICIENT_DECREASE = 1e-4;

function largest(x: readonly number[]): number {
  return Math.max(0, ...x.map(Math.abs));
}

function firstInverse(gradient: readonly number[], curvature?: number): number[][] {
  return gradient.map((slope, i) =>
    gradient.map((_, j) => (i === j ? 1 / (curvature ?? Math.max(Math.abs(slope), 0.01)) : 0)),
  );
}

/** The BFGS update of an inverse Hessian. Where the function curves down it is only scaled. */
function update(inverse: number[][], step: number[], change: number[], growth: number): number[][] {
  const curvature = dot(step, change);
  if (!(curvature > 0)) return inverse.map((row) => row.map((value) => growth * value));
  const image = inverse.map((row) => dot(row, change));
  const scale = 1 + dot(change, image) / curvature;
  return inverse.map((row, i) =>
    row.map(
      (value, j) =>
        value + (scale * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature,
    ),
  );
}

/** A lower point along a direction. If there is none, whether even the nearest trial had a value. */
function searchLine<Point extends Evaluation>(
  evaluate: (point: number[]) => Point | null,
  from: Point,
  gradient: readonly number[],
  direction: readonly number[],
  { box, longestStep, shortestStep }: { box: Box; longestStep: number; shortestStep: number },
): Point | "at-bottom" | "blocked" {
  const length = largest(direction);
  let isBlocked = false;
  const attempt = (share: number): Point | null => {
    const point = from.point.map((x, i) =>
      Math.min(Math.max(x + share * direction[i], box[i][0]), box[i][1]),
    );
    const trial = evaluate(point);
    isBlocked = trial === null;
    const step = point.map((x, i) => x - from.point[i]);
    const needed = from.value + SUFFICIENT_DECREASE * Math.min(dot(gradient, step), 0);
    return trial !== null && trial.value < needed ? trial : null;
  };
  const longest = Math.min(1, longestStep / length);
  const lower = backtrack(attempt, { longest, shortest: shortestStep / length, shrink: 3 });
  return lower ?? (isBlocked ? "blocked" : "at-bottom");
}

/**
 * A local minimum within a box, by the BFGS method. `evaluate` gives null where the function has no
 * value. A search that is stopped by such a place, or runs out of iterations, has not converged.
 * @internal
 */
export function bfgs<Point extends Evaluation>(
  evaluate: (point: number[]) => Point | null,
  start: Point,
  options: BfgsOptions = {},
): { best: Point; converged: boolean } {
  const { curvature, longestStep = 1, shortestStep = 1e-8, flat = 0, tolerance = 0 } = options;
  const { box = start.point.map(() => [-Infinity, Infinity] as const), maxIterations = 300 } =
    options;
  // With no guess at the curvature the first steps may be far too short, so they are let grow.
  const growth = curvature === undefined ? 3 : 1;
  let best = start;
  let gradient = best.gradient();
  let inverse = firstInverse(gradient, curvature);
  let isFresh = true;
  let smallGains = 0;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    if (!gradient.every(Number.isFinite)) break;
    const isFree = best.point.map((x, i) => (gradient[i] > 0 ? x > box[i][0] : x < box[i][1]));
    const free = (x: readonly number[]): number[] => x.map((value, i) => (isFree[i] ? value : 0));
    const slopes = free(gradient);
    if (largest(slopes) < flat) return { best, converged: true };
    const direction = free(inverse.map((row) => -dot(row, slopes)));
    // A function can curve so sharply that its slope is never small, but the step is.
    if (largest(direction) <= shortestStep) return { best, converged: true };
    const next = searchLine(evaluate, best, slopes, direction, { box, longestStep, shortestStep });
    if (typeof next === "string") {
      // The Hessian may have misled, so only a search straight downhill can end the descent.
      if (isFresh) return { best, converged: next === "at-bottom" };
      inverse = firstInverse(gradient, curvature);
      isFresh = true;
      continue;
    }
    smallGains = best.value - next.value < tolerance ? smallGains + 1 : 0;
    if (smallGains === 2) return { best: next, converged: true };
    const nextGradient = next.gradient();
    const step = next.point.map((x, i) => x - best.point[i]);
    const change = free(nextGradient.map((slope, i) => slope - gradient[i]));
    inverse = update(inverse, step, change, growth);
    [best, gradient, isFresh] = [next, nextGradient, false];
  }
  return { best, converged: false };
}
