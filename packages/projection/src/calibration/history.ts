import { type MortalityData, mortalityData, type Random, type RatePaths } from "@mort/core";
import { type Fit, families } from "@mort/fitting";
import { lowerRoot } from "../algebra/small-matrix";
import { moveCohort } from "../effects/cohort";
import { walkMover } from "../effects/movers";
import {
  type EffectValues,
  effectsOn,
  followScenarios,
  type Processes,
  type Scenario,
  scenarioRunner,
  toSeries,
} from "../effects/scenario";
import { pathShocks } from "../effects/shocks";
import { predictorAt } from "../predictor";
import { ratePaths } from "../rate-paths";
import { bridgeGaps, type Series } from "../series/series";
import { toRates } from "../to-rates";

/** A fit whose age effects and estimated processes are taken as the truth. */
export interface Truth extends Processes {
  readonly fitted: Fit;
  readonly estimates: EffectValues;
}

/** The true processes, running on from position `last` of the period effects. */
function trueScenario(
  truth: Truth,
  estimates: EffectValues,
  last: number,
  cohortPast: (values: Float64Array, i: number) => Series,
  horizon: number,
): Scenario {
  const { fitted, period, cohort } = truth;
  const placement = { positions: effectsOn(fitted, "period"), firstIndex: fitted.data.years[0] };
  const walk = { drift: period.drift, root: lowerRoot(period.covariance) };
  const cohorts = effectsOn(fitted, "cohort").map((position, i) =>
    moveCohort(fitted, position, cohortPast(estimates[position], i), cohort[i], horizon),
  );
  return { estimates, movers: [walkMover(placement, estimates, last, walk), ...cohorts] };
}

/** New effects for the fit's own years and cohorts, setting out from the first of each. */
export function drawEffects(truth: Truth, seed: number): EffectValues {
  const { fitted, cohort } = truth;
  const starts = truth.estimates.map((values, position) =>
    fitted.effects[position].axis === "period" ? bridgeGaps(toSeries(values)) : values,
  );
  const firstCohorts = (values: Float64Array, i: number): Series => {
    const d = cohort[i].order[1];
    return Array.from(values, (_, c) =>
      c >= Math.max(d, 1) ? null : d === 0 ? cohort[i].constant : 0,
    );
  };
  return scenarioRunner(fitted, 0)(
    trueScenario(truth, starts, 0, firstCohorts, 0),
    pathShocks(seed, 0),
  );
}

/** Deaths under given effects, on a multiple of the fit's exposures. */
export function drawDeaths(
  { fitted }: Truth,
  effects: EffectValues,
  scale: number,
  random: Random,
): MortalityData {
  const { data, weights, model } = fitted;
  const family = families[fitted.likelihood];
  const cells = data.ages.flatMap((_, row) => data.years.map((_, column) => ({ row, column })));
  const rates = new Float64Array(cells.length);
  predictorAt(fitted, cells)(effects, rates);
  toRates(model.link, rates);
  const exposure = family.exposure(data).map((row) => row.map((value) => scale * (value ?? 0)));
  const deaths = exposure.map((values, row) =>
    values.map((value, column) => {
      if (weights[row][column] === 0) return 0;
      const m = rates[row * values.length + column];
      return family.sample(random, value, family.mean(value, m));
    }),
  );
  return mortalityData({
    ...data,
    deaths,
    exposure,
    exposureType: family.exposureType,
    warnings: [],
  });
}

/** The futures that truly follow a history: what someone who knew everything would simulate. */
export function trueFutures(
  truth: Truth,
  effects: EffectValues,
  options: { horizon: number; paths: number; seed: number },
): RatePaths {
  const { fitted, period, cohort } = truth;
  const scenario = trueScenario(
    truth,
    effects,
    fitted.data.years.length - 1,
    toSeries,
    options.horizon,
  );
  const paths = {
    period,
    cohort,
    warnings: [],
    ...followScenarios(fitted, options, scenario, () => scenario),
  };
  return ratePaths(fitted, paths, { ...options, jumpOff: "fitted" });
}
