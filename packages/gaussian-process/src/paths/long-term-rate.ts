import { checkNumber, dot, InputError, sequence, sum } from "@mort/core";
import { changingPaces, paceMemory } from "../model/dynamics";
import type { Space } from "../model/space";
import { factorsAt } from "../surfaces";
import type { GpLongTermRate } from "../types";

/** One rate holds to the first of these ages, and falls in a straight line to nothing at the second. */
const [fullUntil, noneFrom] = [85, 110];

/**
 * The share of a single long-term rate that applies at an age.
 * @internal
 */
export function longTermShare(age: number): number {
  return Math.min(Math.max((noneFrom - age) / (noneFrom - fullUntil), 0), 1);
}

/** Checks a long-term rate, and gives the yearly fall in log m that it sets at each age. */
export function longTermFall(given: GpLongTermRate): (age: number) => number {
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
      "longTermRate must be a rate, or a list of ages and rates.",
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
 * `extraFall` above the lasting one. Cohort effects run their course.
 */
export function shiftsTowards(
  extraFall: number,
  space: Space,
  state: Float64Array,
  age: number,
  horizon: number,
): number[] {
  const paces = changingPaces.map((part) => ({
    rise: dot(factorsAt(space, part, age), state.subarray(space.starts[part])),
    memory: paceMemory(space.prior[part]),
  }));
  let shift = 0;
  return sequence(0, horizon - 1).map((ahead) => {
    const passing = sum(paces.map(({ rise, memory }) => rise * memory ** ahead));
    shift -= Math.min(ahead / takeoverYears, 1) * (extraFall + passing);
    return shift;
  });
}
