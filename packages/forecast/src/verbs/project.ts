import { checkOptions, deepFreeze, type MortalityData } from "@mort/core";
import {
  type IntervalOptions,
  type Processes,
  type Projection,
  projectedEffects,
  rateIntervals,
} from "@mort/projection";
import {
  checked,
  drawPaths,
  type Forecast,
  type ForecastOptions,
  obtainPlan,
  simulationOptionNames,
} from "../forecast";
import { classicalOptions } from "../kinds/kind";
import { pick, planOptionNames } from "../options";
import type { AnyFit } from "../source";

/** Central rates with their intervals. A classical model's have `period` and `cohort`. */
export interface ForecastProjection
  extends Omit<Projection, keyof Processes>,
    Partial<Processes>,
    Pick<Forecast, "plan" | "start" | "own" | "longRunPace" | "shocks"> {}

const HORIZON = 30;

/**
 * The path with no innovations, and intervals from the very paths that `forecast` gives, for 30
 * years by default. An absurd projection is shown with a warning, so that one can see what is wrong.
 */
export function project(
  source: MortalityData | AnyFit,
  options: Omit<ForecastOptions, "force"> & IntervalOptions = {},
): ForecastProjection {
  checkOptions("project", options, [
    ...planOptionNames,
    ...simulationOptionNames.filter((name) => name !== "force"),
    "level",
    "fan",
  ]);
  const levels = pick(options, ["level", "fan"]);
  const drawn = drawPaths(obtainPlan(source, options), {
    ...options,
    horizon: options.horizon ?? HORIZON,
  });
  const paths = checked(drawn.paths, true);
  const { fit } = paths.plan;
  return deepFreeze({
    kind: "projection",
    label: fit.data.label,
    model: fit.model.name,
    ...pick(paths, [
      "sex",
      "count",
      "seed",
      "rates",
      "history",
      "period",
      "cohort",
      "own",
      "longRunPace",
      "shocks",
      "plan",
      "start",
    ]),
    effects:
      fit.kind === "fit"
        ? projectedEffects(drawn.refits ?? fit, { ...classicalOptions(drawn.options), ...levels })
        : [],
    ...rateIntervals(paths, levels),
  });
}
