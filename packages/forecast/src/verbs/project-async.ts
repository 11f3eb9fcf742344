import { type PoolOptions, runPool } from "@mort/bootstrap";
import type { MortalityData } from "@mort/core";
import { intervalsOf } from "@mort/projection";
import { script } from "../script";
import type { AnyFit } from "../source";
import {
  type ForecastProjection,
  type ProjectOptions,
  planProjection,
  projectionOf,
} from "./project";
import { prepareParts } from "./project-parts";

/** Simulated rates in one part of the work: a second or two. Each part draws every path again. */
const RATES_IN_A_PART = 5e7;

/**
 * `project` on all cores, with the same results. Unless `workers` is given, a projection of under
 * 50 million rates stays on the calling thread, since it ends before workers would start to help.
 */
export async function projectAsync(
  source: MortalityData | AnyFit,
  options: ProjectOptions & PoolOptions = {},
): Promise<ForecastProjection> {
  const { workers, onProgress, signal, ...rest } = options;
  const { job, paths } = planProjection(source, rest);
  const cells = paths.ages.length * paths.years.length;
  const needed = Math.ceil((cells * paths.count) / RATES_IN_A_PART);
  const threads = workers ?? (needed === 1 ? 1 : undefined);
  const parts = Math.min(Math.max(needed, threads ?? 1), cells);
  const { results, warnings } = await runPool(
    {
      job: { ...job, parts },
      count: parts + 1,
      prepare: (own) => prepareParts(own, paths),
      script,
    },
    { workers: threads, onProgress, signal },
  );
  const intervals = intervalsOf(
    paths,
    job.levels,
    results.flatMap(({ quantiles }) => quantiles),
  );
  return projectionOf(paths, results[parts].effects, {
    ...intervals,
    warnings: [...intervals.warnings, ...warnings],
  });
}
