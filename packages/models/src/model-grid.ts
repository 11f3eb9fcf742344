import { createGrid, type Grid, InputError, mean } from "@mort/core";
import type { Axis, ModelGrid } from "./terms";

/** Where each group stands: 67 for 65-69. */
export function middles(starts: readonly number[], widths: readonly number[]): number[] {
  return starts.map((start, i) => start + (widths[i] - 1) / 2);
}

/** A grid with the summaries that loadings use. @internal */
export function modelGrid(grid: Grid): ModelGrid {
  const ages = middles(grid.ages, grid.ageWidths);
  const meanAge = mean(ages);
  return {
    ...createGrid(grid),
    meanAge,
    ageVariance: mean(ages.map((age) => (age - meanAge) ** 2)),
    meanYear: mean(middles(grid.years, grid.yearWidths)),
  };
}

/** The ages, years or years of birth at which an effect has a value, in ascending order. @internal */
export function effectIndex(axis: Axis, grid: Grid): readonly number[] {
  if (axis !== "cohort") return axis === "age" ? grid.ages : grid.years;
  const closedWidths = grid.openAge ? grid.ageWidths.slice(0, -1) : grid.ageWidths;
  const [width] = grid.yearWidths;
  if (![...closedWidths, ...grid.yearWidths].every((other) => other === width)) {
    const list = (widths: readonly number[]): string => [...new Set(widths)].join(" and ");
    throw new InputError(
      "unequal-widths",
      "Cohorts can be followed only when every age group and period has the same width, so that " +
        `a cohort moves up one group each period. Here ages have width ${list(closedWidths)}, and ` +
        `years ${list(grid.yearWidths)}. Use single ages and years, or a model with no cohort effect.`,
    );
  }
  const oldest = grid.years[0] - grid.ages[grid.ages.length - 1];
  const length = grid.ages.length + grid.years.length - 1;
  return Array.from({ length }, (_, i) => oldest + i * width);
}
