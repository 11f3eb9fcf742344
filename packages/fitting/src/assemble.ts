import { deepFreeze, mergeWarnings } from "@mort/core";
import { fittedRates } from "./fitted-rates";
import { families } from "./likelihoods/families";
import { type Observations, observations } from "./observations";
import type { Effect, Fit } from "./types";

/** All of a fit that does not follow from its parameters. */
export type FitParts = Pick<
  Fit,
  | "model"
  | "likelihood"
  | "data"
  | "weights"
  | "nParameters"
  | "converged"
  | "iterations"
  | "warnings"
  | "svd"
> & {
  readonly effects: readonly Omit<Effect, "values">[];
};

/** Makes a fit from a parameter vector: its effects, rates and measures of fit. */
export function assembleFit(
  parts: FitParts,
  estimates: Float64Array,
  cells: Observations = observations(parts.data, parts.weights, parts.likelihood),
): Fit {
  const { model, likelihood, data, weights, nParameters, converged, iterations, svd } = parts;
  const rates = fittedRates(model, data, estimates, weights);
  const family = families[likelihood];
  let deviance = 0;
  let saturated = 0;
  for (let i = 0; i < cells.rows.length; i++) {
    const m = rates.values[cells.rows[i]][cells.columns[i]] ?? Number.NaN;
    const expected = family.mean(cells.exposure[i], m);
    deviance += cells.weights[i] * family.deviance(cells.deaths[i], cells.exposure[i], expected);
    saturated += cells.weights[i] * family.saturatedLogLik(cells.deaths[i], cells.exposure[i]);
  }
  const logLik = saturated - deviance / 2;
  const nObservations = cells.rows.length;

  let start = 0;
  const effects = parts.effects.map(({ name, axis, index, held }) => {
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    const values = index.map((_, i) =>
      Number.isNaN(estimates[start + i]) ? null : estimates[start + i] + 0,
    );
    start += index.length;
    return { name, axis, index, values, held };
  });
  return deepFreeze({
    kind: "fit",
    model,
    likelihood,
    ...(svd && { svd }),
    data,
    weights,
    effects,
    rates,
    logLik,
    deviance,
    nParameters,
    nObservations,
    aic: 2 * nParameters - 2 * logLik,
    bic: nParameters * Math.log(nObservations) - 2 * logLik,
    converged,
    iterations,
    warnings: mergeWarnings(data.warnings, parts.warnings),
  });
}
