import { mean, variance } from "@mort/core";
import type { Curves } from "./curves";

/** Paths that differ only in their level leave a trend of rounding errors, under this share of the value. */
export const ROUNDING = 1e-10;

/** The loadings only correct a term of the second order, for which this many paths are plenty. */
const LOADING_PATHS = 1000;

/** The mean of the curves over the paths, and how they move with the value. */
export class CurveMoments {
  private count = 0;
  private readonly moves: Float64Array;
  private readonly trendMoves: Float64Array;
  private readonly products: Float64Array;
  private readonly changes: number[] = [];

  constructor(
    private readonly curves: Curves,
    private readonly central: Float64Array,
    private readonly centralValue: number,
  ) {
    this.moves = new Float64Array(curves.size);
    this.trendMoves = new Float64Array(curves.size);
    this.products = new Float64Array(curves.size);
  }

  /** Adds a path's curves, those of its trend alone, and the value on the latter. */
  add(survival: Float64Array, onTrend: Float64Array, value: number): void {
    const { central, moves, trendMoves, products } = this;
    for (const { start, end } of this.curves.spans) {
      for (let at = start; at < end; at++) moves[at] += survival[at] - central[at];
    }
    if (this.count++ >= LOADING_PATHS) return;
    const change = value - this.centralValue;
    this.changes.push(change);
    for (let at = 0; at < central.length; at++) {
      const move = onTrend[at] - central[at];
      trendMoves[at] += move;
      products[at] += move * change;
    }
  }

  /** The mean curves less the central ones. */
  drift(): Float64Array {
    return this.moves.map((total) => total / Math.max(this.count, 1));
  }

  /** The covariance of the curves with the value, over the value's standard deviation. */
  loading(): Float64Array {
    const { changes, products, trendMoves } = this;
    const count = changes.length;
    const sd = count > 1 ? Math.sqrt((variance(changes) * (count - 1)) / count) : 0;
    if (sd <= ROUNDING * Math.abs(this.centralValue)) return products.map(() => 0);
    const centre = mean(changes);
    return products.map((total, at) => (total - trendMoves[at] * centre) / (count * sd));
  }
}
