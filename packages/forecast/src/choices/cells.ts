import { centralExposure, type MortalityData, type Range, sum } from "@mort/core";

/** A cell that has both deaths and exposure, and its place in the data. The exposure is central. @internal */
export type UsableCell = Readonly<
  Record<"age" | "year" | "row" | "column" | "deaths" | "exposure", number>
>;

/** @internal */
export function usableCells(data: MortalityData, skipYears: readonly number[] = []): UsableCell[] {
  const exposures = centralExposure(data);
  return data.ages.flatMap((age, row) =>
    data.years.flatMap((year, column) => {
      const [deaths, exposure] = [data.deaths[row][column], exposures[row][column]];
      if (deaths === null || !exposure || skipYears.includes(year)) return [];
      return { age, year, row, column, deaths, exposure };
    }),
  );
}

/** @internal */
export function total(cells: readonly UsableCell[], count: "deaths" | "exposure"): number {
  return sum(cells.map((cell) => cell[count]));
}

/** The range from the first to the last value, if there are any. */
export function ends(values: readonly number[]): Range | undefined {
  return values.length > 0 ? [values[0], values[values.length - 1]] : undefined;
}

/** The ages or years at which there is any usable cell. */
export function observed(data: MortalityData, axis: "age" | "year"): number[] {
  const seen = new Set(usableCells(data).map((cell) => cell[axis]));
  return data[`${axis}s`].filter((value) => seen.has(value));
}
