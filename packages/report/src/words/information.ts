import { ageSpan, normalQuantile } from "@mort/core";
import type { Smr } from "@mort/graduation";
import type { Analysis } from "../analysis/analyse";
import { type Scope, uncomparedYears } from "../analysis/scope";
import { counted, exactPercent, extentText, fixed, listed, percent, rangeText } from "../format";

/** Fewer years cannot tell a trend from a run of good or bad years. */
const FEWEST_YEARS = 10;

function verdict({ size, yearCount }: Scope): string {
  if (size === "very small")
    return "That is very little information: at best it gives a rough level of mortality, and no trend.";
  if (yearCount < FEWEST_YEARS) {
    const level =
      size === "small"
        ? "a guide to the level of mortality"
        : "a good measure of the level of mortality";
    return `The data give ${level}, but ${counted(yearCount, "year")} cannot show a trend.`;
  }
  if (size === "large")
    return "This is a large population: chance plays little part in its overall level or its long-run trend.";
  return size === "medium"
    ? "This is a population of medium size: its level is well measured, but chance blurs the changes from one year to the next."
    : "This is a small population: chance can hide the real changes from year to year, so the data say more about the level of mortality than about its trend.";
}

/** The years behind a comparison with the reference. */
export function sharedYears(scope: Scope, { byYear }: Smr): string {
  const left = uncomparedYears(scope).filter((year) => byYear.some((one) => one.year === year));
  return `the years that the two share${left.length > 0 ? `, leaving out ${listed(left)}` : ""}`;
}

function againstReference({ classicalScope: scope, reference, settings }: Analysis): string[] {
  const smr = reference?.smr.result;
  if (!reference || !smr) return [];
  const range = `${exactPercent(settings.level)} range ${percent(smr.lower, 1)} to ${percent(smr.upper, 1)}`;
  const [side, isClear] = smr.smr < 1 ? ["lower", smr.upper < 1] : ["higher", smr.lower > 1];
  return [
    `The reference is ${reference.label}. In ${sharedYears(scope, smr)}, deaths here at ages ${rangeText(ageSpan(scope.data))} were ${percent(smr.smr, 1)} of those expected at its rates (${range}). ` +
      (isClear
        ? `So mortality has been ${side} than in the reference.`
        : "Chance could account for the difference."),
  ];
}

/** How much the data can tell. */
export function informationInWords(analysis: Analysis): string[] {
  const { scope, settings } = analysis;
  const { data, deaths, exposure, yearCount, skipYears } = scope;
  const yearly = deaths / yearCount;
  const without = skipYears.length > 0 ? `, leaving out ${listed(skipYears)}` : "";
  const rate =
    yearCount > 1
      ? ` There are about ${fixed(Number(yearly.toPrecision(2)), yearly < 10 ? 1 : 0)} deaths a year.`
      : "";
  const wobble = normalQuantile((1 + settings.level) / 2) / Math.sqrt(yearly);
  // The normal approximation to a year's count is poor below about 20 deaths.
  const chance =
    scope.size === "very small"
      ? ""
      : ` Chance alone moves a year's deaths by up to ${percent(wobble)} either way, ${exactPercent(settings.level)} of the time.`;
  return [
    `The analysis uses ${counted(deaths, "death")} in ${counted(exposure, "year")} of life, at ${extentText(data)}${without}.${rate}${chance} ${verdict(scope)}`,
    ...againstReference(analysis),
  ];
}
