import { anniversary, type Day, type Warning } from "@mort/core";
import { dateReader, daysOf } from "../records/dates";
import { type RecordOptions, unitsInYear } from "../records/options";
import { applyScale, type Body, columnScale } from "../table/body";
import { type NumberReader, numberReader } from "../table/numbers";
import type { Field } from "../table/sheet";
import type { MemberLayout, MemberRole } from "./columns";

const numericRoles = [
  ...(["age", "pension", "retirement-age", "escalation", "guarantee", "rating"] as const),
  ...(["spouse-share", "spouse-pension", "spouse-age"] as const),
  ...(["entry-age", "exit-age", "death-age", "time", "death-time"] as const),
];

const dateRoles = [
  ...(["birth", "entry", "exit", "death", "spouse-birth"] as const),
  ...(["retirement-date", "guarantee-end"] as const),
];

/** The day that is some years after another. */
export function yearsAfter(day: Day | undefined, years: number | undefined): Day | undefined {
  if (day === undefined || years === undefined) return undefined;
  const whole = anniversary(day, Math.floor(years));
  return whole + Math.round((years - Math.floor(years)) * unitsInYear.days);
}

/** The cells of a file of members, by row and role. An empty cell or an absent column is undefined. */
export class MemberCells {
  readonly warnings: Warning[] = [];
  private readonly readNumber: NumberReader;
  private readonly scales = new Map<MemberRole, number>();
  private readonly days = new Map<MemberRole, Float64Array>();

  constructor(
    readonly layout: MemberLayout,
    readonly body: Body,
    private readonly options: RecordOptions,
    today: Day,
  ) {
    const { sheet, headerAt, at } = layout;
    const header = sheet.rows[headerAt];
    const columnsOf = (roles: readonly MemberRole[]): number[] =>
      roles.flatMap((role) => at[role] ?? []);
    this.readNumber = numberReader(sheet, body.rows, columnsOf(numericRoles), options);
    for (const role of numericRoles) {
      if (at[role] === undefined) continue;
      const { scale, warnings } = columnScale(sheet, header, body, at[role]);
      this.scales.set(role, scale);
      this.warnings.push(...warnings);
    }
    const readDates = dateReader(sheet, body.rows, columnsOf(dateRoles), options);
    // The last day that a two-digit year can mean: ten years ago for a birth, and ahead for a term.
    const yearsAhead = {
      birth: -10,
      "spouse-birth": -10,
      "retirement-date": 50,
      "guarantee-end": 50,
    };
    for (const role of dateRoles) {
      if (at[role] === undefined) continue;
      const latest = anniversary(today, yearsAhead[role as keyof typeof yearsAhead] ?? 10);
      const column = readDates(at[role], role.replace("-", " "), () => latest);
      this.days.set(role, daysOf(column));
      this.warnings.push(...column.warnings);
      const filled = column.values.filter((value) => !Number.isNaN(value));
      if (column.unit === "years" && filled.every(Number.isInteger)) {
        const message = `${sheet.name}: the whole years in "${header.fields[at[role]]}" were taken as 1 January. If they stand for any day of the year, add 0.5 to them.`;
        this.warnings.push({ code: "whole-years", message });
      }
    }
  }

  text(row: number, role: MemberRole): Field | undefined {
    const column = this.layout.at[role];
    const field = column === undefined ? undefined : this.body.rows[row].fields[column];
    return field === "" ? undefined : field;
  }

  number(row: number, role: MemberRole): number | undefined {
    const column = this.layout.at[role];
    if (column === undefined) return undefined;
    const line = this.body.rows[row];
    const value = this.readNumber(line, column, role);
    return applyScale(value, this.scales.get(role) ?? 1, line, column) ?? undefined;
  }

  /** An age at an event, or a time from entry, in years. */
  years(row: number, role: MemberRole): number | undefined {
    const value = this.number(row, role);
    return value && value / unitsInYear[this.options.ageUnit ?? "years"];
  }

  day(row: number, role: MemberRole): Day | undefined {
    const day = this.days.get(role)?.[row];
    return Number.isNaN(day) ? undefined : day;
  }
}
