// Sorts a table's rows: those of the population wanted, by sex, and those that belong to no cell.
import { InputError, listSome, type Sex } from "@mort/core";
import { errorAt, flag, option, quote } from "../messages";
import type { ParseOptions } from "../options";
import { type Body, readBody } from "../table/body";
import { columnsNamed, findColumn, listFields } from "../table/header";
import { type Headed, isOneSex } from "../table/join-header";
import { readSex } from "../table/parse-table";
import { type Field, isBlank, type Sheet, type SheetRow } from "../table/sheet";
import { isTotalLabel, isUnknownLabel, keyOf, sexOf } from "../table/words";
import { namesFor } from "./names";
import { fillOutline, sexFromSections } from "./outline";

/** Where a table's numbers are, and the columns of ages and years that place them. */
export interface RowLayout extends Headed {
  readonly keys: readonly number[];
  readonly values: readonly number[];
  /** The column of deaths, if there is just one. */
  readonly deaths?: number;
}

export type RowChoice = Pick<ParseOptions, "country" | "where"> & {
  readonly columns?: { readonly sex?: string; readonly country?: string };
};

/** A row of unknown age, year or sex. */
export interface StrayRow {
  readonly row: SheetRow;
  readonly label: Field;
  readonly sex?: Sex;
}

export interface SortedRows {
  readonly body: Body;
  /** What the population chosen is called in each column that names it. */
  readonly countries: readonly string[];
  readonly sexes: readonly Sex[];
  readonly strays: readonly StrayRow[];
  rowsOf(sex: Sex | undefined): readonly SheetRow[];
}

/** A label without what is typed by chance: its case, its kind of space, and a full stop. */
const plain = (label: Field | undefined): string =>
  String(label ?? "")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/\.$/, "")
    .trim();

function labelsIn(rows: readonly SheetRow[], column: number): string[] {
  const labels = [...new Set(rows.map(({ fields }) => String(fields[column] ?? "")))];
  return [...new Map(labels.map((label) => [plain(label), label])).values()];
}

const isSame = (one: Field | undefined, other: string): boolean => plain(one) === plain(other);

/** The rows of one country, which any of its columns may name, by name or by code. */
function cutToCountry(
  sheet: Sheet,
  rows: readonly SheetRow[],
  columns: readonly number[],
  asked: string | undefined,
): readonly SheetRow[] {
  if (columns.length === 0) return rows;
  const labels = columns.map((column) => labelsIn(rows, column));
  const several = labels.find((names) => names.length > 1);
  if (asked === undefined && !several) return rows;
  const at = columns.find((_, i) => labels[i].some((name) => isSame(name, asked ?? "\0")));
  if (at !== undefined) return rows.filter(({ fields }) => isSame(fields[at], asked ?? ""));
  const all = several ?? labels[0];
  const near = asked ? all.filter((name) => keyOf(name).includes(keyOf(asked))) : [];
  const held = `${sheet.name} holds ${listSome((near.length > 0 ? near : all).map(quote), 12)}`;
  const fix = `Choose one with ${option("country")}, as in ${flag("country", near[0] ?? all[0])}.`;
  throw asked === undefined
    ? new InputError("country-required", `${held}. ${fix}`)
    : new InputError("country-not-found", `${held}, but not ${quote(asked)}. ${fix}`);
}

function cutWhere(
  sheet: Sheet,
  rows: readonly SheetRow[],
  name: string,
  at: number,
  value: string,
): SheetRow[] {
  const kept = rows.filter(({ fields }) => isSame(fields[at], value));
  if (kept.length > 0) return kept;
  const held = listSome(labelsIn(rows, at).map(quote), 12);
  const message = `In ${sheet.name}, the column ${quote(name)} holds ${held}, but not ${quote(value)}. Correct ${option("where")}.`;
  throw new InputError("no-rows", message);
}

/** Refuses a condition on a column that no table has, since it would otherwise be ignored. */
export function checkWhere(tables: readonly Headed[], where: RowChoice["where"] = {}): void {
  const headers = tables.map(({ sheet, headerAt }) => sheet.rows[headerAt]);
  for (const name of Object.keys(where)) {
    if (headers.some(({ fields }) => columnsNamed(fields, [name]).length > 0)) continue;
    const held = headers.length > 0 ? `, only ${listFields(headers[0])}` : "";
    const message = `There is no column ${quote(name)}${held}. Correct ${option("where")}.`;
    throw new InputError("missing-column", message);
  }
}

