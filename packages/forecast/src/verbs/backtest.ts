import type { PoolOptions } from "@mort/bootstrap";
import {
  type Backtest,
  type BacktestOptions,
  backtest as backtestModels,
  backtestAsync as backtestModelsAsync,
  type Forecaster,
  portableForms,
} from "@mort/hypothesis-tests";
import { skippedYears } from "../kinds/classical";
import type { PopulationOption } from "../kinds/fitted";
import type { PathOptions } from "../kinds/kind";
import { pick, processOptionNames } from "../options";
import { script } from "../script";
import { type AnyFit, planOf } from "../source";
import { type ForecasterOptions, forecasterFrom, type Recipe } from "./forecasters";

/** A forecaster that can run on workers, unless its recipe holds a function, as a declared model does. */
function portable(recipe: Recipe): Forecaster {
  const made = Object.freeze(forecasterFrom(recipe));
  try {
    portableForms.set(made, { recipe: structuredClone(recipe), rebuild: forecasterFrom, script });
  } catch (error) {
    if ((error as Error).name !== "DataCloneError") throw error;
  }
  return made;
}

/**
 * `forecast` with these options, as an entry for a backtest of several. At each origin it sees
 * nothing later, of the reference either.
 */
export function forecaster(name: string, options: ForecasterOptions = {}): Forecaster {
  return portable({ name, options });
}

/** The entry for a backtest that fits the same model as a fit's afresh to each window. @internal */
export function forecasterOf(fitted: AnyFit, options: PathOptions): Forecaster {
  return portable({ fitted, options: pick(options, processOptionNames) });
}

export type FitBacktestOptions = PopulationOption &
  Omit<PathOptions, "drift" | "covariance"> &
  Pick<BacktestOptions, "window" | "expanding" | "origins" | "level" | "onProgress">;

function argumentsFor(
  fitted: AnyFit,
  { population, ...options }: FitBacktestOptions,
): Parameters<typeof backtestModels> {
  const plan = planOf(fitted, population);
  const rest = Object.fromEntries(
    Object.entries(options).filter(([name]) => !processOptionNames.some((one) => one === name)),
  );
  return [
    [forecasterOf(plan, options)],
    plan.fit.data,
    { ...rest, skipYears: skippedYears(plan.fit) },
  ];
}

/** Fits the same model afresh to the years up to each origin, and scores its forecasts of those after. */
export function backtest(fitted: AnyFit, options: FitBacktestOptions = {}): Backtest {
  return backtestModels(...argumentsFor(fitted, options));
}

/** `backtest` on all cores, with the same results. */
export async function backtestAsync(
  fitted: AnyFit,
  options: FitBacktestOptions & PoolOptions = {},
): Promise<Backtest> {
  return backtestModelsAsync(...argumentsFor(fitted, options));
}
