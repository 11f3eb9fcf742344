import { InputError, type MortalityData, mergeWarnings, type Range } from "@mort/core";
import {
  forecaster,
  forecasterOf,
  type PathOptions,
  pandemicWarnings,
  skippedYears,
} from "@mort/forecast";
import {
  type Backtest,
  type BacktestOptions,
  backtestAsync,
  backtestRows,
  type Forecaster,
  type Scores,
} from "@mort/hypothesis-tests";
import type { Model } from "@mort/models";
import type { Command } from "commander";
import { loadReference, type ReferenceFlags } from "../flags/borrow";
import { addCandidateFlags, type CandidateFlags, obtainCandidates } from "../flags/candidates";
import { addDataFlags, loadData } from "../flags/data";
import {
  addPopulationFlag,
  fitOptionsFrom,
  isClassical,
  modelsFrom,
  refuseChanges,
} from "../flags/model";
import { isModelFile } from "../flags/own-models";
import { parseInteger, parseRange } from "../flags/parse";
import { isUsedAsSaved } from "../flags/plan";
import {
  addLongTermFlag,
  addProjectionFlags,
  type ProjectionFlags,
  simulateOptionsFrom,
} from "../flags/projection";
import { addReferenceSeriesFlags } from "../flags/reference-series";
import { addWorkersFlag, onWorkers } from "../flags/replicates";
import { isSavedPath, readSavedPlan, withSavedSkips } from "../flags/saved";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeData, fixed, textTable } from "../output/text";

interface Flags extends CandidateFlags, ReferenceFlags, ProjectionFlags, OutputFlags {
  readonly window?: number;
  readonly expanding?: boolean;
  readonly origins?: Range;
}

const DEFAULT_MODELS = ["m1", "m3", "m5", "m6", "m7"];

const SCORE_NAMES = ["Cells", "Bias", "MAE", "RMSE", "CRPS", "Coverage"];

function scoreEntries(scores: Scores | null): (string | number | null)[] {
  if (!scores) return SCORE_NAMES.map(() => null);
  const { n, bias, mae, rmse, crps, coverage } = scores;
  return [
    n,
    ...[bias, mae, rmse, crps].map((value) => fixed(value, 4)),
    `${fixed(100 * coverage, 1)}%`,
  ];
}

function text(result: Backtest): string {
  const { models, origins, window, expanding, horizon, level } = result;
  const isShown = (ahead: number): boolean =>
    models.length === 1 || ahead === 1 || ahead === horizon || ahead % 5 === 0;
  return [
    `Fits to ${expanding ? "all years" : `the ${window} years`} up to each of ${origins[0]}-${origins.at(-1)}, forecast up to ${horizon} years ahead.\n` +
      `Errors are of log rates: 0.05 is about 5%. Lower CRPS is better. Coverage should be near ${Number((100 * level).toPrecision(8))}%.`,
    textTable([
      ["Model", ...SCORE_NAMES, "Rank", "Failed", "Jumped"],
      ...models.map((one) => [
        one.model,
        ...scoreEntries(one.overall),
        one.rank,
        one.failedOrigins.length,
        one.jumpedOrigins.length,
      ]),
    ]),
    textTable([
      ["Model", "Years ahead", ...SCORE_NAMES],
      ...backtestRows(result)
        .filter((row) => isShown(row.horizon))
        .map((row) => [row.model, row.horizon, ...scoreEntries(row)]),
    ]),
  ].join("\n\n");
}

function charts(result: Backtest, subtitle: string): Charts {
  const byHorizon =
    (score: keyof Scores, title: string, y: string, baseline: number): Charts[string] =>
    (plot) =>
      plot.lineChart(
        backtestRows(result).map((row) => ({ series: row.model, x: row.horizon, y: row[score] })),
        { title, subtitle, x: "Years ahead", y, baseline },
      );
  return {
    error: byHorizon("rmse", "Errors of past forecasts", "Root mean square error in log m", 0),
    crps: byHorizon("crps", "Scores of past forecasts", "CRPS of log m", 0),
    coverage: byHorizon(
      "coverage",
      `Outcomes within their intervals, against the level of ${result.level}`,
      "Share of outcomes",
      result.level,
    ),
  };
}

/** What is backtested, on what, and the options that reach the classical models among them. */
interface Entries {
  readonly entries: readonly (Model | Forecaster)[];
  readonly data: MortalityData;
  readonly options: BacktestOptions;
}