/** The column of sexes: by its name, or else the one that spells out nothing but sexes. */
function sexColumn(
  { sheet, headerAt, keys, values }: RowLayout,
  choice: RowChoice,
): number | undefined {
  const header = sheet.rows[headerAt];
  const named = findColumn(sheet, header, "sex", namesFor("sex", choice.columns));
  if (named !== undefined || choice.columns?.sex) return named;
  const rows = sheet.rows
    .slice(headerAt + 1, headerAt + 1000)
    .filter(({ fields }) => !isBlank(fields[values[0]]));
  const found = header.fields.slice(0, Math.min(...values)).flatMap((_, at) => {
    const labels = keys.includes(at) ? [] : labelsIn(rows, at).filter(Boolean);
    const isSpelt = labels.some((label) => label.length > 2 && sexOf(label) !== "total");
    return isSpelt && labels.every((label) => sexOf(label)) ? [at] : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

function countryColumns(header: SheetRow, { columns }: RowChoice): number[] {
  const names = namesFor("country", columns);
  return [...new Set(names.flatMap((name) => columnsNamed(header.fields, [name])))];
}

export function sortRows(layout: RowLayout, choice: RowChoice): SortedRows {
  const { headerAt, keys, values, deaths } = layout;
  const header = layout.sheet.rows[headerAt];
  const ownSexAt = sexColumn(layout, choice);
  const sections = ownSexAt === undefined ? sexFromSections(layout) : undefined;
  const sexAt = ownSexAt ?? sections?.sexAt;
  const countriesAt = countryColumns(header, choice).filter((at) => !values.includes(at));
  const labels = [...(sexAt === undefined ? [] : [sexAt]), ...countriesAt];
  const sheet = fillOutline({ sheet: sections?.sheet ?? layout.sheet, headerAt }, values);
  const last = Math.max(...keys, ...values, sexAt ?? 0);
  const body = readBody(sheet, headerAt, { keys, labels, deaths, last });
  const unjoined = body.unitRows.find(({ fields }) =>
    fields.slice(Math.min(...values)).some((field) => isOneSex(field)),
  );
  if (unjoined && sexAt === undefined) {
    const problem =
      'this row names a sex, but it is not clear for which columns. Put the sex in each column\'s name, as in "male deaths".';
    throw errorAt(sheet, unjoined.line, "ambiguous-column", problem);
  }
  let { rows } = body;
  for (const [name, value] of Object.entries(choice.where ?? {})) {
    const at = findColumn(sheet, header, name, [name]);
    if (at !== undefined) rows = cutWhere(sheet, rows, name, at, value);
  }
  rows = cutToCountry(sheet, rows, countriesAt, choice.country);
  const countries = countriesAt
    .map((at) => labelsIn(rows, at))
    .filter((names) => names.length === 1)
    .flat();

  const strays: StrayRow[] = [];
  const bySex = new Map<Sex | undefined, SheetRow[]>();
  for (const row of rows) {
    const { fields } = row;
    const label = sexAt === undefined ? undefined : (fields[sexAt] ?? "");
    const total = label === "" ? fields.find(isTotalLabel) : undefined;
    const noSex = total ?? (isUnknownLabel(label) ? label : undefined);
    const sex = sexAt === undefined || noSex !== undefined ? undefined : readSex(sheet, row, sexAt);
    const stray = noSex ?? keys.map((at) => fields[at]).find(isUnknownLabel);
    if (stray !== undefined) strays.push({ row, label: stray, sex });
    else if (bySex.has(sex)) bySex.get(sex)?.push(row);
    else bySex.set(sex, [row]);
  }
  if (bySex.size === 0) {
    throw new InputError("no-rows", `${sheet.name} has no row of a known age and sex.`);
  }
  return {
    body,
    countries,
    sexes: [...bySex.keys()].filter((sex) => sex !== undefined),
    strays,
    rowsOf: (sex) => bySex.get(sexAt === undefined ? undefined : sex) ?? [],
  };
}
