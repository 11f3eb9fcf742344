import { dot, dotOfRuns } from "@mort/core";
import { standardPace } from "../model/prior";
import { factorsAt } from "../surfaces";
import { reach } from "./variances";
export function percent(share) {
  return `${(100 * share).toFixed(1).replace("-0.0", "0.0")}%`;
}
/** The posterior of the yearly fall in log m that is left when every change of pace has faded. */
export function lastingFall(space, { mean, covariance }, age) {
  const factors = factorsAt(space, "lasting", age);
  const from = mean.length - space.blockSize + space.starts.lasting;
  const along = (values, at) => dotOfRuns(factors, 0, values, at + from, factors.length);
  const spread = factors.map((_, k) => along(covariance, (from + k) * mean.length));
  return { fall: standardPace(age) - along(mean, 0), sd: Math.sqrt(dot(factors, spread)) };
}
/** The pace at 65 and 85, or at the nearest ages that there are. */
export function describePace(byAge) {
  const nearest = (age) => byAge.find((pace) => pace.age >= age) ?? byAge[byAge.length - 1];
  const phrases = [...new Set([nearest(65), nearest(85)])].map(
    ({ age, estimate, lower, upper }) => {
      const change = `${estimate < 0 ? "rise" : "fall"} by ${percent(Math.abs(estimate))} a year`;
      const range = estimate < 0 ? [-upper, -lower] : [lower, upper];
      return `${change} at age ${age} (90% range ${range.map(percent).join(" to ")})`;
    },
  );
  return `In the long run, death rates ${phrases.join(" and ")}.`;
}
export function paceAt(age, { fall, sd }) {
  const [lower, estimate, upper] = [-reach, 0, reach].map((z) => -Math.expm1(-fall - z * sd));
  return { age, estimate, lower, upper };
}
export function longRunPaceOf(space, filtered, ages) {
  const byAge = ages.map((age) => paceAt(age, lastingFall(space, filtered, age)));
  return { byAge, description: describePace(byAge) };
}
