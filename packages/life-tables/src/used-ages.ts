import type { Range, Warning } from "@mort/core";
import type { Closure } from "./closure";

/**
 * Drops the warnings that are only about ages on which a result does not rest. It rests on the
 * groups that its lives pass through below any curve, and on those that the curve is fitted to.
 */
export function aboutUsedAges(
  warnings: readonly Warning[],
  starts: readonly number[],
  [youngest, oldest]: Range,
  closure: Closure | null,
): Warning[] {
  const first = starts.findLast((start) => start <= youngest) ?? youngest;
  const fitted = closure && oldest >= closure.from ? closure.fitAges : null;
  const last = fitted && closure ? closure.from - 1 : oldest;
  const isUsed = (age: number): boolean =>
    (age >= first && age <= last) || (fitted !== null && age >= fitted[0] && age <= fitted[1]);
  return warnings.filter(({ ages }) => !ages?.length || ages.some(isUsed));
}
