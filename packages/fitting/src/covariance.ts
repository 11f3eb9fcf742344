import { ComputationError, deepFreeze } from "@mort/core";
import { parameterVector } from "./effects";
import { heldEffects, problemHolding } from "./hold";
import { loadCounts, observations } from "./observations";
import { requireMaximumLikelihood } from "./refit";
import { Design } from "./solver/design";
import { type Anchor, Solver } from "./solver/solver";
import type { Effect, Fit } from "./types";

/** The information matrix and the identification at a fit's own estimates. */
export function anchorAt(fitted: Fit): Anchor & { design: Design } {
  const cells = observations(fitted.data, fitted.weights, fitted.likelihood);
  const design = new Design(fitted.model, fitted.data, cells);
  const problem = problemHolding(design, fitted.likelihood, heldEffects(fitted));
  loadCounts(problem, cells);
  problem.parameters.set(parameterVector(fitted).map((value) => value || 0));
  return { design, ...new Solver(problem).anchor() };
}

/**
 * The large-sample covariance of the estimates under the model's constraints, from the expected
 * information. Rows and columns are laid out as by `parameterVector`. They are 0 for a parameter
 * that is held or has no estimate. A profiled setting is taken as known.
 */
export function parameterCovariance(fitted: Fit): Float64Array[] {
  requireMaximumLikelihood(fitted, "A covariance or standard error");
  const { design, information, identification } = anchorAt(fitted);
  if (identification.unidentified > 0) {
    throw new ComputationError(
      "not-identified",
      `The parameters of model ${fitted.model.name} are not identified on these cells, so they have no standard errors.`,
    );
  }
  // V = P G P', where G is any inverse of the information and P restores the constraints.
  const unit = new Float64Array(design.size);
  const half = Array.from(unit, (_, parameter) => {
    const column = new Float64Array(design.size);
    unit[parameter] = 1;
    information.solve(unit, column);
    unit[parameter] = 0;
    identification.applyToChange(column);
    return column;
  });
  const covariance = half.map((_, parameter) => {
    const row = new Float64Array(design.size);
    for (let k = 0; k < row.length; k++) row[k] = half[k][parameter];
    identification.applyToChange(row);
    return row;
  });
  covariance.forEach((row, i) => {
    for (let j = 0; j < i; j++) covariance[j][i] = row[j];
  });
  return covariance;
}

/** The fit's effects with standard errors for values; null where one is held or has no estimate. */
export function standardErrors(fitted: Fit): readonly Effect[] {
  const covariance = parameterCovariance(fitted);
  let start = 0;
  const effects = fitted.effects.map((effect) => {
    const values = effect.values.map((value, i) =>
      value === null || effect.held
        ? null
        : Math.sqrt(Math.max(covariance[start + i][start + i], 0)),
    );
    start += values.length;
    return { ...effect, values };
  });
  return deepFreeze(effects);
}
