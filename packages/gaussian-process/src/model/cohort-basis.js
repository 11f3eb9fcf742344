import { cubicBSplines } from "@mort/core";
import { clamp, tilt } from "./age-basis";

const knotSpacing = 5;
/** Cohort effects have no hold up to the first of these ages, and their full hold from the second. */
const [unformedAge, formedAge] = [25, 45];
/**
 * Cubic B-splines in the year of birth, whose coefficients are a stationary AR(2) of variance 1.
 * The state holds only those of the living, in a ring: a new one takes the slot of the oldest.
 */
export class CohortBasis {
  prior;
  /** The number of slots. */
  size;
  /** A coefficient is `weights` times the two before it, plus noise of this variance. */
  weights;
  variance;
  youngest;
  constructor([youngest, oldest], prior) {
    this.prior = prior;
    this.youngest = clamp(unformedAge + 1, youngest, oldest);
    this.size = Math.ceil((oldest - this.youngest) / knotSpacing) + 4;
    const long = Math.exp(-knotSpacing / prior.longYears);
    const short = Math.exp(-knotSpacing / prior.shortYears);
    this.weights = [long + short, -long * short];
    this.variance = (1 - this.neighbours() ** 2) * (1 - this.weights[1] ** 2);
  }
  neighbours() {
    return this.weights[0] / (1 - this.weights[1]);
  }
  /** The correlations of coefficients 0, 1, 2 and more knots apart. */
  correlations() {
    const values = [1, this.neighbours()];
    for (let lag = 2; lag < this.size; lag++) {
      values.push(this.weights[0] * values[lag - 1] + this.weights[1] * values[lag - 2]);
    }
    return values;
  }
  /** The standard deviation of the coefficients' effect on log m at an age. */
  hold(age) {
    const formed = clamp((age - unformedAge) / (formedAge - unformedAge), 0, 1);
    return this.prior.sd * formed * tilt(this.prior.old, age);
  }
  /** The four splines that are not zero at a year of birth. */
  at(born) {
    const knot = Math.floor(born / knotSpacing);
    return { first: knot - 1, values: cubicBSplines(born / knotSpacing - knot, 1).values };
  }
  /** The latest coefficient that a calendar year needs. */
  newest(year) {
    return Math.floor((year - this.youngest) / knotSpacing) + 2;
  }
  slot(coefficient) {
    return ((coefficient % this.size) + this.size) % this.size;
  }
}
