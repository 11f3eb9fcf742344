import {
  agePosition,
  InputError,
  type MortalityData,
  mortalityData,
  type Random,
  type RatePaths,
  type Surface,
  yearSpan,
} from "@mort/core";
import { families } from "@mort/fitting";
import { type ForecastPlan, forecast, populationsOf } from "@mort/forecast";
import { fitGp } from "@mort/gaussian-process";

/** A population that gets one more year of deaths. */
export interface Observed {
  /** Its position in `populationsOf`. */
  readonly position: number;
  /** What simulates its next year. */
  readonly plan: ForecastPlan;
}

/**
 * The populations whose next year is news about the trend. With a reference that is the reference alone,
 * or a small scheme's noise would pass for trend.
 */
export function observedIn(plan: ForecastPlan): Observed[] {
  const { fit } = plan;
  const populations = populationsOf(plan);
  if (plan.periodWidth > 1 || populations.some(({ yearWidths }) => yearWidths.at(-1) !== 1)) {
    throw new InputError("not-applicable", "The data are for periods of several years.");
  }
  const alone = (own: ForecastPlan["fit"]): ForecastPlan => ({ ...plan, fit: own, ages: null });
  if (fit.kind === "borrowed-fit") return [{ position: 1, plan: alone(fit.reference) }];
  if (fit.kind === "gp-fit" && fit.reference) {
    const [first, last] = yearSpan(fit.reference);
    const skipYears = fit.skipYears.filter((year) => year >= first && year <= last);
    return [{ position: 1, plan: alone(fitGp(fit.reference, { skipYears })) }];
  }
  if (fit.kind !== "li-lee-member") return [{ position: 0, plan: alone(fit) }];
  const others = [...populations.keys()].filter((index) => index !== fit.position);
  return [fit.position, ...others].map((index, position) => ({
    position,
    plan: alone({ ...fit, position: index }),
  }));
}

/** The year whose deaths are simulated. */
export function nextYear({ plan }: Observed): number {
  return yearSpan(plan.fit.data)[1] + 1;
}

/**
 * For each of the data's age groups, an age on the paths and the factor from its rate to the group's.
 * Where the paths have finer ages than the data, a group moves as its middle age does.
 */
function anchors(fitted: Surface<"m">, paths: RatePaths): { age: number; factor: number }[] {
  return fitted.ages.map((start, row) => {
    const isOpen = fitted.openAge && row === fitted.ages.length - 1;
    const own = paths.ages.indexOf(start);
    const isSame = paths.ageWidths[own] === fitted.ageWidths[row] && (!isOpen || paths.openAge);
    if (isSame) return { age: start, factor: 1 };
    const middle = Math.min(start + Math.floor(fitted.ageWidths[row] / 2), Math.max(...paths.ages));
    const before = paths.history.values[agePosition(paths, middle)].at(-1);
    return { age: middle, factor: (fitted.values[row].at(-1) ?? 0) / (before ?? Infinity) };
  });
}

/** Makes a function that adds a year to the data: its rates from a path, and its exposure the last year's. */
export function yearAdder(
  observed: Observed,
  { count, seed }: { readonly count: number; readonly seed: number },
): (path: number, random: Random) => MortalityData {
  const { data, rates: fitted } = observed.plan.fit;
  const year = nextYear(observed);
  const paths = forecast(observed.plan, { horizon: 1, paths: count, seed, force: true });
  const family = families[data.exposureType === "initial" ? "binomial" : "poisson"];
  const rows = anchors(fitted, paths);
  const known = rows.filter(({ age }) => paths.rates.values[agePosition(paths, age)][0] !== null);
  const read = paths.reader(known.map(({ age }) => ({ age, year })));
  const rates = new Float64Array(known.length);
  const exposure = data.exposure.map((row) => [...row, row.at(-1) ?? null]);
  return (path, random) => {
    read(path, rates);
    const deaths = data.deaths.map((row, i) => {
      const [size, rate] = [exposure[i].at(-1), rates[known.indexOf(rows[i])] * rows[i].factor];
      return [
        ...row,
        size && rate > 0 ? family.sample(random, size, family.mean(size, rate)) : null,
      ];
    });
    return mortalityData({
      ...data,
      years: [...data.years, year],
      yearWidths: [...data.yearWidths, 1],
      deaths,
      exposure,
    });
  };
}
