import { InputError, type MortalityData, mergeWarnings } from "@mort/core";
import {
  defaultLikelihood,
  type Fit,
  type FitOptions,
  fit,
  fitLeeCarterSvd,
  type KinkSearch,
  type Likelihood,
  likelihoods,
  requireConverged,
} from "@mort/fitting";
import {
  forecastModelNames,
  type PlanOptions,
  pandemicWarnings,
  skippedYears,
} from "@mort/forecast";
import {
  type BuiltInSettings,
  cbd,
  type Link,
  type Model,
  modelNames,
  modelsByName,
} from "@mort/models";
import { type Command, Option } from "commander";
import { type DataFlags, loadData } from "./data";
import { type KinkFlags, kinkOptions, kinkSearchOptions, PIECEWISE, searchKinks } from "./kinks";
import { isModelFile, ownModel } from "./own-models";
import { parseInteger, parseNumber, parseYears } from "./parse";
import { readSavedFit, withSavedSkips } from "./saved";

/** The flags that apply to one model or to several. */
export interface FittingFlags extends BuiltInSettings {
  readonly likelihood?: Likelihood;
  readonly link?: Link;
  readonly clip?: number;
  readonly skipYears?: readonly number[];
}

export interface ModelFlags extends FittingFlags, KinkFlags {
  readonly model?: string;
  readonly population?: string;
  readonly svd?: boolean;
  readonly matchDeaths?: boolean;
  readonly zeroDeaths?: number;
}

export const DEFAULT_MODEL = "m1";

function fittingOptions(): Option[] {
  return [
    new Option("--likelihood <name>", "of the deaths (default: poisson)").choices(likelihoods),
    new Option(
      "--link <name>",
      "whether the predictor is log m or logit q (default: the model's own)",
    ).choices(["log", "logit"]),
    new Option("--clip <n>", "give no weight to the n oldest and n youngest cohorts").argParser(
      parseInteger,
    ),
    new Option(
      "--skip-years <years>",
      "give no weight to these years, such as 2020,2021 or 2020-2022",
    ).argParser(parseYears),
    new Option(
      "--xc <age>",
      "m8: the age at which cohort effects vanish (default: estimated)",
    ).argParser(parseNumber),
    new Option("--hunt-villegas", "rh and m2: allow the cohort effect no linear trend"),
    ...kinkOptions(),
  ];
}

function modelOptions(): Option[] {
  return [
    new Option(
      "--model <name>",
      `the model, or a file such as ./own.mjs (default: ${DEFAULT_MODEL})`,
    ).choices(forecastModelNames),
    ...fittingOptions(),
    ...kinkSearchOptions(),
    new Option("--svd", "m1: fit by singular value decomposition, not maximum likelihood"),
    new Option("--match-deaths", "with --svd: adjust kappa to match each year's deaths"),
    new Option(
      "--zero-deaths <count>",
      "with --svd: the deaths to assume in a cell with none",
    ).argParser(parseNumber),
  ];
}

/** Adds the flags of fitting, for a command that takes several models. */
export function addFittingFlags(command: Command): void {
  command.optionsGroup("Model:");
  for (const option of fittingOptions()) command.addOption(option);
}

export function addPopulationFlag(command: Command): void {
  command.option(
    "--population <name>",
    "one population of a saved Li-Lee fit, if --sex does not settle it",
  );
}

/** Adds --model and the flags of fitting. */
export function addModelFlags(command: Command): void {
  command.optionsGroup("Model:");
  for (const option of modelOptions()) command.addOption(option);
  addPopulationFlag(command);
}

/** Says in the help of --model which of its choices a command cannot take. */
export function noteClassicalOnly(command: Command): void {
  const others = forecastModelNames.filter((name) => !isClassical(name)).join(" or ");
  for (const option of command.options) {
    if (option.long === "--model") option.description += `; not ${others}, here`;
  }
}

/** False for the models that only a forecast can fit: gp and li-lee. */
export function isClassical(name: string): boolean {
  return modelNames.includes(name) || !forecastModelNames.includes(name);
}

export function modelsFrom(names: readonly string[], flags: FittingFlags & KinkFlags): Model[] {
  const { xc, huntVillegas, kinks, discontinuous } = flags;
  if (flags.findKinks !== undefined) {
    const message =
      "This command cannot search for kinks. Find them with mort fit, and give --kinks.";
    throw new InputError("invalid-option", message);
  }
  if (names.includes(PIECEWISE) && !kinks) {
    const message = `Model ${PIECEWISE} needs --kinks, such as 1900,1920, or --find-kinks.`;
    throw new InputError("invalid-option", message);
  }
  const other = names.find((name) => !isClassical(name));
  if (other) {
    throw new InputError(
      "not-applicable",
      `This needs the effects of one classical model, such as m1 or m7, and ${other} is not one. mort backtest and mort compare take any model.`,
    );
  }
  const builtIn = modelsByName(
    names.filter((name) => !isModelFile(name)),
    { xc, huntVillegas, kinks, discontinuous },
  );
  return names.flatMap((name) => (isModelFile(name) ? [ownModel(name)] : builtIn.splice(0, 1)));
}

