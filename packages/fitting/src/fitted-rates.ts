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
  model.terms.forEach(({ axis, loading, mayVanish }, term) => {
    const freeLoading = estimates[start + row];
    if (loading.by === "effect") start += grid.ages.length;
    for (let column = 0; column < predictor.length; column++) {
      const multiplier = loading.by === "effect" ? freeLoading : tabulatedAt(loading, row, column);
      const product =
        (multiplier ?? Number.NaN) * estimates[start + axisPosition(axis, grid, row, column)];
      // In a cell that was fitted, a term with no estimate is one that the others made redundant.
      const redundant =
        Number.isNaN(product) && (mayVanish || multiplier === 0 || weights[column] > 0);
      if (!redundant) predictor[column] += product;
    }
    start += sizes[term];
  });
}

/** The central death rates that a parameter vector gives, on the whole grid. */
export function fittedRates(
  model: CompiledModel,
  grid: Grid,
  estimates: Float64Array,
  weights: Comparable["weights"],
): Surface<"m"> {
  const sizes = model.terms.map(({ axis }) => effectIndex(axis, grid).length);
  const predictor = new Float64Array(grid.years.length);
  const values = grid.ages.map((_, row) => {
    for (let column = 0; column < predictor.length; column++) {
      predictor[column] = model.offset ? (tabulatedAt(model.offset, row, column) ?? Number.NaN) : 0;
    }
    addTerms(model, grid, sizes, estimates, row, weights[row], predictor);
    return [...grid.years].map((_, column) =>
      Number.isNaN(predictor[column]) ? null : rateFromPredictor(model.link, predictor[column]),
    );
  });
  return { measure: "m", ...createGrid(grid), values };
}
