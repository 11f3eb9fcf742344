import { createGrid, type Grid, type Surface } from "@mort/core";
import { type CompiledModel, effectIndex, tabulatedAt } from "@mort/models";
import { rateFromPredictor } from "./likelihoods/link";
import { axisPosition } from "./solver/design";
import type { Comparable } from "./types";

/** Adds one age's terms to its predictor by year. A cell that lacks an estimate it needs gets NaN. */
function addTerms(
  model: CompiledModel,
  grid: Grid,
  sizes: readonly number[],
  estimates: Float64Array,
  row: number,
  weights: readonly number[],
  predictor: Float64Array,
): void {
  let start = 0;
  for (let term = 0; term < model.terms.length; term++) {
    const { axis, loading, mayVanish } = model.terms[term];
    let multiplier = loading.by === "age" ? loading.values[row] : estimates[start + row];
    if (loading.by === "effect") start += grid.ages.length;
    const byCell = loading.by === "cell" ? loading.values[row] : undefined;
    const first = start + axisPosition(axis, grid, row, 0);
    const stride = axis === "age" ? 0 : 1;
    for (let column = 0; column < predictor.length; column++) {
      if (byCell) multiplier = byCell[column] ?? Number.NaN;
      const product = multiplier * estimates[first + stride * column];
      // In a cell that was fitted, a term with no estimate is one that the others made redundant.
      const redundant =
        Number.isNaN(product) && (mayVanish || multiplier === 0 || weights[column] > 0);
      if (!redundant) predictor[column] += product;
    }
    start += sizes[term];
  }
}

/** The central death rates that a parameter vector gives, on the whole grid. */
export function fittedRates(
  model: CompiledModel,
  grid: Grid,
  estimates: Float64Array,
  weights: Comparable["weights"],
): Surface<"m"> {
  const { offset, link } = model;
  const sizes = model.terms.map(({ axis }) => effectIndex(axis, grid).length);
  const predictor = new Float64Array(grid.years.length);
  const values = grid.ages.map((_, row) => {
    predictor.fill(0);
    for (let column = 0; offset && column < predictor.length; column++) {
      predictor[column] = tabulatedAt(offset, row, column) ?? Number.NaN;
    }
    addTerms(model, grid, sizes, estimates, row, weights[row], predictor);
    // Filled with null, the row needs no converting when it is frozen.
    const rates = new Array<number | null>(predictor.length).fill(null);
    for (let column = 0; column < predictor.length; column++) {
      if (!Number.isNaN(predictor[column]))
        rates[column] = rateFromPredictor(link, predictor[column]);
    }
    return Object.freeze(rates);
  });
  return { measure: "m", ...createGrid(grid), values };
}
