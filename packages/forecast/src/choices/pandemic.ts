import {
  type MortalityData,
  mean,
  sequence,
  studentQuantile,
  variance,
  type Warning,
} from "@mort/core";
import { yearLevels } from "./levels";
import { unreportedYears } from "./unreported";

/** How far a year's mortality stood above the trend of the years before the pandemic. */
export interface PandemicYear {
  readonly year: number;
  /** 0.1 is 10% above the trend. */
  readonly excess: number;
  readonly standsOut: boolean;
}

/** @internal */
export const PANDEMIC_YEARS: readonly number[] = [2020, 2021, 2022];
const BASE_YEARS = 20;
const FEWEST_STEPS = 5;
const LEAST_EXCESS = 0.03;
/** The years that set the starting point. One alone may be light or heavy by chance. */
const ANCHOR_YEARS = 3;
/** The one-sided level of each test. */
const CHANCE = 0.025;

/** The log level of mortality in each year that was reported. */
function logLevels(data: MortalityData): Map<number, number> {
  const unreported = unreportedYears(data);
  const levels = yearLevels(data).filter(({ year, ratio }) => ratio && !unreported.includes(year));
  return new Map(levels.map(({ year, ratio }) => [year, Math.log(ratio ?? 1)]));
}

/**
 * Sets each of 2020-2022 against the trend of up to 20 years before, carried on from 2017-2019. A
 * year stands out if it is 3% or more above, and further above than the earlier years' own errors
 * of the same forecast allow. The first to stand out must also arrive as a jump, which tells a
 * pandemic from a trend that has wandered. Empty if too few single years come before.
 */
export function pandemicYears(data: MortalityData): PandemicYear[] {
  if (!data.years.includes(PANDEMIC_YEARS[0]) || data.yearWidths.some((width) => width > 1))
    return [];
  const logs = logLevels(data);
  const last = PANDEMIC_YEARS[0] - 1;
  const years = sequence(last - BASE_YEARS, last);
  const base = years.slice(years.findLastIndex((year) => !logs.has(year)) + 1);
  const at = (year: number): number => logs.get(year) ?? 0;
  const steps = base.slice(1).map((year) => at(year) - at(year - 1));
  if (steps.length < FEWEST_STEPS + ANCHOR_YEARS - 1) return [];
  const drift = mean(steps);
  const errorOf = (year: number, origin: number): number => {
    const anchors = sequence(origin - ANCHOR_YEARS + 1, origin);
    return at(year) - mean(anchors.map((anchor) => at(anchor) + drift * (year - anchor)));
  };
  // Any of the years could be the first, so they share the chance of a false alarm (Bonferroni).
  const largestStep =
    studentQuantile(1 - CHANCE / PANDEMIC_YEARS.length, steps.length - 1) *
    Math.sqrt(variance(steps) * (1 + 1 / steps.length));
  const isJump = (year: number): boolean =>
    !logs.has(year - 1) || at(year) - at(year - 1) - drift > largestStep;
  const found: PandemicYear[] = [];
  for (const year of PANDEMIC_YEARS.filter((one) => logs.has(one))) {
    const ahead = year - last;
    const errors = base.slice(ANCHOR_YEARS - 1, -ahead).map((from) => errorOf(from + ahead, from));
    const spread = Math.sqrt(Math.max(mean(errors.map((e) => e ** 2)), variance(steps) / 2));
    const error = errorOf(year, last);
    const excess = Math.expm1(error);
    const isHigh =
      excess >= LEAST_EXCESS && error > studentQuantile(1 - CHANCE, errors.length - 1) * spread;
    const hasBegun = found.some(({ standsOut }) => standsOut) || isJump(year);
    found.push({ year, excess, standsOut: isHigh && hasBegun });
  }
  return found;
}

/** A warning for the years that stand out and are used all the same. */
export function pandemicWarning(
  found: readonly PandemicYear[],
  used: readonly number[],
  skipped: readonly number[] = [],
): Warning[] {
  const kept = found.filter(
    ({ year, standsOut }) => standsOut && used.includes(year) && !skipped.includes(year),
  );
  if (kept.length === 0) return [];
  const years = [...new Set(kept.map(({ year }) => year))].sort();
  const sizes = years.map((year) => {
    const excess = Math.max(...kept.filter((one) => one.year === year).map((one) => one.excess));
    return `${(100 * excess).toFixed(0)}% in ${year}`;
  });
  const message =
    `Mortality stood above its trend from before the COVID-19 pandemic by ${sizes.join(", ")}. Taken as ` +
    "ordinary, such a year raises future death rates and lowers annuities. To leave it out, add " +
    `--skip-years ${[...new Set([...skipped, ...years])].sort()}.`;
  return [{ code: "pandemic-year", message, years }];
}
