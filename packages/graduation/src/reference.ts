import {
  InputError,
  type MortalityData,
  type Range,
  type RateSurface,
  type Selection,
  selectData,
  sum,
  type Warning,
} from "@mort/core";
import { type Experience, experienceByYear, isData } from "./experience";
import { warnOf } from "./graduation";
import { type HistoryOptions, historyWarnings, poolHistory } from "./history";
import { matchCounts, matchRates, openGroupWarnings } from "./other-population";

/** A larger population, or a standard table, to compare with. */
export interface OtherPopulationOptions {
  /** Deaths and exposures, which are added up into the data's groups, or a surface of rates. */
  readonly reference?: MortalityData | RateSurface;
  /** Use this one year of the reference throughout. By default each year meets its own. */
  readonly referenceYear?: number;
}

/** The cells to use and their reference: another population, or by default their own history. */
export interface ReferenceOptions extends Selection, OtherPopulationOptions, HistoryOptions {}

export const referenceOptionNames = [
  "ages",
  "years",
  "reference",
  "referenceYear",
  "history",
  "historyExposure",
] as const;

/** One year's reference. */
export interface ReferenceYear {
  /** Null at an age where the reference has no exposure. */
  readonly rates: readonly (number | null)[];
  /** The year's own share of the reference's exposure at each age: 0 for another population. */
  readonly ownShare: readonly number[];
  readonly pooledYears: Range | null;
}

export interface Reference {
  readonly years: readonly ReferenceYear[];
  readonly warnings: readonly Warning[];
}

/**
 * Deaths over exposure. A rate of 0 would force the graduated rate to 0, so an age with no deaths
 * gets half a death, or the higher rate of the nearest ages with deaths if that is less.
 */
export function referenceRates({ deaths, exposure }: Experience): (number | null)[] {
  return deaths.map((count, i) => {
    if (exposure[i] === 0) return null;
    if (count > 0) return count / exposure[i];
    const nearest = [
      deaths.findLastIndex((other, j) => j < i && other > 0),
      deaths.findIndex((other, j) => j > i && other > 0),
    ].filter((j) => j >= 0);
    if (nearest.length === 0) return null;
    return Math.min(0.5 / exposure[i], Math.max(...nearest.map((j) => deaths[j] / exposure[j])));
  });
}

function emptyAgeWarnings(counts: readonly Experience[], ages: readonly number[]): Warning[] {
  return warnOf(
    "reference-without-deaths",
    ages
      .filter((_, i) => counts.some(({ deaths, exposure }) => exposure[i] > 0 && !deaths[i]))
      .map((age) => ({ age })),
    (list) =>
      `The reference has no deaths at age ${list}, so its rate there is taken from half a death ` +
      "at most. Use a larger reference, or wider age groups.",
  );
}

function ownHistory(whole: MortalityData, data: MortalityData, options: HistoryOptions): Reference {
  const last = <Value>(values: readonly Value[]): Value => values[values.length - 1];
  const past = selectData(whole, {
    ages: [data.ages[0], last(data.ages)],
    years: [whole.years[0], last(data.years)],
  });
  const from = past.years.length - data.years.length;
  const experience = experienceByYear(past);
  const pools = poolHistory(experience, past.yearWidths, from, options);
  return {
    years: pools.map((pool, column) => ({
      rates: referenceRates(pool),
      ownShare: experience[from + column].exposure.map((own, i) => own && own / pool.exposure[i]),
      pooledYears: [past.years[pool.first], past.years[pool.last] + past.yearWidths[pool.last] - 1],
    })),
    warnings: [
      ...historyWarnings(pools, data.years, options),
      ...emptyAgeWarnings(pools, data.ages),
    ],
  };
}

function otherPopulation(
  data: MortalityData,
  reference: MortalityData | RateSurface,
  referenceYear: number | undefined,
): Reference {
  const ownShare = data.ages.map(() => 0);
  const asYear = (rates: (number | null)[]): ReferenceYear => ({
    rates,
    ownShare,
    pooledYears: null,
  });
  if (!isData(reference)) {
    if (reference?.measure !== "m" && reference?.measure !== "q") {
      const message = "The reference must be mortality data, or a surface of m or q.";
      throw new InputError("invalid-reference", message);
    }
    const years = matchRates(data, reference, referenceYear).map(asYear);
    return { years, warnings: openGroupWarnings(data, reference) };
  }
  const { counts, warnings } = matchCounts(data, reference, referenceYear);
  const passedOn = warnings.map(({ code, message, ...places }) => ({
    ...places,
    code: code.startsWith("reference-") ? code : `reference-${code}`,
    message: `In the reference: ${message}`,
  }));
  if (data.sex && reference.sex && data.sex !== reference.sex) {
    const message = `The data are ${data.sex} and the reference is ${reference.sex}.`;
    passedOn.push({ code: "reference-of-other-sex", message });
  }
  return {
    years: counts.map((year) => asYear(referenceRates(year))),
    warnings: [
      ...passedOn,
      ...openGroupWarnings(data, reference),
      ...emptyAgeWarnings(counts, data.ages),
    ],
  };
}

/** The reference for `data`, which are a part of `whole`. History never looks past their last year. */
export function resolveReference(
  whole: MortalityData,
  data: MortalityData,
  options: ReferenceOptions,
): Reference {
  const { reference, referenceYear } = options;
  const given = (["reference", "history", "historyExposure"] as const).filter(
    (name) => options[name] !== undefined,
  );
  if (given.length > 1) {
    throw new InputError("conflicting-options", `Give only one of ${given.join(" and ")}.`);
  }
  if (reference !== undefined) return otherPopulation(data, reference, referenceYear);
  if (referenceYear === undefined) return ownHistory(whole, data, options);
  throw new InputError("conflicting-options", "A reference year needs a reference.");
}

/** A year's deaths, and the deaths expected at the reference's rates, where it has a rate. */
export function againstReference(
  { deaths, exposure }: Experience,
  rates: ReferenceYear["rates"],
): { deaths: number[]; expected: number[] } {
  return {
    deaths: deaths.map((count, i) => (rates[i] === null ? 0 : count)),
    expected: exposure.map((years, i) => years * (rates[i] ?? 0)),
  };
}

/** Warns of observed cells that the reference cannot match, and refuses if that is all of them. */
export function coverageWarnings(
  data: MortalityData,
  years: readonly Experience[],
  reference: Reference,
): Warning[] {
  const expected = years.map(
    (year, i) => againstReference(year, reference.years[i].rates).expected,
  );
  if (sum(expected.flat()) === 0) {
    throw new InputError(
      "no-expected-deaths",
      "No cell has both exposure in the data and a death rate in the reference. Choose more " +
        "ages or years, or another reference.",
    );
  }
  const unmatched = years.flatMap(({ exposure }, column) =>
    data.ages
      .filter((_, row) => exposure[row] > 0 && expected[column][row] === 0)
      .map((age) => ({ age, year: data.years[column] })),
  );
  return warnOf(
    "reference-without-rate",
    unmatched,
    (list) => `The reference has no rate at ${list}, so the deaths there are left out.`,
  );
}
