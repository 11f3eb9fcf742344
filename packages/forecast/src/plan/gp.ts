import {
  ComputationError,
  type MortalityData,
  mortalityData,
  selectData,
  type Table,
} from "@mort/core";
import { fitGp } from "@mort/gaussian-process";
import { referenceYears } from "../choices/reference";
import { HISTORY, recentHistory } from "../choices/years";
import { type PlanOptions, refuseOptions } from "../options";
import { type ForecastPlan, planFrom } from "./plan";
import { chooseSkips } from "./skips";

/** A reference supplies the ages that a scheme lacks, down to those of its youngest members. */
const YOUNGEST_MEMBER = 20;

function referenceCells(
  data: MortalityData,
  reference: MortalityData,
  options: PlanOptions,
): MortalityData {
  const { ages } = reference;
  const youngest =
    ages.findLast((age) => age <= Math.min(data.ages[0], YOUNGEST_MEMBER)) ?? ages[0];
  const within = selectData(reference, {
    ages: options.referenceAges ?? [youngest, ages[ages.length - 1]],
    years: options.referenceYears,
  });
  const usual = referenceYears(data, within);
  return options.referenceYears ? within : selectData(within, { years: usual });
}

/** The data with some years missing, where they are to be left out of this population only. */
function without(data: MortalityData, years: readonly number[]): MortalityData {
  if (years.length === 0) return data;
  const blank = (table: Table): Table =>
    table.map((row) =>
      row.map((count, column) => (years.includes(data.years[column]) ? null : count)),
    );
  return mortalityData({ ...data, deaths: blank(data.deaths) });
}

/** The Gaussian process on every age and the latest 50 years, jointly with any reference. */
export function planGp(
  whole: MortalityData,
  reference: MortalityData | undefined,
  options: PlanOptions,
): ForecastPlan {
  refuseOptions(
    options,
    ["borrow", "likelihood", "link", "clip", "estimator"],
    "is for a classical model, not for gp.",
  );
  const { ages, years, firstYear } = options;
  const recent = recentHistory(selectData(whole, { ages, years }), {
    longest: years ? Infinity : HISTORY,
    kept: HISTORY,
    firstYear,
  });
  const populations = [
    { whole, used: recent.data },
    ...(reference
      ? [{ whole: reference, used: referenceCells(recent.data, reference, options) }]
      : []),
  ];
  const skips = chooseSkips(populations, options.skipYears, { absorbsShocks: true });
  const isShared = (year: number): boolean =>
    populations.every(({ used }, i) => !used.years.includes(year) || skips.years[i].includes(year));
  const [data, other] = populations.map(({ used }, i) =>
    without(
      used,
      skips.years[i].filter((year) => !isShared(year)),
    ),
  );
  const fitted = fitGp(data, {
    reference: other,
    skipYears: [...new Set(skips.years.flat())].filter(isShared),
  });
  if (fitted.converged)
    return planFrom(fitted, { warnings: [...recent.warnings, ...skips.warnings] });
  throw new ComputationError(
    "not-converged",
    "The model gp did not converge on these data. Look for a mistyped number, or choose other ages or years.",
  );
}
