import type { Design } from "../model/design";
import { couplingOf, type Run } from "../model/dynamics";
import { tailDegrees, yearAllowance } from "../model/prior";
import type { Estimates } from "./estimates";
import type { Posterior } from "./posterior";

/**
 * A year's effect has a t distribution: a normal whose variance has a weight of its own. The weight's
 * fixed point is (ν allowance + |u|²) / (ν + γ), for the year's standardised factors u, of which the
 * data determine γ. So a year far out of line gets the room to be a shock, and leaves the trend alone.
 */
export function updateYearWeights(
  { space }: Design,
  { logScales, yearWeights }: Estimates,
  { states, trace, system }: Posterior,
): Run {
  const { sd, share, own } = couplingOf(space.prior, logScales, "year");
  const values = yearWeights.values.map((weight, time) => {
    const year = yearWeights.first + time;
    const isJoint = space.firstYears.length > 1 && year >= space.firstYears[1];
    const state = states[time];
    let [squares, determined] = [0, 0];
    for (let k = space.starts.year; k < space.starts.cohort; k++) {
      const left = (coordinate: number, variance: number): number =>
        trace.stateVariances[time * system.size + coordinate] / (variance * weight * sd ** 2);
      squares += (state[k] / sd) ** 2;
      determined += 1 - left(k, 1);
      if (!isJoint) continue;
      const mine = k + space.blockSize;
      squares += ((state[mine] - share * state[k]) / (sd * own)) ** 2;
      // The reference leaves at least the own part unknown, and the data determine some of that.
      determined += Math.max(0, 1 - left(mine, own ** 2 + share ** 2 * left(k, 1)));
    }
    return (tailDegrees * yearAllowance(year) + squares) / (tailDegrees + determined);
  });
  return { first: yearWeights.first, values };
}

/**
 * The lasting pace has a t distribution too, so that mortality which has stalled or risen for decades
 * is not drawn back to the standard pace. The weight comes from the first population.
 */
export function updateLastingWeight(
  { space }: Design,
  { lastingWeight }: Estimates,
  { filtered }: Posterior,
): number {
  const { mean, covariance } = filtered;
  let [squares, determined] = [0, 0];
  for (let k = space.starts.lasting; k < space.starts.year; k++) {
    squares += mean[k] ** 2;
    determined += 1 - covariance[k * mean.length + k] / lastingWeight;
  }
  return (tailDegrees + squares) / (tailDegrees + determined);
}
