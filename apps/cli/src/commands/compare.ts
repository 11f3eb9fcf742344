import {
  ageSpan,
  checkChoice,
  createSurface,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Warning,
  yearSpan,
} from "@mort/core";
import {
  type Comparable,
  type Comparison,
  type ComparisonRow,
  cellWeights,
  compare,
  defaultLikelihood,
  type Fit,
  fitAll,
} from "@mort/fitting";
import { forecastModelNames, pandemicWarnings, planForecast } from "@mort/forecast";
import { pSpline } from "@mort/graduation";
import { type NestedRow, type NestedTests, nestedTests } from "@mort/hypothesis-tests";
import { defineModel, type Model, piecewiseCbd } from "@mort/models";
import type { Command } from "commander";
import { loadReference, type ReferenceFlags } from "../flags/borrow";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import { type KinkFlags, kinkSearchOptions, PIECEWISE, searchKinks } from "../flags/kinks";
import {
  addFittingFlags,
  addPopulationFlag,
  type FittingFlags,
  fitOptionsFrom,
  isClassical,
  modelsFrom,
} from "../flags/model";
import { isModelFile } from "../flags/own-models";
import { parseModels } from "../flags/parse";
import { addReferenceSeriesFlags } from "../flags/reference-series";
import { isSavedPath, readSavedPlan, withSavedSkips } from "../flags/saved";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeData, fixed, pValueText, textTable } from "../output/text";

interface Flags extends DataFlags, FittingFlags, KinkFlags, ReferenceFlags, OutputFlags {
  readonly with?: readonly string[];
  readonly population?: string;
  readonly nested?: boolean;
  readonly eachKink?: boolean;
  readonly models: readonly string[];
}

function label({ model, settings }: ComparisonRow): string {
  return settings ? `${model} (${settings})` : model;
}

function nestedTable({ models }: Comparison, tests: readonly NestedRow[]): string {
  if (tests.length === 0) return "None of these models contains another.";
  const rows = tests.map(({ smaller, larger, statistic, df, pValue }) => [
    label(models[larger]),
    label(models[smaller]),
    fixed(statistic),
    df,
    pValueText(pValue),
  ]);
  return textTable([["Model", "Against", "Likelihood ratio", "df", "p"], ...rows]);
}

function table({ models }: Comparison): string {
  const rows = models.map((row) => [
    label(row),
    fixed(row.logLik),
    fixed(row.deviance),
    fixed(row.nParameters, row.nParameters % 1 ? 1 : 0),
    fixed(row.aic),
    fixed(row.bic),
    fixed(row.residualVariance),
    row.bicRank ?? "not converged",
  ]);
  return textTable([
    ["Model", "Log-likelihood", "Deviance", "Parameters", "AIC", "BIC", "Var(Z)", "Rank by BIC"],
    ...rows,
  ]);
}

/** The P-spline surface, on the cells that the other fits use. */
function fitM4(data: MortalityData, flags: Flags, others: readonly Fit[]): Comparable {
  if ((flags.likelihood ?? defaultLikelihood) !== defaultLikelihood || flags.link === "logit") {
    throw new InputError("invalid-option", "m4 has only the Poisson likelihood and the log link.");
  }
  const weights = others[0]?.weights ?? cellWeights(data, fitOptionsFrom(flags));
  return pSpline(data, { weights: createSurface("weight", data, weights) });
}

/** The piecewise models that stand for piecewise-cbd: one, or one for each number of kinks. */
function piecewiseModels(
  data: MortalityData,
  flags: Flags,
): { models: Model[]; warnings: readonly Warning[] } {
  const { kinks = [], discontinuous, eachKink } = flags;
  const search = searchKinks(data, flags.models, flags, fitOptionsFrom(flags));
  if (eachKink && !search && kinks.length === 0) {
    throw new InputError("invalid-option", "--each-kink needs --kinks or --find-kinks.");
  }
  if (!search) {
    const sets = eachKink ? kinks.map((_, i) => kinks.slice(0, i + 1)) : [kinks];
    return {
      models: sets.map((some) => piecewiseCbd({ kinks: some, discontinuous })),
      warnings: [],
    };
  }
  const models = (eachKink ? search.steps.slice(1) : [search]).map(({ kinks: found, fit }) =>
    defineModel({ ...piecewiseCbd({ kinks: found, discontinuous }), settings: fit.model.settings }),
  );
  return { models, warnings: search.warnings };
}

/** A model that only a forecast can fit, or one that leans on a reference, on all the cells. */
function fitWhole(
  data: MortalityData,
  flags: Flags,
  name: string,
  reference?: MortalityData,
): Comparable {
  const [model] = isClassical(name) ? modelsFrom([name], flags) : [name];
  const cells = { ages: ageSpan(data), years: yearSpan(data) };
  return planForecast(data, { model, reference, ...cells, ...fitOptionsFrom(flags) }).fit;
}

