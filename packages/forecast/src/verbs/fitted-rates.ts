import { deepFreeze, mergeWarnings } from "@mort/core";
import type { ModelledRates } from "@mort/life-tables";
import type { PopulationOption } from "../kinds/fitted";
import { withOlderAges } from "../older-ages";
import { type AnyFit, planOf } from "../source";

/** The fitted rates of the past at every age, with all their warnings, to tabulate or price on. */
export function fittedRates(fitted: AnyFit, { population }: PopulationOption = {}): ModelledRates {
  const { fit, ages, warnings } = planOf(fitted, population);
  return deepFreeze({
    rates: ages ? withOlderAges(fit.rates, ages) : fit.rates,
    converged: fit.converged,
    data: fit.data,
    warnings: mergeWarnings(warnings, fit.warnings),
  });
}
