import { InputError, type MortalityData } from "@mort/core";
import { kindOf } from "../kinds/fitted";
import { requireData } from "../options";
import type { ForecastPlan } from "../plan/plan";
import { type AnyFit, planOf } from "../source";

/** The data of every population that a fit rests on: its own, then any reference or peers. */
export function populationsOf(fitted: AnyFit): MortalityData[] {
  const { fit } = planOf(fitted);
  return kindOf(fit)
    .populations(fit)
    .map(({ data }) => data);
}

/**
 * The same plan on other deaths or other years, given in the order of `populationsOf`. Skipped years
 * stay skipped, and no choice is made again. A gp fit keeps its variances, which is much quicker.
 */
export function refit(fitted: AnyFit, populations: readonly MortalityData[]): ForecastPlan {
  const plan = planOf(fitted);
  const count = populationsOf(plan).length;
  if (populations?.length !== count)
    throw new InputError("invalid-option", `This fit needs a list of ${count} set(s) of data.`);
  for (const data of populations) requireData("Each population", data);
  return { ...plan, fit: kindOf(plan.fit).refit(plan.fit, populations, false) };
}