async function obtainEntries(path: string, given: Flags, process: PathOptions): Promise<Entries> {
  const { longTermRate, periodProcess, ...rest } = process;
  const classical = {
    ...rest,
    periodProcess: periodProcess === "auto" ? undefined : periodProcess,
  };
  const isChosen = periodProcess === "auto";
  const named = given.models ?? (given.model ? [given.model] : undefined);
  const saved = !named && isUsedAsSaved(path, given) && (await readSavedPlan(path, given));
  if (saved && (saved.fit.kind !== "fit" || isChosen)) {
    refuseChanges(path, given);
    return {
      entries: [forecasterOf(saved, process)],
      data: saved.fit.data,
      options: { skipYears: skippedYears(saved.fit) },
    };
  }
  const names = named ?? DEFAULT_MODELS;
  const data = await loadData(path, given);
  const reference = await loadReference(data, given);
  if (longTermRate !== undefined && !names.includes("gp"))
    throw new InputError("invalid-option", "--long-term-rate is for the model gp.");
  if (!reference && !isChosen && names.every(isClassical)) {
    const { models, options } = await obtainCandidates(path, given, DEFAULT_MODELS);
    return { entries: models, data, options: { ...options, ...classical } };
  }
  const flags = await withSavedSkips(path, given);
  const { skipYears, likelihood, link, clip } = flags;
  const models = modelsFrom(names.filter(isClassical), flags);
  const hasSettings = [flags.xc, flags.huntVillegas, flags.kinks].some(
    (value) => value !== undefined,
  );
  const entries = names.map((name) => {
    if (!isClassical(name))
      return forecaster(name, {
        model: name,
        reference,
        skipYears,
        ...(name === "gp" && names.length > 1 ? { longTermRate } : process),
      });
    const [model] = models.splice(0, 1);
    if (!reference && !isChosen) return model;
    return forecaster(reference ? `${model.name} borrowed` : model.name, {
      // A name can be sent to a worker, and a declaration cannot.
      model: isModelFile(name) || hasSettings ? model : name,
      reference,
      skipYears,
      likelihood,
      link,
      clip,
      ...rest,
      periodProcess,
    });
  });
  return { entries, data, options: { ...fitOptionsFrom(flags), ...classical } };
}

async function run(path: string, flags: Flags): Promise<void> {
  const { drift, covariance, horizon, paths, seed, ...process } = await simulateOptionsFrom(flags);
  if (drift || covariance) {
    throw new InputError(
      "invalid-option",
      "A backtest cannot take --drift-from or --covariance-from, since that fit may have seen the years being forecast.",
    );
  }
  const { window, expanding, origins, level, longTermRate } = flags;
  const { entries, data, options } = await obtainEntries(path, flags, { ...process, longTermRate });
  const result = await onWorkers(flags.workers, "Forecast", (pool) =>
    backtestAsync(entries, data, {
      ...options,
      horizon,
      paths,
      seed,
      window,
      expanding,
      origins,
      level,
      ...pool,
    }),
  );
  const isUsual = !flags.model && !flags.models && !isSavedPath(path);
  const pointer = isUsual
    ? "\n\nName gp in --models to score it too; it has done better on real history."
    : "";
  await emit(flags, {
    warnings: mergeWarnings(
      pandemicWarnings(data, { skipYears: options.skipYears }),
      result.warnings,
    ),
    text: () => `${describeData(data)}\n${text(result)}${pointer}`,
    json: () => result,
    rows: () => backtestRows(result),
    charts: charts(result, describeData(data)),
  });
}

export function define(command: Command): void {
  command.description(
    "Fit each model to the years up to each origin, forecast the deaths that followed, and score the forecasts by horizon: error, coverage of the intervals, and the continuous ranked probability score (CRPS).",
  );
  addDataFlags(command);
  addCandidateFlags(command, DEFAULT_MODELS);
  addPopulationFlag(command);
  addReferenceSeriesFlags(
    command.option(
      "--reference <DATA>",
      "a larger population for each model to lean on, as known at each origin",
    ),
  );
  command
    .optionsGroup("Backtest:")
    .option("--window <years>", "the years that each fit uses (default: 20)", parseInteger)
    .option("--expanding", "start every fit at the first year, so that --window is the shortest")
    .option(
      "--origins <range>",
      "the last years of the fits, such as 1990-2000 (default: all)",
      parseRange,
    );
  addProjectionFlags(command, { horizon: "10, or as many as the data allow", paths: 500 });
  addLongTermFlag(command);
  addWorkersFlag(command);
  for (const option of command.options) {
    if (option.long === "--drift-from" || option.long === "--covariance-from") option.hideHelp();
  }
  addOutputFlags(command, { charts: ["error", "crps", "coverage"] });
  command
    .addHelpText(
      "after",
      "\nExample:\n  mort backtest hmd/GBRTENW --sex male --models m1,m5,m7 --ages 60-89 --years 1961-2011 --horizon 10",
    )
    .action(run);
}
