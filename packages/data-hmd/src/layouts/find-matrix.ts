import { limits } from "@mort/core";
import type { ColumnNames } from "../options";
import { type Axis, latestYear, parseSpan } from "../spans";
import { columnsNamed, partMark } from "../table/header";
import { type Headed, isWords, joinRows, spans } from "../table/join-header";
import { looksNumeric } from "../table/numbers";
import { type Field, isBlank, type Sheet, type SheetRow } from "../table/sheet";
import { namesFor, quantityIn, sexInName } from "./names";

/** A column of a matrix: its age or year as written, and the other words of its heading. */
export interface MatrixColumn {
  readonly at: number;
  readonly label: Field;
  readonly words: string;
}

/** A table with years along the top and ages down the side, or the other way round. */
export interface Matrix extends Headed {
  readonly across: Axis;
  readonly columns: readonly MatrixColumn[];
  /** The column that holds the other axis. */
  readonly keyAt: number;
}

function axisOf(field: Field | undefined): Axis | undefined {
  const start = parseSpan(field ?? "")?.start ?? Number.NaN;
  if (start <= limits.age) return "age";
  return start >= 1000 && start <= latestYear ? "year" : undefined;
}

/** Splits `2020`, `Males | 2020` or `Deaths 2020` into the label and the rest. */
function splitHeading(field: Field, at: number): MatrixColumn[] {
  if (parseSpan(field)) return [{ at, label: field, words: "" }];
  const parts = String(field).slice(0, 300).split(partMark);
  const label = parts.find((part) => parseSpan(part));
  if (label) return [{ at, label, words: parts.filter((part) => part !== label).join(" ") }];
  const year =
    /^((?:1[6-9]|2[01])\d\d(?:-\d{4})?)[ _,]+(\D+)$|^(.*\p{L}.*?)[ _,]+((?:1[6-9]|2[01])\d\d(?:-\d{4})?)$/u.exec(
      parts.join(" "),
    );
  return year ? [{ at, label: year[1] ?? year[4], words: year[2] ?? year[3] }] : [];
}

/** The columns headed by an age or a year. Words beside it must name the numbers, or come round again. */
function matrixColumns(fields: readonly Field[]): MatrixColumn[] {
  const all = fields.flatMap(splitHeading);
  const isShared = ({ words, label }: MatrixColumn): boolean =>
    all.some((other) => other.words === words && other.label !== label);
  const named = all.filter(
    (one) => !one.words || quantityIn(one.words) || sexInName(one.words) || isShared(one),
  );
  return named.slice(
    Math.max(
      named.findIndex(({ label }) => axisOf(label)),
      0,
    ),
  );
}

function withHeader(sheet: Sheet, from: number, count: number, fields: readonly Field[]): Headed {
  const header = { line: sheet.rows[from + count - 1].line, fields };
  return { sheet: { ...sheet, rows: sheet.rows.toSpliced(from, count, header) }, headerAt: from };
}

/** R leaves out the corner cell of a table with row names, so its header is one short. */
function withCorner(sheet: Sheet, headerAt: number): Sheet {
  const [header, next] = sheet.rows.slice(headerAt, headerAt + 2);
  const isShort = next?.fields.length === header.fields.length + 1 && !isBlank(next.fields.at(-1));
  return isShort && axisOf(header.fields[0])
    ? withHeader(sheet, headerAt, 1, ["", ...header.fields]).sheet
    : sheet;
}

