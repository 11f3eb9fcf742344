import { cubicBSplines, type Range } from "@mort/core";
import { clamp } from "./age-basis";
import type { GpPrior } from "./prior";

const knotSpacing = 5;
/** Cohort effects have no hold up to the first of these ages, and their full hold from the second. */
const [unformedAge, formedAge] = [25, 45];

/**
 * Cubic B-splines in the year of birth, whose coefficients are a stationary AR(2) of variance 1.
 * The state holds only those of the living, in a ring: a new one takes the slot of the oldest.
 */
export class CohortBasis {
  /** The number of slots. */
  readonly size: number;
  /** A coefficient is `weights` times the two before it, plus noise of this variance. */
  readonly weights: readonly [number, number];
  readonly variance: number;
  /** The youngest age at which a cohort shows its effect. */
  readonly youngest: number;

  constructor(
    [youngest, oldest]: Range,
    private readonly prior: GpPrior["cohort"],
  ) {
    this.youngest = clamp(unformedAge + 1, youngest, oldest);
    this.size = Math.ceil((oldest - this.youngest) / knotSpacing) + 4;
    const long = Math.exp(-knotSpacing / prior.longYears);
    const short = Math.exp(-knotSpacing / prior.shortYears);
    this.weights = [long + short, -long * short];
    this.variance = (1 - this.neighbours() ** 2) * (1 - this.weights[1] ** 2);
  }

  private neighbours(): number {
    return this.weights[0] / (1 - this.weights[1]);
  }

  /** The correlations of coefficients 0, 1, 2 and more knots apart. */
  correlations(): number[] {
    const values = [1, this.neighbours()];
    for (let lag = 2; lag < this.size; lag++) {
      values.push(this.weights[0] * values[lag - 1] + this.weights[1] * values[lag - 2]);
    }
    return values;
  }

  /** The standard deviation of the coefficients' effect at an age. From 50 to 100, its log is a parabola. */
  hold(age: number): number {
    const formed = clamp((age - unformedAge) / (formedAge - unformedAge), 0, 1);
    const { sd, atFifty, old } = this.prior;
    const x = (clamp(age, 50, 100) - 70) / 20;
    return sd * formed * atFifty ** ((x * (x - 1)) / 2) * old ** ((x * (x + 1)) / 2);
  }

  /** The four splines that are not zero at a year of birth. */
  at(born: number): { first: number; values: number[] } {
    const knot = Math.floor(born / knotSpacing);
    return { first: knot - 1, values: cubicBSplines(born / knotSpacing - knot, 1).values };
  }

  /** The latest coefficient that a calendar year needs. */
  newest(year: number): number {
    return Math.floor((year - this.youngest) / knotSpacing) + 2;
  }

  slot(coefficient: number): number {
    return ((coefficient % this.size) + this.size) % this.size;
  }
}
