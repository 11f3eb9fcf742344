import { type Box, bfgs, type Evaluation, sequence, sum } from "@mort/core";
import { penaltySpectrum, remlGradient, remlScore, type Spectra, uncertainty } from "./criteria";
import { maximise, type Problem, type Solution } from "./penalised";

/** What the smoothing parameters minimise. */
export type SmoothingCriterion = "reml" | "bic" | "aic";

interface Trial extends Evaluation {
  readonly solution: Solution;
}

/** Steps are in log lambda, and slopes on the scale of a deviance. */
const SEARCH = { longestStep: 3, shortestStep: 2e-4, flat: 2e-4, maxIterations: 100 };
const LOWEST_LAMBDA = 1e-4;
const USUAL_LAMBDA = 1e3;
/** A problem whose fit takes fewer steps than this is scanned for the best place to start. */
const CHEAP = 1e7;

/**
 * The range of log lambda on one axis. At the top the penalty outweighs the data so far that the
 * surface is a polynomial along the axis, or more would drown the data in rounding.
 */
function searchRange(problem: Problem, spectrum: readonly number[]): [number, number] {
  const weight = sum(problem.deaths) / problem.basis.size;
  const smallest = Math.min(...spectrum.filter((value) => value > 0));
  const highest = weight * Math.min(1e5 / smallest, 1e11 / spectrum[0]);
  return [Math.log(Math.min(LOWEST_LAMBDA, highest / 1e6)), Math.log(highest)];
}

/** Places to start from: a coarse grid over the box, or one usual value where fits are dear. */
function startingPoints(problem: Problem, box: Box): number[][] {
  const usual = box.map(([, highest]) => Math.min(Math.log(USUAL_LAMBDA), highest));
  if (problem.basis.size * problem.bandwidth ** 2 > CHEAP) return [usual];
  const count = box.length === 1 ? 20 : 5;
  let points: number[][] = [[]];
  for (const [lowest, highest] of box) {
    const from = Math.max(lowest, Math.min(0, highest - 10));
    const values = sequence(1, count).map((i) => highest - ((i - 0.5) / count) * (highest - from));
    points = points.flatMap((point, i) =>
      // To and fro, so that each fit starts from its neighbour's.
      (i % 2 === 0 ? values : values.toReversed()).map((value) => [...point, value]),
    );
  }
  return [usual, ...points];
}

function score(
  problem: Problem,
  criterion: SmoothingCriterion,
  spectra: Spectra,
): (solution: Solution) => number {
  if (criterion === "reml") return (solution) => remlScore(solution, spectra);
  const cells = problem.exposure.filter((value) => value > 0).length;
  const price = criterion === "aic" ? 2 : Math.log(cells);
  return (solution) => solution.deviance + price * uncertainty(problem, solution).effectiveDf;
}

/** Central differences. A side where the function has no value is replaced by the centre. */
function slopesNear(
  valueAt: (point: number[]) => number | undefined,
  point: readonly number[],
  value: number,
): number[] {
  const step = 0.01;
  return point.map((_, k) => {
    const [above, below] = [step, -step].map(
      (shift) => valueAt(point.map((x, i) => (i === k ? x + shift : x))) ?? value,
    );
    return (above - below) / (2 * step);
  });
}

/**
 * Fits with the smoothing parameters that are given, choosing those that are not. Null if no fit
 * is found.
 */
export function chooseSmoothing(
  problem: Problem,
  given: readonly (number | undefined)[],
  criterion: SmoothingCriterion,
): { solution: Solution; converged: boolean } | null {
  const open = [0, 1].filter((k) => given[k] === undefined && problem.differences[k].rows > 0);
  const spectra = problem.axes.map(penaltySpectrum);
  const scoreOf = score(problem, criterion, spectra);
  let latest: Float64Array | undefined;

  function evaluate(point: number[]): Trial | null {
    const lambdas = given.map((fixed, k) => fixed ?? Math.exp(point[open.indexOf(k)] ?? 0));
    const solution = (latest && maximise(problem, lambdas, latest)) ?? maximise(problem, lambdas);
    if (solution === null) return null;
    latest = solution.coefficients;
    const value = scoreOf(solution);
    const gradient = (): number[] =>
      criterion === "reml"
        ? remlGradient(problem, solution, spectra).filter((_, k) => open.includes(k))
        : slopesNear((near) => evaluate(near)?.value, point, value);
    return { point, value, solution, gradient };
  }

  const box = open.map((k) => searchRange(problem, spectra[k]));
  let start: Trial | null = null;
  for (const point of open.length > 0 ? startingPoints(problem, box) : [[]]) {
    const trial = evaluate(point);
    if (trial !== null && (start === null || trial.value < start.value)) start = trial;
  }
  if (start === null) return null;
  if (open.length === 0) return { solution: start.solution, converged: true };
  const { best, converged } = bfgs(evaluate, start, { box, ...SEARCH });
  return { solution: best.solution, converged };
}
