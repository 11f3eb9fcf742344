import { checkNumber, dot, InputError, sequence } from "@mort/core";
import { changingPaces } from "../model/dynamics";
import type { Space } from "../model/space";
import { factorsAt } from "../surfaces";
import type { GpLongTermRate } from "../types";
import { Future } from "./future";

/** One rate holds to the first of these ages, and falls in a straight line to nothing at the second. */
const [fullUntil, noneFrom] = [85, 110];

/**
 * The share of a single long-term rate that applies at an age.
 * @internal
 */
export function longTermShare(age: number): number {
  return Math.min(Math.max((noneFrom - age) / (noneFrom - fullUntil), 0), 1);
}

export function isChange(given: GpLongTermRate | undefined): given is { readonly change: number } {
  return "change" in Object(given);
}

/** Checks a long-term rate, and gives the yearly fall in log m that it sets in place of the estimated one. */
export function longTermFall(given: GpLongTermRate): (age: number, estimated: number) => number {
  if (isChange(given)) {
    checkNumber("A change to the long-term rate", given.change, { min: -0.1, max: 0.1 });
    return (age, estimated) => -Math.log(Math.exp(-estimated) - given.change * longTermShare(age));
  }
  const points =
    typeof given === "number"
      ? [
          { age: fullUntil, rate: given },
          { age: noneFrom, rate: 0 },
        ]
      : given;
  if (!Array.isArray(points) || points.length === 0) {
    throw new InputError(
      "invalid-option",
      "longTermRate must be a rate, a list of ages and rates, or { change }.",
    );
  }
  points.forEach((point, i) => {
    checkNumber("A long-term rate (0.015 is 1.5% a year)", point?.rate, { min: -0.1, max: 0.1 });
    checkNumber(
      "The age of a long-term rate",
      point.age,
      i > 0 ? { above: points[i - 1].age } : { min: 0 },
    );
  });
  return (age) => {
    const before = points.findLast((point) => point.age <= age) ?? points[0];
    const after = points.find((point) => point.age > age) ?? before;
    const along = after === before ? 0 : (age - before.age) / (after.age - before.age);
    return -Math.log1p(-(before.rate + along * (after.rate - before.rate)));
  };
}

/** The years in which a long-term rate takes over from the estimated pace, in equal steps. */
const takeoverYears = 20;

/**
 * What is added to log m at an age in each year ahead, so that its expected fall moves to a rate
 * `extraFall` above the lasting one, cohort effects apart.
 */
export function shiftsTowards(
  extraFall: number,
  space: Space,
  state: Float64Array,
  age: number,
  horizon: number,
): number[] {
  const passing = new Float64Array(horizon);
  for (const part of changingPaces) {
    const factors = factorsAt(space, part, age);
    const { memory } = space.passages[part];
    let expected = [...state.subarray(space.starts[part], space.starts[part] + factors.length)];
    for (let ahead = 0; ahead < horizon; ahead++) {
      passing[ahead] += dot(factors, expected);
      expected = memory.map((row) => dot(row, expected));
    }
  }
  let shift = 0;
  return Array.from(passing, (rise, ahead) => {
    shift -= Math.min(ahead / takeoverYears, 1) * (extraFall + rise);
    return shift;
  });
}

/**
 * What is added to log m, by age and year ahead, so that the expected cohort effect levels off in the
 * generations after the youngest that was seen. It would otherwise add to the rate for a century.
 */
export function cohortShifts(
  space: Space,
  state: Float64Array,
  horizon: number,
): (age: number, ahead: number) => number {
  const { cohorts, years } = space;
  const future = new Future(space, Array(horizon).fill([0, -1]));
  future.expect(state);
  const effects = sequence(0, horizon).map((later) => {
    const { first, values } = cohorts.at(years[1] - cohorts.youngest + later);
    return dot(values, future.cohorts.subarray(first - future.firstCohort));
  });
  const shifts = [0];
  for (let later = 1; later <= horizon; later++) {
    const rise = effects[later] - effects[later - 1];
    shifts.push(shifts[later - 1] - Math.min((later - 1) / takeoverYears, 1) * rise);
  }
  return (age, ahead) => {
    const later = ahead + 1 - Math.max(age - cohorts.youngest, 0);
    return later > 0 ? cohorts.hold(age) * shifts[later] : 0;
  };
}
