import { mean, type Range, type Warning } from "@mort/core";
import {
  type AgeAxis,
  type Closure,
  closedAges,
  closingAge,
  closureHardlyMatters,
  leastFitAges,
} from "./closure";
import { type Curve, logitOf } from "./kannisto";
import { lastAgeOf } from "./timeline";

/** About where the force of mortality stands at 110 in the tables of large populations. */
const anchor = { age: 110, force: 0.7 };

const youngestReplaced = 70;

/**
 * Kannisto's curve from the mean of the last few rates to a force of 0.7 at 110. Below 85 the rates
 * have yet to steepen, so a curve fitted to their own slope leaves the very old too long to live.
 */
export class AnchoredCurve implements Curve {
  readonly centre: number;
  readonly bounded = false;
  level = 0;
  slope = 0;

  constructor(
    ages: readonly number[],
    private readonly slots: readonly number[],
  ) {
    this.centre = mean(ages);
  }

  fit(rates: ArrayLike<number>): void {
    let total = 0;
    for (const slot of this.slots) total += rates[slot];
    this.level = logitOf(total / this.slots.length);
    this.slope = Math.max((logitOf(anchor.force) - this.level) / (anchor.age - this.centre), 0);
  }
}

/**
 * The closure that takes the place of an open group below 100, if there are older ages to start
 * from. One rate for all above 85 gives about the right lifetime, but far too many reach 95.
 */
export function anchoredClosure(axis: AgeAxis): Closure | null {
  const closed = closedAges(axis);
  const from = lastAgeOf(axis);
  const isYoung = axis.openAge && from >= youngestReplaced && from < closureHardlyMatters;
  if (!isYoung || closed.ages.length < leastFitAges) return null;
  const fitAges: Range = [
    closed.ages.findLast((age) => age <= from - 5) ?? closed.ages[0],
    from - 1,
  ];
  const description =
    `Kannisto's curve for ages ${from} to ${closingAge}+, from the rates at ${fitAges.join("-")} ` +
    `to a force of ${anchor.force} at ${anchor.age}`;
  return { method: "kannisto", from, to: closingAge, fitAges, anchored: true, description };
}

/** What became of an open group, for lives followed to `lastAge`, some of which may start inside it. */
export function openGroupWarnings(
  closure: Closure | null,
  lastAge: number,
  isInside = false,
): Warning[] {
  if (!closure || lastAge < closure.from) return [];
  const { from } = closure;
  if (closure.anchored) {
    const message =
      `The open group ${from}+ has one rate for all its ages, so a curve that rises with age was ` +
      "used in its place. Rates at single ages to 95 or more would be safer.";
    return [
      isInside ? { code: "inside-open-group", message } : { code: "open-group-replaced", message },
    ];
  }
  if (closure.method !== "open-group" || from >= closureHardlyMatters || lastAge === from)
    return [];
  const message =
    `Every age above ${from} is given the average rate of the open group ${from}+, which can ` +
    "overstate survival to the oldest ages greatly. Use the kannisto closure.";
  return [{ code: "inside-open-group", message }];
}
