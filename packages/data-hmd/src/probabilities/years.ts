import { InputError } from "@mort/core";
import { flag, option } from "../messages";
import { tabPeriod } from "./find-table";
import type { FoundTable } from "./locate";
import type { ProbabilityOptions } from "./options";

/** A value with the age, period and year of birth that it is for. */
export interface Dated {
  readonly age: { readonly start: number };
  readonly period?: string;
  readonly born?: string;
}

function distinct(entries: readonly Dated[], key: "period" | "born"): string[] {
  return [...new Set(entries.flatMap((entry) => entry[key] ?? []))];
}

const listHeld = (held: readonly string[]): string =>
  held.length > 3 ? `${held[0]} to ${held.at(-1)}` : held.join(", ");

/** One year's entries, or one cohort's. A cohort's table, with a year for each age, is one table already. */
export function chooseYear<Entry extends Dated>(
  { sheet }: FoundTable,
  all: readonly Entry[],
  { years, cohort }: ProbabilityOptions,
): readonly Entry[] {
  const isOneTable = (entries: readonly Entry[]): boolean =>
    new Set(entries.map(({ age }) => age.start)).size === entries.length;
  const [cohorts, periods] = [distinct(all, "born"), distinct(all, "period")];
  if (
    cohorts.length > 0 &&
    (cohort !== undefined ||
      (periods.length === 0 && (years !== undefined || !isOneTable(all)) && cohorts.length > 1))
  ) {
    const own = all.filter(({ born }) => born === `${cohort}`);
    if (own.length > 0) return own;
    const message = `${sheet.name} is by year of birth: ${listHeld(cohorts)}. Choose one with ${option("cohort")}, as in ${flag("cohort", cohorts[0])}.`;
    throw new InputError(cohort === undefined ? "year-required" : "year-not-found", message);
  }
  if (years === undefined && (periods.length < 2 || isOneTable(all))) return all;
  const isAsked = (label: string | undefined): boolean =>
    years?.[0] === years?.[1]
      ? label?.split("-")[0] === `${years?.[0]}`
      : label === years?.join("-");
  if (periods.length === 0) {
    if (isAsked(tabPeriod(sheet))) return all;
    throw new InputError(
      "invalid-option",
      `${sheet.name} has no calendar years, so leave out --year and --years.`,
    );
  }
  const chosen = all.filter(({ period }) => isAsked(period));
  if (chosen.length > 0) return chosen;
  throw new InputError(
    years ? "year-not-found" : "year-required",
    `${sheet.name} holds q for ${periods.length > 1 ? `${periods.length} years: ` : ""}${listHeld(periods)}. Choose one with --year, as in ${flag("year", periods[periods.length - 1].split("-")[0])}.`,
  );
}
