import {
  ComputationError,
  checkInteger,
  defaultSeed,
  limits,
  listSome,
  type Warning,
} from "@mort/core";
import type { LeftOut } from "@mort/fitting";
import { type PoolOptions, poolOptionNames, runPool } from "./pool/pool";
import type { WorkerScript } from "./pool/threads";
import { type Outcome, prepareReplicates, type ReplicateJob } from "./replicate";

/** The options of anything that draws deaths and refits. */
export interface ReplicateOptions extends PoolOptions {
  /** Default: 1000. */
  readonly replicates?: number;
  /** The same seed gives identical results with any number of workers. */
  readonly seed?: number;
}

/** @internal */
export const replicateOptionNames = ["replicates", "seed", ...poolOptionNames] as const;

/** How a set of replicates went. */
export interface ReplicateCounts {
  /** The number drawn. */
  readonly replicates: number;
  /** Those that are left out, because a refit reached no maximum or could not be identified. */
  readonly failed: number;
  /** Those of the rest in which an age, year or cohort had no deaths, and so has no estimate. */
  readonly incomplete: number;
  /** Each such age, year or cohort, with the number of replicates that lost it. */
  readonly leftOut: readonly (LeftOut & { readonly replicates: number })[];
}

/** @internal */
export function checkReplicates(options: ReplicateOptions): { replicates: number; seed: number } {
  return {
    replicates: checkInteger("replicates", options.replicates ?? 1000, {
      min: 1,
      max: limits.replicates,
    }),
    seed: checkInteger("seed", options.seed ?? defaultSeed),
  };
}

function countOutcomes(outcomes: readonly Outcome[]): ReplicateCounts {
  const kept = outcomes.filter(({ values }) => values);
  const incomplete = kept.filter(({ leftOut }) => leftOut.length > 0);
  const tally = new Map<string, LeftOut & { replicates: number }>();
  for (const item of incomplete.flatMap(({ leftOut }) => leftOut)) {
    const key = `${item.axis} ${item.index}`;
    tally.set(key, { ...item, replicates: (tally.get(key)?.replicates ?? 0) + 1 });
  }
  return {
    replicates: outcomes.length,
    failed: outcomes.length - kept.length,
    incomplete: incomplete.length,
    leftOut: [...tally.values()].sort((a, b) => b.replicates - a.replicates || a.index - b.index),
  };
}

function countWarnings({ replicates, failed, incomplete, leftOut }: ReplicateCounts): Warning[] {
  const lost = leftOut.map(
    ({ axis, index, replicates: times }) =>
      `${axis === "period" ? "year" : axis} ${index} (${times})`,
  );
  const failures = {
    code: "replicates-failed",
    message:
      `${failed} of ${replicates} replicates were left out, because their refits reached no ` +
      "maximum or could not be identified. They may be the extreme ones, so spreads may be too small.",
  };
  const losses = {
    code: "replicates-incomplete",
    message:
      `${incomplete} of ${replicates} replicates have an age, year or cohort with no deaths, ` +
      `which has no estimate in them: ${listSome(lost, 4)}.`,
  };
  return [...(failed > 0 ? [failures] : []), ...(incomplete > 0 ? [losses] : [])];
}

/** When most replicates fail, those that are left say nothing about the whole. */
function requireMost(job: ReplicateJob, outcomes: readonly Outcome[]): void {
  const failed = outcomes.filter(({ values }) => !values).length;
  if (failed <= outcomes.length / 2) return;
  throw new ComputationError(
    "replicates-failed",
    `${failed} of ${outcomes.length} refits of model ${job.fits[0].model.name} reached no maximum ` +
      "or could not be identified. The deaths are too few for it: use fewer or grouped ages, a " +
      "larger scale, or a model with fewer parameters.",
  );
}

const script: WorkerScript = {
  name: "@mort/bootstrap",
  url: () => new URL("./worker.js", import.meta.url),
  start: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};

/** Runs a job, giving the values of each scenario's successful replicates, in order. */
export async function runReplicates(
  job: ReplicateJob,
  options: PoolOptions,
): Promise<{ values: Float64Array[][]; counts: ReplicateCounts; warnings: Warning[] }> {
  const { scenarios, replicates } = job;
  const task = { job, count: scenarios.length * replicates, prepare: prepareReplicates, script };
  const { results, warnings } = await runPool(task, options);
  const values = scenarios.map((_, i) => {
    const outcomes = results.slice(i * replicates, (i + 1) * replicates);
    requireMost(job, outcomes);
    return outcomes.flatMap((outcome) => (outcome.values ? [outcome.values] : []));
  });
  const counts = countOutcomes(results);
  return { values, counts, warnings: [...warnings, ...countWarnings(counts)] };
}
