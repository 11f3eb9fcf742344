import {
  createGrid,
  createSurface,
  type Grid,
  InputError,
  type Surface,
  selectSurface,
  yearlyFall,
} from "@mort/core";
import { type Forecast, forecast } from "@mort/forecast";
import { gpImprovement } from "@mort/gaussian-process";
import { closingAge, lifeExpectancy } from "@mort/life-tables";
import { type RateIntervals, rateIntervals } from "@mort/projection";
import type { Estimate, Headline } from "./figures";
import type { AnalysisSettings } from "./options";
import { attempt } from "./step";

/** The years ahead that are drawn. */
const OUTLOOK_YEARS = 30;
/** Enough for the bands of a chart. */
export const CHART_PATHS = 1000;

/** Projected rates for 30 years. The intervals have values only at `ages`. */
export interface Outlook extends RateIntervals {
  readonly ages: readonly number[];
  readonly rates: Surface<"m">;
  readonly history: Surface<"m">;
  /** The yearly fall in the central rate at each of `ages`, over those years. */
  readonly improvement: readonly number[];
}

/** The life expectancy of those who reach the valued age at the start of `year`. */
export type Generation = Estimate & { readonly year: number };

/** The groups that hold the valued age, and the ages 10 and 20 years on. */
function outlookAges({ ages }: Grid, age: number): number[] {
  const from = Math.min(age, ages[ages.length - 1] - 20);
  const groups = [0, 10, 20].map((on) => ages.findLast((start) => start <= from + on) ?? ages[0]);
  return [...new Set(groups)];
}

export function outlookOf(paths: Forecast, { age, level }: AnalysisSettings): Outlook {
  const ages = outlookAges(paths, age);
  const years = paths.years.slice(0, OUTLOOK_YEARS);
  const rates = selectSurface(paths.rates, { years: [years[0], years[years.length - 1]] });
  // Quantiles are found only where there is a central rate, and three ages are all that is drawn.
  const drawn = createSurface("m", rates, (row, column) =>
    ages.includes(rates.ages[row]) ? rates.values[row][column] : null,
  );
  const improvement = ages.map((one) => yearlyFall(rates, one));
  const narrowed = { ...paths, ...createGrid(rates), rates: drawn };
  const intervals = rateIntervals(narrowed, { level, fan: [0.5] });
  return { ...intervals, ages, rates, history: paths.history, improvement };
}

/** The yearly improvement of the trend by age and year, past and future. */
export function improvementOf({ plan: { fit, options } }: Forecast): Surface<"improvement"> {
  if (fit.kind === "gp-fit")
    return gpImprovement(fit, { horizon: OUTLOOK_YEARS, longTermRate: options.longTermRate });
  throw new InputError(
    "not-applicable",
    "Only the model gp sets the trend apart from good and bad years.",
  );
}

const GENERATIONS = [-20, -10, 0, 10, 20];

/** The headline's life expectancy, beside that of earlier and later generations as far as there are rates. */
export function generationsOf(
  future: Forecast,
  { year, lifeExpectancy: own }: Headline,
  { age, level }: AnalysisSettings,
): Generation[] {
  const horizon = closingAge - age + Math.max(...GENERATIONS);
  const count = Math.min(future.count, CHART_PATHS);
  const paths =
    future.years.length >= horizon
      ? { ...future, count }
      : forecast(future.plan, { horizon, paths: count, force: true });
  const years = new Set(GENERATIONS.map((on) => Math.max(year + on, paths.history.years[0])));
  return [...years].flatMap((when) => {
    if (when === year) return { year, ...own };
    const { result } = attempt(() => lifeExpectancy(paths, { age, cohort: when - age, level }));
    if (!result) return [];
    const { lower = result.ex, upper = result.ex } = result.interval ?? {};
    return { year: when, estimate: result.ex, lower, upper };
  });
}
