import {
  type RatePaths,
  selectData,
  selectSurface,
  sequence,
  valueAt,
  type Warning,
  yearlyFall,
  yearSpan,
} from "@mort/core";
import { total, type UsableCell, usableCells } from "../choices/cells";
import type { Population } from "../kinds/kind";

/** How far the rates that a forecast starts from lie from those last observed, in one band of ages. */
export interface StartGap {
  readonly ages: readonly [first: number, last: number];
  readonly years: readonly [first: number, last: number];
  /** 0.05 means that the forecast starts 5% above the observed rates. */
  readonly gap: number;
  /** The standard error of the gap, from chance in the deaths. */
  readonly standardError: number;
}

const BAND_STARTS = [0, 15, 30, 50, 65, 75, 85];
/** Above this age the counts are too unreliable to judge a model by. */
const OLDEST = 94;
/** One year alone may be good or bad. */
const YEARS_POOLED = 3;
const PACE_YEARS = 10;
/** A miss of this size at every age moves an annuity at 65 by about 1.5%. */
const MATERIAL = 0.05;
const STANDARD_ERRORS = 3;
/** Misses below this age are reported apart, since few prices depend on them. */
const WORKING_AGE = 50;

/** The yearly fall at an age in the first years ahead or, if there are too few, in the latest fitted ones. */
function paceAt({ rates, history }: RatePaths, age: number): number {
  if (rates.years.length >= PACE_YEARS) return yearlyFall(rates, age, PACE_YEARS);
  const from = history.years[Math.max(history.years.length - 2 * PACE_YEARS, 0)];
  return yearlyFall(
    selectSurface(history, {
      ages: [age, age],
      years: [from, history.years[history.years.length - 1]],
    }),
    age,
  );
}

/** Makes a function for the first projected rate at an age, carried back to a year, over the fitted one there. */
function stepFrom(
  paths: RatePaths,
  age: number,
  lastObserved: number,
): (year: number) => number | null {
  const { rates, history } = paths;
  if (!rates.ages.includes(age)) return () => null;
  // Where a later reference carries the population on, its own data end before there is any step.
  if (rates.years[0] > lastObserved + 1) return () => 1;
  const [first, fall] = [valueAt(rates, age, rates.years[0]), paceAt(paths, age)];
  return (year) => {
    const fitted = history.years.includes(year) ? valueAt(history, age, year) : null;
    return first && fitted && (first * (1 - fall) ** (year - rates.years[0])) / fitted;
  };
}

/** The gap in each band of ages that has deaths, over the latest three years with weight. */
export function startGaps({ data, weights, rates }: Population, paths: RatePaths): StartGap[] {
  const used = data.years.filter((_, column) => weights.some((row) => row[column] > 0));
  const years = used.filter((year) => year > used[used.length - 1] - YEARS_POOLED);
  const period = yearSpan(selectData(data, { years: [years[0], years[years.length - 1]] }));
  const steps = data.ages.map((age) => stepFrom(paths, age, yearSpan(data)[1]));
  const expected = ({ age, year, row, column, exposure }: UsableCell): number => {
    const middle = year + Math.floor((data.yearWidths[column] - 1) / 2);
    return exposure * (valueAt(rates, age, year) ?? 0) * (steps[row](middle) ?? 0);
  };
  const cells = usableCells(data).filter((cell) => years.includes(cell.year) && expected(cell) > 0);
  return BAND_STARTS.flatMap((from, i): StartGap[] => {
    const band = cells.filter(({ age }) => age >= from && age < (BAND_STARTS[i + 1] ?? OLDEST + 1));
    const deaths = total(band, "deaths");
    if (deaths === 0) return [];
    const ratio = band.reduce((sum, cell) => sum + expected(cell), 0) / deaths;
    const top = band[band.length - 1];
    return [
      {
        ages: [band[0].age, top.age + data.ageWidths[top.row] - 1],
        years: period,
        gap: ratio - 1,
        standardError: ratio / Math.sqrt(deaths),
      },
    ];
  });
}

function missWarning(misses: readonly StartGap[], shockYears: readonly number[]): Warning[] {
  if (misses.length === 0) return [];
  const sizes = misses.map(
    ({ ages, gap }) =>
      `${Math.abs(100 * gap).toFixed(0)}% ${gap > 0 ? "above" : "below"} them at ages ${ages.join("-")}`,
  );
  const [{ years }] = misses;
  const hasShock = shockYears.some((year) => year >= years[0] && year <= years[1]);
  const meaning = hasShock
    ? "Those years hold a shock, which is taken to fade."
    : "Every later year carries that gap.";
  const message =
    `The projection does not start from the rates observed in ${[...new Set(years)].join("-")}: allowing for ` +
    `the trend, it is ${sizes.join(", ")}. ${meaning}`;
  return [
    {
      code: "start-misses-data",
      message,
      ages: misses.flatMap(({ ages }) => sequence(...ages)),
      years: sequence(...years),
    },
  ];
}

/** Warnings for the gaps that matter to a price and are beyond chance. */
export function startWarnings(gaps: readonly StartGap[], shockYears: readonly number[]): Warning[] {
  const misses = gaps.filter(
    ({ gap, standardError }) => Math.abs(gap) > Math.max(MATERIAL, STANDARD_ERRORS * standardError),
  );
  const isYoung = ({ ages }: StartGap): boolean => ages[0] < WORKING_AGE;
  return [
    ...missWarning(
      misses.filter((miss) => !isYoung(miss)),
      shockYears,
    ),
    ...missWarning(misses.filter(isYoung), shockYears),
  ];
}
