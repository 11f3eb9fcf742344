import {
  checkOptions,
  createSurface,
  deepFreeze,
  InputError,
  type RatePaths,
  type Surface,
  surfaceRows,
  type Warning,
} from "@mort/core";
import { checkLevels, type IntervalOptions } from "./options";
import { pathQuantiles } from "./path-quantiles";

/** A central interval that holds the share `level` of the paths. */
export interface Band<Values> {
  readonly level: number;
  readonly lower: Values;
  readonly upper: Values;
}

/** The spread of simulated rates, cell by cell. `lower` and `upper` are those of `level`. */
export interface RateIntervals extends Band<Surface<"m">> {
  readonly median: Surface<"m">;
  /** Every level, `level` among them, from the narrowest to the widest. */
  readonly bands: readonly Band<Surface<"m">>[];
  readonly warnings: readonly Warning[];
}

/** The median, then the two ends of each level. */
export function bandProbabilities(levels: readonly number[]): number[] {
  return [0.5, ...levels.flatMap((level) => [(1 - level) / 2, (1 + level) / 2])];
}

/** Bands from a function of the position in `bandProbabilities`. */
export function bandsFrom<Values>(
  levels: readonly number[],
  at: (position: number) => Values,
): Band<Values>[] {
  return levels.map((level, i) => ({ level, lower: at(2 * i + 1), upper: at(2 * i + 2) }));
}

function fewPathsWarnings(count: number, level: number): Warning[] {
  const needed = Math.round(20 / (1 - level));
  const message =
    `With ${count} paths, fewer than ten lie beyond each end of the interval at level ${level}, ` +
    `so its ends are rough. Use at least ${needed}.`;
  return count < needed ? [{ code: "few-paths", message }] : [];
}

/**
 * The quantiles behind `rateIntervals`, in one of so many equal parts of the cells.
 * @internal
 */
export function rateQuantiles(
  paths: RatePaths,
  options: IntervalOptions,
  part = 0,
  parts = 1,
): number[][] {
  const cells = surfaceRows(paths.rates).filter(({ value }) => value !== null);
  const edge = (k: number): number => Math.floor((k * cells.length) / parts);
  return pathQuantiles(
    cells.slice(edge(part), edge(part + 1)),
    { count: paths.count, reader: (some) => paths.reader(some) },
    bandProbabilities(checkLevels(options).levels),
  );
}

/**
 * Lays the quantiles of all the cells on the paths' grid.
 * @internal
 */
export function intervalsOf(
  paths: RatePaths,
  options: IntervalOptions,
  found: readonly (readonly number[])[],
): RateIntervals {
  const { level, levels } = checkLevels(options);
  const surface = (position: number): Surface<"m"> => {
    let next = 0;
    return createSurface("m", paths, (row, column) =>
      paths.rates.values[row][column] === null ? null : found[next++][position],
    );
  };
  const bands = bandsFrom(levels, surface);
  return deepFreeze({
    ...bands[levels.indexOf(level)],
    median: surface(0),
    bands,
    warnings: [...paths.warnings, ...fewPathsWarnings(paths.count, level)],
  });
}

/** Exact sample quantiles of m in every cell of any paths, in bounded memory. */
export function rateIntervals(paths: RatePaths, options: IntervalOptions = {}): RateIntervals {
  checkOptions("rateIntervals", options, ["level", "fan"]);
  if (paths?.kind !== "paths")
    throw new InputError("not-paths", "Expected paths, from simulate().");
  return intervalsOf(paths, options, rateQuantiles(paths, options));
}
