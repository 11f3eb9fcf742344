import type { RatePaths } from "@mort/core";
import type { Refits } from "@mort/fitting";
import {
  type IntervalOptions,
  type ProjectedEffect,
  projectedEffects,
  rateQuantiles,
} from "@mort/projection";
import { drawPaths } from "../forecast";
import { classicalOptions, type PathOptions } from "../kinds/kind";
import type { ForecastPlan } from "../plan/plan";

/** A projection as plain data, from which any thread makes the same paths. */
export interface ProjectionJob {
  readonly kind: "projection";
  readonly plan: ForecastPlan;
  /** The options as given, and then with every choice made. */
  readonly given: PathOptions;
  readonly options: PathOptions;
  readonly refits: Refits | undefined;
  readonly levels: IntervalOptions;
  /** How many parts the cells are divided into. */
  readonly parts: number;
}

export function effectsOf({
  plan: { fit },
  refits,
  options,
  levels,
}: ProjectionJob): ProjectedEffect[] {
  return fit.kind === "fit"
    ? projectedEffects(refits ?? fit, { ...classicalOptions(options), ...levels })
    : [];
}

/** The quantiles in some of the cells, or the effects. */
export interface ProjectionPart {
  readonly quantiles: number[][];
  readonly effects: ProjectedEffect[];
}

/** Each index is a part of the cells, and the one after those is the effects. */
export function prepareParts(
  job: ProjectionJob,
  known?: RatePaths,
): (index: number) => ProjectionPart {
  const { plan, given, refits, levels, parts } = job;
  let paths = known;
  return (index) => {
    if (index === parts) return { quantiles: [], effects: effectsOf(job) };
    paths ??= drawPaths(plan, { ...given, refits }).paths;
    return { quantiles: rateQuantiles(paths, levels, index, parts), effects: [] };
  };
}
