import {
  centralExposure,
  checkInteger,
  InputError,
  type MortalityData,
  MortError,
  type Range,
  selectData,
  sequence,
  type Warning,
} from "@mort/core";
import type { Fit } from "@mort/fitting";
import { jumpWarnings, shiftBetween } from "../rolling/jump";
import { attempt, requireYears } from "../rolling/windows";
import { selectCells } from "../select";
import { type Outcome, type ScoredCell, scoreOutcomes } from "./cells";
import type { Contender } from "./forecaster";
import type { BacktestSettings } from "./options";

const DEFAULT_HORIZON = 10;

/** The selected data, the options with their defaults, and what to forecast from where. */
export interface BacktestPlan {
  readonly data: MortalityData;
  readonly settings: BacktestSettings;
  readonly origins: readonly number[];
  readonly horizon: number;
}

/** Refuses data too short for the first origin to reach the horizon. */
export function planBacktest(whole: MortalityData, settings: BacktestSettings): BacktestPlan {
  const { data } = selectCells(whole, settings);
  const { window, horizon, origins } = settings;
  requireYears(data, window, horizon ?? 1, "Use more years, or a shorter window or horizon.");
  const [earliest, end] = [data.years[window - 1], data.years[data.years.length - 1]];
  if (origins !== undefined && !(Array.isArray(origins) && origins.length === 2)) {
    throw new InputError("invalid-range", "origins must be two years, [first, last].");
  }
  const [first, last] = origins ?? [earliest, end - 1];
  checkInteger(
    `The first origin, with a window of ${window} years before it and ${horizon ?? 1} to test after it,`,
    first,
    { min: earliest, max: end - (horizon ?? 1) },
  );
  checkInteger("The last origin", last, { min: first, max: end - 1 });
  return {
    data,
    settings,
    origins: sequence(first, last),
    horizon: horizon ?? Math.min(DEFAULT_HORIZON, end - first),
  };
}

/** The cells after an origin that have data, and that the options do not leave out. */
export function outcomesAfter(
  { data, horizon, settings }: BacktestPlan,
  origin: number,
): Outcome[] {
  const { skipYears = [], weights } = settings;
  const ahead = selectData(data, {
    years: [origin + 1, Math.min(origin + horizon, data.years[data.years.length - 1])],
  });
  const exposures = centralExposure(ahead);
  const weightAt = (age: number, year: number): number | null | undefined =>
    typeof weights === "function"
      ? weights(age, year)
      : weights
        ? weights.values[weights.ages.indexOf(age)]?.[weights.years.indexOf(year)]
        : 1;
  return ahead.ages.flatMap((age, row) =>
    ahead.years.flatMap((year, column) => {
      const [deaths, exposure] = [ahead.deaths[row][column], exposures[row][column]];
      const counts =
        deaths !== null && exposure && !skipYears.includes(year) && weightAt(age, year);
      return counts ? [{ origin, age, year, deaths, exposure }] : [];
    }),
  );
}

/** One model's forecast from one origin. */
export interface Trial {
  readonly year: number;
  /** Absent if it failed. */
  readonly cells?: readonly ScoredCell[];
  readonly jumped: boolean;
  readonly warnings: readonly Warning[];
}

/** A trial on its own, with the fit by which the next is judged for a jump. */
export type UnjudgedTrial = Omit<Trial, "jumped"> & { readonly fitted?: Fit };

/** The years that are fitted at an origin. */
export function windowOf({ data, settings }: BacktestPlan, origin: number): Range {
  return [settings.expanding ? data.years[0] : origin - settings.window + 1, origin];
}

export function runTrial({ forecast }: Contender, plan: BacktestPlan, year: number): UnjudgedTrial {
  const { data, settings } = plan;
  const past = selectData(data, { years: windowOf(plan, year) });
  const horizon = Math.min(plan.horizon, data.years[data.years.length - 1] - year);
  const made = attempt(() =>
    forecast(past, { horizon, paths: settings.paths, seed: settings.seed }),
  );
  if (made instanceof MortError)
    return { year, warnings: [{ code: made.code, message: made.message }] };
  const cells = scoreOutcomes(made.paths, outcomesAfter(plan, year), settings);
  return { year, cells, fitted: made.fitted, warnings: made.paths.warnings };
}

/** Marks those of a model's trials whose parameters jumped from the origin before. */
export function judgeTrials(trials: readonly UnjudgedTrial[]): Trial[] {
  return trials.map(({ fitted, warnings, ...trial }, i) => {
    const before = trials[i - 1]?.fitted;
    const jumped = Boolean(before && fitted && shiftBetween(fitted, before).jumped);
    const jump = jumpWarnings(jumped, "Those forecasts are scored like any other.");
    return { ...trial, jumped, warnings: [...warnings, ...jump] };
  });
}
