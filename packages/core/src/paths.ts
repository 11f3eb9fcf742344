import type { Sex } from "./data";
import type { Cell, Grid } from "./grid";
import type { Surface } from "./surface";
import type { Warning } from "./warnings";

/**
 * Simulated futures of the central death rate m. A path is made when it is asked for, from the seed
 * and its index, so none is held and the order of reading does not matter. The grid's years are the
 * projected ones.
 */
export interface RatePaths extends Grid {
  readonly kind: "paths";
  readonly sex?: Sex;
  /** The number of paths. */
  readonly count: number;
  readonly seed: number;
  /** The path with no innovations. */
  readonly rates: Surface<"m">;
  /** The fitted rates of the years before the projection. */
  readonly history: Surface<"m">;
  /** The same without their good and bad years, from a model that tells those from the trend. */
  readonly trendHistory?: Surface<"m">;
  readonly warnings: readonly Warning[];
  /** Makes a function that writes one path's m at just these cells into `out`, in their order. */
  reader(cells: readonly Cell[]): (path: number, out: Float64Array) => void;
}
