import {
  ageSpan,
  InputError,
  type MortalityData,
  type Range,
  selectData,
  sum,
  yearPosition,
  yearSpan,
} from "@mort/core";
import {
  checkPandemic,
  HISTORY,
  latestYears,
  outstandingYears,
  type PandemicYear,
  SMALL_BELOW,
  total,
  unreportedYears,
  usableCells,
  usualAges,
} from "@mort/forecast";
import { extentText, rangeText } from "../format";
import { type AnalysisOptions, USUAL_AGE } from "./options";

/** By deaths a year: 10,000 or more is large, 2,000 medium, and under 20 very small. */
export type PopulationSize = "large" | "medium" | "small" | "very small";

/** The cells that the analysis uses, and how much they hold. */
export interface Scope {
  /** The chosen ages and years. */
  readonly data: MortalityData;
  /** What was supplied, in words: "ages 0–110+ in 1841–2016". */
  readonly supplied: string;
  /** Which of these the caller set. */
  readonly given: Readonly<Record<"ages" | "years" | "skipYears" | "model" | "borrow", boolean>>;
  /** The years that have no weight in the data: those set aside, and those unreported. */
  readonly skipYears: readonly number[];
  /** The years left out of both populations: as asked, or else for the pandemic. */
  readonly setAside: readonly number[];
  /** The years with no deaths, or hardly any, where many were expected. They are always left out. */
  readonly unreported: Readonly<Record<"data" | "reference", readonly number[]>>;
  /** The check of 2020-2022 in the data, and in the reference. Empty where it could not be made. */
  readonly pandemic: Readonly<Record<"data" | "reference", readonly PandemicYear[]>>;
  /** The totals and the count of calendar years, without skipped years and unusable cells. */
  readonly deaths: number;
  readonly exposure: number;
  readonly yearCount: number;
  readonly size: PopulationSize;
}

/** The range from the first to the last value, if there are any. */
function ends(values: readonly number[]): Range | undefined {
  return values.length > 0 ? [values[0], values[values.length - 1]] : undefined;
}

function sizeOf(deathsAYear: number): PopulationSize {
  if (deathsAYear >= 10_000) return "large";
  if (deathsAYear >= SMALL_BELOW) return "medium";
  return deathsAYear >= 20 ? "small" : "very small";
}

/** A population in all its years at the ages in use, if it has any of them. */
function atAgesOf(
  whole: MortalityData | undefined,
  used: MortalityData,
): MortalityData | undefined {
  const [youngest, oldest] = ageSpan(used);
  const ages = whole && ends(whole.ages.filter((age) => age >= youngest && age <= oldest));
  return ages && selectData(whole, { ages });
}

/** The reference's unreported years, among its latest 50 and any that the data have. */
function checkReference(reference: MortalityData | undefined, used: MortalityData): number[] {
  const aged = atAgesOf(reference, used);
  if (!aged) return [];
  const [first] = latestYears(aged, HISTORY) ?? aged.years;
  return unreportedYears(aged).filter((year) => year >= Math.min(first, used.years[0]));
}

/** The years that no comparison with the reference may use. */
export function uncomparedYears({ data, skipYears, unreported }: Scope): number[] {
  const left = [...skipYears, ...unreported.reference];
  return data.years.filter((year, i) =>
    left.some((one) => one >= year && one < year + data.yearWidths[i]),
  );
}

export function chooseScope(whole: MortalityData, options: AnalysisOptions): Scope {
  const { ages, years, model, borrow, age = USUAL_AGE } = options;
  const within = selectData(whole, { ages, years });
  const aged = selectData(within, { ages: ages ?? usualAges(within, age) });
  const data = selectData(aged, { years: years ?? latestYears(aged, HISTORY) });
  for (const year of options.skipYears ?? []) yearPosition(data, year);
  const pandemic = {
    data: checkPandemic(whole, data),
    reference: options.reference ? checkPandemic(options.reference, data) : [],
  };
  const unreported = {
    data: unreportedYears(data),
    reference: checkReference(options.reference, data),
  };
  const setAside = options.skipYears
    ? data.years.filter((year) => options.skipYears?.includes(year))
    : outstandingYears(data, [...pandemic.data, ...pandemic.reference]);
  const skipYears = data.years.filter((year) => [...setAside, ...unreported.data].includes(year));
  const cells = usableCells(data, skipYears);
  const deaths = total(cells, "deaths");
  if (deaths === 0) {
    throw new InputError(
      "no-deaths",
      `There are no deaths to analyse at ${extentText(data)}. Check the data, or choose other ages or years.`,
    );
  }
  const yearCount = sum(
    [...new Set(cells.map(({ column }) => column))].map((i) => data.yearWidths[i]),
  );
  return {
    data,
    supplied: extentText(whole),
    given: {
      ages: ages !== undefined,
      years: years !== undefined,
      skipYears: options.skipYears !== undefined,
      model: model !== undefined,
      borrow: borrow !== undefined,
    },
    skipYears,
    setAside,
    unreported,
    pandemic,
    deaths,
    exposure: total(cells, "exposure"),
    yearCount,
    size: sizeOf(deaths / yearCount),
  };
}

/** The age to value. One that was asked for must be within the data. */
export function chooseAge({ data }: Scope, asked: number | undefined): number {
  const [youngest, oldest] = ageSpan(data);
  if (asked === undefined) return Math.max(USUAL_AGE, youngest);
  if (asked >= youngest && asked <= oldest) return asked;
  throw new InputError(
    "age-out-of-range",
    `Asked for age ${asked}, but the ages analysed are ${rangeText([youngest, oldest])}.`,
  );
}

/** The latest years that have weight: as few as hold enough deaths, and ten at most. */
export function recentData({ data, skipYears }: Scope, enough: number): MortalityData {
  const cells = usableCells(data, skipYears);
  const years = data.years.filter((year) => cells.some((cell) => cell.year === year));
  const last = years[years.length - 1];
  const [, end] = yearSpan(selectData(data, { years: [last, last] }));
  const recent = years.filter((year) => year > end - 10 || year === last);
  const since = (first: number): number =>
    total(
      cells.filter(({ year }) => year >= first),
      "deaths",
    );
  const first = recent.findLast((year) => since(year) >= enough) ?? recent[0];
  return selectData(data, { years: [first, last] });
}
