import { checkOptions, deepFreeze, type MortalityData } from "@mort/core";
import {
  checkLevels,
  type IntervalOptions,
  type Processes,
  type ProjectedEffect,
  type Projection,
  type RateIntervals,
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
import { pathOptionNames, pick, planOptionNames } from "../options";
import type { AnyFit } from "../source";
import { effectsOf, type ProjectionJob } from "./project-parts";

/** Central rates with their intervals. A classical model's have `period` and `cohort`. */
export interface ForecastProjection
  extends Omit<Projection, keyof Processes>,
    Partial<Processes>,
    Pick<Forecast, "plan" | "start" | "own" | "longRunPace" | "shocks"> {}

export type ProjectOptions = Omit<ForecastOptions, "force"> & IntervalOptions;

const HORIZON = 30;

/** Checks the options, fits if need be, and makes the paths. */
export function planProjection(
  source: MortalityData | AnyFit,
  options: ProjectOptions,
): { job: ProjectionJob; paths: Forecast } {
  checkOptions("project", options, [
    ...planOptionNames,
    ...simulationOptionNames.filter((name) => name !== "force"),
    "level",
    "fan",
  ]);
  const levels = pick(options, ["level", "fan"]);
  checkLevels(levels);
  const plan = obtainPlan(source, options);
  const given = { ...pick(options, pathOptionNames), horizon: options.horizon ?? HORIZON };
  const drawn = drawPaths(plan, { ...given, refits: options.refits });
  const job = {
    kind: "projection",
    plan,
    given,
    options: drawn.options,
    refits: drawn.refits,
    levels,
    parts: 1,
  } as const;
  return { job, paths: checked(drawn.paths, true) };
}

export function projectionOf(
  paths: Forecast,
  effects: readonly ProjectedEffect[],
  intervals: RateIntervals,
): ForecastProjection {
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
    effects,
    ...intervals,
  });
}

/**
 * The path with no innovations, and intervals from the very paths that `forecast` gives, for 30
 * years by default. An absurd projection is shown with a warning, so that one can see what is wrong.
 */
export function project(
  source: MortalityData | AnyFit,
  options: ProjectOptions = {},
): ForecastProjection {
  const { job, paths } = planProjection(source, options);
  return projectionOf(paths, effectsOf(job), rateIntervals(paths, job.levels));
}
