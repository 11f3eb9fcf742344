import { checkOptions, InputError, type Surface } from "@mort/core";
import {
  type Comparable,
  type Comparison,
  compare as compareFits,
  type ResidualType,
  residuals as residualsOf,
} from "@mort/fitting";
import { kindOf, type PopulationOption } from "../kinds/fitted";
import type { Estimate } from "../kinds/kind";
import { type AnyFit, planOf } from "../source";

/** Residuals of the population's own cells. The default type is `"deviance"`. */
export function residuals(
  fitted: AnyFit,
  options: PopulationOption & { readonly type?: ResidualType } = {},
): Surface<`${ResidualType} residual`> {
  checkOptions("residuals", options, ["type", "population"]);
  return residualsOf(planOf(fitted, options.population).fit, options.type);
}

/** The estimates of anything that was fitted, as tidy rows. */
export function estimateRows(fitted: AnyFit, options: PopulationOption = {}): Estimate[] {
  checkOptions("estimateRows", options, ["population"]);
  const { fit } = planOf(fitted, options.population);
  return kindOf(fit).estimates(fit);
}

/** A table of any fits to the same cells of one population, ranked by AIC and BIC. */
export function compare(
  fits: readonly (AnyFit | Comparable)[],
  options: PopulationOption = {},
): Comparison {
  checkOptions("compare", options, ["population"]);
  if (!Array.isArray(fits as unknown))
    throw new InputError("no-fits", "A comparison needs a list of at least one fit.");
  const isComparable = (one: AnyFit | Comparable): one is Comparable => "logLik" in Object(one);
  return compareFits(
    fits.map((one) =>
      isComparable(one)
        ? one
        : planOf(one, one?.kind === "li-lee" ? options.population : undefined).fit,
    ),
  );
}
