import { families } from "./likelihoods/families";
import type { Fit } from "./types";

/**
 * How one cell's weighted log-likelihood responds to its predictor.
 * @internal
 */
export interface CellScore {
  /** The first derivative. */
  readonly score: number;
  /** The expected information: minus the second derivative, on average. */
  readonly information: number;
}

/**
 * Makes a function that scores any predictor at a cell, given by its row and column.
 * @internal
 */
export function cellScorer(
  fitted: Fit,
): (row: number, column: number, predictor: number) => CellScore {
  const { data, likelihood, model, weights } = fitted;
  const exposure = families[likelihood].exposure(data);
  const kernel = families[likelihood].kernels[model.link];
  const one = (): Float64Array => new Float64Array(1);
  const at = one();
  const cell = { deaths: one(), exposure: one(), score: one(), information: one() };
  return (row, column, predictor) => {
    at[0] = predictor;
    cell.deaths[0] = weights[row][column] * (data.deaths[row][column] ?? 0);
    cell.exposure[0] = weights[row][column] * (exposure[row][column] ?? 0);
    kernel(at, cell);
    return { score: cell.score[0], information: cell.information[0] };
  };
}
