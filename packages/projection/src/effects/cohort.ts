import { InputError } from "@mort/core";
import type { Fit } from "@mort/fitting";
import {
  type ArimaModel,
  type ArimaOrder,
  fitArima,
  VALUES_FOR_AUTO,
  valuesNeeded,
} from "../series/arima";
import { continueArima } from "../series/arima-forecast";
import { isKnown, type Series } from "../series/series";
import { cohortMover } from "./movers";
import { KEEP_DRIFT, modelOf } from "./period";
import { type EffectProcess, effectsOn, type Mover } from "./scenario";

/** The position in a cohort effect of the cell at these positions of age and year. */
export function cohortPosition(fitted: Fit, row: number, column: number): number {
  return column + fitted.data.ages.length - 1 - row;
}

/** For each cohort, whether more than `trim` of its cells have weight. */
export function usedCohorts(fitted: Fit, trim: number): boolean[] {
  const { ages, years } = fitted.data;
  const counts = new Array<number>(ages.length + years.length - 1).fill(0);
  fitted.weights.forEach((weights, row) => {
    weights.forEach((weight, column) => {
      if (weight > 0) counts[cohortPosition(fitted, row, column)]++;
    });
  });
  return counts.map((count) => count > trim);
}

/** An effect whose quadratic trend has been taken out is taken to be stationary. */
export function defaultCohortOrder({ model }: Fit, effect: string): ArimaOrder {
  const isLevel = [...model.constraints, ...model.restrictions].some(
    (constraint) => constraint.effect === effect && constraint.degree === 2,
  );
  return isLevel ? [1, 0, 0] : [1, 1, 0];
}

/** A cohort effect with its short cohorts set to null, if enough are left for the order. */
export function cohortSeries(
  name: string,
  values: Float64Array,
  used: readonly boolean[],
  order: ArimaOrder | "auto",
): Series {
  const series = used.map((isUsed, c) => (isUsed && !Number.isNaN(values[c]) ? values[c] : null));
  const needed = order === "auto" ? VALUES_FOR_AUTO : valuesNeeded(order);
  const count = series.filter(isKnown).length;
  if (count >= needed) return series;
  throw new InputError(
    "series-too-short",
    `The process for ${name} needs at least ${needed} cohorts, but ${count} are left once the ` +
      "short ones are trimmed. Trim fewer cohorts, or fit more ages and years.",
  );
}

/** Carries the cohort effect at one position forward, and fills its gaps, under a given model. */
export function moveCohort(
  fitted: Fit,
  position: number,
  series: Series,
  model: ArimaModel,
  horizon: number,
): Mover {
  // The oldest cohort needed is the one that reaches the top age in the year of the jump-off.
  const lastYear = Math.max(
    ...fitted.weights.map((row) => row.findLastIndex((weight) => weight > 0)),
  );
  const skipped = Math.min(series.findIndex(isKnown), lastYear);
  const component = effectsOn(fitted, "cohort").indexOf(position);
  return cohortMover(
    { position, component, firstIndex: fitted.effects[position].index[0] },
    skipped,
    continueArima(model, series.slice(skipped), series.length - skipped + horizon),
  );
}

export function describeCohort(
  fitted: Fit,
  position: number,
  series: Series,
  model: ArimaModel,
  automatic = false,
): EffectProcess {
  const { name, index } = fitted.effects[position];
  const range = [index[series.findIndex(isKnown)], index[series.findLastIndex(isKnown)]] as const;
  return { effect: name, ...modelOf(model), automatic, range };
}

export interface CohortEstimate {
  readonly process: EffectProcess;
  readonly mover: Mover;
}

export function estimateCohort(
  fitted: Fit,
  position: number,
  series: Series,
  order: ArimaOrder | "auto",
  horizon: number,
): CohortEstimate {
  const known = series.filter(isKnown);
  // An effect held at one value has no likelihood to maximise, and stays where it is.
  const model: ArimaModel = known.every((value) => value === known[0])
    ? { order: [0, 0, 0], ar: [], ma: [], constant: known[0], variance: 0 }
    : fitArima(series, { order, ...KEEP_DRIFT });
  return {
    process: describeCohort(fitted, position, series, model, order === "auto"),
    mover: moveCohort(fitted, position, series, model, horizon),
  };
}
