import {
  deepFreeze,
  InputError,
  type MemberRecords,
  mergeWarnings,
  outcomes,
  type Row,
  type Warning,
} from "@mort/core";
import { baseName, type InputFile } from "../files/input-file";
import { errorAt, option, quote } from "../messages";
import { applyScale, columnScale, readBody } from "../table/body";
import { numberReader } from "../table/numbers";
import { openSheets } from "../table/open";
import type { Field, Sheet, SheetRow } from "../table/sheet";
import { wordsOf } from "../table/words";
import { findLayout, holdsDates, type Layout, sampleOf } from "./columns";
import { numbersOf, otherColumnsOf, readOthers, readPeople, readSexes } from "./labels";
import { checkRecordOptions, type RecordOptions } from "./options";
import { outcomeOf } from "./status";
import { type NumberColumns, readTimes } from "./times";

const numericRoles = [
  "entry-age",
  "exit-age",
  "death-age",
  "time",
  "death-time",
  "pension",
] as const;

function readOutcomes(
  { sheet, at }: Layout,
  rows: readonly SheetRow[],
  statedDeaths: Float64Array,
  { deathStatus }: RecordOptions,
): Uint8Array {
  const hasOwnDeaths = [at.death, at["death-age"], at["death-time"]].some(
    (one) => one !== undefined,
  );
  const known = new Map<Field, number>();
  const statusOf = ({ line, fields }: SheetRow): number => {
    const status = fields[at.died ?? -1] ?? "";
    const outcome = known.get(status) ?? outcomeOf(status, deathStatus);
    if (outcome === undefined && !hasOwnDeaths) {
      const problem = `the status ${quote(status)} may or may not mean a death. List the statuses that do in ${option("deathStatus")}.`;
      throw errorAt(sheet, line, "unknown-status", problem);
    }
    known.set(status, outcome ?? outcomes.inForce);
    return outcome ?? outcomes.inForce;
  };
  const outcome = new Uint8Array(rows.length);
  rows.forEach((row, i) => {
    outcome[i] = statusOf(row);
    if (Number.isNaN(statedDeaths[i])) return;
    const isAlive = /^(alive|living|0|no?|false)$/i.test(String(row.fields[at.died ?? -1]));
    outcome[i] = isAlive ? outcomes.disputed : outcomes.died;
  });
  if (deathStatus && ![...known.values()].includes(outcomes.died)) {
    const message = `No record of ${sheet.name} has the status ${deathStatus.map(quote).join(" or ")}. Check ${option("deathStatus")}.`;
    throw new InputError("unknown-status", message);
  }
  return outcome;
}

/** An unread column of dates may be the entry or the exit, without which the exposure is too large. */
function unreadDates(layout: Layout): Warning[] {
  const { sheet, headerAt, at } = layout;
  const lacking = (["entry", "exit"] as const).filter(
    (role) => (at[role] ?? at[`${role}-age`] ?? at.time) === undefined,
  );
  const names = otherColumnsOf(layout)
    .filter(({ name }) => !/spouse|partner|guarantee|\bnrd\b|normal/.test(wordsOf(name).join(" ")))
    .filter(({ column }) => holdsDates(sampleOf(sheet, headerAt, column)))
    .map(({ name }) => quote(name));
  if (lacking.length === 0 || names.length === 0) return [];
  const message = `${sheet.name}: the dates in ${names.join(", ")} were not used. If they are the ${lacking.join(" or ")}, say so with ${option("columns")}, as ${lacking[0]}=NAME.`;
  return [{ code: "dates-not-used", message }];
}

/** A row that is left out is quoted by its first cell, which here may be a name or an id. */
function withoutQuotes(warning: Warning): Warning {
  if (warning.code !== "rows-skipped") return warning;
  return { ...warning, message: warning.message.replace(/ \(".*?"\)/g, "") };
}

function recordsOf(sheets: readonly Sheet[], label: string, options: RecordOptions): MemberRecords {
  const layout = findLayout(sheets, options);
  const { sheet, headerAt, at, gaps } = layout;
  if (gaps.length > 0) throw gaps[0].error;
  const body = readBody(sheet, headerAt, {
    // No column is a key, or a first or last record that lacked it would pass for units or a note.
    keys: [],
    last: Math.max(...Object.values(at)),
    endsInSum: at.sex !== 0,
  });
  const { rows } = body;
  const numeric = numericRoles.flatMap((role) => at[role] ?? []);
  const readNumber = numberReader(sheet, rows, numeric, options);
  const numbers: NumberColumns = (role) => {
    const column = at[role];
    return column === undefined
      ? undefined
      : numbersOf(rows, (row) => readNumber(row, column, role));
  };
  const { statedDeaths, ...times } = readTimes(layout, rows, numbers, options);
  const { pension: pensionAt } = at;
  const unit =
    pensionAt === undefined ? undefined : columnScale(sheet, sheet.rows[headerAt], body, pensionAt);
  const pension = numbers("pension")?.map(
    (value, i) => applyScale(value, unit?.scale ?? 1, rows[i], pensionAt ?? 0) ?? Number.NaN,
  );
  return deepFreeze({
    kind: "records",
    label: options.label ?? label,
    count: rows.length,
    lines: new Int32Array(rows.length).map((_, row) => rows[row].line),
    person: at.id === undefined ? null : readPeople(rows, at.id),
    sex: readSexes(sheet, rows, at.sex),
    ...times,
    outcome: readOutcomes(layout, rows, statedDeaths, options),
    pension: pension ?? null,
    columns: readOthers(layout, rows, options),
    warnings: mergeWarnings(
      body.warnings.map(withoutQuotes),
      times.warnings,
      unit?.warnings ?? [],
      unreadDates(layout),
    ),
  });
}

/**
 * Reads a scheme's records from a CSV, TSV or .xlsx file: a row for each member, or for each spell in
 * which one was observed. A cell that cannot be read is an error. What the cells say is checked later,
 * by `expose` or `experience` from `@mort/experience`.
 */
export async function parseRecords(
  file: InputFile,
  options: RecordOptions = {},
): Promise<MemberRecords> {
  checkRecordOptions("parseRecords", options);
  const sheets = await openSheets(file, options);
  return recordsOf(sheets, baseName(file.name).replace(/\.\w+$/, ""), options);
}

/**
 * Makes records from objects, such as those of a database, whose keys are a file's column names.
 * Dates are text. The first object is row 1.
 */
export function recordsFromRows(rows: readonly Row[], options: RecordOptions = {}): MemberRecords {
  checkRecordOptions("recordsFromRows", options);
  if (!Array.isArray(rows) || rows.length === 0) {
    throw new InputError("no-rows", "The records must be a list of one object or more.");
  }
  const keys = new Set<string>();
  for (const row of rows) for (const key in row) keys.add(key);
  const names = [...keys];
  const fieldOf = (value: Row[string], line: number): Field => {
    if (typeof value !== "object" || value === null)
      return typeof value === "number" ? value : String(value ?? "");
    // Which day a Date means depends on the time zone.
    throw new InputError(
      "invalid-date",
      `Row ${line} holds an object. Give a date as text, such as "1950-05-10".`,
    );
  };
  const body = rows.map((row, i) => ({
    line: i + 1,
    fields: names.map((name) => fieldOf(row[name], i + 1)),
  }));
  const sheet: Sheet = {
    name: "The records",
    lineNoun: "row",
    rows: [{ line: 0, fields: names }, ...body],
    warnings: [],
  };
  return recordsOf([sheet], "Records", options);
}
