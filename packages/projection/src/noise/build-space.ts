import { mean, sequence } from "@mort/core";
import { cellScorer, type Fit, predictorFromRate } from "@mort/fitting";
import { cohortPosition } from "../effects/cohort";
import type { PeriodWindow } from "../effects/period";
import { type EffectValues, effectsOn, toSeries } from "../effects/scenario";
import { loadingsOf, type Position, termsAt } from "../predictor";
import type { ArimaOrder } from "../series/arima";
import { fitRandomWalk } from "../series/random-walk";
import { bridgeGaps, isKnown, type Series } from "../series/series";
import { anchorsFor } from "./anchors";
import { type CohortBlock, cohortBlock } from "./cohort-block";
import { averageMatrix, yearlyInformation } from "./noise-share";
import { identify } from "./restricted-likelihood";
import type { Observation, StateMap, StateSpace } from "./state-space";
import { type WalkBlock, walkBlock } from "./walk-block";

/** A cohort effect that is to be smoothed. */
export interface CohortPlan {
  readonly position: number;
  readonly order: ArimaOrder;
  readonly series: Series;
}

export interface FitSpace {
  readonly space: StateSpace;
  readonly states: StateMap;
  readonly walk: WalkBlock;
  readonly cohorts: readonly CohortBlock[];
}

/** The cells with weight, less those of trimmed cohorts and of years that lack a period effect. */
function cellsUsed(fitted: Fit, estimates: EffectValues, plans: readonly CohortPlan[]): Position[] {
  const period = effectsOn(fitted, "period");
  return fitted.weights
    .flatMap((weights, row) =>
      weights.flatMap((weight, column) => (weight > 0 ? [{ row, column }] : [])),
    )
    .filter(({ column }) => period.every((position) => !Number.isNaN(estimates[position][column])))
    .filter(({ row, column }) =>
      plans.every(({ series }) => series[cohortPosition(fitted, row, column)] !== null),
    );
}

/** Each cell's predictor, linear in the states about the fit. Only free loadings make that inexact. */
function observe(
  fitted: Fit,
  estimates: EffectValues,
  cells: readonly Position[],
  map: StateMap,
): Observation[] {
  const score = cellScorer(fitted);
  const terms = termsAt(fitted, cells);
  const loadings = terms.map((term) => loadingsOf(term, cells, estimates));
  return cells.map(({ row, column }, i) => {
    const states: number[] = [];
    const slopes: number[] = [];
    const add = (state: number, slope: number): void => {
      if (state < 0 || Number.isNaN(slope)) return;
      states.push(state);
      slopes.push(slope);
    };
    terms.forEach(({ effect, freeLoading, at }, k) => {
      add(map[effect][at[i]], loadings[k][i]);
      if (freeLoading !== undefined) add(map[freeLoading][row], estimates[effect][at[i]]);
    });
    const predictor = predictorFromRate(
      fitted.model.link,
      fitted.rates.values[row][column] as number,
    );
    return { states, slopes, predictor, weigh: (moved) => score(row, column, moved) };
  });
}

/** The information on each state, with the others known. */
function ownInformation(observations: readonly Observation[], size: number): Float64Array {
  const totals = new Float64Array(size);
  for (const { states, slopes, predictor, weigh } of observations) {
    const { information } = weigh(predictor);
    for (let i = 0; i < states.length; i++) totals[states[i]] += information * slopes[i] ** 2;
  }
  return totals;
}

/** Numbers the states so that the band comes first: the walk, the cohorts, then all with no process. */
function layOut(
  fitted: Fit,
  estimates: EffectValues,
  window: PeriodWindow,
  plans: readonly CohortPlan[],
  cells: readonly Position[],
): { map: StateMap; start: number[]; cohortStarts: number[] } {
  const map = estimates.map((values) => new Int32Array(values.length).fill(-1));
  const start: number[] = [];
  const place = (position: number, at: number, value: number): void => {
    map[position][at] = start.push(value) - 1;
  };
  const bridged = window.series.map(bridgeGaps);
  for (const t of sequence(window.seen[0], window.seen[window.seen.length - 1])) {
    for (const [i, position] of window.positions.entries()) place(position, t, bridged[i][t]);
  }
  start.push(...fitRandomWalk(window.series).drift);
  const cohortStarts = plans.map(({ position, order, series }) => {
    const from = start.length;
    const values = bridgeGaps(series);
    for (const c of sequence(series.findIndex(isKnown), series.findLastIndex(isKnown)))
      place(position, c, values[c]);
    if (order[1] < 2) start.push(0);
    return from;
  });
  const seen = {
    age: new Set(cells.map(({ row }) => row)),
    period: new Set(cells.map(({ column }) => column)),
  };
  fitted.effects.forEach(({ axis, held }, position) => {
    if (held || axis === "cohort") return;
    toSeries(estimates[position]).forEach((value, at) => {
      if (value !== null && map[position][at] < 0 && seen[axis].has(at)) place(position, at, value);
    });
  });
  return { map, start, cohortStarts };
}

/** The state-space model of a fit: every estimated effect is a hidden state, seen through the cells. */
export function buildSpace(
  fitted: Fit,
  estimates: EffectValues,
  window: PeriodWindow,
  plans: readonly CohortPlan[],
): FitSpace {
  const cells = cellsUsed(fitted, estimates, plans);
  const { map, start, cohortStarts } = layOut(fitted, estimates, window, plans, cells);
  const observations = observe(fitted, estimates, cells, map);
  const information = ownInformation(observations, start.length);
  const { span, covariance } = fitRandomWalk(window.series);
  const walk = walkBlock(0, {
    years: span + 1,
    information: averageMatrix(yearlyInformation(fitted, estimates, window)),
    noisyCovariance: covariance,
  });
  const cohorts = plans.map(({ position, order }, i) => {
    const states = [...map[position]].filter((state) => state >= 0);
    const changes = states.slice(1).map((state) => (start[state] - start[state - 1]) ** 2);
    return cohortBlock(cohortStarts[i], {
      cohorts: states.length,
      order,
      information: mean(states.map((state) => information[state])),
      noisyVariance: mean(changes),
    });
  });
  const { required, candidates } = anchorsFor(fitted, estimates, map, information);
  const space = {
    start: Float64Array.from(start),
    blocks: [walk, ...cohorts],
    observations,
    anchors: required,
  };
  return { space: identify(space, candidates), states: map, walk, cohorts };
}
