import { cubicBSplines, type Grid, quantiles, sequence } from "@mort/core";
import { fromRuns, identity, type Sparse } from "./sparse";

/** How a surface varies along ages or years: a basis, and the differences that are penalised. */
export interface Axis {
  readonly points: readonly number[];
  readonly order: number;
  readonly basis: Sparse;
  readonly differences: Sparse;
}

/** The middle of each age group. An open group is taken to be as wide as the one before it. */
export function ageMidpoints({ ages, ageWidths, openAge }: Grid): number[] {
  return ages.map((age, i) => {
    const isOpen = openAge && i > 0 && i === ages.length - 1;
    return age + ageWidths[isOpen ? i - 1 : i] / 2;
  });
}

export function yearMidpoints({ years, yearWidths }: Grid): number[] {
  return years.map((year, i) => year + yearWidths[i] / 2);
}

/** The median distance between neighbouring points. */
export function typicalGap(points: readonly number[]): number {
  const gaps = points.slice(1).map((point, i) => point - points[i]);
  return gaps.length === 0 ? 1 : quantiles(gaps, [0.5])[0];
}

/**
 * Divided differences, scaled to be the ordinary ones where points are evenly spaced. With uneven
 * groups such as 0, 1-4, 5-9 they still vanish on every polynomial of degree below the order.
 */
export function differenceMatrix(points: readonly number[], order: number): Sparse {
  const gap = typicalGap(points);
  const scale = sequence(1, order).reduce((product, k) => product * k * gap, 1);
  const runs = sequence(0, points.length - order - 1).map((first) => {
    const near = points.slice(first, first + order + 1);
    const values = near.map(
      (point, i) =>
        scale / near.reduce((all, other, j) => (i === j ? all : all * (point - other)), 1),
    );
    return { first, values };
  });
  return fromRuns(points.length, runs);
}

/** One coefficient for each point, as in Whittaker-Henderson. */
export function pointAxis(points: readonly number[], order: number): Axis {
  const differences = differenceMatrix(points, order);
  return { points, order, basis: identity(points.length), differences };
}

/**
 * Cubic B-splines with a knot at the first and last point and about `spacing` between knots. Points
 * `ahead` add knots at the same spacing and move none. Too few points for a cubic get no basis.
 */
export function splineAxis(
  observed: readonly number[],
  order: number,
  spacing: number,
  ahead: readonly number[] = [],
): Axis {
  const points = [...observed, ...ahead];
  if (observed.length < 4) return pointAxis(points, order);
  const range = observed[observed.length - 1] - observed[0];
  const step = range / Math.max(1, Math.round(range / spacing));
  const segments = Math.ceil((points[points.length - 1] - points[0]) / step - 1e-9);
  const runs = points.map((point) => cubicBSplines((point - points[0]) / step, segments));
  const differences = differenceMatrix(sequence(1, segments + 3), order);
  return { points, order, basis: fromRuns(segments + 3, runs), differences };
}

/** The polynomials that an axis's penalty leaves free, as an axis with no penalty. */
export function unpenalisedAxis({ points, order }: Axis): Axis {
  const size = Math.min(order, points.length);
  const range = points[points.length - 1] - points[0] || 1;
  const runs = points.map((point) => ({
    first: 0,
    values: sequence(0, size - 1).map((power) => ((2 * (point - points[0])) / range - 1) ** power),
  }));
  return { points, order, basis: fromRuns(size, runs), differences: fromRuns(size, []) };
}
