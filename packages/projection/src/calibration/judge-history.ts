import {
  type Cell,
  MortError,
  quantiles,
  type RatePaths,
  randomStream,
  type Warning,
} from "@mort/core";
import { refit } from "@mort/fitting";
import { simulate } from "../simulate";
import { drawDeaths, drawEffects, type Truth, trueFutures } from "./history";

export const processes = ["random-walk", "noise-corrected"] as const;

export type Design = Readonly<
  Record<"scale" | "histories" | "horizon" | "level" | "paths" | "seed", number>
>;

/**
 * A calibration before its histories are drawn, as plain data for a worker.
 * @internal
 */
export interface CalibrationStudy {
  readonly kind: "calibration";
  readonly truth: Truth;
  readonly design: Design;
  /** Where the intervals are judged. */
  readonly cells: readonly Cell[];
  readonly warnings: readonly Warning[];
}

/** One history's outcome under one process. The lists run over the ages. */
export interface Outcome {
  readonly varianceRatio: number;
  readonly coverage: readonly number[];
  readonly widthRatio: readonly number[];
}

/** Every path's rate at each cell. */
function readAll(paths: RatePaths, cells: readonly Cell[]): Float64Array[] {
  const read = paths.reader(cells);
  const rates = cells.map(() => new Float64Array(paths.count));
  const path = new Float64Array(cells.length);
  for (let i = 0; i < paths.count; i++) {
    read(i, path);
    for (let cell = 0; cell < cells.length; cell++) rates[cell][i] = path[cell];
  }
  return rates;
}

function judgeHistory({ truth, design, cells }: CalibrationStudy, index: number): Outcome[] {
  const { horizon, paths, level } = design;
  const random = randomStream(design.seed, "calibration", index);
  const newSeed = (): number => Math.floor(random.uniform() * 2 ** 48);
  const effects = drawEffects(truth, newSeed());
  const futures = readAll(trueFutures(truth, effects, { horizon, paths, seed: newSeed() }), cells);
  const fitted = refit(truth.fitted, { data: drawDeaths(truth, effects, design.scale, random) });
  // The order statistics of rank (n + 1)p, whose coverage is p however few the paths.
  const ends = [(1 - level) / 2, (1 + level) / 2].map((p) =>
    Math.min(Math.max(((paths + 1) * p - 1) / (paths - 1), 0), 1),
  );
  const width = ([lower, upper]: number[]): number => Math.log(upper / lower);
  const seed = newSeed();
  return processes.map((periodProcess) => {
    const simulation = simulate(fitted, { periodProcess, horizon, paths, seed });
    const intervals = readAll(simulation, cells).map((rates) => quantiles(rates, ends));
    return {
      varianceRatio: simulation.period.covariance[0][0] / truth.period.covariance[0][0],
      coverage: intervals.map(
        ([lower, upper], i) => futures[i].filter((m) => m >= lower && m <= upper).length / paths,
      ),
      widthRatio: intervals.map(
        (interval, i) => width(interval) / width(quantiles(futures[i], ends)),
      ),
    };
  });
}

/**
 * Makes the function that gives one history's outcome under each process, or the reason it failed.
 * @internal
 */
export function prepareHistories(study: CalibrationStudy): (index: number) => Outcome[] | string {
  return (index) => {
    try {
      return judgeHistory(study, index);
    } catch (error) {
      if (error instanceof MortError) return error.message;
      throw error;
    }
  };
}
