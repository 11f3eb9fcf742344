import { InputError } from "@mort/core";
import { errorAt, option, quote } from "../messages";
import { columnsNamed, headerDepth, listFields } from "../table/header";
import { type Field, isBlank, type Sheet, sheetsNamed, tabNames } from "../table/sheet";
import { readingsOf } from "./date-text";
import { type RecordColumnNames, type RecordRole, recordNames, recordRoles } from "./names";
import type { RecordOptions } from "./options";
import { outcomeOf } from "./status";

/** The position of each column that was found. */
export type Positions = Partial<Record<RecordRole, number>>;

/** Where the records are, and which column is which. */
export interface Layout {
  readonly sheet: Sheet;
  readonly headerAt: number;
  readonly at: Positions;
  /** What stands in the way of reading, by the roles that would mend it. */
  readonly gaps: readonly { readonly roles: readonly RecordRole[]; readonly error: InputError }[];
}

const sampleSize = 2000;

/** The first filled cells of a column. */
export function sampleOf(sheet: Sheet, headerAt: number, column: number): Field[] {
  const sample: Field[] = [];
  for (let row = headerAt + 1; row < sheet.rows.length && sample.length < sampleSize; row++) {
    const field = sheet.rows[row].fields[column];
    if (!isBlank(field)) sample.push(field);
  }
  return sample;
}

/** Most, not all, since notes and units may share the column. */
function most(sample: readonly Field[], test: (field: Field) => boolean): boolean {
  return sample.filter(test).length > sample.length / 2;
}

const numberOf = (field: Field): number => Number(String(field).replace(",", "."));

export function holdsDates(sample: readonly Field[]): boolean {
  return most(sample, (field) => Object.values(readingsOf(String(field))).some(Boolean));
}

function candidates(
  fields: readonly Field[],
  role: RecordRole,
  given: RecordColumnNames,
): number[] {
  const name = given[role];
  if (name !== undefined) {
    const exact = fields.flatMap((field, column) => (String(field) === name ? [column] : []));
    return exact.length > 0 ? exact : columnsNamed(fields, [name]);
  }
  const taken = Object.values(given).flatMap((other) => columnsNamed(fields, [other]));
  return columnsNamed(fields, recordNames[role]).filter((column) => !taken.includes(column));
}

/** The row, of any sheet, that names the most columns of records. */
function findHeaderRow(sheets: readonly Sheet[], given: RecordColumnNames): [Sheet, number] {
  const best = sheets.map((sheet) => {
    const scores: number[] = [];
    for (const { fields } of sheet.rows.slice(0, headerDepth)) {
      const { length } = recordRoles.filter((role) => candidates(fields, role, given).length > 0);
      scores.push(length > 1 ? length : 0);
      // No title names three columns.
      if (length > 2) break;
    }
    const score = Math.max(0, ...scores);
    return { sheet, score, headerAt: scores.indexOf(score) };
  });
  const top = Math.max(...best.map(({ score }) => score));
  // A sheet of deaths beside one of members has a column or two more or fewer.
  const rivals = best.filter(({ score }) => score > 2 && score >= top - 2);
  if (rivals.length > 1) {
    const tabs = tabNames(rivals.map(({ sheet }) => sheet));
    const message = `The sheets ${tabs} all hold records. Put them in one, or choose one with ${option("sheet")}.`;
    throw new InputError("ambiguous-sheet", message);
  }
  const { sheet, headerAt } = best.filter(({ score }) => score === top)[0];
  if (headerAt < 0) throw new InputError("empty-file", `${sheet.name} is empty.`);
  return [sheet, headerAt];
}

