import {
  checkChoice,
  checkOptions,
  deepFreeze,
  InputError,
  mergeWarnings,
  type Sex,
  type Warning,
} from "@mort/core";
import type { InputFile } from "../files/input-file";
import { errorAt, option, place, quote } from "../messages";
import { type Span, spanReader } from "../spans";
import { applyScale, columnScale, readBody, remarkWarnings } from "./body";
import { columnsNamed, findColumn, missingColumns } from "./header";
import { type Headed, locateHeader } from "./join-header";
import { numberReader } from "./numbers";
import { openSheets } from "./open";
import {
  checkFormat,
  formatOptions,
  isBlank,
  type Sheet,
  type SheetRow,
  searchSheets,
  type TableFormat,
  tabNames,
} from "./sheet";
import { sexOf } from "./words";

/** One column to look for. */
export interface TableColumn {
  /** A number may carry a currency sign or a per cent sign: `2.5%` is 0.025. Ages may be `65`, `65-69` or `110+`. */
  readonly type: "number" | "text" | "sex" | "ages";
  /** The names it may go by, in any case and punctuation, the usual one first. Default: its key. */
  readonly names?: readonly string[];
  /** Whether the column may be absent and its cells empty, which then give null. */
  readonly optional?: boolean;
}

export type TableColumns = Readonly<Record<string, TableColumn>>;

/** The values of one row, by the keys of the columns asked for. */
export type TableValues<Columns extends TableColumns> = {
  readonly [Key in keyof Columns]:
    | { number: number; text: string; sex: Sex; ages: Span }[Columns[Key]["type"]]
    | (Columns[Key] extends { optional: true } ? null : never);
};

export interface ParsedTable<Columns extends TableColumns> {
  /** Each row's values, and its place for messages, such as `members.csv, line 4`. */
  readonly rows: readonly { readonly place: string; readonly values: TableValues<Columns> }[];
  /** The names of the columns that were not read. One with values but no name is `column 5`. */
  readonly otherColumns: readonly string[];
  readonly warnings: readonly Warning[];
}

type Wanted = Required<TableColumn> & { readonly key: string };

/** Reads a sex label, or refuses it. Codes such as 1 and 2 mean different things to different people. */
export function readSex(sheet: Sheet, row: SheetRow, column: number): Sex {
  const sex = sexOf(row.fields[column]);
  if (sex) return sex;
  const problem = `the sex must be female, male or total (or F, M or T), but the cell holds ${quote(row.fields[column] ?? "")}.`;
  throw errorAt(sheet, row.line, "invalid-sex", `${problem} Replace it with one of those.`);
}

function locate(sheets: readonly Sheet[], wanted: readonly Wanted[], name?: string): Headed {
  const required = wanted.filter(({ optional }) => !optional);
  const found = searchSheets(sheets, name, (sheet) =>
    locateHeader(sheet, (fields) =>
      required.every(({ names }) => columnsNamed(fields, names).length > 0),
    ),
  );
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const message = `The sheets ${tabNames(found.map(({ sheet }) => sheet))} all have the columns needed. Choose one with ${option("sheet")}.`;
    throw new InputError("ambiguous-sheet", message);
  }
  const needed = required.map((column) => column.names[0]).join(", ");
  const [first] = searchSheets(sheets, name, (sheet) => sheet);
  throw missingColumns(first, needed, "Put those names above the columns.");
}

/**
 * Reads the named columns of a CSV, TSV or .xlsx table, such as a list of members or a yield curve.
 * Encodings, separators, number formats, titles, units, totals and notes are handled as they are for
 * mortality data, and other columns are only listed.
 */
export async function parseTable<const Columns extends TableColumns>(
  file: InputFile,
  columns: Columns,
  format: TableFormat = {},
): Promise<ParsedTable<Columns>> {
  checkOptions("parseTable", format, formatOptions);
  checkFormat(format);
  const wanted = Object.entries(columns).map(([key, column]): Wanted => {
    checkOptions(`The column ${key}`, column, ["type", "names", "optional"]);
    const type = checkChoice(`The type of ${key}`, column.type, ["number", "text", "sex", "ages"]);
    return { key, type, names: column.names ?? [key], optional: column.optional ?? false };
  });
  const { sheet, headerAt } = locate(await openSheets(file, format), wanted, format.sheet);
  const header = sheet.rows[headerAt];
  const placed = wanted.map((one) => ({
    ...one,
    at: findColumn(sheet, header, one.key, one.names) ?? -1,
  }));
  const numeric = placed.filter(({ type, at }) => type === "number" && at >= 0);
  const ages = placed.filter(({ type, at }) => type === "ages" && at >= 0);
  const body = readBody(sheet, headerAt, {
    keys: [...ages, ...numeric].filter(({ optional }) => !optional).map(({ at }) => at),
    last: Math.max(...placed.map(({ at }) => at)),
    labels: placed.filter(({ type }) => type === "sex").map(({ at }) => at),
    endsInSum: !placed.some(({ type, at }) => type === "sex" && at === 0),
  });
  const readNumber = numberReader(
    sheet,
    body.rows,
    numeric.map(({ at }) => at),
    format,
  );
  const units = new Map(numeric.map(({ at }) => [at, columnScale(sheet, header, body, at)]));
  const readAges = spanReader(sheet, "age");
  const read = (
    row: SheetRow,
    { key, type, at }: (typeof placed)[number],
  ): number | string | Span | null => {
    if (isBlank(row.fields[at])) return null;
    if (type === "ages") return readAges(row.fields[at], row.line);
    if (type !== "number") return type === "sex" ? readSex(sheet, row, at) : String(row.fields[at]);
    return applyScale(readNumber(row, at, key), units.get(at)?.scale ?? 1, row, at);
  };
  const rows = body.rows.map((row) => {
    const entries = placed.map((column) => {
      const value = read(row, column);
      if (value !== null || column.optional) return [column.key, value];
      const problem = `the ${column.key} is missing. Fill it in, or remove the row.`;
      throw errorAt(sheet, row.line, "missing-value", problem);
    });
    return {
      place: place(sheet, row.line),
      values: Object.fromEntries(entries) as TableValues<Columns>,
    };
  });
  const unitWarnings = [...units.values()].flatMap(({ warnings }) => warnings);
  const remarks = ages.flatMap(({ at }) => remarkWarnings(sheet, header, at));
  const otherColumns = header.fields.flatMap((name, column) => {
    if (placed.some(({ at }) => at === column)) return [];
    if (!isBlank(name)) return [String(name)];
    return body.rows.every(({ fields }) => isBlank(fields[column])) ? [] : [`column ${column + 1}`];
  });
  const warnings = mergeWarnings(body.warnings, remarks, unitWarnings);
  return deepFreeze({ rows, otherColumns, warnings });
}
