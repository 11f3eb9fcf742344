import { InputError, listSome } from "@mort/core";
import { errorAt, quote } from "../messages";
import { looksNumeric } from "./numbers";
import { type Field, isBlank, type Sheet, type SheetRow } from "./sheet";
import { keyOf } from "./words";

/** How far down a sheet its column names may be. */
export const headerDepth = 100;

/** Stands between the parts of a name that was joined from several rows. */
export const partMark = " | ";

/** Remarks that change what a column is. */
const otherQuantity =
  /birth|cohort|expected|fitted|nearest|next|amount|month|week|quarter|\bda(y|ily)/i;

/** A column's name without its unit. A remark that changes what the column is stays part of it. */
function bareKey(field: Field): string {
  const text = String(field).slice(0, 200);
  if (otherQuantity.test(text)) return keyOf(text);
  return keyOf(
    text.replace(/\(.*\)|\[.*\]|[\s_,]+(in )?(hundreds|thousands|millions|per[\s_].*)$/gi, ""),
  );
}

function partKeys(field: Field): string[] {
  const parts = String(field).split(partMark);
  return parts.length > 1 && !otherQuantity.test(String(field)) ? parts.map(bareKey) : [];
}

/** Ways to compare a column's name, the strictest first. */
const reductions: readonly ((field: Field) => string[])[] = [
  (field) => [keyOf(field)],
  (field) => [bareKey(field)],
  partKeys,
];

/** The columns that go by one of these names. The first name, the usual one, outranks the rest. */
export function columnsNamed(fields: readonly Field[], names: readonly string[]): number[] {
  const keys = names.map(keyOf);
  const hasDigitsOnly = keys.some((key) => /^\d*$/.test(key));
  const named = fields.flatMap((field, column) =>
    !isBlank(field) && (hasDigitsOnly || /\p{L}/u.test(String(field))) ? [column] : [],
  );
  const reduced = reductions.map((reduce) => named.map((column) => reduce(fields[column])));
  for (const wanted of [keys.slice(0, 1), keys]) {
    for (const own of reduced) {
      const found = named.filter((_, i) => own[i].some((key) => wanted.includes(key)));
      if (found.length > 0) return found;
    }
  }
  return [];
}

/** The one column that goes by one of these names, if there is one. */
export function findColumn(
  sheet: Sheet,
  header: SheetRow,
  what: string,
  names: readonly string[],
): number | undefined {
  const found = columnsNamed(header.fields, names);
  if (found.length <= 1) return found[0];
  const shown = listSome(found.map((at) => `${at + 1} (${quote(header.fields[at])})`));
  const problem = `columns ${shown} could each be the ${what}. Rename or remove all but one.`;
  throw errorAt(sheet, header.line, "ambiguous-column", problem);
}

/** The position of the first row that has a column for each list of names, or -1. */
export function findHeader(sheet: Sheet, required: readonly (readonly string[])[]): number {
  return sheet.rows
    .slice(0, headerDepth)
    .findIndex(({ fields }) => required.every((names) => columnsNamed(fields, names).length > 0));
}

export function listFields({ fields }: SheetRow): string {
  return listSome(fields.filter((field) => !isBlank(field)).map(quote), 12);
}

/** The position of the row above the first numbers. */
export function likeliestHeader({ rows }: Sheet): number {
  const firstData = rows.slice(0, headerDepth).findIndex(({ fields }) => fields.some(looksNumeric));
  return Math.max(firstData - 1, 0);
}

/** The error for a sheet without the columns needed. It shows the likeliest row of names. */
export function missingColumns(sheet: Sheet, needed: string, fix: string): InputError {
  const { name, rows } = sheet;
  if (rows.length === 0) return new InputError("empty-file", `${name} is empty.`);
  const row = rows[likeliestHeader(sheet)];
  const limit =
    rows.length > headerDepth
      ? ` The names must be within the first ${headerDepth} filled rows.`
      : "";
  const problem = `expected columns for ${needed}, but found ${listFields(row)}. ${fix}${limit}`;
  return errorAt(sheet, row.line, "missing-column", problem);
}
