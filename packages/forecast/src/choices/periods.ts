import {
  type MortalityData,
  mortalityData,
  sequence,
  type Table,
  type Warning,
  yearSpan,
} from "@mort/core";

/** Data in single years, and the weight that each year's cells are to have. */
export interface Yearly {
  readonly data: MortalityData;
  readonly weights?: (age: number, year: number) => number;
  /** The usual number of years in a period. */
  readonly width: number;
  readonly warnings: readonly Warning[];
}

/**
 * Makes periods of several years fit for a yearly time series. Each is spread evenly over its years,
 * and all its weight goes to the middle one, so the likelihood is that of the periods themselves.
 */
export function inSingleYears(data: MortalityData): Yearly {
  const width = Math.max(...data.yearWidths);
  if (width === 1) return { data, width, warnings: [] };
  const years = sequence(...yearSpan(data));
  const columns = years.map((year) => data.years.findLastIndex((start) => start <= year));
  const spread = (table: Table): Table =>
    table.map((row) =>
      columns.map((column) => {
        const count = row[column];
        return count === null ? null : count / data.yearWidths[column];
      }),
    );
  const middles = new Map(
    data.years.map((start, i) => [
      start + Math.floor((data.yearWidths[i] - 1) / 2),
      data.yearWidths[i],
    ]),
  );
  const message =
    `The data are in periods of ${width} years. Each is taken to stand at its middle year, and the ` +
    "trend is a random walk through those. Single years would give a surer start and range.";
  return {
    data: mortalityData({
      ...data,
      years,
      yearWidths: years.map(() => 1),
      deaths: spread(data.deaths),
      exposure: spread(data.exposure),
    }),
    weights: (_age, year) => middles.get(year) ?? 0,
    width,
    warnings: [{ code: "periods-projected", message }],
  };
}

/**
 * Averages over w years of a random walk differ with variance (2w² + 1) / 3w where the walk itself
 * would give w (Working, 1960). This factor restores the yearly variance.
 */
export function averagingFactor(width: number): number {
  return (3 * width ** 2) / (2 * width ** 2 + 1);
}