/** Names such as "exit" and "died" go on dates, ages and flags alike, so the cells decide. */
function sortByContent(sheet: Sheet, headerAt: number, at: Positions): void {
  const move = (from: RecordRole, to: RecordRole, test: (cells: Field[]) => boolean): void => {
    const column = at[from];
    if (column === undefined || at[to] !== undefined) return;
    if (!test(sampleOf(sheet, headerAt, column))) return;
    at[to] = column;
    delete at[from];
  };
  const areTimes = (cells: Field[]): boolean =>
    holdsDates(cells) || most(cells, (cell) => numberOf(cell) >= 1500);
  const areAges = (cells: Field[]): boolean => most(cells, (cell) => numberOf(cell) < 1500);
  move(
    "death",
    "died",
    (cells) =>
      most(cells, (cell) => outcomeOf(cell) !== undefined) &&
      !cells.some((cell) => areTimes([cell])),
  );
  move("died", "death", areTimes);
  move("entry", "entry-age", areAges);
  move("exit", "exit-age", areAges);
  move("death", "death-age", (cells) => areAges(cells.filter((cell) => numberOf(cell) !== 0)));
}

export const deathRoles = ["death", "died", "death-age", "death-time"] as const;

/** Finds the records in a file, and what each column is. It throws only if it cannot choose a sheet. */
export function findLayout(sheets: readonly Sheet[], options: RecordOptions): Layout {
  const { columns: given = {}, sheet: tab } = options;
  const [sheet, headerAt] = findHeaderRow(tab ? sheetsNamed(sheets, tab, "sheet") : sheets, given);
  const header = sheet.rows[headerAt];
  const at: Positions = {};
  const gaps: Layout["gaps"][number][] = [];
  const lack = (roles: readonly RecordRole[], what: string, fix: string): void => {
    const problem = `expected a column for ${what}, but found ${listFields(header)}. ${fix}`;
    gaps.push({ roles, error: errorAt(sheet, header.line, "missing-column", problem) });
  };
  for (const role of recordRoles) {
    const found = candidates(header.fields, role, given);
    if (found.length > 0) at[role] = found[0];
    else if (given[role]) lack([role], `the ${role}, ${quote(given[role])}`, "Check its spelling.");
    if (found.length < 2) continue;
    const names = found.map((column) => quote(header.fields[column])).join(" and ");
    const problem = `${names} could each be the ${role}. Choose one with ${option("columns")}, as ${role}=NAME.`;
    gaps.push({ roles: [role], error: errorAt(sheet, header.line, "ambiguous-column", problem) });
  }
  sortByContent(sheet, headerAt, at);
  const has = (...roles: RecordRole[]): boolean => roles.some((role) => at[role] !== undefined);
  const fallBack = (role: RecordRole, name: string): void => {
    const [column] = columnsNamed(header.fields, [name]);
    if (column !== undefined && !Object.values(at).includes(column)) at[role] = column;
  };
  if (!has("exit", "exit-age")) fallBack("time", "time");
  if (!has("birth", "entry-age") && has("entry", "time")) fallBack("entry-age", "age");

  const naming = (roles: string): string => `Name it with ${option("columns")}, as ${roles}.`;
  if (!has("birth", "entry-age")) {
    lack(
      ["birth", "entry-age"],
      "the birth or the age at entry",
      naming("birth=NAME or entry-age=NAME"),
    );
  } else if (!has("entry", "entry-age") && has("time", "death-time")) {
    lack(["entry", "entry-age"], "the entry", naming("entry=NAME or entry-age=NAME"));
  } else if (!has("birth", "entry") && has("exit", "death")) {
    lack(["birth", "entry"], "the birth or the date of entry", naming("birth=NAME or entry=NAME"));
  }
  if (!has(...deathRoles)) {
    const roles = "death=NAME for a date, died=NAME for a status, or death-time=NAME";
    lack(deathRoles, "the deaths", naming(roles));
  } else if (!has("death", "death-age", "death-time", "exit", "exit-age", "time")) {
    lack(["exit", "death"], "the date of exit or death", naming("exit=NAME or death=NAME"));
  }
  return { sheet, headerAt, at, gaps };
}
