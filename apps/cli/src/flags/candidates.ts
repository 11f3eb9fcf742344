import { createSurface, InputError, type MortalityData } from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { WindowFitOptions } from "@mort/hypothesis-tests";
import { compileModel, type Model, modelNames, modelsByName } from "@mort/models";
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
import { readSavedFit } from "./saved";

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
        `one model (default: that of a saved fit, or else ${defaults.join(", ")})`,
      )
        .choices(modelNames)
        .conflicts("models"),
    )
    .option("--models <names>", "several models to rank, such as m1,m5,m7", parseModels);
  addFittingFlags(command);
}

/** The declaration behind a saved fit, if it is a built-in model fitted in the ordinary way. */
function declarationOf({ model, data, svd, effects }: Fit): Model | undefined {
  if (svd || effects.some(({ held }) => held) || !modelNames.includes(model.name)) return undefined;
  const [fixed] = modelsByName([model.name], model.settings);
  const shape = ({ terms, offset, constraints, restrictions }: Fit["model"]): string =>
    JSON.stringify([terms, offset, constraints, restrictions], (_, value) =>
      typeof value === "number" ? Number(value.toPrecision(10)) : value,
    );
  if (shape(compileModel(fixed, data)) !== shape(model)) return undefined;
  const given = Object.entries(model.settings).filter(([name]) => name !== model.profiled);
  return modelsByName([model.name], Object.fromEntries(given))[0];
}

function fromSaved(path: string, saved: Fit): Candidates {
  const model = declarationOf(saved);
  if (!model) {
    throw new InputError(
      "cannot-rebuild-model",
      `The fit in ${path} is not a plain maximum likelihood fit of a built-in model, so it cannot be ` +
        "fitted again to each window. Add --model to use only its data, or call the library with the model itself.",
    );
  }
  const { data, likelihood } = saved;
  const weights = createSurface("weight", data, saved.weights);
  return { models: [model], data, options: { likelihood, link: saved.model.link, weights } };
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
    return fromSaved(path, saved);
  }
  const models = modelsFrom(names ?? (flags.kinks ? [PIECEWISE] : defaults), flags);
  return { models, data: await loadData(path, flags), options: fitOptionsFrom(flags) };
}
