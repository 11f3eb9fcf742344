import { type Day, dateOf, dayOf, dayOfDecimalYear, type Warning } from "@mort/core";
import { errorAt, option, quote } from "../messages";
import type { Field, Sheet, SheetRow } from "../table/sheet";
import { type DateOrder, dateOrders, type Readings, readingsOf } from "./date-text";

/** A column of times, one for each row. An empty cell is NaN. */
export interface TimeColumn {
  /** Days since 1970-01-01, or decimal years such as 1950.36. */
  readonly unit: "days" | "years";
  readonly values: Float64Array;
  readonly warnings: readonly Warning[];
}

/**
 * Reads one column. A two-digit year gets the last century that does not put it after `latest`, which
 * is given the row's position, and by default is ten years from now.
 */
export type DateReader = (
  column: number,
  what: string,
  latest?: (row: number) => Day,
) => TimeColumn;

/** One of the different values in a column, with the first line that has it. */
interface Entry {
  readonly field: Field;
  readonly line: number;
  readonly value: Readings | number | null;
}

interface Scanned {
  readonly entries: readonly Entry[];
  /** Each row's position among the entries. */
  readonly codes: Int32Array;
}

/** Empty, or what a database writes for a date that has not come. */
const noDate =
  /^([-–—.: /0]*|#?n\/?a|nat?|nan|null|none|.*\b[29]999\b.*|99991231|99999999|2958465)$/i;
const orderNames = { dmy: "day first", mdy: "month first", ymd: "year first" };
const serialOf1970 = 25_569;

export function today(): Day {
  return Math.floor(Date.now() / 86_400_000);
}

function valueOfField(field: Field): Entry["value"] {
  const text = String(field);
  if (/^-?\d{1,6}([.,]\d+)?$/.test(text)) return Number(text.replace(",", ".")) || null;
  return noDate.test(text) ? null : readingsOf(text);
}

/** A million dates have few different values, so each is parsed once. */
function scan(rows: readonly SheetRow[], column: number): Scanned {
  const positions = new Map<Field, number>();
  const entries: Entry[] = [];
  const codes = new Int32Array(rows.length);
  rows.forEach(({ line, fields }, row) => {
    const field = fields[column] ?? "";
    let position = positions.get(field);
    if (position === undefined) {
      position = entries.push({ field, line, value: valueOfField(field) }) - 1;
      positions.set(field, position);
    }
    codes[row] = position;
  });
  return { entries, codes };
}

type Written = Entry & { readonly value: Readings };

function writtenOf({ entries }: Scanned): Written[] {
  return entries.filter(
    (one): one is Written => one.value !== null && typeof one.value === "object",
  );
}

/** The orders that read every date. Nobody puts a two-digit year first between slashes or points. */
function ordersOf(written: readonly Written[]): DateOrder[] {
  const orders = dateOrders.filter((order) => written.every(({ value }) => value[order]));
  const isDashed = written.every(({ field }) => !/[./]/.test(String(field)));
  return orders.length > 1 && !isDashed ? orders.filter((order) => order !== "ymd") : orders;
}

function refuseDate(sheet: Sheet, { field, line }: Entry, what: string, rule = ""): never {
  const problem = `the ${what} must be a date${rule}, but the cell holds ${quote(field)}.`;
  throw errorAt(sheet, line, "invalid-date", `${problem} Correct it, or leave it empty.`);
}

function refuseMixture(sheet: Sheet, written: readonly Written[], what: string): never {
  let orders = dateOrders;
  let settledBy = written[0];
  let culprit = written[0];
  for (culprit of written) {
    const left = orders.filter((order) => culprit.value[order]);
    if (left.length === 0) break;
    if (left.length < orders.length) settledBy = culprit;
    orders = left;
  }
  throw errorAt(
    sheet,
    culprit.line,
    "mixed-date-orders",
    `the ${what} ${quote(culprit.field)} is not ${orderNames[orders[0]]}, as ${quote(settledBy.field)} ` +
      `on ${sheet.lineNoun ?? "line"} ${settledBy.line} is. Write all the column's dates the same way.`,
  );
}

/** The one order of a column: as stated, or as its dates show, or else as the file's others do. */
function chooseOrder(
  sheet: Sheet,
  written: readonly Written[],
  what: string,
  hints: { stated?: DateOrder; ofFile: readonly DateOrder[] },
): DateOrder {
  const { stated, ofFile } = hints;
  const invalid = written.find(({ value }) => dateOrders.every((order) => !value[order]));
  if (invalid) refuseDate(sheet, invalid, what);
  if (stated) {
    const misfit = written.find(({ value }) => !value[stated]);
    return misfit ? refuseDate(sheet, misfit, what, `, ${orderNames[stated]}`) : stated;
  }
  const own = ordersOf(written);
  if (own.length === 0) refuseMixture(sheet, written, what);
  const shared = own.filter((order) => ofFile.includes(order));
  const orders = shared.length > 0 ? shared : own;
  const doubtful = written.find(({ value }) =>
    orders.some((order) => JSON.stringify(value[order]) !== JSON.stringify(value[orders[0]])),
  );
  if (!doubtful) return orders[0];
  throw errorAt(
    sheet,
    doubtful.line,
    "ambiguous-date",
    `the ${what} ${quote(doubtful.field)} could be ${orders.map((order) => orderNames[order]).join(" or ")}, ` +
      `and no other date settles it. Set ${option("dateOrder")} to ${orders.join(" or ")}.`,
  );
}

/** Excel counts from 1900, and counts a 29 February 1900 that never was. */
function dayOfSerial(serial: number): Day {
  return Math.floor(serial) - serialOf1970 + (serial > 0 && serial < 61 ? 1 : 0);
}

const isYear = (value: number): boolean => value >= 1500 && value < 2200;

function withCentury(year: number, month: number, day: number, latest: Day): Day {
  const full = Math.floor(dateOf(latest).year / 100) * 100 + year;
  return dayOf(dayOf(full, month, day) <= latest ? full : full - 100, month, day);
}

/** Whether a column's numbers are decimal years. If not, they are Excel's serial numbers. */
function holdsYears(sheet: Sheet, { entries }: Scanned, what: string): boolean {
  const numbers = entries.filter(({ value }) => typeof value === "number");
  const others = numbers.filter(({ value }) => !isYear(Number(value)));
  if (others.length === 0) return numbers.length > 0;
  const isMostlyYears = others.length < numbers.length / 2;
  const areAllSmall = numbers.every(({ value }) => Math.abs(Number(value)) < 2200);
  const odd =
    isMostlyYears || areAllSmall ? others[0] : others.find(({ value }) => Number(value) > 110_000);
  return odd ? refuseDate(sheet, odd, what, " or a year") : false;
}

/**
 * A reader for these columns of dates: ISO, day first, month first, with month names, Excel's dates
 * and serial numbers, or decimal years. The order is never a guess.
 */
export function dateReader(
  sheet: Sheet,
  rows: readonly SheetRow[],
  columns: readonly number[],
  format: { readonly dateOrder?: DateOrder },
): DateReader {
  const scanned = new Map(columns.map((column) => [column, scan(rows, column)]));
  const ofFile = ordersOf([...scanned.values()].flatMap(writtenOf));
  const soon = today() + 3653;
  return (column, what, latest = () => soon) => {
    const cells = scanned.get(column) ?? scan(rows, column);
    const written = writtenOf(cells);
    const order = chooseOrder(sheet, written, what, { stated: format.dateOrder, ofFile });
    const hasYears = holdsYears(sheet, cells, what);
    if (hasYears && written.length > 0) {
      refuseDate(sheet, cells.entries.filter(({ value }) => typeof value === "number")[0], what);
    }
    const values = new Float64Array(rows.length);
    let shortYears = 0;
    cells.codes.forEach((code, row) => {
      const { value } = cells.entries[code];
      const date = typeof value === "object" ? value?.[order] : undefined;
      if (typeof value === "number") values[row] = hasYears ? value : dayOfSerial(value);
      else if (!date) values[row] = Number.NaN;
      else if (date.year >= 100) values[row] = dayOf(date.year, date.month, date.day);
      else {
        values[row] = withCentury(date.year, date.month, date.day, latest(row));
        shortYears++;
      }
    });
    const warnings = shortYears > 0 ? [centuryWarning(sheet, what, values)] : [];
    return { unit: hasYears ? "years" : "days", values, warnings };
  };
}

function centuryWarning(sheet: Sheet, what: string, values: Float64Array): Warning {
  const days = values.filter((day) => !Number.isNaN(day)).sort();
  const [first, last] = [days[0], days[days.length - 1]].map(
    (day) => Math.floor(dateOf(day).year / 10) * 10,
  );
  return {
    code: "century-assumed",
    message: `${sheet.name}: the ${what} has two-digit years, which were read as from the ${first}s to the ${last}s. If that is wrong, write the years in full.`,
  };
}

/** A column's times as days, whichever way they were written. */
export function daysOf({ unit, values }: TimeColumn): Float64Array {
  if (unit === "days") return values;
  return values.map((time) => (Number.isNaN(time) ? time : dayOfDecimalYear(time)));
}
