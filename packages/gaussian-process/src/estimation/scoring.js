import { ComputationError, cholesky, solveCholesky } from "@mort/core";
/** The step of the finite differences, in a parameter's logarithm. */
export const nudge = 1e-4;
/**
 * From the innovations v and variances F at a point, and with each parameter nudged. The information
 * is Σ dF dF' / 2F² + dv dv' / F, so first differences give the curvature too.
 */
export function scoreOf(base, nudged) {
  const gradient = nudged.map(() => 0);
  const information = nudged.map(() => nudged.map(() => 0));
  const ofVariance = new Float64Array(nudged.length);
  const ofError = new Float64Array(nudged.length);
  for (let row = 0; row < base.errors.length; row++) {
    const variance = base.variances[row];
    if (variance === Infinity) continue;
    const sd = Math.sqrt(variance);
    const surprise = base.errors[row] / sd;
    for (let a = 0; a < nudged.length; a++) {
      ofVariance[a] = (nudged[a].variances[row] / variance - 1) / nudge;
      ofError[a] = (nudged[a].errors[row] - base.errors[row]) / sd / nudge;
      gradient[a] += (ofVariance[a] * (surprise ** 2 - 1)) / 2 - ofError[a] * surprise;
      for (let b = 0; b <= a; b++) {
        information[a][b] += (ofVariance[a] * ofVariance[b]) / 2 + ofError[a] * ofError[b];
      }
    }
  }
  const whole = information.map((row, a) =>
    row.map((value, b) => (b > a ? information[b][a] : value)),
  );
  return { gradient, information: whole };
}
/** The inverse of an information matrix. */
export function invert(information) {
  const factor = cholesky(information);
  if (!factor) {
    throw new ComputationError(
      "not-converged",
      "The variances of the Gaussian process could not be estimated. Look for mistyped deaths or exposures.",
    );
  }
  return information.map((row, a) => [
    ...solveCholesky(
      factor,
      row.map((_, b) => Number(a === b)),
    ),
  ]);
}
