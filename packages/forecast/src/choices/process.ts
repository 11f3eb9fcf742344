import { MortError, sum, type Warning } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { type SimulateOptions, simulate } from "@mort/projection";
import { averagingFactor } from "./periods";

/** Deaths a year. Below this, chance moves a year's mortality as much as real changes do. @internal */
export const SMALL_BELOW = 2000;

export interface ProcessChoice {
  readonly options: SimulateOptions;
  readonly warnings: readonly Warning[];
}

function isSmall({ data, weights, effects, warnings }: Fit): boolean {
  // Graduated deaths have lost an unknown part of their noise, so there is no telling what to take out.
  if (warnings.some(({ code }) => code === "graduated-counts")) return false;
  const used = weights.flatMap((row, i) =>
    row.map((weight, j) => weight * (data.deaths[i][j] ?? 0)),
  );
  const years = data.years.filter((_, column) => weights.some((row) => row[column] > 0));
  return (
    sum(used) < SMALL_BELOW * years.length &&
    effects.some(({ axis, held }) => axis === "period" && !held)
  );
}

function canSimulate(fitted: Fit, options: SimulateOptions): boolean {
  try {
    simulate(fitted, options);
    return true;
  } catch (error) {
    if (error instanceof MortError) return false;
    throw error;
  }
}

const message =
  "Chance in these deaths would pass for real ups and downs, so the noise-corrected process is " +
  "used. --period-process random-walk gives the plain one.";

/**
 * The process for a fit's period effects, where the options leave it open: a random walk, corrected
 * for sampling noise where that inflates it, and for averaging where the data were in periods.
 */
export function chooseProcess(fitted: Fit, given: SimulateOptions, periodWidth = 1): ProcessChoice {
  const asGiven = { options: given, warnings: [] };
  if ((given.periodProcess ?? "random-walk") !== "random-walk" || given.covariance) return asGiven;
  const brief = { ...given, horizon: 1, paths: 1 };
  const plain = simulate(fitted, brief);
  const isOpen = !given.periodProcess && !given.drift && given.jumpOff !== "observed";
  const isNoisy = isSmall(fitted) || plain.warnings.some(({ code }) => code === "sampling-noise");
  const corrected = { periodProcess: "noise-corrected" } as const;
  if (isOpen && isNoisy && canSimulate(fitted, { ...brief, ...corrected })) {
    return {
      options: { ...given, ...corrected },
      warnings: [{ code: "noise-corrected-used", message }],
    };
  }
  if (periodWidth === 1 || plain.period.effects.length === 0) return asGiven;
  const factor = averagingFactor(periodWidth);
  const covariance = plain.period.covariance.map((row) => row.map((value) => value * factor));
  return { options: { ...given, covariance }, warnings: [] };
}
