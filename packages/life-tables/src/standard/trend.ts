import {
  checkOptions,
  deepFreeze,
  InputError,
  qFromM,
  type RatePaths,
  type RateSurface,
  sequence,
} from "@mort/core";
import { closedAges, closingAge, closureHardlyMatters } from "../closure";
import { type ModelledRates, sortSource } from "../source";
import { columnOf, lastAgeOf, lastYearOf, rowOf } from "../timeline";
import { endOfImprovement, type ImprovementScale } from "./scale";

/** The course of log q through fitted and projected years. */
interface Trend {
  readonly first: number;
  readonly last: number;
  /** The oldest age with a trend of its own. */
  readonly oldest: number;
  /** The row of the rates whose trend an age takes. */
  rowAt(age: number): number;
  /** The share of that trend that it takes: all, and then less up to none at 115. */
  weightAt(age: number): number;
  /** log q in that row. After the last year, its last change carries on. */
  logAt(age: number, year: number): number;
}

/** Fills gaps, such as skipped years and clipped cohorts: linearly inside, and level at the ends. */
function fillGaps(values: readonly (number | null)[]): number[] {
  return values.map((value, i) => {
    if (value !== null) return value;
    const before = values.findLastIndex((other, j) => j < i && other !== null);
    const after = values.findIndex((other, j) => j > i && other !== null);
    if (before < 0 || after < 0) return Number(values[Math.max(before, after)]);
    const share = (i - before) / (after - before);
    return (1 - share) * Number(values[before]) + share * Number(values[after]);
  });
}

/** Past 100, or past an age with no rates, a model's trends rest on very few deaths. */
function oldestTrend(rates: RateSurface, isProjected: boolean): number {
  const lacksRates = (row: RateSurface["values"][number]): boolean =>
    isProjected ? !row.every(Boolean) : !row.some(Boolean);
  const gap = rates.values.findIndex(lacksRates);
  if (gap === 0) {
    throw new InputError(
      "missing-rate",
      `There is no rate at age ${rates.ages[0]}, and so no improvement.`,
    );
  }
  const last = rates.ages.length > 1 ? lastAgeOf(closedAges(rates)) : rates.ages[0];
  return Math.min(last, closureHardlyMatters, gap < 0 ? Infinity : rates.ages[gap] - 1);
}

export function trendOf(rates: RateSurface, history?: RateSurface): Trend {
  const [first, last] = [(history ?? rates).years[0], lastYearOf(rates)];
  if (
    first === last ||
    [...rates.yearWidths, ...(history?.yearWidths ?? [])].some((width) => width > 1)
  ) {
    throw new InputError(
      "too-few-years",
      "Yearly improvement needs rates for two or more single years.",
    );
  }
  const oldest = oldestTrend(rates, history !== undefined);
  const logs = rates.ages.map((age) =>
    fillGaps(
      sequence(first, last).map((year) => {
        const surface = history && year < rates.years[0] ? history : rates;
        const rate = surface.values[rowOf(surface, age)]?.[columnOf(surface, year)];
        return rate ? Math.log(surface.measure === "m" ? qFromM(rate) : rate) : null;
      }),
    ),
  );
  const rowAt = (age: number): number =>
    rowOf(rates, Math.max(Math.min(age, oldest), rates.ages[0]));
  return {
    first,
    last,
    oldest,
    rowAt,
    weightAt: (age) =>
      Math.min(Math.max((endOfImprovement - age) / (endOfImprovement - oldest), 0), 1),
    logAt(age, year) {
      const [row, end] = [logs[rowAt(age)], last - first];
      return year <= last
        ? row[year - first]
        : row[end] + (year - last) * (row[end] - row[end - 1]);
    },
  };
}

/**
 * The improvement in smoothed, fitted or projected rates, f(x, y) = 1 - q(x, y) / q(x, y - 1), as a
 * scale to age 120. Above the rates' oldest age, or 100, it fades to none at 115.
 */
export function scaleFromRates(
  source: RateSurface | ModelledRates | RatePaths,
  options: { readonly name?: string } = {},
): ImprovementScale {
  checkOptions("scaleFromRates", options, ["name"]);
  const sorted = sortSource(source);
  if (sorted.type !== "model") {
    throw new InputError(
      "invalid-source",
      "A scale is made from smoothed, fitted or projected rates by age and year.",
    );
  }
  const { rates, history, paths } = sorted.model;
  const { first, last, oldest, weightAt, logAt } = trendOf(rates, paths?.trendHistory ?? history);
  const fall = (age: number, year: number): number =>
    1 - Math.exp(weightAt(age) * (logAt(age, year) - logAt(age, year - 1)));
  return deepFreeze({
    kind: "improvement-scale",
    name: `${options.name ?? "Improvement"}, fading from age ${oldest} to none at ${endOfImprovement}`,
    ...(sorted.sex && { sex: sorted.sex }),
    firstAge: rates.ages[0],
    firstYear: first + 1,
    rates: sequence(rates.ages[0], Math.max(closingAge, oldest)).map((age) =>
      sequence(first + 1, last).map((year) => fall(age, year)),
    ),
    warnings: sorted.warnings,
  });
}
