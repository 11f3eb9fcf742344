import { ComputationError } from "@mort/core";
import { restoreModel, type TabulatedModel } from "../parallel/tabulated-model";
import { contendersOf, type Forecaster } from "./forecaster";
import { type BacktestPlan, runTrial, type UnjudgedTrial } from "./origins";

export type PortableEntry = { readonly model: TabulatedModel } | { readonly recipe: unknown };

/**
 * A backtest of some models, as plain data for a worker.
 * @internal
 */
export interface TrialJob extends BacktestPlan {
  readonly kind: "backtest";
  readonly entries: readonly PortableEntry[];
}

function noRecipes(): never {
  throw new ComputationError("worker-failed", "This worker cannot make a forecaster.");
}

/**
 * Indices run through the origins of each entry in turn. `rebuild` makes a forecaster from its recipe.
 * @internal
 */
export function prepareTrials(
  job: TrialJob,
  rebuild: (recipe: never) => Forecaster = noRecipes,
): (index: number) => UnjudgedTrial {
  const { entries, origins, settings } = job;
  const contenders = contendersOf(
    entries.map((entry) =>
      "model" in entry ? restoreModel(entry.model) : rebuild(entry.recipe as never),
    ),
    settings,
  );
  return (index) =>
    runTrial(contenders[Math.floor(index / origins.length)], job, origins[index % origins.length]);
}
