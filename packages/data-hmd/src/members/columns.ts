import { InputError } from "@mort/core";
import { option } from "../messages";
import { findLayout } from "../records/columns";
import { type RecordRole, recordNames, recordRoles } from "../records/names";
import type { RecordOptions } from "../records/options";
import { columnsNamed, findColumn, findHeader, missingColumns } from "../table/header";
import { type Sheet, sheetsNamed, tabNames } from "../table/sheet";

const ofSpouse = (...names: string[]): string[] =>
  [
    "spouse",
    "spouse's",
    "spouses",
    "partner",
    "partner's",
    "dependant",
    "dependent",
    "beneficiary",
  ].flatMap((who) => names.map((name) => `${who} ${name}`));

/** The columns that members have besides those of records, the usual name first. */
const memberNames = {
  age: ["age"],
  "retirement-age": [
    ...["retirement age", "normal retirement age", "pension age", "normal pension age"],
    ...["nra", "npa", "ret age", "retire age", "retiral age", "age at retirement"],
    ...["pension start age", "vesting age"],
  ],
  "retirement-date": [
    ...["retirement date", "date of retirement", "date retired", "dor", "normal retirement date"],
    ...["nrd", "pension start", "pension start date", "commenced", "commencement"],
    ...["commencement date", "date of commencement"],
  ],
  escalation: [
    ...["escalation", "escalation rate", "increase", "increases", "increase rate", "indexation"],
    ...["pension increase", "pension increases", "annual increase", "rate of increase", "cola"],
  ],
  guarantee: [
    ...["guarantee", "remaining guarantee", "guarantee remaining", "guarantee left"],
    ...["guarantee years", "guaranteed years", "years guaranteed", "remaining guarantee years"],
  ],
  "guarantee-end": ["guarantee end", "guarantee end date", "guaranteed until", "guarantee expiry"],
  rating: ["rating", "mortality rating", "mortality multiplier"],
  "spouse-share": [
    ...ofSpouse("share", "fraction", "proportion", "percent", "percentage", "pct"),
    ...["reversion", "survivor share", "survivor percent"],
  ],
  "spouse-pension": [...ofSpouse("pension", "amount"), "contingent pension", "survivor pension"],
  "spouse-birth": ofSpouse("birth", "dob", "date of birth", "birth date", "born"),
  "spouse-age": ofSpouse("age"),
  "spouse-sex": ofSpouse("sex", "gender"),
  married: ["married", "proportion married", "marital status", "has spouse"],
} as const;

/** What a column of a file of members can be. */
export type MemberRole = RecordRole | keyof typeof memberNames;

const ownRoles = Object.keys(memberNames) as (keyof typeof memberNames)[];

export const memberRoles: readonly MemberRole[] = [...recordRoles, ...ownRoles];

/** The file's name for each column that goes by none of the usual ones. */
export type MemberColumnNames = Readonly<Partial<Record<MemberRole, string>>>;

export interface MemberLayout {
  readonly sheet: Sheet;
  readonly headerAt: number;
  readonly at: Partial<Record<MemberRole, number>>;
}

function locate(sheets: readonly Sheet[], given: MemberColumnNames): [Sheet, number] {
  const named = (role: MemberRole, usual: readonly string[]): readonly string[] =>
    given[role] === undefined ? usual : [given[role]];
  const required = [
    named("pension", recordNames.pension),
    [
      ...named("age", memberNames.age),
      ...named("birth", recordNames.birth),
      ...named("entry-age", recordNames["entry-age"]),
    ],
  ];
  const found = sheets.filter((sheet) => findHeader(sheet, required) >= 0);
  if (found.length === 1) return [found[0], findHeader(found[0], required)];
  if (found.length > 1) {
    const message = `The sheets ${tabNames(found)} all hold members. Put them in one, or choose one with ${option("membersSheet")}.`;
    throw new InputError("ambiguous-sheet", message);
  }
  const fix = `Put those names above the columns, or give their own in ${option("membersColumns")}.`;
  throw missingColumns(sheets[0], "age or date of birth, and pension", fix);
}

/** Finds the members in a file, and what each column is. */
export function findMembers(
  sheets: readonly Sheet[],
  given: MemberColumnNames,
  options: RecordOptions,
): MemberLayout {
  const chosen = options.sheet ? sheetsNamed(sheets, options.sheet, "membersSheet") : sheets;
  const [sheet, headerAt] = locate(chosen, given);
  const header = sheet.rows[headerAt];
  const claimed = Object.values(given).flatMap((name) => columnsNamed(header.fields, [name]));
  const at: MemberLayout["at"] = {};
  for (const role of ownRoles) {
    const name = given[role];
    const column = findColumn(sheet, header, role, name === undefined ? memberNames[role] : [name]);
    if (name !== undefined && column === undefined) {
      throw missingColumns(sheet, `the ${role}, "${name}"`, "Check its spelling.");
    }
    if (column !== undefined && (name !== undefined || !claimed.includes(column)))
      at[role] = column;
  }
  // The other columns are found as in any file of records, among those that are left.
  const fields = header.fields.map((name, column) =>
    Object.values(at).includes(column) ? "" : name,
  );
  const rest = { ...sheet, rows: [{ ...header, fields }, ...sheet.rows.slice(headerAt + 1)] };
  const columns = Object.fromEntries(
    recordRoles.flatMap((role) => (given[role] ? [[role, given[role]]] : [])),
  );
  const layout = findLayout([rest], { columns, ageUnit: options.ageUnit });
  const gap = layout.gaps.find(
    ({ roles, error }) =>
      error.code === "ambiguous-column" || (roles.length === 1 && given[roles[0]]),
  );
  if (gap) throw gap.error;
  return { sheet, headerAt, at: { ...layout.at, ...at } };
}
