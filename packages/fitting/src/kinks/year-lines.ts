import { sequence } from "@mort/core";
import { families } from "../likelihoods/families";
import type { CellArrays } from "../likelihoods/family";
import { predictorFromRate } from "../likelihoods/link";
import { cellArrays } from "../solver/regression";
import type { Fit } from "../types";

/** One year's cells, with the straight line of the CBD model and every kink that could bend it. */
export interface YearLine {
  /** The position of the year in the data, and those of its ages that have weight. */
  readonly column: number;
  readonly rows: readonly number[];
  readonly cells: CellArrays;
  /** The CBD model's fitted predictor. */
  readonly predictor: Float64Array;
  /** The loadings of the level and the slope. */
  readonly line: readonly Float64Array[];
  /** The earliest year of birth at which a kink adds a parameter in this year. */
  readonly firstKink: number;
  /** The loadings that each kink adds, from `firstKink` on. */
  readonly kinks: readonly (readonly Float64Array[])[];
}

/** The year of birth of a cell, by the middles of its age group and period. */
export function cohortAt({ data }: Fit, row: number, column: number): number {
  const year = data.years[column] + (data.yearWidths[column] - 1) / 2;
  return year - data.ages[row] - (data.ageWidths[row] - 1) / 2;
}

/** A fit's predictor at some ages of one year. */
export function predictorsIn(
  fitted: Fit,
  { rows, column }: Pick<YearLine, "rows" | "column">,
): Float64Array {
  return Float64Array.from(rows, (row) =>
    predictorFromRate(fitted.model.link, fitted.rates.values[row][column] ?? Number.NaN),
  );
}

/** Cuts a fit of the CBD model into its years, which share no parameter. */
export function yearLines(straight: Fit, discontinuous: boolean): YearLine[] {
  const { data, weights } = straight;
  const exposure = families[straight.likelihood].exposure(data);
  return data.years.flatMap((_, column): YearLine[] => {
    const rows = weights.flatMap((values, row) => (values[column] > 0 ? [row] : []));
    if (rows.length < 3) return [];
    const pick = (table: typeof exposure): Float64Array =>
      Float64Array.from(rows, (row) => table[row][column] ?? 0);
    const cohorts = Float64Array.from(rows, (row) => cohortAt(straight, row, column));
    const [youngest, oldest] = [cohorts[0], cohorts[rows.length - 1]];
    const firstKink = Math.floor(oldest) + 1;
    const lastKink = discontinuous ? Math.floor(youngest) : Math.ceil(youngest) - 1;
    const kinks = sequence(firstKink, lastKink).map((kink) => [
      cohorts.map((cohort) => Math.max(kink - cohort, 0)),
      ...(discontinuous ? [cohorts.map((cohort) => (cohort < kink ? 1 : 0))] : []),
    ]);
    const counts = { deaths: pick(data.deaths), exposure: pick(exposure), weights: pick(weights) };
    const line = [cohorts.map(() => 1), cohorts.map((cohort) => (youngest + oldest) / 2 - cohort)];
    const predictor = predictorsIn(straight, { rows, column });
    return [{ column, rows, cells: cellArrays(counts), predictor, line, firstKink, kinks }];
  });
}

/** Every year of birth at which a kink adds a parameter in some year, in ascending order. */
export function candidateKinks(years: readonly YearLine[]): number[] {
  const all = years.flatMap(({ firstKink, kinks }) => kinks.map((_, i) => firstKink + i));
  return [...new Set(all)].sort((a, b) => a - b);
}
