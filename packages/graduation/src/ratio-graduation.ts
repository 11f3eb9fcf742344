import { deepFreeze, type MortalityData, type Surface, sum, type Warning } from "@mort/core";
import { type Experience, experienceByYear, requireDeaths, selectCells } from "./experience";
import { type Columns, commonParts, type Graduation, surfaceOf, warnOf } from "./graduation";
import { againstReference, type ReferenceYear, resolveReference } from "./reference";
import { checkLevel, type Smr, type SmrOptions, smrAgainst } from "./smr";

/** A graduation of the ratio to a reference, made one year at a time. */
export interface RatioGraduation extends Graduation {
  readonly referenceRates: Surface<"m">;
  readonly smr: Smr;
}

/** One year's smoothed values, and how far each follows its own observation, from 0 to 1. */
export interface Smoothed {
  readonly values: readonly number[];
  readonly leverage: readonly number[];
}

/** Smooths one year's ratios of deaths to expected deaths. Null if there are too few to smooth. */
export type RatioSmoother = (
  year: Experience & { readonly expected: readonly number[] },
  column: number,
) => Smoothed | null;

/** One year's graduated rates. With no deaths to smooth, the ratio is `fallback` at every age. */
export function graduateYear(
  experience: Experience,
  { rates, ownShare }: Omit<ReferenceYear, "pooledYears">,
  smooth: (year: Parameters<RatioSmoother>[0]) => Smoothed | null,
  fallback: number,
): { rates: (number | null)[]; effectiveDf: number } {
  const { deaths, expected } = againstReference(experience, rates);
  if (sum(deaths) === 0) {
    const isObserved = sum(expected) > 0;
    const flat = rates.map((rate) => (rate !== null && isObserved ? rate * fallback : null));
    return { rates: flat, effectiveDf: sum(ownShare) };
  }
  const exposure = experience.exposure.map((years, i) => (expected[i] > 0 ? years : 0));
  const smoothed = smooth({ deaths, exposure, expected });
  if (smoothed === null) return { rates: rates.map(() => null), effectiveDf: 0 };
  return {
    rates: rates.map((rate, i) => rate && rate * smoothed.values[i]),
    // A pooled history holds the year's own deaths, so the graduation follows them twice.
    effectiveDf: sum(smoothed.leverage.map((own, i) => own + (1 - own) * ownShare[i])),
  };
}

/** The share by which the deaths at the graduated rates may miss the actual deaths unremarked. */
const TOTAL_TOLERANCE = 0.02;

/** Neither ratio method is bound to give back the total of the deaths that it graduates. */
function totalWarnings(experience: readonly Experience[], columns: Columns): Warning[] {
  const years = experience.map((year, i) => againstReference(year, Array.from(columns[i])));
  const actual = sum(years.flatMap(({ deaths }) => deaths));
  const graduated = sum(years.flatMap(({ expected }) => expected));
  const gap = graduated / actual - 1;
  if (actual === 0 || Math.abs(gap) <= TOTAL_TOLERANCE) return [];
  const message =
    `The graduated rates give ${graduated.toFixed(1)} deaths where there were ` +
    `${Number(actual.toFixed(1))}, so they ${gap > 0 ? "overstate" : "understate"} mortality by ` +
    `${Math.abs(100 * gap).toFixed(1)}%. Use whittaker-henderson, which keeps the total.`;
  return [{ code: "total-deaths-differ", message }];
}

/** Multiplies the reference's rates by each year's smoothed ratios. */
export function graduateRatios<Method extends "partial-smr" | "whittaker-ratio">(
  method: Method,
  whole: MortalityData,
  options: SmrOptions,
  smooth: RatioSmoother,
): RatioGraduation & { method: Method } {
  const data = selectCells(whole, options);
  const experience = experienceByYear(data);
  requireDeaths(experience);
  const reference = resolveReference(whole, data, options);
  const smr = smrAgainst(data, reference, checkLevel(options));
  const referenceRates = reference.years.map(({ rates }) => rates);
  requireDeaths(experience.map((year, i) => againstReference(year, referenceRates[i])));
  const years = experience.map((year, column) =>
    graduateYear(year, reference.years[column], (counts) => smooth(counts, column), smr.smr),
  );
  const deathless = warnOf(
    "year-without-deaths",
    smr.byYear.filter((year) => year.smr === 0).map(({ year }) => ({ year })),
    (list) => `There are no deaths in ${list}, so the SMR of all the years together is used there.`,
  );
  const columns = years.map(({ rates }) => rates);
  return deepFreeze({
    ...commonParts(method, data, columns, [
      ...smr.warnings,
      ...deathless,
      ...totalWarnings(experience, columns),
    ]),
    interval: null,
    effectiveDf: sum(years.map(({ effectiveDf }) => effectiveDf)),
    referenceRates: surfaceOf(data, referenceRates),
    smr,
  });
}
