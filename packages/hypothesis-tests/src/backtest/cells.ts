import {
  type Cell,
  mean,
  type RatePaths,
  randomStream,
  samplePoisson,
  sortedQuantile,
} from "@mort/core";
import type { BacktestSettings } from "./options";
import { type Standing, sortedCrps, standingAmong } from "./scoring";

/** A cell that was observed after an origin. */
export interface Outcome extends Cell {
  readonly origin: number;
  readonly deaths: number;
  /** Central. */
  readonly exposure: number;
}

/** One forecast against its outcome, on the scale of `logRate`. */
export interface ScoredCell {
  readonly outcome: Outcome;
  /** The rate with no innovations. */
  readonly central: number;
  /** The forecast's mean, less the outcome. */
  readonly error: number;
  readonly crps: number;
  readonly standing: Standing;
  /** The interval's ends, in deaths. */
  readonly lower: number;
  readonly upper: number;
}

/** log((D + 1/2) / E), which exists when nobody dies. */
export function logRate(deaths: number, exposure: number): number {
  return Math.log((deaths + 0.5) / exposure);
}

/** The most simulated rates held at once: 32 MB. */
const MOST_HELD = 2 ** 22;

/** A path that explodes must score badly, and not overflow. No real rate is near this. */
const HIGHEST_RATE = 1e6;

function scoreCell(
  outcome: Outcome,
  central: number,
  rates: Float64Array,
  { seed, level }: BacktestSettings,
): ScoredCell {
  const { origin, age, year, exposure } = outcome;
  const random = randomStream(seed, "backtest", origin, age, year);
  const deaths = new Float64Array(rates.length);
  for (let i = 0; i < deaths.length; i++) {
    deaths[i] = samplePoisson(random, exposure * Math.min(rates[i], HIGHEST_RATE));
  }
  deaths.sort();
  const logs = new Float64Array(deaths.length);
  for (let i = 0; i < logs.length; i++) {
    logs[i] = i > 0 && deaths[i] === deaths[i - 1] ? logs[i - 1] : logRate(deaths[i], exposure);
  }
  const observed = logRate(outcome.deaths, exposure);
  const [lower, upper] = [(1 - level) / 2, (1 + level) / 2].map((p) => sortedQuantile(deaths, p));
  return {
    outcome,
    central,
    error: mean(logs) - observed,
    crps: sortedCrps(logs, observed),
    // Published deaths may be fractional, while the draws are whole.
    standing: standingAmong(deaths, Math.round(outcome.deaths)),
    lower,
    upper,
  };
}

/**
 * Scores the outcomes for which the paths have a rate. An outcome holds Poisson chance as well as
 * the trend's, so deaths are drawn on each path, with the exposure that came to pass.
 */
export function scoreOutcomes(
  paths: RatePaths,
  outcomes: readonly Outcome[],
  settings: BacktestSettings,
): ScoredCell[] {
  const { count, ages, years, rates } = paths;
  const centralAt = ({ age, year }: Cell): number | null =>
    rates.values[ages.indexOf(age)][year - years[0]];
  const cells = outcomes.filter((cell) => centralAt(cell) !== null);
  const width = Math.min(cells.length, Math.floor(MOST_HELD / count));
  const held = new Float64Array(width * count);
  const scored: ScoredCell[] = [];
  for (let from = 0; from < cells.length; from += width) {
    const part = cells.slice(from, from + width);
    const read = paths.reader(part);
    const onPath = new Float64Array(part.length);
    for (let path = 0; path < count; path++) {
      read(path, onPath);
      for (let i = 0; i < part.length; i++) held[i * count + path] = onPath[i];
    }
    part.forEach((cell, i) => {
      scored.push(
        scoreCell(
          cell,
          centralAt(cell) as number,
          held.subarray(i * count, (i + 1) * count),
          settings,
        ),
      );
    });
  }
  return scored;
}
