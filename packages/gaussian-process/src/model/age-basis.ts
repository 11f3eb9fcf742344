import { cubicBSplines, type Range, sequence } from "@mort/core";
import { partialCholesky } from "../state-space/factor";
import type { AgeKernel } from "./prior";

const knotSpacing = 5;
/** Factors are ordered outwards from this age, so the first means the same in every population. */
const centralAge = 75;

/** Age, stretched in childhood, where mortality changes faster. From 50 it is all but age itself. */
function stretch(age: number): number {
  return age - 25 * Math.exp(-age / 12);
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}

/** A part's standard deviation at an age, over that at 70. It is level below 50 and above 100. */
function tilt(old: number, age: number): number {
  return old ** ((clamp(age, 50, 100) - 70) / 20);
}

export type AgeCovariance = (age: number, other: number) => number;

function sizeAt({ sd, old, young }: AgeKernel, age: number): number {
  return sd * tilt(old, age) * young ** clamp((50 - age) / 35, 0, 1);
}

/** The covariance of a part with itself before it moved `travel` years up the stretched ages. */
export function laggedCovarianceOf(kernel: AgeKernel, travel: number): AgeCovariance {
  return (after, before) => {
    const correlation = Math.exp(-0.5 * ((after - travel - before) / kernel.length) ** 2);
    return sizeAt(kernel, after) * sizeAt(kernel, before) * correlation;
  };
}

/** The covariance of a sum of independent parts, between two stretched ages. */
export function covarianceOf(...kernels: readonly AgeKernel[]): AgeCovariance {
  const parts = kernels.map((kernel) => laggedCovarianceOf(kernel, 0));
  return (age, other) => parts.reduce((total, part) => total + part(age, other), 0);
}

/** Cubic B-splines in stretched age. The knots are the same whatever ages the data have. */
export class AgeBasis {
  /** The stretched age at which each spline peaks. */
  readonly peaks: readonly number[];
  private readonly firstKnot: number;

  constructor([youngest, oldest]: Range) {
    this.firstKnot = Math.floor(stretch(youngest + 0.5) / knotSpacing);
    const lastKnot = Math.floor(stretch(oldest + 0.5) / knotSpacing) + 1;
    this.peaks = sequence(this.firstKnot - 1, lastKnot + 1).map((knot) => knot * knotSpacing);
  }

  /** The four splines that are not zero in the middle of a year of age. */
  at(age: number): { first: number; values: number[] } {
    return cubicBSplines(stretch(age + 0.5) / knotSpacing - this.firstKnot, this.peaks.length - 3);
  }

  /** The covariance of the splines' coefficients. */
  matrix(covariance: AgeCovariance): Float64Array[] {
    return this.peaks.map((a) => Float64Array.from(this.peaks, (b) => covariance(a, b)));
  }

  /** One spline for every `spacing` years of age, outwards from the central age. */
  pivots(spacing: number): number[] {
    const distance = (spline: number): number => Math.abs(this.peaks[spline] - centralAge);
    return sequence(0, this.peaks.length - 1)
      .filter((spline) => distance(spline) % spacing === 0)
      .sort((a, b) => distance(a) - distance(b));
  }

  /**
   * Each coefficient as a sum of independent standard normal factors, one for each pivot. A smooth
   * part needs few of them, which keeps the state small.
   */
  factors(covariance: AgeCovariance, spacing: number): Float64Array[] {
    const matrix = this.matrix(covariance);
    return partialCholesky(matrix.length, (i, j) => matrix[i][j], this.pivots(spacing));
  }
}
