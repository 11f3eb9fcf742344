import { InputError, type MortalityData, selectData, type Warning } from "@mort/core";
import { type Fit, fit, requireConverged } from "@mort/fitting";
import type { Model } from "@mort/models";
import { borrow } from "@mort/multi-population";
import { agesForModel } from "../choices/ages";
import { inSingleYears } from "../choices/periods";
import { alignReference } from "../choices/reference";
import { HISTORY, recentHistory } from "../choices/years";
import { skippedYears } from "../kinds/classical";
import { type PlanOptions, pick, refuseOptions } from "../options";
import { type ForecastPlan, planFrom } from "./plan";
import { chooseSkips } from "./skips";
import { withoutSparseAges } from "./sparse-ages";

/** More years than this reach back to wars, and to times when old-age mortality hardly fell. */
const LONGEST_HISTORY = 80;

/** The options of a plan, with the one option of the paths that bears on the choice of years. */
export type Request = PlanOptions & { readonly lookBack?: number };

interface Cells {
  readonly data: MortalityData;
  readonly warnings: readonly Warning[];
}

/** The ages and years that were asked for, or else those that suit a classical model. */
export function classicalCells(
  whole: MortalityData,
  model: Model | undefined,
  request: Request,
): Cells {
  const { ages, years, firstYear, lookBack = 0 } = request;
  const selected = selectData(whole, { ages, years });
  const rule = {
    longest: years ? Infinity : LONGEST_HISTORY,
    kept: Math.max(HISTORY, lookBack),
    firstYear,
  };
  const recent = recentHistory(selected, rule);
  if (ages || !model) return recent;
  const aged = agesForModel(recent.data, model, request.youngestAge);
  return { data: aged.data, warnings: [...recent.warnings, ...aged.warnings] };
}

function fitYearly(model: Model, cells: MortalityData, skipYears: number[], request: Request): Fit {
  const { estimator = fit } = request;
  const { data, weights } = inSingleYears(cells);
  const periods = cells.years.flatMap((start, i) =>
    skipYears.includes(start)
      ? data.years.filter((year) => year >= start && year < start + cells.yearWidths[i])
      : [],
  );
  const fitted = estimator(model, data, {
    ...pick(request, ["likelihood", "link", "clip"]),
    ...(weights && { weights }),
    skipYears: periods,
  });
  requireConverged(fitted);
  return fitted;
}

/** A classical model of the data on their own. */
export function planAlone(whole: MortalityData, model: Model, request: Request): ForecastPlan {
  const cells = classicalCells(whole, model, request);
  return withoutSparseAges(cells.data, model, request.ages !== undefined, (cut) => {
    const used = cut(cells.data);
    const skips = chooseSkips([{ whole, used }], request.skipYears);
    const { width, warnings } = inSingleYears(used);
    return planFrom(fitYearly(model, used, skips.years[0], request), {
      periodWidth: width,
      warnings: [...cells.warnings, ...skips.warnings, ...warnings],
    });
  });
}

function borrowYearly(
  cells: MortalityData,
  reference: Fit,
  skipYears: number[],
  request: Request,
): ForecastPlan["fit"] {
  const { data, weights } = inSingleYears(cells);
  return borrow(data, reference, { version: request.borrow, skipYears, weights });
}

/** A classical model of the reference, and the data's gap from it. */
export function planBorrowed(
  whole: MortalityData,
  reference: MortalityData,
  model: Model,
  request: Request,
): ForecastPlan {
  const cells = classicalCells(whole, model, request);
  const { referenceAges: ages, referenceYears: years } = request;
  const aligned = alignReference(reference, cells.data, { ages, years });
  return withoutSparseAges(aligned, model, (ages ?? request.ages) !== undefined, (cut) => {
    const [own, other] = [cut(cells.data), cut(aligned)];
    const skips = chooseSkips(
      [
        { whole, used: own },
        { whole: reference, used: other },
      ],
      request.skipYears,
    );
    const fitted = fitYearly(model, other, skips.years[1], request);
    const yearly = [own, other].map(inSingleYears);
    return planFrom(borrowYearly(own, fitted, skips.years[0], request), {
      periodWidth: yearly[1].width,
      warnings: [
        ...cells.warnings,
        ...skips.warnings,
        ...yearly.flatMap(({ warnings }) => warnings),
      ],
    });
  });
}

/** The data's gap from a reference that was fitted already. */
export function planOnFit(whole: MortalityData, reference: Fit, request: Request): ForecastPlan {
  refuseOptions(
    request,
    ["model", "referenceAges", "referenceYears", "likelihood", "link", "clip", "estimator"],
    "cannot change a reference that is fitted already. Give the reference's data.",
  );
  const cells = classicalCells(whole, undefined, request);
  const populations = [
    { whole, used: cells.data },
    { whole: reference.data, used: reference.data },
  ];
  const asked =
    request.skipYears === "pandemic"
      ? request.skipYears
      : [...(request.skipYears ?? []), ...skippedYears(reference)];
  const skips = chooseSkips(populations, asked);
  const kept = skips.years[1].find((year) =>
    reference.weights.some((row) => row[reference.data.years.indexOf(year)] > 0),
  );
  if (kept !== undefined) {
    throw new InputError(
      "invalid-option",
      `The reference was fitted with ${kept}, which is to be skipped. Add --model to fit it afresh.`,
    );
  }
  return planFrom(borrowYearly(cells.data, reference, skips.years[0], request), {
    warnings: [...cells.warnings, ...skips.warnings, ...inSingleYears(cells.data).warnings],
  });
}
