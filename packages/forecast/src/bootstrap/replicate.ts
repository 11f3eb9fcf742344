import {
  type MortalityData,
  MortError,
  mortalityData,
  type Random,
  randomStream,
  valueAt,
} from "@mort/core";
import { families, parameterVector } from "@mort/fitting";
import { type Fitted, kindOf } from "../kinds/fitted";
import type { Estimate, Kind } from "../kinds/kind";

/** One bootstrap, as plain data for a worker. */
export interface ResampleJob {
  readonly fit: Fitted;
  readonly type: "parametric" | "semiparametric";
  readonly seed: number;
}

/** One refit's values of the fit's estimates, NaN where it has none, and of the fit that carries its trend. */
export type Replicate = {
  readonly values: Float64Array;
  readonly trend: Float64Array | undefined;
} | null;

/** A fit's own estimates, and then its rates in the latest year that has any. */
export function estimatesAndRates(fitted: Fitted): Estimate[] {
  const { ages, years, values } = fitted.rates;
  const column = years.findLastIndex((_, at) => values.some((row) => row[at] !== null));
  const rates = ages.flatMap((index, row) => {
    const estimate = values[row][column];
    return estimate === null
      ? []
      : [{ term: `m in ${years[column]}`, index, estimate, standardError: null }];
  });
  return [...kindOf(fitted).estimates(fitted), ...rates];
}

function redraw(
  { data, rates, weights, likelihood }: ReturnType<Kind<Fitted>["populations"]>[number],
  type: ResampleJob["type"],
  random: Random,
): MortalityData {
  const family = families[likelihood];
  const exposures = family.exposure(data);
  const deaths = data.ages.map((age, row) =>
    data.years.map((year, column) => {
      const [observed, exposure, m] = [
        data.deaths[row][column],
        exposures[row][column],
        valueAt(rates, age, year),
      ];
      if (weights[row][column] === 0 || observed === null || exposure === null || m === null)
        return observed;
      // A cell of weight w stands for w like it, and their mean is what it holds.
      const weight = weights[row][column];
      const mean = type === "parametric" ? family.mean(exposure, m) : observed;
      return family.sample(random, weight * exposure, weight * mean) / weight;
    }),
  );
  return mortalityData({ ...data, deaths, exposure: exposures, exposureType: family.exposureType });
}

export function prepare({ fit, type, seed }: ResampleJob): (index: number) => Replicate {
  const kind = kindOf(fit);
  const populations = kind.populations(fit);
  const key = ({ term, index }: Estimate): string => `${term} ${index}`;
  const keys = estimatesAndRates(fit).map(key);
  return (index) => {
    const drawn = populations.map((one, i) =>
      redraw(one, type, randomStream(seed, "resample", index, i)),
    );
    try {
      const again = kind.refit(fit, drawn, false);
      const found = new Map(estimatesAndRates(again).map((row) => [key(row), row.estimate]));
      const trend = kind.trend(again);
      return again.converged
        ? {
            values: Float64Array.from(keys, (one) => found.get(one) ?? Number.NaN),
            trend: trend && parameterVector(trend),
          }
        : null;
    } catch (error) {
      if (error instanceof MortError) return null;
      throw error;
    }
  };
}
