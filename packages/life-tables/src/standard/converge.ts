import {
  checkInteger,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  limits,
  sequence,
} from "@mort/core";
import { percent } from "../assumption";
import { closingAge } from "../closure";
import {
  checkScale,
  type ImprovementScale,
  improvementAt,
  lastAgeOfScale,
  lastYearOfScale,
} from "./scale";

/** One rate for all ages, or rates at some ages: linear between them, and level outside. */
export type LongTermRate = number | readonly { readonly age: number; readonly rate: number }[];

export interface Convergence {
  /** The last year that keeps its own improvement. By default the scale's last. */
  readonly from?: number;
  readonly longTermRate: LongTermRate;
}

/** The years that convergence takes along ages and along cohorts, as in scale MP-2021. */
const ageYears = 10;
const cohortYears = 20;

/** A yearly rate outside these is far more likely to be a percentage typed without its sign. */
export const plausibleRate = { min: -0.1, max: 0.1 };

/** The share of a difference that is left: a cubic from 1 to 0, level at both ends. */
function remaining(elapsed: number, years: number): number {
  const u = Math.min(Math.max(elapsed / years, 0), 1);
  return 1 - 3 * u ** 2 + 2 * u ** 3;
}

function readLongTermRate(given: LongTermRate): (age: number) => number {
  const points = Array.isArray(given) && given.length > 0 ? given : [{ age: 0, rate: given }];
  points.forEach((point, i) => {
    checkNumber("The long-term rate (0.015 is 1.5%)", point?.rate, plausibleRate);
    const bounds = i === 0 ? { min: 0 } : { above: points[i - 1].age };
    checkNumber("Each age of the long-term rate", point.age, { ...bounds, max: limits.age });
  });
  return (age) => {
    const next = points.findIndex((point) => point.age > age);
    if (next <= 0) return points[next === 0 ? 0 : points.length - 1].rate;
    const [low, high] = [points[next - 1], points[next]];
    return low.rate + ((high.rate - low.rate) * (age - low.age)) / (high.age - low.age);
  };
}

function describeLongTermRate(given: LongTermRate): string {
  if (typeof given === "number") return percent(given);
  return given.map(({ age, rate }) => `${percent(rate)} at ${age}`).join(", ");
}

/**
 * A scale that keeps its rates to the year T and then converges to a long-term rate L, at ages up to
 * 120. With t = y - T and h(u) = 1 - 3u² + 2u³, the improvement is the mean of
 * L(x) + (f(x, T) - L(x)) h(t/10), along ages, and
 * L(x - t + 20) + (f(x - t, T) - L(x - t + 20)) h(t/20), along cohorts.
 *
 * @example
 * convergeScale(scale, { from: 2017, longTermRate: 0.015 });
 */
export function convergeScale(scale: ImprovementScale, options: Convergence): ImprovementScale {
  checkOptions("convergeScale", options, ["from", "longTermRate"]);
  const lastYear = lastYearOfScale(checkScale(scale));
  if ((options.from ?? lastYear) === null) {
    const message = `${scale.name} is by age alone. Give the year to converge from (--converge-from).`;
    throw new InputError("year-required", message);
  }
  const from = checkInteger("The year to converge from", options.from ?? lastYear, {
    min: scale.firstYear ?? 1,
    max: lastYear ?? undefined,
  });
  const longTerm = readLongTermRate(options.longTermRate);
  const rateAt = (age: number, year: number): number => {
    const elapsed = year - from;
    if (elapsed <= 0) return improvementAt(scale, age, year);
    const towards = (startAge: number, target: number, years: number): number =>
      target + (improvementAt(scale, startAge, from) - target) * remaining(elapsed, years);
    const alongAge = towards(age, longTerm(age), ageYears);
    const alongCohort = towards(age - elapsed, longTerm(age - elapsed + cohortYears), cohortYears);
    return (alongAge + alongCohort) / 2;
  };
  // A scale by age alone holds in every past year, which any base year in use will lie within.
  const years = sequence(scale.firstYear ?? Math.min(from, 1951), from + cohortYears);
  const ages = sequence(scale.firstAge, Math.max(lastAgeOfScale(scale), closingAge));
  return deepFreeze({
    ...scale,
    name: `${scale.name}, converging from ${from} to ${describeLongTermRate(options.longTermRate)}`,
    firstYear: years[0],
    convergesFrom: from,
    rates: ages.map((age) => years.map((year) => rateAt(age, year))),
  });
}

/** Convergence is linear in L, so a change in L adds a share of itself that needs no other rate. */
export function shiftScale(
  scale: ImprovementScale,
  change: number,
  latest = Infinity,
): ImprovementScale {
  const name = `${scale.name}, with its long-term rate ${change < 0 ? "less" : "plus"} ${percent(Math.abs(change))}`;
  const [firstYear, lastYear] = [scale.firstYear, lastYearOfScale(scale)];
  if (firstYear === null || lastYear === null) {
    return { ...scale, name, rates: scale.rates.map(([rate]) => [rate + change]) };
  }
  const from = Math.min(lastYear - cohortYears, latest);
  const share = (year: number): number =>
    1 - (remaining(year - from, ageYears) + remaining(year - from, cohortYears)) / 2;
  const rates = scale.rates.map((row) =>
    row.map((rate, i) => rate + change * share(firstYear + i)),
  );
  return { ...scale, name, rates };
}
