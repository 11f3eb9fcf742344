import { cubicBSplines, sequence } from "@mort/core";
import { partialCholesky } from "../state-space/factor";

const knotSpacing = 5;
/** Factors are ordered outwards from this age, so the first means the same in every population. */
const centralAge = 75;
/** Age, stretched in childhood, where mortality changes faster. From 50 it is all but age itself. */
function stretch(age) {
  return age - 25 * Math.exp(-age / 12);
}
export function clamp(value, lowest, highest) {
  return Math.min(Math.max(value, lowest), highest);
}
/** A part's standard deviation at an age, over that at 70. It is level below 50 and above 100. */
export function tilt(old, age) {
  return old ** ((clamp(age, 50, 100) - 70) / 20);
}
/** The covariance of a sum of independent parts, between two stretched ages. */
export function covarianceOf(...kernels) {
  const size = ({ sd, old, young }, age) =>
    sd * tilt(old, age) * young ** clamp((50 - age) / 35, 0, 1);
  return (age, other) => {
    let total = 0;
    for (const kernel of kernels) {
      const correlation = Math.exp(-0.5 * ((age - other) / kernel.length) ** 2);
      total += size(kernel, age) * size(kernel, other) * correlation;
    }
    return total;
  };
}
/** Cubic B-splines in stretched age. The knots are the same whatever ages the data have. */
export class AgeBasis {
  /** The stretched age at which each spline peaks. */
  peaks;
  firstKnot;
  constructor([youngest, oldest]) {
    this.firstKnot = Math.floor(stretch(youngest + 0.5) / knotSpacing);
    const lastKnot = Math.floor(stretch(oldest + 0.5) / knotSpacing) + 1;
    this.peaks = sequence(this.firstKnot - 1, lastKnot + 1).map((knot) => knot * knotSpacing);
  }
  /** The four splines that are not zero in the middle of a year of age. */
  at(age) {
    return cubicBSplines(stretch(age + 0.5) / knotSpacing - this.firstKnot, this.peaks.length - 3);
  }
  /** The covariance of the splines' coefficients. */
  matrix(covariance) {
    return this.peaks.map((a) => Float64Array.from(this.peaks, (b) => covariance(a, b)));
  }
  /**
   * Each coefficient as a sum of independent standard normal factors, one for every `spacing` years
   * of age. A smooth part needs few of them, which keeps the state small.
   */
  factors(covariance, spacing) {
    const distance = (spline) => Math.abs(this.peaks[spline] - centralAge);
    const pivots = sequence(0, this.peaks.length - 1)
      .filter((spline) => distance(spline) % spacing === 0)
      .sort((a, b) => distance(a) - distance(b));
    const matrix = this.matrix(covariance);
    return partialCholesky(matrix.length, (i, j) => matrix[i][j], pivots);
  }
}
