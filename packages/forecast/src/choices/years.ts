import {
  InputError,
  listSome,
  type MortalityData,
  type Range,
  selectData,
  type Warning,
  yearSpan,
} from "@mort/core";
import { ends, observed, total, usableCells } from "./cells";
import { type PandemicYear, pandemicWarning, pandemicYears } from "./pandemic";
import { unreportedYears } from "./unreported";

/** Long enough to measure a trend, and short enough to leave out the wars. @internal */
export const HISTORY = 50;

/** The latest `count` calendar years that have data, in whole groups. @internal */
export function latestYears(data: MortalityData, count: number): Range | undefined {
  const years = observed(data, "year");
  const last = years[years.length - 1];
  const end = last + data.yearWidths[data.years.indexOf(last)];
  return ends(years.filter((year) => year >= end - count || year === last));
}

/** How a history that is too long is cut. */
export interface HistoryRule {
  /** Data of more years than this are cut. */
  readonly longest: number;
  /** The years kept. */
  readonly kept: number;
  /** A year that must be kept, with all after it. */
  readonly firstYear?: number;
}

/** The data from which a trend is taken, and a word on any that were left out. */
export function recentHistory(
  data: MortalityData,
  { longest, kept, firstYear = Infinity }: HistoryRule,
): { data: MortalityData; warnings: Warning[] } {
  const [first, last] = yearSpan(data);
  const [latest] = (last - first + 1 > longest && latestYears(data, kept)) || [first];
  const from = data.years.findLast((year) => year <= Math.min(latest, firstYear)) ?? first;
  if (from === first) return { data, warnings: [] };
  const message =
    `The data run from ${first}, but only the latest ${last - from + 1} years, ${from}-${last}, are ` +
    "used, since an older trend says little about the next. --years chooses others.";
  return {
    data: selectData(data, { years: [from, last] }),
    warnings: [{ code: "latest-years-used", message }],
  };
}

/** The check of 2020-2022 at the ages in use. It needs earlier years, even if those are not used. @internal */
export function checkPandemic(whole: MortalityData, used: MortalityData): PandemicYear[] {
  const [youngest, oldest] = [used.ages[0], used.ages[used.ages.length - 1]];
  const ages = ends(whole.ages.filter((age) => age >= youngest && age <= oldest));
  if (!ages) return [];
  const recent = selectData(whole, { ages, years: latestYears(whole, HISTORY) });
  return pandemicYears(recent).filter(({ year }) => used.years.includes(year));
}

/**
 * A warning if the data hold a pandemic year that is not skipped. `forecast` makes this check
 * itself: this is for fits and tests made without it.
 */
export function pandemicWarnings(
  data: MortalityData,
  { skipYears }: { readonly skipYears?: readonly number[] } = {},
): Warning[] {
  return pandemicWarning(checkPandemic(data, data), data.years, skipYears);
}

/** The years of one population that get no weight. */
export interface Skipped {
  readonly years: number[];
  readonly warnings: Warning[];
}

/** The years asked for that the data have, and any whose deaths went unreported. */
export function yearsToSkip(data: MortalityData, asked: readonly number[], who: string): Skipped {
  const unreported = unreportedYears(data).filter((year) => !asked.includes(year));
  const message =
    `In ${listSome(unreported)} ${who} no deaths, or hardly any, where many were expected. ` +
    "That is taken as a gap in the records, and left out.";
  return {
    years: data.years.filter((year) => asked.includes(year) || unreported.includes(year)),
    warnings:
      unreported.length > 0 ? [{ code: "unreported-years", message, years: unreported }] : [],
  };
}

/** The pandemic years to leave out: those that stand out, unless no deaths would be left. @internal */
export function outstandingYears(data: MortalityData, found: readonly PandemicYear[]): number[] {
  const years = [
    ...new Set(found.filter(({ standsOut }) => standsOut).map(({ year }) => year)),
  ].sort();
  return total(usableCells(data, [...years, ...unreportedYears(data)]), "deaths") > 0 ? years : [];
}

/** Refuses a year to skip that no population has, since it is probably a slip. */
export function requireYears(
  years: readonly number[],
  populations: readonly MortalityData[],
): void {
  const stray = years.find((year) => !populations.some((data) => data.years.includes(year)));
  if (stray === undefined) return;
  const spans = populations.map((data) => yearSpan(data).join("-")).join(", and in the reference ");
  throw new InputError(
    "year-out-of-range",
    `Cannot skip ${stray}: the years available are ${spans}.`,
  );
}
