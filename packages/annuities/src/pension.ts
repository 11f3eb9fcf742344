import type { Random } from "@mort/core";
import type { Payments } from "./payments";
import type { PensionTerms } from "./terms";

/** The present value Y of a pension of 1, as a random variable, given the rates. */
export interface PensionOutcome {
  /** Moves to a path, given the survival curves of the member's sex on it, and gives var Y. */
  varianceOn(curves: Float64Array): number;
  /** A draw of Y - E[Y]. */
  surprise(curves: Float64Array, random: Random): number;
}

/** The number of leading entries, of some that never rise, that are above a level. */
function countAbove(
  values: Float64Array,
  level: number,
  start = 0,
  length = values.length,
): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[start + middle] > level) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The value of all that is paid before each step, and in the end. */
function paidBefore({ amounts, discounts, steps }: Payments): Float64Array {
  const paid = new Float64Array(steps + 1);
  for (let step = 0; step < steps; step++) {
    paid[step + 1] = paid[step] + amounts[step] * discounts[step];
  }
  return paid;
}

/**
 * The variance of the payments at some steps, discounted or not. With X the share paid, r the spouse's,
 * and M and S the chances for member and spouse, E[X(s) X(t)] for s <= t is
 * M(t) + r (M(s) - M(t)) S(t) + r^2 (1 - M(s)) S(t).
 */
export function varianceOf(
  { amounts, member, spouse }: Payments,
  share: number,
  first: number,
  end: number,
  discounts?: Float64Array,
): number {
  let mean = 0;
  let square = 0;
  let before = 0;
  let beforeAlive = 0;
  for (let step = first; step < end; step++) {
    const weight = discounts ? amounts[step] * discounts[step] : amounts[step];
    const alive = member[step];
    const widowed = share * spouse[step];
    const all = 2 * before + weight;
    const living = 2 * beforeAlive + weight * alive;
    square += weight * (all * alive + widowed * (living - all * alive + share * (all - living)));
    mean += weight * (alive + widowed * (1 - alive));
    before += weight;
    beforeAlive += weight * alive;
  }
  return Math.max(square - mean * mean, 0);
}

/** Any pension, with the lifetimes of its member and spouse drawn on the central rates. */
export class CentralOutcome implements PensionOutcome {
  private readonly paid: Float64Array;
  private readonly member: Float64Array;
  private readonly spouse: Float64Array;
  private readonly share: number;
  private readonly mean: number;
  private readonly variance: number;

  constructor(payments: Payments, terms: PensionTerms) {
    const { steps, discounts } = payments;
    const paid = paidBefore(payments);
    const share = terms.spouse?.share ?? 0;
    this.paid = paid;
    this.share = share;
    this.member = payments.member.slice(0, steps);
    this.spouse = payments.spouse.slice(0, share > 0 ? steps : 0);
    this.mean = this.member.reduce((total, alive, step) => {
      const inForce = alive + share * (1 - alive) * payments.spouse[step];
      return total + (paid[step + 1] - paid[step]) * inForce;
    }, 0);
    this.variance = varianceOf(payments, share, 0, steps, discounts);
  }

  varianceOn(): number {
    return this.variance;
  }

  surprise(_: Float64Array, random: Random): number {
    const own = this.paid[countAbove(this.member, random.uniform())];
    if (this.share === 0) return own - this.mean;
    const spouse = this.paid[countAbove(this.spouse, random.uniform())];
    return own + this.share * Math.max(spouse - own, 0) - this.mean;
  }
}

/**
 * A pension on one life that has a curve of its own, and so can be drawn on each path. With deaths
 * uniform in each year of age, the chance of being alive at any step is a mix of its values at the
 * whole years around it. So both E[Y] and E[Y^2] are sums over whole years, at any frequency.
 */
export class PathOutcome implements PensionOutcome {
  private readonly paid: Float64Array;
  private readonly forMean: Float64Array;
  private readonly forSquare: Float64Array;
  private readonly frequency: number;
  private mean = 0;

  constructor(
    payments: Payments,
    private readonly deferral: number,
    private readonly offset: number,
  ) {
    const { frequency } = payments.scheme;
    const paid = paidBefore(payments);
    const years = deferral + (payments.steps - 1) / frequency;
    this.frequency = frequency;
    this.paid = paid;
    this.forMean = new Float64Array(years + 2);
    this.forSquare = new Float64Array(years + 2);
    for (let step = 0; step < payments.steps; step++) {
      const year = deferral + Math.floor(step / frequency);
      const part = (step % frequency) / frequency;
      const weight = paid[step + 1] - paid[step];
      const riseInSquare = weight * (paid[step + 1] + paid[step]);
      this.forMean[year] += (1 - part) * weight;
      this.forMean[year + 1] += part * weight;
      this.forSquare[year] += (1 - part) * riseInSquare;
      this.forSquare[year + 1] += part * riseInSquare;
    }
  }

  varianceOn(curves: Float64Array): number {
    const { forMean, forSquare, offset } = this;
    let mean = 0;
    let square = 0;
    for (let year = this.deferral; year < forMean.length; year++) {
      mean += forMean[year] * curves[offset + year];
      square += forSquare[year] * curves[offset + year];
    }
    this.mean = mean;
    return Math.max(square - mean * mean, 0);
  }

  /** The life dies when its chance of being alive falls to a uniform draw. */
  surprise(curves: Float64Array, random: Random): number {
    const { offset, paid } = this;
    const level = random.uniform();
    const year = countAbove(curves, level, offset, this.forMean.length) - 1;
    const [opening, closing] = [curves[offset + year], curves[offset + year + 1]];
    const lived = year - this.deferral + (opening - level) / (opening - closing);
    const steps = Math.floor(lived * this.frequency) + 1;
    return paid[Math.max(Math.min(steps, paid.length - 1), 0)] - this.mean;
  }
}
