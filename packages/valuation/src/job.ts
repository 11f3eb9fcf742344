import { revalue, type SexWeights } from "@mort/annuities";
import { ComputationError, randomStream } from "@mort/core";
import { type ForecastPlan, forecast, populationsOf, refit } from "@mort/forecast";
import { type Observed, yearAdder } from "./next-year";
import { type Layers, onTrend } from "./trend";

/** One sex's model, and what its rates are worth to the portfolio. */
export interface SexJob {
  readonly plan: ForecastPlan;
  readonly horizon: number;
  readonly observed: readonly Observed[];
  readonly layers: Layers;
  readonly weights: SexWeights;
}

export interface Job {
  readonly sexes: readonly SexJob[];
  readonly count: number;
  readonly seed: number;
}

function prepareSex(sex: SexJob, job: Job): (index: number) => number {
  const { plan, horizon, observed, layers, weights } = sex;
  const adders = observed.map((one) => yearAdder(one, job));
  return (index) => {
    const populations = populationsOf(plan);
    for (const [i, { position }] of observed.entries()) {
      const random = randomStream(job.seed, "one-year", weights.sex, position, index);
      populations[position] = adders[i](index, random);
    }
    const again = forecast(refit(plan, populations), { horizon, paths: 1, force: true });
    return revalue(weights, onTrend(layers, again));
  };
}

/** Each replicate gives each sex's new value, but for a constant, or null if a refit failed. */
export function prepare(job: Job): (index: number) => number[] | null {
  const sexes = job.sexes.map((sex) => prepareSex(sex, job));
  return (index) => {
    try {
      return sexes.map((revalued) => revalued(index));
    } catch (error) {
      if (
        error instanceof ComputationError ||
        (error as { code?: string }).code === "not-converged"
      )
        return null;
      throw error;
    }
  };
}
