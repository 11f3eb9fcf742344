import { dot, dotOfRuns } from "@mort/core";
import { standardPace } from "../model/prior";
import type { Space } from "../model/space";
import type { Filtered } from "../state-space/filter";
import { factorsAt } from "../surfaces";
import type { GpFit, GpPace } from "../types";
import { reach } from "./variances";

export function percent(share: number): string {
  return `${(100 * share).toFixed(1).replace("-0.0", "0.0")}%`;
}

/** The posterior of the yearly fall in log m that is left when every change of pace has faded. */
export function lastingFall(
  space: Space,
  { mean, covariance }: Filtered,
  age: number,
): { fall: number; sd: number } {
  const factors = factorsAt(space, "lasting", age);
  const from = mean.length - space.blockSize + space.starts.lasting;
  const along = (values: Float64Array, at: number): number =>
    dotOfRuns(factors, 0, values, at + from, factors.length);
  const spread = factors.map((_, k) => along(covariance, (from + k) * mean.length));
  return {
    fall: standardPace(age, space.prior) - along(mean, 0),
    sd: Math.sqrt(dot(factors, spread)),
  };
}

/** The pace at 65 and 85, or at the nearest ages that there are. */
export function describePace(byAge: readonly GpPace[]): string {
  const nearest = (age: number): GpPace =>
    byAge.find((pace) => pace.age >= age) ?? byAge[byAge.length - 1];
  const phrases = [...new Set([nearest(65), nearest(85)])].map(
    ({ age, estimate, lower, upper }) => {
      const change = `${estimate < 0 ? "rise" : "fall"} by ${percent(Math.abs(estimate))} a year`;
      const range = estimate < 0 ? [-upper, -lower] : [lower, upper];
      return `${change} at age ${age} (90% range ${range.map(percent).join(" to ")})`;
    },
  );
  return `In the long run, death rates ${phrases.join(" and ")}.`;
}

export function paceAt(age: number, { fall, sd }: ReturnType<typeof lastingFall>): GpPace {
  const [lower, estimate, upper] = [-reach, 0, reach].map((z) => -Math.expm1(-fall - z * sd));
  return { age, estimate, standardError: sd * (1 - estimate), lower, upper };
}

export function longRunPaceOf(
  space: Space,
  filtered: Filtered,
  ages: readonly number[],
): GpFit["longRunPace"] {
  const byAge = ages.map((age) => paceAt(age, lastingFall(space, filtered, age)));
  return { byAge, description: describePace(byAge) };
}
