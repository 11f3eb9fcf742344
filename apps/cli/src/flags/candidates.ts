import { createSurface, type MortalityData } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { declarationOf, forecastModelNames } from "@mort/forecast";
import type { WindowFitOptions } from "@mort/hypothesis-tests";
import type { Model } from "@mort/models";
import { type Command, Option } from "commander";
import { type DataFlags, loadData } from "./data";
import { PIECEWISE } from "./kinks";
import {
  addFittingFlags,
  type FittingFlags,
  fitOptionsFrom,
  modelsFrom,
  refuseChanges,
} from "./model";
import { parseModels } from "./parse";
import { readSavedFit, withSavedSkips } from "./saved";

export interface CandidateFlags extends DataFlags, FittingFlags {
  readonly model?: string;
  readonly models?: readonly string[];
}

/** Models to fit afresh to many windows of the data. */
export interface Candidates {
  readonly models: readonly Model[];
  readonly data: MortalityData;
  readonly options: WindowFitOptions;
}

/** Adds --model, --models and the flags of fitting. */
export function addCandidateFlags(command: Command, defaults: readonly string[]): void {
  command
    .optionsGroup("Model:")
    .addOption(
      new Option(
        "--model <name>",
        `one model, or a file such as ./own.mjs (default: that of a saved fit, or else ${defaults.join(", ")})`,
      )
        .choices(forecastModelNames)
        .conflicts("models"),
    )
    .option("--models <names>", "several models to rank, such as m1,m5,m7", parseModels);
  addFittingFlags(command);
}

function fromSaved(saved: Fit): Candidates {
  const { data, likelihood } = saved;
  const weights = createSurface("weight", data, saved.weights);
  return {
    models: [declarationOf(saved)],
    data,
    options: { likelihood, link: saved.model.link, weights },
  };
}

/** The models and data that DATA and the flags describe. A saved fit gives both, and its weights. */
export async function obtainCandidates(
  path: string,
  flags: CandidateFlags,
  defaults: readonly string[],
): Promise<Candidates> {
  const names = flags.models ?? (flags.model ? [flags.model] : undefined);
  const saved = names ? undefined : await readSavedFit(path, flags);
  if (saved) {
    refuseChanges(path, flags);
    return fromSaved(saved);
  }
  const models = modelsFrom(names ?? (flags.kinks ? [PIECEWISE] : defaults), flags);
  return {
    models,
    data: await loadData(path, flags),
    options: fitOptionsFrom(await withSavedSkips(path, flags)),
  };
}
