import { InputError } from "@mort/core";
import {
  type MemberColumnNames,
  type MemberOptions,
  memberRoles,
  type ParsedMembers,
} from "@mort/data-hmd";
import { readMembers } from "@mort/data-hmd/node";
import { type Command, InvalidArgumentError } from "commander";
import type { DataFlags } from "./data";
import { parseNumber, parseRate } from "./parse";
import { formatOf } from "./tables";

export interface MemberFlags extends Pick<MemberOptions, "dateOrder" | "deathStatus"> {
  readonly members: string;
  readonly membersSheet?: string;
  readonly membersColumns?: MemberColumnNames;
  readonly date?: string;
  readonly retirementAge?: number;
  readonly spouseShare?: number;
  readonly proportionMarried?: number;
  readonly spouseAgeGap?: number;
}

function parseColumns(text: string): MemberColumnNames {
  const pairs = text.split(",").map((pair) => {
    const [, role, name] = /^\s*([a-z-]+)\s*=\s*(\S.*?)\s*$/.exec(pair) ?? [];
    if (memberRoles.some((known) => known === role)) return [role, name];
    throw new InvalidArgumentError(
      `Expected ROLE=NAME, with a role from ${memberRoles.join(", ")}.`,
    );
  });
  return Object.fromEntries(pairs);
}

/** Adds the flags that say who the members are, and leaves the help in their group. */
export function addMemberFlags(command: Command): void {
  command
    .optionsGroup("Pensions:")
    .requiredOption(
      "--members <file>",
      "a table with columns sex, pension, and age or birth; or member records with deaths and exits",
    )
    .option("--members-sheet <name>", "the sheet of a workbook that holds them")
    .option(
      "--members-columns <names>",
      "the names of its columns, if unusual, such as birth=DTNAIS,spouse-share=REV",
      parseColumns,
    )
    .option(
      "--date <date>",
      "the date of valuation, such as 2027-01-01 (default: the start of --year)",
    )
    .option(
      "--retirement-age <age>",
      "when pensions start, for members without their own (default: now)",
      parseNumber,
    )
    .option(
      "--spouse-share <share>",
      "of the pension that goes on to a spouse, for members without their own (default: 0)",
      parseRate,
    )
    .option(
      "--proportion-married <share>",
      "the chance of a spouse, for members without one given (default: 1)",
      parseRate,
    )
    .option(
      "--spouse-age-gap <years>",
      "by which a man is older than his wife, where none is given (default: 3)",
      parseNumber,
    );
}

/** The members, with the further columns that they are rated by. */
export function loadMembers(
  flags: MemberFlags & DataFlags,
  date: string | undefined,
  factors?: readonly string[],
): Promise<ParsedMembers> {
  const { membersSheet: sheet, membersColumns: columns, sex, dateOrder, deathStatus } = flags;
  const options = {
    ...formatOf(flags),
    sheet,
    columns,
    sex,
    dateOrder,
    deathStatus,
    date,
    factors,
  };
  return readMembers(flags.members, options);
}

/** Adds the flags that would mend it to an error about a member. */
export function withMemberAdvice(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const advice = new Map([
    ["missing-date", "Give one with --date, such as --date 2027-01-01."],
    [
      "age-out-of-range",
      "Correct the age, or use rates that cover it: widen --ages, borrow from a --reference that " +
        "has those ages, or give a table for --before-retirement.",
    ],
  ]).get(error.code);
  throw advice ? new InputError(error.code, `${error.message} ${advice}`, { cause: error }) : error;
}