/** Kinks need no --model, since only one model has them. */
export function modelName({ model, kinks, findKinks }: ModelFlags, usual = DEFAULT_MODEL): string {
  return model ?? ((kinks ?? findKinks) === undefined ? usual : PIECEWISE);
}

/** The search that --find-kinks asks for; undefined if it does not. */
export function searchFromFlags(
  data: MortalityData,
  flags: ModelFlags,
  options = fitOptionsFrom(flags),
): KinkSearch | undefined {
  const { xc, huntVillegas, svd, matchDeaths, zeroDeaths } = flags;
  if (
    flags.findKinks !== undefined &&
    (xc ?? huntVillegas ?? svd ?? matchDeaths ?? zeroDeaths) !== undefined
  ) {
    throw new InputError("invalid-option", "--find-kinks takes no setting of another model.");
  }
  return searchKinks(data, [modelName(flags)], flags, options);
}

export function fitOptionsFrom({ likelihood, link, clip, skipYears }: FittingFlags): FitOptions {
  return { likelihood, link, clip, skipYears };
}

/** Fits the model that the flags describe. The fit may not have converged. */
export function fitFromFlags(
  data: MortalityData,
  flags: ModelFlags,
  options = fitOptionsFrom(flags),
): Fit {
  const { svd, matchDeaths, zeroDeaths } = flags;
  const search = searchFromFlags(data, flags, options);
  if (search) return search.fit;
  const [model] = modelsFrom([modelName(flags)], flags);
  if (!svd) {
    if (!matchDeaths && zeroDeaths === undefined) return fit(model, data, options);
    throw new InputError("invalid-option", "--match-deaths and --zero-deaths need --svd.");
  }
  if (
    !["m1", "lee-carter"].includes(modelName(flags)) ||
    options.weights ||
    flags.clip ||
    flags.link === "logit" ||
    (flags.likelihood ?? defaultLikelihood) !== defaultLikelihood
  ) {
    throw new InputError(
      "invalid-option",
      "--svd fits only m1, to log rates, in single years, with no --clip.",
    );
  }
  return fitLeeCarterSvd(data, { matchDeaths, zeroDeaths, skipYears: options.skipYears });
}

/** The options of a forecast that say which model to fit, and how. */
export function modelOptionsFrom(flags: ModelFlags, usual: string): PlanOptions {
  const name = modelName(flags, usual);
  if (!isClassical(name)) {
    const stray = modelOptions().find(
      (option) =>
        !["--model", "--skip-years"].includes(`${option.long}`) && option.attributeName() in flags,
    );
    if (stray)
      throw new InputError("invalid-option", `${stray.long} does not apply to the model ${name}.`);
    return { model: name };
  }
  // A search for kinks starts from the model with none.
  const [model] = flags.findKinks === undefined ? modelsFrom([name], flags) : [cbd()];
  return {
    model,
    estimator: (_, data, options) =>
      fitFromFlags(data, { ...flags, model: name }, { ...fitOptionsFrom(flags), ...options }),
  };
}

/** A fit with a word on any pandemic year that it takes as ordinary. */
export function withPandemicCheck(fitted: Fit): Fit {
  const found = pandemicWarnings(fitted.data, { skipYears: skippedYears(fitted) });
  return found.length > 0 ? { ...fitted, warnings: mergeWarnings(fitted.warnings, found) } : fitted;
}

/** A saved fit is used as it stands, so a flag that would change it must not pass unnoticed. */
export function refuseChanges(path: string, flags: DataFlags & ModelFlags): void {
  const given = new Set(
    Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [name])),
  );
  const options = [new Option("--ages"), new Option("--years"), ...modelOptions()];
  const stray = options.find((option) => given.has(option.attributeName()));
  if (!stray) return;
  throw new InputError(
    "invalid-option",
    `${stray.long} cannot change the fit saved in ${path}. Leave it out, or add --model to fit that file's data afresh.`,
  );
}

/** The fit that DATA and the flags describe, converged or not. With --model, a saved fit is just data. */
export async function obtainAnyFit(path: string, flags: DataFlags & ModelFlags): Promise<Fit> {
  const saved = flags.model ? undefined : await readSavedFit(path, flags);
  if (saved) refuseChanges(path, flags);
  return withPandemicCheck(
    saved ?? fitFromFlags(await loadData(path, flags), await withSavedSkips(path, flags)),
  );
}

/** The converged fit that DATA and the flags describe. */
export async function obtainFit(path: string, flags: DataFlags & ModelFlags): Promise<Fit> {
  const fitted = await obtainAnyFit(path, flags);
  requireConverged(fitted);
  return fitted;
}
