import { InputError, listSome, type MortalityData, type Warning } from "@mort/core";
import { pandemicWarning } from "../choices/pandemic";
import { checkPandemic, outstandingYears, requireYears, yearsToSkip } from "../choices/years";
import type { PlanOptions } from "../options";

/** A population as it was given, and the part of it that is used. */
export interface Chosen {
  readonly whole: MortalityData;
  readonly used: MortalityData;
}

export interface Skips {
  /** For each population. */
  readonly years: number[][];
  readonly warnings: Warning[];
}

/**
 * The years that get no weight in the data and in any reference. A small population cannot show a
 * pandemic by itself, so a year that stands out in either counts for both.
 */
export function chooseSkips(
  populations: readonly Chosen[],
  asked: PlanOptions["skipYears"],
  { absorbsShocks = false } = {},
): Skips {
  if (asked !== undefined && asked !== "pandemic" && !Array.isArray(asked)) {
    throw new InputError("invalid-option", 'skipYears must be a list of years, or "pandemic".');
  }
  if (asked !== "pandemic")
    requireYears(
      asked ?? [],
      populations.map(({ whole }) => whole),
    );
  const isChecked = asked === "pandemic" || !absorbsShocks;
  const found = isChecked
    ? populations.flatMap(({ whole, used }) => checkPandemic(whole, used))
    : [];
  const setAside =
    asked === "pandemic" ? outstandingYears(populations[0].used, found) : (asked ?? []);
  const skips = populations.map(({ used }, i) =>
    yearsToSkip(used, setAside, i === 0 ? "the data have" : "the reference has"),
  );
  const message = `Mortality stood well above its trend in ${listSome(setAside)}, during the COVID-19 pandemic. That is left out, so the forecast assumes no lasting effect.`;
  return {
    years: skips.map(({ years }) => years),
    warnings: [
      ...skips.flatMap(({ warnings }) => warnings),
      ...pandemicWarning(
        found,
        populations.flatMap(({ used }) => used.years),
        setAside,
      ),
      ...(asked === "pandemic" && setAside.length > 0
        ? [{ code: "pandemic-years-skipped", message, years: setAside }]
        : []),
    ],
  };
}
