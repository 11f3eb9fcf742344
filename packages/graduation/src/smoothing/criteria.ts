import { invertWithinBand, logDeterminant, solveCholesky, sum } from "@mort/core";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Axis } from "./axis";
import { type Problem, penalisedDeviance, type Solution } from "./penalised";
import { addTransposed, multiply, quadraticForms } from "./sparse";

/** The eigenvalues of D'D along each axis, largest first, with exact zeros at the end. */
export type Spectra = readonly (readonly number[])[];

/** From the singular values of D, which keep the small eigenvalues accurate. */
export function penaltySpectrum({ differences }: Axis): number[] {
  const { rows, size, width, columns, values } = differences;
  const zeros = new Array<number>(size - rows).fill(0);
  if (rows === 0) return zeros;
  const dense = Matrix.zeros(size, rows);
  for (const [k, value] of values.entries()) dense.set(columns[k], Math.floor(k / width), value);
  const { diagonal } = new SingularValueDecomposition(dense, {
    computeLeftSingularVectors: false,
    computeRightSingularVectors: false,
  });
  return [...diagonal.slice(0, rows).map((value) => value * value), ...zeros];
}

/** log |P| over its non-zero eigenvalues, which are sums of the two axes', and its gradient. */
function penaltyDeterminant(
  [ageSpectrum, yearSpectrum]: Spectra,
  [ageLambda, yearLambda]: readonly number[],
): { value: number; gradient: number[] } {
  let value = 0;
  const gradient = [0, 0];
  for (const age of ageSpectrum) {
    for (const year of yearSpectrum) {
      const eigenvalue = ageLambda * age + yearLambda * year;
      if (eigenvalue === 0) continue;
      value += Math.log(eigenvalue);
      gradient[0] += (ageLambda * age) / eigenvalue;
      gradient[1] += (yearLambda * year) / eigenvalue;
    }
  }
  return { value, gradient };
}

/**
 * Minus twice the Laplace approximation to the restricted likelihood, less a constant:
 * deviance + c'Pc + log |B'WB + P| - log |P| (Wood, 2011).
 */
export function remlScore(solution: Solution, spectra: Spectra): number {
  const prior = penaltyDeterminant(spectra, solution.lambdas).value;
  return penalisedDeviance(solution) + logDeterminant(solution.factor) - prior;
}

/** The exact derivatives of `remlScore` by each log lambda, counting the change in W. */
export function remlGradient(problem: Problem, solution: Solution, spectra: Spectra): number[] {
  const { lambdas, factor, coefficients, expected, roughness } = solution;
  const covariance = invertWithinBand(factor);
  const variances = quadraticForms(problem.basis, covariance);
  const prior = penaltyDeterminant(spectra, lambdas).gradient;
  return problem.differences.map((matrix, k) => {
    const pull = new Float64Array(factor.size);
    addTransposed(matrix, multiply(matrix, coefficients), -lambdas[k], pull);
    const shifts = multiply(problem.basis, solveCholesky(factor, pull));
    const throughWeights = sum(shifts.map((shift, i) => shift * expected[i] * variances[i]));
    const trace = lambdas[k] * sum(quadraticForms(matrix, covariance));
    return roughness[k] + trace + throughWeights - prior[k];
  });
}

/** The posterior variance of each log rate, and the trace of the hat matrix. */
export function uncertainty(
  problem: Problem,
  solution: Solution,
): { variances: Float64Array; effectiveDf: number } {
  const variances = quadraticForms(problem.basis, invertWithinBand(solution.factor));
  return { variances, effectiveDf: sum(variances.map((value, i) => value * solution.expected[i])) };
}
