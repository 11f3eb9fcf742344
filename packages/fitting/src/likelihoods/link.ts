import type { Link } from "@mort/models";
import { safeExp } from "./logarithms";
import { expTable, knotOf, softplusTable, tableValue } from "./taylor-tables";

/** The central death rate m at a value of the predictor. */
export function rateFromPredictor(link: Link, predictor: number): number {
  const knot = knotOf(predictor);
  if (knot >= 0) return tableValue(link === "log" ? expTable : softplusTable, knot, predictor);
  return link === "log" ? safeExp(predictor) : Math.log1p(safeExp(predictor));
}

/**
 * The predictor at a central death rate m.
 * @internal
 */
export function predictorFromRate(link: Link, m: number): number {
  return Math.log(link === "log" ? m : Math.expm1(m));
}
