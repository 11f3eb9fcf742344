import { MortError, sum, type Warning } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { type SimulateOptions, simulate } from "@mort/projection";
import { classicalOptions, type PathOptions } from "../kinds/kind";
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
  "Chance in these deaths would pass for real ups and downs, so the noise-corrected process is used.";

/** The noise-corrected process, if the walk needs it and the other options allow it. */
function correctsNoise(fitted: Fit, given: SimulateOptions): boolean {
  const brief = { ...given, horizon: 1, paths: 1 };
  const isNoisy =
    isSmall(fitted) ||
    simulate(fitted, brief).warnings.some(({ code }) => code === "sampling-noise");
  return isNoisy && canSimulate(fitted, { ...brief, periodProcess: "noise-corrected" });
}

/**
 * The process for a fit's period effects. Under "auto" a random walk is corrected for sampling noise
 * where that inflates it. A walk through periods of several years is corrected for their averaging.
 */
export function chooseProcess(fitted: Fit, asked: PathOptions, periodWidth: number): ProcessChoice {
  const given = classicalOptions(asked);
  if (asked.periodProcess === "auto" && correctsNoise(fitted, given)) {
    return {
      options: { ...given, periodProcess: "noise-corrected" },
      warnings: [{ code: "noise-corrected-used", message }],
    };
  }
  const isWalk = (given.periodProcess ?? "random-walk") === "random-walk" && !given.covariance;
  if (periodWidth === 1 || !isWalk) return { options: given, warnings: [] };
  const { covariance } = simulate(fitted, { ...given, horizon: 1, paths: 1 }).period;
  const restored = covariance.map((row) =>
    row.map((value) => value * averagingFactor(periodWidth)),
  );
  return {
    options: { ...given, ...(restored.length > 0 && { covariance: restored }) },
    warnings: [],
  };
}
