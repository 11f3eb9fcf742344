import type { Link } from "@mort/models";
import { safeExp } from "./logarithms";

/** The central death rate m at a value of the predictor. */
export function rateFromPredictor(link: Link, predictor: number): number {
  return link === "log" ? safeExp(predictor) : Math.log1p(safeExp(predictor));
}

/**
 * The predictor at a central death rate m.
 * @internal
 */
export function predictorFromRate(link: Link, m: number): number {
  return Math.log(link === "log" ? m : Math.expm1(m));
}
