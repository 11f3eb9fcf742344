import { lightYears, total, usableCells, type YearLevel, yearLevels } from "@mort/forecast";
import type { Scope } from "./scope";

/** Counts of cells, over all the chosen ages and years, and the course of mortality. */
export interface DataChecks {
  readonly cells: number;
  /** With deaths or exposure missing, or no exposure. */
  readonly unusable: number;
  /** Deaths that are in unusable cells, and so not counted. */
  readonly lostDeaths: number;
  readonly withoutDeaths: number;
  readonly fractional: number;
  /** With more deaths than years lived. */
  readonly aboveOne: number;
  /** Years whose exposure is more than a quarter above or below that of the year before. */
  readonly exposureJumps: readonly number[];
  /** Years in use whose level is a fifth below that of those around them, and that beyond chance. */
  readonly lightYears: readonly number[];
  readonly levels: readonly YearLevel[];
}

export function checkData({ data, skipYears }: Scope): DataChecks {
  const cells = usableCells(data);
  const count = (test: (cell: (typeof cells)[number]) => boolean): number =>
    cells.filter(test).length;
  const byYear = data.years.map((year) => cells.filter((cell) => cell.year === year));
  const exposures = byYear.map((own, column) => total(own, "exposure") / data.yearWidths[column]);
  const unexposed = data.deaths.flatMap((row, i) => row.filter((_, j) => !data.exposure[i][j]));
  const levels = yearLevels(data);
  const isYearly = data.yearWidths.every((width) => width === 1);
  const all = data.ages.length * data.years.length;
  return {
    cells: all,
    unusable: all - cells.length,
    lostDeaths: unexposed.reduce<number>((lost, deaths) => lost + (deaths ?? 0), 0),
    withoutDeaths: count(({ deaths }) => deaths === 0),
    fractional: count(({ deaths }) => !Number.isInteger(deaths)),
    aboveOne: count(({ deaths, exposure }) => deaths > exposure),
    exposureJumps: data.years.filter(
      (_, i) =>
        isYearly && i > 0 && Math.abs(exposures[i] - exposures[i - 1]) > exposures[i - 1] / 4,
    ),
    lightYears: lightYears(data, skipYears),
    levels,
  };
}
