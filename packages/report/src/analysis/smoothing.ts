import { type MortalityData, selectData, yearSpan } from "@mort/core";
import { usableCells } from "@mort/forecast";
import {
  checkGraduation,
  type GraduationChecks,
  type WhittakerHendersonGraduation,
  whittakerHenderson,
} from "@mort/graduation";
import { poolYears } from "./cells";
import { recentData, type Scope } from "./scope";
import { attempt } from "./step";

/** The latest rates by age, smoothed. */
export interface Smoothing {
  readonly graduation: WhittakerHendersonGraduation;
  readonly checks: GraduationChecks;
}

/** Years are pooled until they hold this many deaths, about 50 for each age. */
const ENOUGH_DEATHS = 2000;

/** Whittaker-Henderson on the latest years. Unless the data are large, it smooths the ratio to a reference. */
export function smoothLatest(
  scope: Scope,
  aligned: MortalityData | null,
  level: number,
): Smoothing {
  const recent = recentData(scope, ENOUGH_DEATHS);
  const pool = (data: MortalityData, skipYears: readonly number[]): MortalityData =>
    poolYears(selectData(data, { years: yearSpan(recent) }), skipYears);
  const left = [...scope.skipYears, ...scope.unreported.reference];
  const pooled =
    aligned && scope.size !== "large" ? attempt(() => pool(aligned, left)).result : null;
  const reference = pooled && usableCells(pooled).length > 0 ? pooled : undefined;
  const graduation = whittakerHenderson(pool(recent, scope.skipYears), { level, reference });
  return { graduation, checks: checkGraduation(graduation, { level }) };
}
