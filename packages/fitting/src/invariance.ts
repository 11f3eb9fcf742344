import { anchorAt } from "./covariance";
import { parameterVector, requireConverged } from "./effects";
import { valuesOf } from "./solver/design";
import type { Fit } from "./types";

const HIGHEST_ORDER = 6;

/** A move this small, beside the largest in its direction, is rounding. */
const NEGLIGIBLE = 1e-8;

/** How often a series must be differenced before nothing is left of it. NaN marks a gap. */
function orderThatRemoves(values: Float64Array, negligible: number): number {
  let series = values;
  for (let order = 0; order <= HIGHEST_ORDER && !series.every(Number.isNaN); order++) {
    if (!series.some((value) => Math.abs(value) > negligible)) return order;
    const before = series;
    series = before.subarray(1).map((value, i) => value - before[i]);
  }
  return Infinity;
}

/**
 * For each effect, the lowest order of difference that no choice of constraints can change: 0 for
 * an effect that needs none, and null where there is no such order, as when constraints set its
 * scale. For M7 these are 3, 2, 1 and 3 (Chen, Cairns and Kleinow, 2017, section 3.1).
 * @internal
 */
export function constraintFreeOrders(fitted: Fit): Record<string, number | null> {
  requireConverged(fitted);
  const { design, information } = anchorAt(fitted);
  const own = parameterVector(fitted);
  const units = own.map((_, i) => Math.sqrt(information.diagonal(i)));
  const directions = information.nullVectors();
  const entries = design.factors.map((factor) => {
    const orders = directions.map((direction) => {
      const length = Math.max(...direction.map((value, i) => Math.abs(value) * units[i]));
      const known = direction.map((value, i) => (Number.isNaN(own[i]) ? Number.NaN : value));
      return orderThatRemoves(
        valuesOf(factor, known),
        (NEGLIGIBLE * length) / Math.max(...valuesOf(factor, units)),
      );
    });
    const order = Math.max(0, ...orders);
    return [factor.name, order < Infinity ? order : null];
  });
  return Object.fromEntries(entries);
}
