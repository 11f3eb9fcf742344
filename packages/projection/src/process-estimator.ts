import { checkOptions, InputError } from "@mort/core";
import { type Fit, requireConverged } from "@mort/fitting";
import { cohortSeries, defaultCohortOrder, usedCohorts } from "./effects/cohort";
import { KEEP_DRIFT, periodWindow } from "./effects/period";
import { effectsOn, splitParameters } from "./effects/scenario";
import { checkSettings, type ProcessOptions } from "./options";
import { type ArimaFit, fitArima } from "./series/arima";
import { fitRandomWalk, type RandomWalkFit } from "./series/random-walk";

/** @internal */
export type ProcessEstimatorOptions = Pick<
  ProcessOptions,
  "cohortOrder" | "trimCohorts" | "lookBack"
>;

/** Estimators that take any parameter vector of one fit, such as a refit's. @internal */
export interface ProcessEstimator {
  /** The random walk of the period effects; undefined if the model has none. */
  readonly period?: (estimates: Float64Array) => RandomWalkFit;
  /** One for each cohort effect. An automatic order is chosen once, by the first call. */
  readonly cohort: readonly {
    readonly effect: string;
    readonly estimate: (estimates: Float64Array) => ArimaFit;
  }[];
}

/** A walk through groups of years, or through only the years of a kink, is not what it seems. */
function requireYearlyWalk({ data, model }: Fit): void {
  if (data.yearWidths.some((width) => width !== 1)) {
    throw new InputError(
      "grouped-years",
      "A yearly drift needs single years, but these data group them.",
    );
  }
  const vanishing = model.terms.find(({ mayVanish }) => mayVanish);
  if (vanishing) {
    throw new InputError(
      "vanishing-effect",
      `The effect ${vanishing.name} exists only in some years.`,
    );
  }
}

/** The time series that `simulate` fits to the effects, with the same defaults, and no paths. @internal */
export function createProcessEstimator(
  fitted: Fit,
  options: ProcessEstimatorOptions = {},
): ProcessEstimator {
  checkOptions("createProcessEstimator", options, ["cohortOrder", "trimCohorts", "lookBack"]);
  requireConverged(fitted);
  const { cohortOrder, trimCohorts, lookBack } = checkSettings("createProcessEstimator", options);
  const period = (estimates: Float64Array): RandomWalkFit => {
    requireYearlyWalk(fitted);
    return fitRandomWalk(periodWindow(fitted, splitParameters(fitted, estimates), lookBack).series);
  };
  const cohort = effectsOn(fitted, "cohort").map((position) => {
    const effect = fitted.effects[position].name;
    const used = usedCohorts(fitted, trimCohorts);
    let order = cohortOrder ?? defaultCohortOrder(fitted, effect);
    const estimate = (estimates: Float64Array): ArimaFit => {
      const values = splitParameters(fitted, estimates)[position];
      const found = fitArima(cohortSeries(effect, values, used, order), { order, ...KEEP_DRIFT });
      order = found.order;
      return found;
    };
    return { effect, estimate };
  });
  return { period: effectsOn(fitted, "period").length > 0 ? period : undefined, cohort };
}
