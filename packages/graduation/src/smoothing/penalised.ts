import { backtrack, createBand, type Envelope, factorise, solveCholesky, sum } from "@mort/core";
import type { Axis } from "./axis";
import {
  addCrossProduct,
  addTransposed,
  bandwidthOf,
  identity,
  kronecker,
  multiply,
  type Sparse,
} from "./sparse";

/** Poisson deaths with log rates B c, and a penalty lambda |D c|^2 / 2 along each axis. */
export interface Problem {
  readonly axes: readonly [age: Axis, year: Axis];
  readonly basis: Sparse;
  readonly differences: readonly Sparse[];
  readonly bandwidth: number;
  /** By cell, through the ages of each year in turn. Both are 0 in a cell that is not used. */
  readonly deaths: Float64Array;
  readonly exposure: Float64Array;
}

/** A set of coefficients and what follows from them. */
interface State {
  readonly coefficients: Float64Array;
  readonly logRates: Float64Array;
  readonly expected: Float64Array;
  readonly deviance: number;
  /** lambda |D c|^2 along each axis. */
  readonly roughness: readonly number[];
}

/** The maximum of the penalised likelihood. */
export interface Solution extends State {
  readonly lambdas: readonly number[];
  /** The Cholesky factor of the penalised information B'WB + P. */
  readonly factor: Envelope;
}

/** A pivot below this share of its diagonal entry is lost in rounding. */
export const SINGULAR = 1e-14;
const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-7;
/** A change in log rates so small that Newton's quadratic model can be trusted. */
const SMALL_STEP = 0.2;

export function createProblem(
  axes: Problem["axes"],
  deaths: Float64Array,
  exposure: Float64Array,
): Problem {
  const [age, year] = axes;
  const basis = kronecker(age.basis, year.basis);
  const differences = [
    kronecker(age.differences, identity(year.basis.size)),
    kronecker(identity(age.basis.size), year.differences),
  ];
  const bandwidth = Math.max(...[basis, ...differences].map(bandwidthOf));
  return { axes, basis, differences, bandwidth, deaths, exposure };
}

function stateAt(problem: Problem, lambdas: readonly number[], coefficients: Float64Array): State {
  const { deaths, exposure } = problem;
  const logRates = multiply(problem.basis, coefficients);
  const expected = new Float64Array(deaths.length);
  let deviance = 0;
  for (let i = 0; i < deaths.length; i++) {
    if (exposure[i] === 0) continue;
    expected[i] = exposure[i] * Math.exp(logRates[i]);
    const surprise = deaths[i] > 0 ? deaths[i] * Math.log(deaths[i] / expected[i]) : 0;
    deviance += 2 * (surprise - deaths[i] + expected[i]);
  }
  // From the differences, not c'Pc, which cancels badly when lambda is large.
  const roughness = problem.differences.map(
    (matrix, k) => lambdas[k] * sum(multiply(matrix, coefficients).map((value) => value * value)),
  );
  return { coefficients, logRates, expected, deviance, roughness };
}

export function penalisedDeviance(state: State): number {
  return state.deviance + sum(state.roughness);
}

function information(
  problem: Problem,
  lambdas: readonly number[],
  weights: Float64Array,
): Envelope | null {
  const band = createBand(problem.basis.size, problem.bandwidth);
  addCrossProduct(band, problem.basis, weights);
  for (const [k, matrix] of problem.differences.entries())
    addCrossProduct(band, matrix, lambdas[k]);
  return factorise(band, SINGULAR) ? band : null;
}

/** Penalised least squares on the log crude rates, with a little added so that each has one. */
function firstGuess(problem: Problem, lambdas: readonly number[]): Float64Array | null {
  const { basis, deaths, exposure } = problem;
  const overall = sum(deaths) / sum(exposure);
  const weights = deaths.map((count, i) => count + Math.min(0.1, overall * exposure[i]));
  const responses = weights.map((weight, i) => weight && weight * Math.log(weight / exposure[i]));
  const factor = information(problem, lambdas, weights);
  return (
    factor &&
    solveCholesky(factor, addTransposed(basis, responses, 1, new Float64Array(basis.size)))
  );
}

/** Newton's step, and the most that it changes any log rate. */
function newtonStep(
  problem: Problem,
  lambdas: readonly number[],
  state: State,
  factor: Envelope,
): { direction: Float64Array; length: number } {
  const residuals = problem.deaths.map((count, i) => count - state.expected[i]);
  const score = addTransposed(problem.basis, residuals, 1, new Float64Array(factor.size));
  for (const [k, matrix] of problem.differences.entries()) {
    addTransposed(matrix, multiply(matrix, state.coefficients), -lambdas[k], score);
  }
  const direction = solveCholesky(factor, score);
  const changes = multiply(problem.basis, direction);
  return { direction, length: changes.reduce((most, x) => Math.max(most, Math.abs(x)), 0) };
}

/** Takes a step, halved until it lowers the penalised deviance or is small. */
function advance(
  problem: Problem,
  lambdas: readonly number[],
  state: State,
  { direction, length }: ReturnType<typeof newtonStep>,
): State {
  const attempt = (share: number): State | null => {
    const moved = state.coefficients.map((value, i) => value + share * direction[i]);
    const next = stateAt(problem, lambdas, moved);
    return share * length < SMALL_STEP || penalisedDeviance(next) < penalisedDeviance(state)
      ? next
      : null;
  };
  return backtrack(attempt, { shortest: 0 }) ?? state;
}

/** Maximises the penalised likelihood by Newton's method. Null if no finite maximum is found. */
export function maximise(
  problem: Problem,
  lambdas: readonly number[],
  start: Float64Array | null = firstGuess(problem, lambdas),
): Solution | null {
  if (start === null) return null;
  let state = stateAt(problem, lambdas, start);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const factor = information(problem, lambdas, state.expected);
    if (factor === null) return null;
    let step = newtonStep(problem, lambdas, state, factor);
    if (!Number.isFinite(step.length)) return null;
    if (step.length < TOLERANCE) return { ...state, lambdas, factor };
    // Factorising is the dear part, so one factor serves for as long as its steps shrink fast.
    for (let last = Infinity; step.length < last / 2 && step.length > TOLERANCE / 100; ) {
      last = step.length;
      state = advance(problem, lambdas, state, step);
      step = newtonStep(problem, lambdas, state, factor);
    }
  }
  return null;
}
