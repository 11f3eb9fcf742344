import { ageLabel, type Grid, InputError, type MortalityData, type Warning } from "@mort/core";

/** "ages 60-95 in 1998-2022". */
export function extent(grid: Grid): string {
  const oldest = ageLabel(grid, grid.ages.length - 1).replace(/^\d+-/, "");
  return `ages ${grid.ages[0]}-${oldest} in ${grid.years[0]}-${grid.years.at(-1)}`;
}

/** Warnings that say which population they are about. */
export function about(name: string, warnings: readonly Warning[]): Warning[] {
  return warnings.map((warning) => ({ ...warning, message: `In ${name}: ${warning.message}` }));
}

/** Refuses anything but data in single calendar years. */
export function requireYearlyData(data: MortalityData): void {
  if (data?.kind !== "data") {
    throw new InputError(
      "not-data",
      "Expected mortality data, from mortalityData() or an awaited readMortality().",
    );
  }
  if (data.yearWidths.every((width) => width === 1)) return;
  throw new InputError(
    "grouped-years",
    `Single calendar years are needed, but the data of ${data.label} group them. Ages may be grouped.`,
  );
}
