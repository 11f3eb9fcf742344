import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  defaultSeed,
  InputError,
  limits,
} from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { SquareMatrix } from "./algebra/small-matrix";
import { type ArimaOrder, checkOrder } from "./series/arima";

export const periodProcesses = ["random-walk", "noise-corrected", "arima"] as const;

/** How the period effects are carried into the future. */
export type PeriodProcessName = (typeof periodProcesses)[number];

/** Which time series are fitted to the effects, and how. */
export interface ProcessOptions {
  /** Default: `"random-walk"`. For a small population use `"noise-corrected"`. */
  readonly periodProcess?: PeriodProcessName;
  /** The order of each period effect under `"arima"`. Default: `"auto"`. */
  readonly periodOrder?: ArimaOrder | "auto";
  /**
   * Default: AR(1) if the model's constraints take a quadratic trend out of the cohort effect, as
   * in M7 and Plat's model, and otherwise ARIMA(1,1,0) with drift.
   */
  readonly cohortOrder?: ArimaOrder | "auto";
  /** Cohorts seen in this many cells or fewer are forecast, not used. Default: 6. */
  readonly trimCohorts?: number;
  /** Estimates the period process from this many of the latest years. Default: all. */
  readonly lookBack?: number;
  /**
   * Gives each path its own drift and covariance, from their posterior. Default: false.
   * The noise-corrected process always does this.
   */
  readonly parameterUncertainty?: boolean;
  /** Fixes the random walk's drift: one number for each period effect, or that of another fit. */
  readonly drift?: readonly number[] | Fit;
  /** Fixes the random walk's covariance: a matrix, or that of another fit. */
  readonly covariance?: SquareMatrix | Fit;
}

export interface SimulateOptions extends ProcessOptions {
  /** The number of years after the fit's last. Default: 30. */
  readonly horizon?: number;
  /** Default: 10,000. */
  readonly paths?: number;
  readonly seed?: number;
  /** Whether paths set out from the last year's fitted rates (the default) or its observed ones. */
  readonly jumpOff?: "fitted" | "observed";
}

export interface IntervalOptions {
  /** The probability between `lower` and `upper`. Default: 0.9. */
  readonly level?: number;
  /** Further probabilities, for the bands of a fan chart. Default: 0.5, 0.8 and 0.95. */
  readonly fan?: readonly number[];
}

export interface ProjectOptions extends SimulateOptions, IntervalOptions {}

/** The default of `trimCohorts`. */
export const TRIMMED = 6;

type Unset = "cohortOrder" | "lookBack" | "drift" | "covariance";

/** Checked options, with their defaults. */
export type Settings = Required<Omit<SimulateOptions, Unset>> & Pick<SimulateOptions, Unset>;

export const simulateOptionNames = [
  "horizon",
  "paths",
  "seed",
  "jumpOff",
  "periodProcess",
  "periodOrder",
  "cohortOrder",
  "trimCohorts",
  "lookBack",
  "parameterUncertainty",
  "drift",
  "covariance",
] as const;

/** An option that the chosen process would ignore is refused, so that nobody relies on it. */
function findConflict(options: SimulateOptions, process: PeriodProcessName): string | undefined {
  if (options.periodOrder !== undefined && process !== "arima") {
    return "A period order needs the period process arima.";
  }
  if ((options.drift ?? options.covariance) !== undefined && process !== "random-walk") {
    return `A drift or covariance can be fixed only for the period process random-walk, not ${process}.`;
  }
  if (options.parameterUncertainty && process === "arima") {
    return "Parameter uncertainty is offered for random-walk and noise-corrected, not for arima.";
  }
  if (options.jumpOff === "observed" && process === "noise-corrected") {
    return (
      "The noise-corrected process starts from the smoothed rates. Jumping off from the observed " +
      "ones would put the noise back."
    );
  }
  return undefined;
}

export function checkSettings(owner: string, options: SimulateOptions): Settings {
  checkOptions(owner, options, simulateOptionNames);
  const { cohortOrder, lookBack, drift, covariance, parameterUncertainty = false } = options;
  const periodProcess = checkChoice(
    "periodProcess",
    options.periodProcess ?? "random-walk",
    periodProcesses,
  );
  checkBoolean("parameterUncertainty", parameterUncertainty);
  const conflict = findConflict(options, periodProcess);
  if (conflict) throw new InputError("conflicting-options", conflict);
  return {
    horizon: checkInteger("horizon", options.horizon ?? 30, { min: 1, max: limits.horizon }),
    paths: checkInteger("paths", options.paths ?? 10_000, { min: 1, max: limits.paths }),
    seed: checkInteger("seed", options.seed ?? defaultSeed),
    jumpOff: checkChoice("jumpOff", options.jumpOff ?? "fitted", ["fitted", "observed"]),
    periodProcess,
    periodOrder: checkOrder("periodOrder", options.periodOrder ?? "auto"),
    cohortOrder: cohortOrder === undefined ? undefined : checkOrder("cohortOrder", cohortOrder),
    trimCohorts: checkInteger("trimCohorts", options.trimCohorts ?? TRIMMED, { min: 0 }),
    lookBack: lookBack === undefined ? undefined : checkInteger("lookBack", lookBack, { min: 3 }),
    parameterUncertainty,
    drift,
    covariance,
  };
}

/** The main level, and every level in ascending order. @internal */
export function checkLevels(options: IntervalOptions): { level: number; levels: number[] } {
  const { fan = [0.5, 0.8, 0.95] } = options;
  if (!Array.isArray(fan)) throw new InputError("invalid-option", "fan must be a list of levels.");
  const level = checkNumber("level", options.level ?? 0.9, { above: 0, below: 1 });
  const others = fan.map((value) => checkNumber("A level in fan", value, { above: 0, below: 1 }));
  return { level, levels: [...new Set([level, ...others])].sort((a, b) => a - b) };
}
