import { dot } from "@mort/core";
import { inverse, Matrix } from "ml-matrix";
import type { Span } from "./basis";

/** One part of the regression function: a covariate whose coefficient varies with age on a basis. */
export interface Regressor {
  readonly span: Span;
  /** One value for each observation. */
  readonly covariate: readonly number[];
}

/**
 * Prepares ordinary least squares, θ = (X'X)⁻¹X'Y (equation 13.12, which prints XX'). X'Y depends
 * on Y only through its sums at each age, so one small matrix takes those to each age's coefficients.
 * `ageOf` gives each observation's position among the ages in use.
 */
export function leastSquares(
  ageOf: readonly number[],
  regressors: readonly Regressor[],
): (response: Float64Array, fitted: Float64Array) => void {
  const ages = regressors[0].span.within[0].length;
  const size = ages * regressors.length;
  const functions = new Matrix(
    regressors.flatMap(({ span }, k) =>
      span.within.map((vector) =>
        Array.from({ length: size }, (_, i) => vector[i - k * ages] ?? 0),
      ),
    ),
  );
  const gram = Matrix.zeros(size, size);
  for (const [k, first] of regressors.entries()) {
    for (const [l, second] of regressors.entries()) {
      ageOf.forEach((age, i) => {
        const [row, column] = [k * ages + age, l * ages + age];
        gram.set(row, column, gram.get(row, column) + first.covariate[i] * second.covariate[i]);
      });
    }
  }
  const normal = functions.mmul(gram).mmul(functions.transpose());
  // An age whose years are never neighbours has no increment, and the equations are then singular.
  const solver = functions
    .transpose()
    .mmul(inverse(normal, new Set(ageOf).size < ages))
    .mmul(functions)
    .to2DArray()
    .map((row) => Float64Array.from(row));

  const [sums, coefficients] = [new Float64Array(size), new Float64Array(size)];
  return (response, fitted) => {
    sums.fill(0);
    regressors.forEach(({ covariate }, k) => {
      for (let i = 0; i < ageOf.length; i++)
        sums[k * ages + ageOf[i]] += covariate[i] * response[i];
    });
    solver.forEach((row, j) => {
      coefficients[j] = dot(row, sums);
    });
    fitted.fill(0);
    regressors.forEach(({ covariate }, k) => {
      for (let i = 0; i < ageOf.length; i++)
        fitted[i] += covariate[i] * coefficients[k * ages + ageOf[i]];
    });
  };
}
