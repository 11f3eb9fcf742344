import {
  ageSpan,
  type Grid,
  InputError,
  type MortalityData,
  selectData,
  sum,
  yearSpan,
} from "@mort/core";
import {
  checkPandemic,
  type ForecastPlan,
  HISTORY,
  latestYears,
  outstandingYears,
  type PandemicYear,
  SMALL_BELOW,
  skippedYears,
  total,
  USUAL_AGE,
  unreportedYears,
  usableCells,
  usualAges,
} from "@mort/forecast";
import { extentText, rangeText } from "../format";
import type { Question } from "./future";
import type { AnalysisOptions } from "./options";
import { attempt } from "./step";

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

function sizeOf(deathsAYear: number): PopulationSize {
  if (deathsAYear >= 10_000) return "large";
  if (deathsAYear >= SMALL_BELOW) return "medium";
  return deathsAYear >= 20 ? "small" : "very small";
}

/** The years that no comparison with the reference may use. */
export function uncomparedYears({ data, skipYears, unreported }: Scope): number[] {
  const left = [...skipYears, ...unreported.reference];
  return data.years.filter((year, i) =>
    left.some((one) => one >= year && one < year + data.yearWidths[i]),
  );
}

type Choice = Pick<Scope, "data" | "supplied" | "given" | "setAside" | "unreported" | "pandemic">;

function withTotals(choice: Choice): Scope {
  const { data, setAside, unreported } = choice;
  const skipYears = data.years.filter((year) => [...setAside, ...unreported.data].includes(year));
  const cells = usableCells(data, skipYears);
  const deaths = total(cells, "deaths");
  if (deaths === 0) {
    throw new InputError(
      "no-deaths",
      `There are no deaths to analyse at ${extentText(data)}. Check the data, or choose other ages or years.`,
    );
  }
  const columns = new Set(cells.map(({ column }) => column));
  const yearCount = sum([...columns].map((column) => data.yearWidths[column]));
  const exposure = total(cells, "exposure");
  return { ...choice, skipYears, deaths, exposure, yearCount, size: sizeOf(deaths / yearCount) };
}

/** The cells that a plan was fitted to, as they were given. Without a plan, the latest 50 years. */
function cellsUsed(
  { whole, request: { ages, years } }: Question,
  plan?: ForecastPlan,
): MortalityData {
  if (plan)
    return selectData(whole, { ages: ageSpan(plan.fit.data), years: yearSpan(plan.fit.data) });
  return selectData(whole, { ages, years: years ?? latestYears(whole, HISTORY) });
}

/** The years that a plan leaves out on purpose. */
function yearsSetAside({ saved, request }: Question, plan?: ForecastPlan): readonly number[] {
  if (saved) return skippedYears(saved.fit);
  if (typeof request.skipYears === "object") return request.skipYears;
  return plan?.warnings.find(({ code }) => code === "pandemic-years-skipped")?.years ?? [];
}

/** What the forecast chose, read back from its plan. */
export function scopeOf(asked: Question, options: AnalysisOptions, plan?: ForecastPlan): Scope {
  const { whole, reference } = asked;
  const data = cellsUsed(asked, plan);
  const [first] = (reference && latestYears(reference, HISTORY)) ?? data.years;
  const isGiven = (name: keyof Scope["given"]): boolean => options[name] !== undefined;
  return withTotals({
    data,
    supplied: extentText(whole),
    given: {
      ages: isGiven("ages"),
      years: isGiven("years"),
      skipYears: isGiven("skipYears"),
      model: isGiven("model"),
      borrow: isGiven("borrow"),
    },
    setAside: yearsSetAside(asked, plan),
    unreported: {
      data: unreportedYears(data),
      reference: (reference ? unreportedYears(reference) : []).filter(
        (year) => year >= Math.min(first, data.years[0]),
      ),
    },
    pandemic: {
      data: checkPandemic(whole, data),
      reference: reference ? checkPandemic(reference, data) : [],
    },
  });
}

/** The part of a scope that suits the classical models and tests: pensioners' ages, and no pandemic. */
export function classicalScope(scope: Scope, age: number): Scope {
  const { data, given, pandemic, setAside } = scope;
  const outstanding = outstandingYears(data, [...pandemic.data, ...pandemic.reference]);
  const choice = {
    ...scope,
    setAside: given.skipYears ? setAside : [...new Set([...setAside, ...outstanding])].sort(),
  };
  const usual = selectData(data, { ages: given.ages ? undefined : usualAges(data, age) });
  return attempt(() => withTotals({ ...choice, data: usual })).result ?? withTotals(choice);
}

/** The age to value, as `forecastFigures` chooses it. One that was asked for must be within the rates. */
export function chooseAge(rates: Grid, asked: number | undefined): number {
  const [youngest, oldest] = ageSpan(rates);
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
