import { checkChoice, checkOptions, deepFreeze, InputError, type MortalityData } from "@mort/core";
import { type Model, modelNames, modelsByName } from "@mort/models";
import type { PathOptions } from "../kinds/kind";
import {
  type PlanOptions,
  pick,
  planOptionNames,
  processOptionNames,
  refuseOptions,
  requireData,
} from "../options";
import { planAlone, planBorrowed, planOnFit, type Request } from "./classical";
import { planGp } from "./gp";
import { planWithPeer } from "./li-lee";
import type { ForecastPlan } from "./plan";

/** The names that `model` takes. */
export const forecastModelNames: readonly string[] = Object.freeze(["gp", "li-lee", ...modelNames]);

function classicalModel(model: Model | string): Model {
  if (typeof model === "string")
    return modelsByName([checkChoice("The model", model, forecastModelNames)])[0];
  if (model?.kind === "model") return model;
  throw new InputError(
    "not-a-model",
    'model must be a name such as "gp" or "m7", or a model from defineModel().',
  );
}

function fitAsAsked(data: MortalityData, request: Request): ForecastPlan {
  const { model = "gp", reference } = request;
  if (reference?.kind === "fit") return planOnFit(data, reference, request);
  if (reference === undefined)
    refuseOptions(
      request,
      ["borrow", "referenceAges", "referenceYears"],
      "and the other flags of borrowing need --reference.",
    );
  else requireData("reference", reference);
  if (model === "gp") return planGp(data, reference, request);
  if (model === "li-lee") {
    if (reference) return planWithPeer(data, reference, request);
    throw new InputError(
      "too-few-populations",
      "The Li-Lee model needs a second population, as the reference.",
    );
  }
  return reference
    ? planBorrowed(data, reference, classicalModel(model), request)
    : planAlone(data, classicalModel(model), request);
}

/**
 * The first half of `forecast`: chooses the ages and years, aligns any reference, and fits. The plan
 * is plain data, so it can be saved or posted to a worker, and every verb takes it.
 */
export function planForecast(
  data: MortalityData,
  options: PlanOptions & Omit<PathOptions, "horizon" | "paths" | "seed"> = {},
): ForecastPlan {
  checkOptions("planForecast", options, [...planOptionNames, ...processOptionNames]);
  requireData("The first argument of a forecast", data);
  return deepFreeze({ ...fitAsAsked(data, options), options: pick(options, processOptionNames) });
}
