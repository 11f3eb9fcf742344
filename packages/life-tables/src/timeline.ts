import { checkChoice, checkInteger, type Grid, InputError } from "@mort/core";

/** A period basis stays in one calendar year; a cohort basis moves on a year with each age. */
export type Basis = "period" | "cohort";

/** The basis, and the calendar year in which a life has its starting age. */
export interface Timeline {
  readonly basis: Basis;
  readonly year: number;
}

function positionIn(starts: readonly number[], widths: readonly number[], value: number): number {
  // Single ages and years, the usual case, need no search.
  if (starts[value - starts[0]] === value) return value - starts[0];
  return starts.findIndex((start, i) => value >= start && value < start + widths[i]);
}

/** The position of the group that holds a year, or -1. */
export function columnOf(grid: Grid, year: number): number {
  return positionIn(grid.years, grid.yearWidths, year);
}

/** The position of the group that holds an age, or -1. */
export function rowOf(grid: Grid, age: number): number {
  const last = grid.ages.length - 1;
  return grid.openAge && age >= grid.ages[last] ? last : positionIn(grid.ages, grid.ageWidths, age);
}

export function lastYearOf({ years, yearWidths }: Grid): number {
  return years[years.length - 1] + yearWidths[years.length - 1] - 1;
}

/** The oldest age with a rate of its own: the start of an open group, or the end of a closed one. */
export function lastAgeOf({ ages, ageWidths }: Pick<Grid, "ages" | "ageWidths">): number {
  return ages[ages.length - 1] + ageWidths[ages.length - 1] - 1;
}

/** The years that a source covers, and the one meant when none is named. */
export interface Calendar {
  readonly first: number;
  readonly last: number;
  readonly usual: number;
  readonly projected: boolean;
}

export function checkYear(year: number, { first, last }: Calendar): number {
  if (checkInteger("year", year) >= first && year <= last) return year;
  throw new InputError(
    "year-out-of-range",
    `Asked for year ${year}, but the years available are ${first}-${last}.`,
  );
}

export function refuseYears(): never {
  throw new InputError(
    "no-calendar-years",
    "A list of q or a finished life table has no calendar years, so it takes no year, cohort or " +
      "basis. Leave these out, give the table an improvement, or use the data or the projection " +
      "behind it.",
  );
}

/** The basis and year asked for, or the calendar's usual ones. */
export function readTimeline(
  calendar: Calendar | null,
  { basis, year }: Partial<Timeline>,
): Timeline | null {
  if (!calendar) return (basis ?? year) === undefined ? null : refuseYears();
  const usual = calendar.projected ? "cohort" : "period";
  return {
    basis: checkChoice("basis", basis ?? usual, ["period", "cohort"]),
    year: checkYear(year ?? calendar.usual, calendar),
  };
}

export function checkAge(age: number, first: number, last: number): void {
  if (age >= first && age <= last) return;
  throw new InputError(
    "age-out-of-range",
    `Asked for age ${age}, but the ages available are ${first}-${last}.`,
  );
}