/** The saved results that --with names, and DATA first if it is one and no --models are named. */
async function savedFits(path: string, flags: Flags, isUsual: boolean): Promise<Comparable[]> {
  const paths = flags.with ? [...(isUsual && isSavedPath(path) ? [path] : []), ...flags.with] : [];
  const { sex, population } = flags;
  return Promise.all(
    paths.map(async (file) => {
      const plan = await readSavedPlan(file, { sex, population });
      if (plan) return plan.fit;
      throw new InputError("invalid-option", `--with takes a saved fit or forecast, not ${file}.`);
    }),
  );
}

function fitEach(
  data: MortalityData,
  flags: Flags,
): { fits: Comparable[]; warnings: readonly Warning[] } {
  const piecewise = piecewiseModels(data, flags);
  const names = flags.models.filter((name) => name !== "m4" && isClassical(name));
  const given = {
    ...flags,
    findKinks: undefined,
    ...(flags.findKinks !== undefined && { kinks: [] }),
  };
  const versions = modelsFrom(names, given).map((model, i) =>
    names[i] === PIECEWISE ? piecewise.models : [model],
  );
  const fitted = names.length > 0 ? fitAll(versions.flat(), data, fitOptionsFrom(flags)) : [];
  const waiting = [...fitted];
  const fits = flags.models.flatMap((name): Comparable[] => {
    if (name === "m4") return [fitM4(data, flags, fitted)];
    return isClassical(name)
      ? waiting.splice(0, versions.shift()?.length)
      : [fitWhole(data, flags, name)];
  });
  return { fits, warnings: piecewise.warnings };
}

const isFit = (one: Comparable): one is Fit => "effects" in one;

/** The nested tests, with each fit given by its position among all that are compared. */
function testNested(fits: readonly Comparable[]): Pick<NestedTests, "tests" | "warnings"> {
  const testable = fits.filter(isFit);
  const { tests, warnings } = nestedTests(testable);
  const position = (i: number): number => fits.indexOf(testable[i]);
  return {
    tests: tests.map((row) => ({
      ...row,
      smaller: position(row.smaller),
      larger: position(row.larger),
    })),
    warnings,
  };
}

async function run(path: string, given: Flags, command: Command): Promise<void> {
  const wantsKinks = (given.kinks ?? given.findKinks) !== undefined;
  const isUsual = command.getOptionValueSource("models") === "default";
  const isOnlySaved = given.with && isUsual && isSavedPath(path);
  const names = isOnlySaved ? [] : [...given.models, ...(wantsKinks && isUsual ? [PIECEWISE] : [])];
  for (const name of names)
    if (!isModelFile(name)) checkChoice("The model", name, [...forecastModelNames, "m4"]);
  const flags = await withSavedSkips(path, { ...given, models: names });
  const data = await loadData(path, flags);
  const reference = await loadReference(data, flags);
  const { fits: fresh, warnings } = reference
    ? { fits: names.map((name) => fitWhole(data, flags, name, reference)), warnings: [] }
    : fitEach(data, flags);
  const fits = [...fresh, ...(await savedFits(path, flags, isUsual))];
  const comparison = compare(fits);
  const nested = flags.nested ? testNested(fits) : undefined;
  const { models } = comparison;
  await emit(flags, {
    warnings: mergeWarnings(
      pandemicWarnings(data, { skipYears: flags.skipYears }),
      comparison.warnings,
      warnings,
      nested?.warnings ?? [],
    ),
    text: () =>
      [
        `${describeData(data)}\n${models[0].nObservations} cells. Lower AIC and BIC are better. Var(Z) is the variance of the standardised residuals.`,
        table(comparison),
        ...(nested ? [nestedTable(comparison, nested.tests)] : []),
      ].join("\n\n"),
    json: () => ({ models, ...(nested && { nested: nested.tests }) }),
    rows: () => models,
  });
}

export function define(command: Command): void {
  addDataFlags(command);
  command
    .optionsGroup("Model:")
    .option("--models <names>", "the models to compare; m4 is the P-spline surface", parseModels, [
      "m1",
      "m3",
      "m5",
      "m6",
      "m7",
      "plat",
    ]);
  addFittingFlags(command);
  for (const option of kinkSearchOptions()) command.addOption(option);
  command
    .option(
      "--each-kink",
      "also show the first 1, 2, ... of --kinks, or the best of each number found",
    )
    .option("--nested", "test each model against the largest of the others that it contains");
  command
    .option(
      "--with <file>",
      "a saved fit or forecast of the same cells to rank too; may be repeated",
      (file, files: string[] = []) => [...files, file],
    )
    .option("--reference <DATA>", "a larger population for each model to lean on");
  addReferenceSeriesFlags(command);
  addPopulationFlag(command);
  addOutputFlags(command);
  command
    .addHelpText(
      "after",
      "\nExample:\n  mort compare hmd/GBRTENW --sex male --models m1,m5,m7 --ages 50-89 --years 1961-2011",
    )
    .action(run);
}
