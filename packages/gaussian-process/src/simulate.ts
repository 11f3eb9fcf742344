import {
  agePosition,
  checkInteger,
  checkOptions,
  createSurface,
  deepFreeze,
  defaultSeed,
  limits,
  type RatePaths,
  yearPosition,
} from "@mort/core";
import { Outlook } from "./paths/outlook";
import { type Scenario, scenarioOf } from "./paths/scenarios";
import type { GpFit, GpLongTermRate } from "./types";

export interface GpSimulateOptions {
  /** The number of years ahead. */
  readonly horizon: number;
  /** 1,000 by default. */
  readonly paths?: number;
  readonly seed?: number;
  /**
   * The long-run improvement, which takes over within 20 years; the uncertainty is kept. One rate
   * holds to age 85 and falls to nothing at 110.
   */
  readonly longTermRate?: GpLongTermRate;
}

/** Simulated rates, with what they assume. */
export interface GpPaths extends RatePaths, Pick<GpFit, "longRunPace" | "shocks"> {}

/**
 * Futures of a Gaussian process, by single age and year. They carry the uncertainty of the present
 * rates, the paces and the variances, and all that may yet happen.
 */
export function simulateGp(fitted: GpFit, options: GpSimulateOptions): GpPaths {
  checkOptions("simulateGp", options, ["horizon", "paths", "seed", "longTermRate"]);
  const count = checkInteger("paths", options.paths ?? 1000, { min: 1, max: limits.paths });
  const seed = checkInteger("seed", options.seed ?? defaultSeed);
  const outlook = new Outlook(fitted, options.horizon, options.longTermRate);
  const { design, posterior, past, future: grid, profiles } = outlook;
  const central = outlook.central();
  const states = past.years.map((year) => outlook.stateIn(year));
  const scenarios: Scenario[] = [];
  const scenarioAt = (index: number): Scenario => {
    scenarios[index] ??= scenarioOf(design, fitted.estimates, posterior.observations, index);
    return scenarios[index];
  };
  return deepFreeze({
    kind: "paths",
    ...grid,
    ...(fitted.data.sex && { sex: fitted.data.sex }),
    count,
    seed,
    rates: createSurface("m", grid, (row, ahead) => Math.exp(central(row, ahead))),
    history: createSurface("m", past, (row, column) => {
      const [profile, year, state] = [profiles[row], past.years[column], states[column]];
      return Math.exp(
        profile.trend(year, state) + profile.irregularity(year) + profile.yearEffect(state),
      );
    }),
    trendHistory: createSurface("m", past, (row, column) =>
      Math.exp(profiles[row].trend(past.years[column], states[column])),
    ),
    longRunPace: outlook.longRunPace,
    shocks: fitted.shocks,
    warnings: fitted.warnings,
    reader(cells) {
      const { future, roughness, write } = outlook.writer(
        cells.map(({ age, year }) => ({
          row: agePosition(grid, age),
          ahead: yearPosition(grid, year),
        })),
      );
      return (path, out) => {
        checkInteger("A path's index", path, { min: 0, below: count });
        checkInteger("The length of the array for a path", out.length, { min: cells.length });
        future.draw(scenarioAt, seed, path);
        roughness.draw(seed, path);
        write(out);
        for (let i = 0; i < cells.length; i++) out[i] = Math.exp(out[i]);
      };
    },
  });
}
