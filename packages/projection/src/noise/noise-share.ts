import { dot, sum, type Warning } from "@mort/core";
import { cellScorer, type Fit, predictorFromRate } from "@mort/fitting";
import {
  invertLower,
  lowerRoot,
  product,
  type SquareMatrix,
  squareMatrix,
  timesTranspose,
  transpose,
} from "../algebra/small-matrix";
import { type PeriodWindow, periodWindow } from "../effects/period";
import { type EffectValues, effectsOn } from "../effects/scenario";
import { loadingsOf, termsAt } from "../predictor";
import { fitRandomWalk } from "../series/random-walk";

/** The information on the period effects in each year of the window, with other effects known. */
export function yearlyInformation(
  fitted: Fit,
  estimates: EffectValues,
  window: PeriodWindow,
): SquareMatrix[] {
  const score = cellScorer(fitted);
  return window.seen.map((column) => {
    const cells = fitted.weights.flatMap((weights, row) =>
      weights[column] > 0 ? [{ row, column }] : [],
    );
    const roots = cells.map(({ row }) => {
      const predictor = predictorFromRate(
        fitted.model.link,
        fitted.rates.values[row][column] as number,
      );
      return Math.sqrt(score(row, column, predictor).information);
    });
    const columns = termsAt(fitted, cells)
      .filter(({ term }) => term.axis === "period")
      .map((term) => loadingsOf(term, cells, estimates).map((loading, i) => loading * roots[i]));
    return timesTranspose(columns.map((values) => [...values]));
  });
}

export function averageMatrix(matrices: readonly SquareMatrix[]): SquareMatrix {
  return squareMatrix(
    matrices[0].length,
    (i, j) => matrices.reduce((total, matrix) => total + matrix[i][j], 0) / matrices.length,
  );
}

/**
 * The share of the plain random walk's variance that sampling noise accounts for. Noise R adds
 * R(t) + R(t-1) to a step's covariance. Both are measured as the variance of the predictor,
 * averaged over ages by their information.
 */
export function noiseShare(fitted: Fit, estimates: EffectValues, lookBack?: number): number {
  const window = periodWindow(fitted, estimates, lookBack);
  const informations = yearlyInformation(fitted, estimates, window);
  const weights = averageMatrix(informations).flat();
  const noise = informations.map((information) => {
    const inverse = invertLower(lowerRoot(information));
    return dot(weights, product(transpose(inverse), inverse).flat());
  });
  const { covariance, steps } = fitRandomWalk(window.series);
  let total = 0;
  for (let step = 0; step < steps; step++) {
    total += (noise[step] + noise[step + 1]) / (window.seen[step + 1] - window.seen[step]);
  }
  return Math.min(total / steps / dot(weights, covariance.flat()), 1);
}

/** From this share on, intervals are too wide by a seventh or more. */
const LARGE_SHARE = 0.25;

/**
 * With fewer deaths a year, noise in the level alone is five times a nation's yearly variance. The
 * share can miss that, since a free loading then fits noise too, and the steps look larger still.
 */
const FEW_DEATHS = 500;

function yearlyDeaths({ data, weights }: Fit): number {
  const years = data.years.filter((_, column) => weights.some((row) => row[column] > 0));
  return (
    sum(weights.flatMap((row, i) => row.map((weight, j) => weight * (data.deaths[i][j] ?? 0)))) /
    years.length
  );
}

export function noiseWarnings(fitted: Fit, estimates: EffectValues, lookBack?: number): Warning[] {
  const period = effectsOn(fitted, "period");
  if (period.length === 0 || period.some((position) => fitted.effects[position].held)) return [];
  // Graduated deaths have lost an unknown part of their noise, and carry a warning of their own.
  if (fitted.warnings.some(({ code }) => code === "graduated-counts")) return [];
  const share = noiseShare(fitted, estimates, lookBack);
  if (share < LARGE_SHARE && yearlyDeaths(fitted) >= FEW_DEATHS) return [];
  const measured = share < 0.95 ? `about ${Math.round(20 * share) * 5}%` : "nearly all";
  const amount = share < LARGE_SHARE ? "an unknown but probably large part" : measured;
  const message =
    `Sampling noise accounts for ${amount} of the random walk's variance, so the intervals are ` +
    'too wide. Use --period-process noise-corrected (periodProcess: "noise-corrected").';
  return [{ code: "sampling-noise", message }];
}
