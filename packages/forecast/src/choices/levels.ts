import type { MortalityData } from "@mort/core";
import { usableCells } from "./cells";

/** A year's deaths over those expected at the average rates of all the years. @internal */
export interface YearLevel {
  readonly year: number;
  readonly deaths: number;
  readonly expected: number;
  /** Null in a year with no exposure. */
  readonly ratio: number | null;
}

/** The level of mortality in each year, free of changes in the ages of the population. @internal */
export function yearLevels(data: MortalityData): YearLevel[] {
  const cells = usableCells(data);
  const byAge = data.ages.map(() => ({ deaths: 0, exposure: 0 }));
  for (const { row, deaths, exposure } of cells) {
    byAge[row].deaths += deaths;
    byAge[row].exposure += exposure;
  }
  const byYear = data.years.map((year) => ({ year, deaths: 0, expected: 0 }));
  for (const { row, column, deaths, exposure } of cells) {
    byYear[column].deaths += deaths;
    byYear[column].expected += (exposure * byAge[row].deaths) / byAge[row].exposure;
  }
  return byYear.map((one) => ({
    ...one,
    ratio: one.expected > 0 ? one.deaths / one.expected : null,
  }));
}
