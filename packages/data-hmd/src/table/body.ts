import { InputError, listSome, type Warning } from "@mort/core";
import { errorAt, place, quote } from "../messages";
import { parseSpan } from "../spans";
import { looksNumeric, uncalculated } from "./numbers";
import { isBlank, type Sheet, type SheetRow } from "./sheet";
import { type Applied, hasUnreadRemark, periodsInYear, unitScale } from "./units";
import { isTotalLabel, isUnknownLabel, keyOf } from "./words";

/** The rows of data under a header. */
export interface Body {
  readonly rows: readonly SheetRow[];
  /** Rows of units between the header and the data. */
  readonly unitRows: readonly SheetRow[];
  readonly warnings: readonly Warning[];
}

/** Which columns matter. */
export interface BodyColumns {
  /** Those that every row of data fills with a number or a range, such as the age. */
  readonly keys: readonly number[];
  /** Others in which every row of data has a known word, such as the sex. */
  readonly labels?: readonly number[];
  /** The column of deaths, if there is one, to say what a row that is left out held. */
  readonly deaths?: number;
  /** The rightmost one that is read. */
  readonly last: number;
  /** Whether "Total" in the first column of the last row marks a sum, and not a sex or a region. */
  readonly endsInSum?: boolean;
}

const noteStart = /^(#|\*|†|©|\(?\d\)|\[\d\]|\d\.? \p{L}{2}|(sources?|notes?|footnotes?)\b)/iu;

function firstText({ fields }: SheetRow): string {
  return String(fields.find((field) => !isBlank(field)));
}

function hasKeys({ fields }: SheetRow, keys: readonly number[]): boolean {
  return keys.every((column) => /^\D{0,12}\d|^(y_)?open/i.test(String(fields[column] ?? "")));
}

/** Words alone, which cannot be a row of data with a slip in it. */
function isProse(row: SheetRow, keys: readonly number[]): boolean {
  const filled = row.fields.filter((field) => !isBlank(field));
  if (filled.length > 1 && keys.some((at) => isUnknownLabel(row.fields[at]))) return false;
  if (filled.some(looksNumeric) || filled.includes(uncalculated)) return false;
  if (filled.length === 1) return !/\d[,;|\t][^ ]*[,;|\t]/.test(firstText(row));
  return !hasKeys(row, keys);
}

function isTotal(row: SheetRow, keys: readonly number[]): boolean {
  if (keys.some((column) => isTotalLabel(row.fields[column]))) return true;
  return keys.some((column) => isBlank(row.fields[column])) && isTotalLabel(firstText(row));
}

/** Refuses a row whose values may have slid into the wrong columns. */
function checkWidths(sheet: Sheet, header: SheetRow, rows: SheetRow[], last: number): void {
  if (sheet.delimiter === undefined) return;
  const width = header.fields.length;
  const named = header.fields.findLastIndex((field) => !isBlank(field)) + 1;
  const isEven = rows.every(({ fields }) => fields.length === rows[0].fields.length);
  const fits = ({ fields }: SheetRow): boolean => {
    if (fields.length <= width) return fields.length === width || sheet.delimiter !== " ";
    return fields.slice(named).every(isBlank) && (isEven || last === named - 1);
  };
  const row = rows.find((candidate) => !fits(candidate));
  if (!row) return;
  throw errorAt(
    sheet,
    row.line,
    "wrong-field-count",
    `there are ${row.fields.length} values under ${width} column names. Give each column a name ` +
      "and a value, and put quotation marks round any value that contains the separator.",
  );
}

/** Sets the data apart from units above, notes below, and totals or repeated names anywhere. */
export function readBody(sheet: Sheet, headerAt: number, columns: BodyColumns): Body {
  const { keys, labels = [], deaths = -1, last, endsInSum } = columns;
  const header = sheet.rows[headerAt];
  const below = sheet.rows.slice(headerAt + 1);
  // An id such as "# 12" starts a whole row of data. A comment is words, or a row with its key struck out.
  const isComment = (row: SheetRow): boolean =>
    /^#(\s|$)/.test(firstText(row)) &&
    ([...keys, ...labels].some((at) => String(row.fields[at]).startsWith("#")) ||
      row.fields.length < last + 1 ||
      !row.fields.some((field) => /^\W?\d/.test(String(field))));
  const isUnits = (row: SheetRow): boolean =>
    !row.fields.some((field) => looksNumeric(field) && !/^0+$/.test(String(field))) &&
    !row.fields.includes(uncalculated) &&
    !hasKeys(row, keys);
  // In a table of one column of text, every row is words alone.
  const isList = keys.length === 0 && header.fields.length === 1;
  const isNote = (row: SheetRow): boolean =>
    (!isList && isProse(row, keys)) ||
    (noteStart.test(firstText(row)) &&
      !keys.every((at) => looksNumeric(row.fields[at]) || parseSpan(row.fields[at] ?? "")));
  const start = below.findIndex((row) => !isUnits(row));
  const isSum = ({ fields }: SheetRow): boolean =>
    Boolean(endsInSum) &&
    /^((grand)?totals?|sum)$/.test(keyOf(fields[0])) &&
    fields[0] !== below[start]?.fields[0];
  const end = below.findLastIndex((row) => !isNote(row) && !isTotal(row, keys) && !isSum(row));
  const isRepeat = ({ fields }: SheetRow): boolean =>
    fields.every((field, column) => field === header.fields[column]);
  const rows: SheetRow[] = [];
  const skipped: SheetRow[] = [];
  below.forEach((row, i) => {
    if (isRepeat(row)) return;
    const isData = start >= 0 && i >= start && i <= end && !isComment(row) && !isTotal(row, keys);
    (isData ? rows : skipped).push(row);
  });
  if (rows.length === 0) {
    throw new InputError("no-rows", `${sheet.name} has column names, but no data under them.`);
  }
  checkWidths(sheet, header, rows, last);
  const warnings = [...sheet.warnings, ...titleWarnings(sheet, headerAt)];
  if (skipped.length > 0) {
    const shown = listSome(
      skipped.map((row) => {
        const total = row.fields.find(isTotalLabel);
        const held =
          total && looksNumeric(row.fields[deaths]) ? `, ${row.fields[deaths]} deaths` : "";
        return `${sheet.lineNoun ?? "line"} ${row.line} (${quote(total ?? firstText(row))}${held})`;
      }),
      3,
    );
    const message = `${sheet.name}: left out as units, totals or notes: ${shown}.`;
    warnings.push({ code: "rows-skipped", message });
  }
  return {
    rows,
    unitRows: below.slice(0, start),
    warnings,
  };
}

/** A title does not say which columns its unit belongs to, so the unit is reported, not applied. */
function titleWarnings(sheet: Sheet, headerAt: number): Warning[] {
  if (sheet.publisher?.unit) return [];
  return sheet.rows.slice(0, headerAt).flatMap(({ line, fields }) => {
    const unit = fields.find(
      (field) => !looksNumeric(field) && (unitScale(field) !== 1 || periodsInYear(field) !== 1),
    );
    if (unit === undefined) return [];
    const message =
      `${place(sheet, line)} mentions a unit, ${quote(unit)}, but the numbers were taken as they ` +
      'stand. To apply a unit, put it in a column\'s name, as in "exposure (thousands)".';
    return [{ code: "unit-in-title", message }];
  });
}

/** Reports a remark in a column's name that was not acted on, since it may change the meaning. */
export function remarkWarnings(
  sheet: Sheet,
  { line, fields }: SheetRow,
  column: number,
  applied: Applied = {},
): Warning[] {
  if (!hasUnreadRemark(fields[column], applied)) return [];
  const message =
    `${place(sheet, line)}: the remark in ${quote(fields[column])} was not fully understood. If it ` +
    "changes what the numbers mean, convert them; if not, remove it.";
  return [{ code: "remark-not-understood", message }];
}

/**
 * The factor for a column's numbers, from the unit in its name or under it, with its warnings.
 * `perYear` is what an exposure must also be divided by to give years.
 */
export function columnScale(
  sheet: Sheet,
  header: SheetRow,
  body: Body,
  column: number,
  applied: Applied = {},
): { scale: number; perYear: number; warnings: Warning[] } {
  const periodsOf = ({ fields }: SheetRow): number =>
    applied.exposure ? periodsInYear(fields[column]) : 1;
  const odd = body.unitRows.find(
    (row) => /\b(month|week|day|quarter)/i.test(String(row.fields[column])) && periodsOf(row) === 1,
  );
  if (odd) {
    const problem = `the unit ${quote(odd.fields[column])} is not years. Convert the column to years, or to amounts a year.`;
    throw errorAt(sheet, odd.line, "wrong-unit", problem);
  }
  const warnings = remarkWarnings(sheet, header, column, { ...applied, unit: true });
  const factor = (factorOf: (row: SheetRow) => number, verb: string): number => {
    const row = [header, ...body.unitRows].find((one) => factorOf(one) !== 1);
    if (!row) return 1;
    const shown = Number(factorOf(row).toPrecision(6));
    const message = `${place(sheet, row.line)}: the numbers under ${quote(row.fields[column])} were ${verb} by ${shown}.`;
    warnings.push({ code: "unit-applied", message });
    return factorOf(row);
  };
  const scale = factor(({ fields }) => unitScale(fields[column]), "multiplied");
  return { scale, perYear: factor(periodsOf, "divided"), warnings };
}

/** Applies a column's unit, except to a cell that carries its own per cent sign. */
export function applyScale(
  value: number | null,
  scale: number,
  row: SheetRow,
  column: number,
): number | null {
  if (value === null || scale === 1 || String(row.fields[column]).endsWith("%")) return value;
  // Fifteen digits, so that 1.1 thousand is 1100 and not 1100.0000000000002.
  return Number((value * scale).toPrecision(15));
}
