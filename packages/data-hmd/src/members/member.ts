import { checkChoice, type Day, formatDay, type Sex } from "@mort/core";
import { errorAt, place } from "../messages";
import { readSex } from "../table/parse-table";
import { type Field, isBlank } from "../table/sheet";
import { keyOf } from "../table/words";
import type { MemberCells } from "./cells";
import type { MemberRole } from "./columns";
import type { Spell } from "./spells";

/** A member as `valuePortfolio` and `valueScheme` take one. Dates are `YYYY-MM-DD`. */
export interface ListedMember {
  /** Where the member is in the file, such as `members.csv, line 4`. */
  readonly place: string;
  readonly id?: string;
  readonly sex: "female" | "male";
  readonly pension: number;
  readonly age?: number;
  readonly birth?: string;
  readonly retirementAge?: number;
  readonly retirementDate?: string;
  readonly inPayment?: boolean;
  readonly escalation?: number;
  readonly guarantee?: number;
  readonly guaranteeEnd?: string;
  readonly rating?: number;
  readonly spouseShare?: number;
  readonly spouseAge?: number;
  readonly spouseBirth?: string;
  readonly spouseSex?: "female" | "male";
  readonly married?: number;
  readonly entry?: string;
  readonly exit?: string;
  readonly death?: string;
  readonly ended?: "death" | "exit";
  readonly factors?: Readonly<Record<string, string | number>>;
}

const dependants = /^(dependa?e?nt|beneficiary|spouse|widow(er)?|survivor)$/;
const pensioners = /^(inpayment|pensioner|retired|retiree|annuitant)$/;
const notYetPaid = /^(deferred|(terminated)?vested)$/;

function marriedOf(cell: Field | undefined): number | undefined {
  const word = keyOf(cell);
  if (/^(y|yes|true|m|married|partnered|civilpartner(ship)?)$/.test(word)) return 1;
  if (/^(n|no|false|s|single|unmarried|d|divorced|w|widow(ed|er)?)$/.test(word)) return 0;
  return /^(|u|unknown|na)$/.test(word) ? undefined : Number.NaN;
}

function sexAt(
  { layout, body }: MemberCells,
  row: number,
  role: MemberRole,
): "female" | "male" | undefined {
  const [line, column] = [body.rows[row], layout.at[role]];
  if (column === undefined || isBlank(line.fields[column])) return undefined;
  const sex = readSex(layout.sheet, line, column);
  return checkChoice(`${place(layout.sheet, line.line)}: the sex`, sex, ["female", "male"]);
}

/** One row as a member, with no key for an empty cell. */
export function memberOf(
  cells: MemberCells,
  row: number,
  spell: Spell,
  usualSex?: Sex,
): Partial<ListedMember> {
  const { sheet } = cells.layout;
  const { line } = cells.body.rows[row];
  const dateOf = (day?: Day): string | undefined => (day === undefined ? day : formatDay(day));
  const [age, pension] = [cells.number(row, "age"), cells.number(row, "pension")];
  const sex = sexAt(cells, row, "sex") ?? (usualSex === "total" ? undefined : usualSex);
  // Those who have gone need no particulars. If they are valued after all, the valuation asks for them.
  if ((spell.death ?? spell.exit ?? spell.ended) === undefined) {
    const lacks = {
      pension,
      [cells.layout.at.age === undefined ? "date of birth" : "age"]: age ?? spell.birth,
    };
    const [missing] = Object.entries(lacks).find(([, value]) => value === undefined) ?? [];
    if (missing)
      throw errorAt(
        sheet,
        line,
        "missing-value",
        `the ${missing} is missing. Fill it in, or remove the row.`,
      );
    if (!sex) checkChoice(`${place(sheet, line)}: the sex`, "missing", ["female", "male"]);
  }
  const status = keyOf(cells.text(row, "died"));
  const isDependant = dependants.test(status);
  const spousePension = cells.number(row, "spouse-pension");
  const fromAmount = spousePension === undefined ? undefined : pension && spousePension / pension;
  const married = marriedOf(cells.text(row, "married"));
  const member: Partial<ListedMember> = {
    place: place(sheet, line),
    id: cells.text(row, "id")?.toString(),
    sex,
    pension,
    age,
    birth: dateOf(spell.birth),
    retirementAge: cells.number(row, "retirement-age"),
    retirementDate: dateOf(cells.day(row, "retirement-date")),
    inPayment: notYetPaid.test(status)
      ? false
      : isDependant || pensioners.test(status) || undefined,
    escalation: cells.number(row, "escalation"),
    guarantee: cells.number(row, "guarantee"),
    guaranteeEnd: dateOf(cells.day(row, "guarantee-end")),
    rating: cells.number(row, "rating"),
    spouseShare: cells.number(row, "spouse-share") ?? fromAmount ?? (isDependant ? 0 : undefined),
    spouseAge: cells.number(row, "spouse-age"),
    spouseBirth: dateOf(cells.day(row, "spouse-birth")),
    spouseSex: sexAt(cells, row, "spouse-sex"),
    married: Number.isNaN(married) ? cells.number(row, "married") : married,
    entry: dateOf(spell.entry),
    exit: dateOf(spell.exit),
    death: dateOf(spell.death),
    ended: spell.ended,
  };
  const filled: Record<string, unknown> = {};
  for (const key of Object.keys(member) as (keyof ListedMember)[]) {
    if (member[key] !== undefined) filled[key] = member[key];
  }
  return filled;
}
