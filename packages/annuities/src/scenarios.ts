import { mean, randomStream } from "@mort/core";
import { CurveMoments } from "./curve-moments";
import { fillCurves } from "./curves";
import type { Exposure } from "./exposure";
import type { Lifetimes } from "./lifetimes";
import { pairPaths } from "./pairing";
import type { Work } from "./work";

/** The ranges of yearly payments come from no more paths than this, which bounds the memory. */
export const MOST_FLOW_PATHS = 10_000;

/** The expected value on each path, and each year's payments path by path, all but for constants. */
interface Effect {
  readonly values: Float64Array;
  readonly flows: Float64Array;
}

/** What one sex's mortality does to the portfolio in each scenario. */
export interface SexScenarios {
  readonly trend: Effect;
  /** What the error in the level adds. Null if the source does not tell it from the trend. */
  readonly level: Effect | null;
  /** One draw of what its members' lifetimes add. */
  readonly surprises: Float64Array;
  readonly lifetimeVariance: number;
  readonly central: Float64Array;
  /** The mean of the curves over the paths, less the central ones. */
  readonly drift: Float64Array;
  /** How far the curves move with one standard deviation of the trend's value. */
  readonly loading: Float64Array;
}

export interface ScenarioTerms {
  readonly count: number;
  readonly years: number;
  readonly seed: number;
}

export function* runScenarios(
  exposure: Exposure,
  lifetimes: Lifetimes,
  { count, years, seed }: ScenarioTerms,
): Work<SexScenarios> {
  const { curves, book } = exposure;
  const { followed } = book.cohorts;
  const kept = followed.paths ? Math.min(count, MOST_FLOW_PATHS) : 0;
  const empty = (): Effect => ({
    values: new Float64Array(count),
    flows: new Float64Array(kept * years),
  });
  const yearly = new Float64Array(Math.max(curves.stride, years));
  const record = ({ values, flows }: Effect, on: Float64Array, path: number): void => {
    values[path] = exposure.valueOn(on, yearly.fill(0));
    if (path < kept) flows.set(yearly.subarray(0, years), path * years);
  };
  const central = new Float64Array(curves.size);
  fillCurves(curves, central, followed.read());
  const moments = new CurveMoments(curves, central, exposure.valueOn(central, yearly));
  const survival = central.slice();
  const trend = empty();
  const level = followed.levelError ? empty() : null;
  const onTrend = level ? central.slice() : survival;
  const surprises = new Float64Array(count);
  let lifetimeVariance = 0;
  for (let path = 0; path < count; path++) {
    if (followed.paths) {
      const rates = followed.read(path);
      fillCurves(curves, survival, rates);
      if (level && followed.levelError) {
        fillCurves(curves, onTrend, rates, Math.exp(-followed.levelError(path)));
        record(level, survival, path);
      }
      record(trend, onTrend, path);
      moments.add(survival, onTrend, trend.values[path]);
    }
    const drawn = lifetimes.draw(survival, randomStream(seed, "lifetimes", book.sex, path));
    surprises[path] = drawn.surprise;
    lifetimeVariance += drawn.variance / count;
    yield;
  }
  for (const key of ["values", "flows"] as const) {
    for (let i = 0; level && i < level[key].length; i++) level[key][i] -= trend[key][i];
  }
  const [drift, loading] = [moments.drift(), moments.loading()];
  return { trend, level, surprises, lifetimeVariance, central, drift, loading };
}

/** How the two sexes' paths go together: a correlation, by index, or not at all. */
export type Pairing = {
  readonly correlation: number | "as-simulated" | null;
  readonly seed: number;
};

/** For each sex, the path that it takes in each of the first `count` scenarios. */
export function pathsTaken(
  values: readonly Float64Array[],
  count: number,
  { correlation, seed }: Pairing,
): Int32Array[] {
  const own = Int32Array.from({ length: count }, (_, path) => path);
  const [first, second] = values.map((each) => each.subarray(0, count));
  const isPaired = second && typeof correlation === "number";
  return [own, isPaired ? pairPaths(first, second, correlation, seed) : own];
}

export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** The sum over the sexes of some quantity in each scenario. */
export function addSexes(
  taken: readonly Int32Array[],
  sexes: readonly SexScenarios[],
  quantity: (sex: SexScenarios, path: number, scenario: number) => number,
): Float64Array {
  const total = new Float64Array(taken[0].length);
  for (const [i, sex] of sexes.entries()) {
    for (let scenario = 0; scenario < total.length; scenario++) {
      total[scenario] += quantity(sex, taken[i][scenario], scenario);
    }
  }
  return total;
}
