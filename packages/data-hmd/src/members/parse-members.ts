import {
  checkChoice,
  checkOptions,
  deepFreeze,
  mergeWarnings,
  parseDay,
  type Sex,
  type Warning,
} from "@mort/core";
import type { InputFile } from "../files/input-file";
import { quote } from "../messages";
import { today } from "../records/dates";
import { checkRecordOptions, type RecordOptions } from "../records/options";
import { readBody } from "../table/body";
import { findColumn, missingColumns } from "../table/header";
import { openSheets } from "../table/open";
import { checkText, formatOptions, isBlank } from "../table/sheet";
import { MemberCells } from "./cells";
import { findMembers, type MemberColumnNames, type MemberLayout, memberRoles } from "./columns";
import { type ListedMember, memberOf } from "./member";
import { readSpells } from "./spells";

export interface MemberOptions extends Omit<RecordOptions, "columns" | "label"> {
  readonly columns?: MemberColumnNames;
  /** The sex of all, if the file gives none. */
  readonly sex?: Sex;
  /** The date of valuation, as `YYYY-MM-DD`. With it, dates of birth are read in place of ages. */
  readonly date?: string;
  /** Other columns to keep as each member's `factors`, such as those that an assumption rates by. */
  readonly factors?: readonly string[];
}

export interface ParsedMembers {
  /** Every row, with those who have died or left. */
  readonly members: readonly ListedMember[];
  readonly warnings: readonly Warning[];
}

/** Any column may hold a term of the pension, so none is passed over in silence. */
function unreadWarnings({ layout, body }: MemberCells, kept: readonly number[]): Warning[] {
  const { sheet, headerAt, at } = layout;
  const read = [...Object.values(at), ...kept];
  const names = sheet.rows[headerAt].fields.flatMap((name, column) => {
    if (read.includes(column)) return [];
    if (!isBlank(name)) return [quote(name)];
    return body.rows.every(({ fields }) => isBlank(fields[column])) ? [] : [`column ${column + 1}`];
  });
  if (names.length === 0) return [];
  const message =
    `${sheet.name}: ${names.length === 1 ? "this column was" : "these columns were"} ignored: ` +
    `${names.join(", ")}. If one holds a term of the pensions, give it the usual name.`;
  return [{ code: "columns-ignored", message }];
}

/** With ages and no date, dates that could not be used are not read, and so are reported as ignored. */
function withoutIdleDates(layout: MemberLayout, hasDate: boolean): MemberLayout {
  if (hasDate || layout.at.age === undefined) return layout;
  const idle = [
    "birth",
    "entry",
    "retirement-date",
    ...(layout.at["spouse-age"] === undefined ? [] : ["spouse-birth"]),
  ];
  return {
    ...layout,
    at: Object.fromEntries(Object.entries(layout.at).filter(([role]) => !idle.includes(role))),
  };
}

/**
 * Reads a scheme's members from a CSV, TSV or .xlsx file: a sex, a pension, and an age or a date of
 * birth, with any terms of their own. A file of records, with deaths and exits, serves too.
 */
export async function parseMembers(
  file: InputFile,
  options: MemberOptions = {},
): Promise<ParsedMembers> {
  const own = ["columns", "dateOrder", "ageUnit", "deathStatus", "sex", "date", "factors"] as const;
  checkOptions("parseMembers", options, [...formatOptions, ...own]);
  const { columns = {}, sex, date, factors = [], ...format } = options;
  checkRecordOptions("parseMembers", format);
  checkOptions("columns", columns, memberRoles);
  for (const name of [...Object.values(columns), ...factors]) checkText("Each column's name", name);
  if (sex !== undefined) checkChoice("sex", sex, ["female", "male", "total"]);
  const day = date === undefined ? today() : parseDay("date", date);
  const found = findMembers(await openSheets(file, format), columns, format);
  const layout = withoutIdleDates(found, date !== undefined);
  const { sheet, headerAt, at } = layout;
  const body = readBody(sheet, headerAt, {
    keys: [at.age ?? at.birth ?? at["entry-age"], at.pension].filter((key) => key !== undefined),
    last: Math.max(...Object.values(at)),
    endsInSum: at.sex !== 0,
  });
  const cells = new MemberCells(layout, body, format, day);
  const { spells, warnings } = readSpells(cells, format.deathStatus);
  const kept = factors.map((name) => {
    const column = findColumn(sheet, sheet.rows[headerAt], name, [name]);
    if (column !== undefined) return column;
    throw missingColumns(sheet, quote(name), "The members' mortality is rated by it.");
  });
  const hasSexes = body.rows.some((_, row) => cells.text(row, "sex") !== undefined);
  const members = spells.map((spell, row) => {
    const member = memberOf(cells, row, spell, hasSexes ? undefined : sex) as ListedMember;
    if (factors.length === 0) return member;
    const { fields } = body.rows[row];
    return {
      ...member,
      factors: Object.fromEntries(factors.map((name, i) => [name, fields[kept[i]] ?? ""])),
    };
  });
  return deepFreeze({
    members,
    warnings: mergeWarnings(body.warnings, cells.warnings, warnings, unreadWarnings(cells, kept)),
  });
}