function matrixAt(original: Sheet, headerAt: number, names: ColumnNames = {}): Matrix | undefined {
  const sheet = withCorner(original, headerAt);
  const { fields } = sheet.rows[headerAt];
  const columns = matrixColumns(fields);
  const across = axisOf(columns[0]?.label);
  if (!across || fields.slice(0, columns[0].at).some(looksNumeric)) return undefined;
  const down = across === "year" ? "age" : "year";
  if (columns.some(({ label }) => axisOf(label) === down)) return undefined;
  if (columns[0].words && columnsNamed(fields, namesFor(across, names)).length > 0)
    return undefined;
  const below = sheet.rows.slice(headerAt + 1, headerAt + 12);
  const holdsKeys = (at: number): boolean =>
    below.some(
      (row) =>
        axisOf(row.fields[at]) === down &&
        columns.some((column) => !isBlank(row.fields[column.at])),
    );
  const unnamed = Array.from({ length: columns[0].at }, (_, at) => at).filter(
    (at) => at === columns[0].at - 1 || !/\b(code|id|index)\b/i.test(String(fields[at])),
  );
  const [keyAt = unnamed.findLast(holdsKeys) ?? -1] = columnsNamed(fields, namesFor(down, names));
  const filledWidth = (row: SheetRow): number =>
    row.fields.filter((field) => !isBlank(field)).length;
  // A title such as "Deaths, 2010" is narrower than the table under it. So are years over their parts.
  const widest = Math.max(
    filledWidth(sheet.rows[headerAt]),
    namesParts(below[0], columns[0].at) ? filledWidth(below[0]) : 0,
  );
  const isTitle = below.some((row) => filledWidth(row) > 2 * widest + 1);
  return holdsKeys(keyAt) && !isTitle ? { sheet, headerAt, across, columns, keyAt } : undefined;
}

/** Whether a row of words tells a matrix's columns apart by sex or by quantity. */
function namesParts(row: SheetRow | undefined, first: number): boolean {
  if (
    !row ||
    !isWords(row.fields) ||
    columnsNamed(row.fields.slice(first), namesFor("age")).length > 0
  )
    return false;
  const parts = row.fields
    .slice(first)
    .map((field) => `${sexInName(field) ?? ""}${quantityIn(field) ?? ""}`);
  return new Set(parts.filter(Boolean)).size > 1 || parts.some((part) => /male/.test(part));
}

/** Joins a row of words under or over the labels to them, such as the sexes or a caption. */
function withParts(matrix: Matrix): Matrix {
  const first = matrix.columns[0].at;
  let { sheet, headerAt } = matrix;
  const fieldsAt = (offset: number): readonly Field[] =>
    sheet.rows[headerAt + offset]?.fields ?? [];
  if (namesParts(sheet.rows[headerAt + 1], first)) {
    ({ sheet } = withHeader(sheet, headerAt, 2, joinRows(fieldsAt(0), fieldsAt(1))));
  }
  const above = fieldsAt(-1);
  const isCaption =
    above.every((field, at) => isBlank(field) === (at !== first)) &&
    Boolean(quantityIn(above[first]));
  const isAxisName = (field: Field): boolean =>
    isBlank(field) || columnsNamed([field], namesFor(matrix.across)).length > 0;
  if (
    isCaption ||
    (!above.slice(first).every(isAxisName) && isWords(above) && spans(above, fieldsAt(0)))
  ) {
    ({ sheet, headerAt } = withHeader(sheet, headerAt - 1, 2, joinRows(above, fieldsAt(0))));
  }
  if (sheet === matrix.sheet) return matrix;
  return {
    ...matrix,
    sheet,
    headerAt,
    columns: fieldsAt(0)
      .flatMap(splitHeading)
      .filter(({ at }) => at >= first),
  };
}

/** The matrix whose labels are in one of the first `depth` rows, if there is one. */
export function findMatrix(
  sheet: Sheet,
  depth: number,
  options: { readonly columns?: ColumnNames },
): Matrix | undefined {
  let best: Matrix | undefined;
  for (let at = 0; at < Math.min(sheet.rows.length, depth); at++) {
    if (best && parseSpan(sheet.rows[at].fields[best.keyAt] ?? "")) break;
    const found = matrixAt(sheet, at, options.columns);
    if (found && found.columns.length > (best?.columns.length ?? 0)) best = found;
  }
  return best && withParts(best);
}
