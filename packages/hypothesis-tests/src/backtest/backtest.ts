import { deepFreeze, type MortalityData, mergeWarnings, sum, type Warning } from "@mort/core";
import type { Model } from "@mort/models";
import { summariseWarnings } from "../rolling/windows";
import type { ScoredCell } from "./cells";
import { commonCells } from "./common";
import { contendersOf, type Forecaster } from "./forecaster";
import { type BacktestOptions, checkBacktestOptions } from "./options";
import {
  type BacktestPlan,
  judgeTrials,
  outcomesAfter,
  planBacktest,
  runTrial,
  type Trial,
  type UnjudgedTrial,
} from "./origins";
import { decileShares, type Scores, scoresBy, scoresOf } from "./summary";

/** A forecast beside what happened. `lower` and `upper` bound the crude rate, chance included. */
export type ForecastOutcome = Readonly<
  Record<"origin" | "age" | "year" | "observed" | "m" | "lower" | "upper", number>
>;

/** One model's results. For a model that was set aside the scores are null or empty. */
export interface ModelBacktest {
  readonly model: string;
  /** By the overall CRPS. */
  readonly rank: number | null;
  readonly overall: Scores | null;
  readonly byHorizon: readonly (Scores & { readonly horizon: number })[];
  readonly byAge: readonly (Scores & { readonly age: number })[];
  readonly byOrigin: readonly (Scores & { readonly origin: number })[];
  /** The share of outcomes in each tenth of their forecasts, lowest first. Each should be near 0.1. */
  readonly deciles: readonly number[];
  /** The forecast from the latest origin that reaches furthest, for a chart. */
  readonly latest: readonly ForecastOutcome[];
  /** The origins from which no forecast could be made. */
  readonly failedOrigins: readonly number[];
  /** The origins at which the parameters jumped from those of the year before. */
  readonly jumpedOrigins: readonly number[];
}

export interface Backtest {
  readonly kind: "backtest";
  /** The population's name. */
  readonly label: string;
  readonly window: number;
  readonly expanding: boolean;
  readonly horizon: number;
  readonly level: number;
  readonly paths: number;
  readonly seed: number;
  /** The last year of each fit. */
  readonly origins: readonly number[];
  /** In the order given. */
  readonly models: readonly ModelBacktest[];
  readonly warnings: readonly Warning[];
}

function latestForecast(
  cells: readonly ScoredCell[],
  horizon: number | undefined,
): ForecastOutcome[] {
  const chosen = cells.findLast(({ outcome }) => outcome.year - outcome.origin === horizon)?.outcome
    .origin;
  return cells
    .filter(({ outcome }) => outcome.origin === chosen)
    .map(({ outcome: { origin, age, year, deaths, exposure }, central, lower, upper }) => ({
      origin,
      age,
      year,
      observed: deaths / exposure,
      m: central,
      lower: lower / exposure,
      upper: upper / exposure,
    }));
}

function describe(
  cells: readonly ScoredCell[],
  trials: readonly Trial[],
  level: number,
): Omit<ModelBacktest, "model" | "rank"> {
  const byHorizon = scoresBy(cells, level, ({ year, origin }) => year - origin).map(
    ([horizon, scores]) => ({ horizon, ...scores }),
  );
  return {
    overall: cells.length > 0 ? scoresOf(cells, level) : null,
    byHorizon,
    byAge: scoresBy(cells, level, ({ age }) => age).map(([age, scores]) => ({ age, ...scores })),
    byOrigin: scoresBy(cells, level, ({ origin }) => origin).map(([origin, scores]) => ({
      origin,
      ...scores,
    })),
    deciles: cells.length > 0 ? decileShares(cells) : [],
    latest: latestForecast(cells, byHorizon.at(-1)?.horizon),
    failedOrigins: trials.filter((trial) => !trial.cells).map(({ year }) => year),
    jumpedOrigins: trials.filter(({ jumped }) => jumped).map(({ year }) => year),
  };
}

/** Scores the trials, `[model][origin]`. `running` are warnings about how those were computed. */
export function backtestOf(
  names: readonly string[],
  plan: BacktestPlan,
  made: readonly (readonly UnjudgedTrial[])[],
  running: readonly Warning[] = [],
): Backtest {
  const { data: selected, origins, horizon } = plan;
  const { window, expanding, level, paths, seed } = plan.settings;
  const trials = made.map(judgeTrials);
  const outcomeCount = sum(origins.map((origin) => outcomesAfter(plan, origin).length));
  const common = commonCells(names, trials, outcomeCount);
  const described = common.cells.map((cells, k) => describe(cells, trials[k], level));
  const rankOf = (own: Scores | null): number | null =>
    own && 1 + described.filter(({ overall }) => overall && overall.crps < own.crps).length;
  return deepFreeze({
    kind: "backtest",
    label: selected.label,
    window,
    expanding,
    horizon,
    level,
    paths,
    seed,
    origins,
    models: described.map((one, k) => ({ model: names[k], rank: rankOf(one.overall), ...one })),
    warnings: mergeWarnings(
      selected.warnings,
      ...names.map((name, k) => summariseWarnings(`Model ${name}`, trials[k], selected)),
      common.warnings,
      running,
    ),
  });
}

/**
 * Rolling-origin forecasts. Each model is fitted to the years up to an origin and projected, and
 * its forecasts of the deaths that followed are scored for error, coverage and CRPS. All models are
 * scored on the same cells. The options of fitting and projection do not reach a `Forecaster`.
 *
 * @example
 * const result = backtest([m1(), m5(), m7()], data, { ages: [60, 89], horizon: 10 });
 * result.models[0].byHorizon;
 */
export function backtest(
  models: readonly (Model | Forecaster)[],
  data: MortalityData,
  options: BacktestOptions = {},
): Backtest {
  const settings = checkBacktestOptions(options);
  const contenders = contendersOf(models, settings);
  const plan = planBacktest(data, settings);
  const rounds = plan.origins.map((origin, i) => {
    const round = contenders.map((contender) => runTrial(contender, plan, origin));
    settings.onProgress?.({ done: i + 1, total: plan.origins.length });
    return round;
  });
  const names = contenders.map(({ name }) => name);
  return backtestOf(
    names,
    plan,
    names.map((_, k) => rounds.map((round) => round[k])),
  );
}

export type BacktestRow = Readonly<{ model: string } & Record<"horizon" | keyof Scores, number>>;

/** The scores as tidy rows, by model and then by horizon. */
export function backtestRows({ models }: Backtest): BacktestRow[] {
  return models.flatMap(({ model, byHorizon }) =>
    byHorizon.map((scores) => ({ model, ...scores })),
  );
}
