import {
  anniversary,
  type Day,
  exactAge,
  InputError,
  type MemberRecords,
  quantiles,
  type Warning,
} from "@mort/core";
import { option, quote } from "../messages";
import type { SheetRow } from "../table/sheet";
import type { Layout } from "./columns";
import { dateReader, daysOf, type TimeColumn, today } from "./dates";
import type { RecordRole } from "./names";
import { type RecordOptions, unitsInYear } from "./options";

type Times = Pick<
  MemberRecords,
  "calendar" | "birth" | "entryAge" | "exitAge" | "deathAge" | "warnings"
> & {
  /** NaN where the file gives no death. One that has no age, for want of a birth, is still a death. */
  readonly statedDeaths: Float64Array;
};

/** A column's numbers, with NaN for an empty cell, or undefined if there is no such column. */
export type NumberColumns = (role: RecordRole) => Float64Array | undefined;

const events = ["entry", "exit", "death"] as const;
type Dated = Partial<Record<"birth" | (typeof events)[number], TimeColumn>>;

/** A two-digit year of birth makes a life from 10 to 110 years old when it is first seen. */
const youngestInDays = 3652;

function readDates(
  { sheet, at }: Layout,
  rows: readonly SheetRow[],
  options: RecordOptions,
): Dated {
  const read = dateReader(
    sheet,
    rows,
    [at.birth, ...events.map((role) => at[role])].filter((column) => column !== undefined),
    options,
  );
  const dated: Dated = {};
  for (const role of events) if (at[role] !== undefined) dated[role] = read(at[role], role);
  if (at.birth === undefined) return dated;
  const seen = Object.values(dated).map(daysOf);
  const now = today();
  const firstSeen = (row: number): Day =>
    seen.find((days) => !Number.isNaN(days[row]))?.[row] ?? now;
  return { ...dated, birth: read(at.birth, "birth", (row) => firstSeen(row) - youngestInDays) };
}

const isEmpty = (values: Float64Array): boolean => values.every(Number.isNaN);
const areWhole = (values: Float64Array): boolean => values.every((value) => !(value % 1));

/** A life of a whole age at entry has its birthdays on the anniversaries of entry. */
function birthFrom(entry: number, age: number, inDays: boolean): number {
  if (!inDays || Number.isNaN(entry + age)) return entry - age;
  return anniversary(entry, -Math.floor(age)) - Math.round((age % 1) * unitsInYear.days);
}

function checkAgeUnit({ sheet }: Layout, ages: Float64Array | undefined): void {
  const given = ages?.filter((age) => !Number.isNaN(age)) ?? [];
  if (given.length === 0 || quantiles(given, [0.5])[0] < 130) return;
  throw new InputError(
    "wrong-unit",
    `${sheet.name}: most ages at entry are over 130. Set ${option("ageUnit")} to months or days.`,
  );
}

/** Turns dates, decimal years, ages and times from entry alike into exact ages. */
export function readTimes(
  layout: Layout,
  rows: readonly SheetRow[],
  numbers: NumberColumns,
  options: RecordOptions,
): Times {
  const { sheet, headerAt, at } = layout;
  const dated = readDates(layout, rows, options);
  const filled = Object.values(dated).filter(({ values }) => !isEmpty(values));
  const inDays = filled.some(({ unit }) => unit === "days");
  const timesOf = (column?: TimeColumn): Float64Array | undefined =>
    column && (inDays ? daysOf(column) : column.values);
  const inYears = (role: RecordRole): Float64Array | undefined =>
    numbers(role)?.map((value) => value / unitsInYear[options.ageUnit ?? "years"]);
  const blank = (): Float64Array => new Float64Array(rows.length).fill(Number.NaN);

  const statedAge = inYears("entry-age");
  checkAgeUnit(layout, statedAge);
  const knownBirth =
    timesOf(dated.birth) ??
    (statedAge && timesOf(dated.entry)?.map((entry, i) => birthFrom(entry, statedAge[i], inDays)));
  const birth = knownBirth ?? blank();
  const ageAt = (time: number, i: number): number => {
    const years = time - birth[i];
    if (inDays) return Number.isNaN(years) ? years : exactAge(birth[i], time);
    // In binary, 2010.1 - 1950.1 need not be 60, and a death on the birthday must be at 60.
    return Math.abs(years - Math.round(years)) < 1e-10 ? Math.round(years) : years;
  };
  const entryAge = timesOf(dated.entry)?.map(ageAt) ?? statedAge ?? null;
  const afterEntry = (time: number, i: number): number => (entryAge?.[i] ?? Number.NaN) + time;
  const exitAge =
    timesOf(dated.exit)?.map(ageAt) ?? inYears("exit-age") ?? inYears("time")?.map(afterEntry);
  // Where no cell is empty, a time of 0 is how the file says that the life did not die.
  const orNone = (times?: Float64Array): Float64Array | undefined =>
    times?.some(Number.isNaN) ? times : times?.map((time) => time || Number.NaN);
  const deaths = timesOf(dated.death) ?? orNone(inYears("death-age"));
  const timesToDeath = deaths ? undefined : orNone(inYears("death-time"));
  const deathAge = dated.death ? deaths?.map(ageAt) : (deaths ?? timesToDeath?.map(afterEntry));

  const warnings: Warning[] = Object.values(dated).flatMap((column) => column.warnings);
  const nameOf = (column = 0): string => quote(sheet.rows[headerAt].fields[column]);
  if (!dated.birth && statedAge && areWhole(statedAge)) {
    warnings.push({
      code: "whole-ages",
      message: `${sheet.name}: ${nameOf(at["entry-age"])} was taken as the exact age at entry. If it is the age last birthday, lives are on average half a year older than this makes them.`,
    });
  }
  const coarse = (["birth", ...events] as const).filter((role) => {
    const column = dated[role];
    return column?.unit === "years" && !isEmpty(column.values) && areWhole(column.values);
  });
  if (coarse.length > 0) {
    warnings.push({
      code: "whole-years",
      message: `${sheet.name}: the whole years in ${coarse.map((role) => nameOf(at[role])).join(", ")} were taken as 1 January. If they stand for any day of the year, add 0.5 to them.`,
    });
  }
  const calendar = knownBirth ? (inDays ? "days" : "years") : "none";
  return {
    calendar,
    birth,
    entryAge,
    exitAge: exitAge ?? blank(),
    deathAge: deathAge ?? blank(),
    statedDeaths: deaths ?? timesToDeath ?? blank(),
    warnings,
  };
}
