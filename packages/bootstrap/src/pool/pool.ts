import { checkInteger, InputError, type Warning } from "@mort/core";
import type { Prepare } from "./protocol";
import { nextBatchSize, type Progress, WorkQueue } from "./queue";
import { countCores, type Spawn, spawnWorker, type WorkerScript, workerId } from "./threads";
import { WorkerPool } from "./worker-pool";

/** How parallel work is run. None of these changes a result. */
export interface PoolOptions {
  /** Threads to use; the default is one for each core. With 1, the calling thread does the work. */
  readonly workers?: number;
  /** Called after each batch, some tens of times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** @internal */
export const poolOptionNames = ["workers", "onProgress", "signal"] as const;

/** @internal */
export interface PoolTask<Job, Result> {
  /** Plain data, which each worker gets once. */
  readonly job: Job;
  readonly count: number;
  /** The function that the workers run, for when the calling thread must stand in. */
  readonly prepare: Prepare<Job, Result>;
  readonly script: WorkerScript;
  readonly spawn?: Spawn;
}

const MOST_WORKERS = 256;

function checkPoolOptions({ workers, onProgress, signal }: PoolOptions): void {
  if (workers !== undefined) checkInteger("workers", workers, { min: 1, max: MOST_WORKERS });
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError("invalid-option", "onProgress must be a function of { done, total }.");
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new InputError("invalid-option", "signal must be the signal of an AbortController.");
  }
}

/** Works on the calling thread, pausing between batches so that it can draw and be cancelled. */
async function runHere<Job, Result>(
  task: PoolTask<Job, Result>,
  queue: WorkQueue<Result>,
  signal?: AbortSignal,
): Promise<void> {
  const compute = task.prepare(task.job);
  const pause = globalThis.setImmediate ?? setTimeout;
  for (let batch = queue.take(1); batch; ) {
    const start = performance.now();
    const results: Result[] = [];
    for (let index = batch.first; index < batch.end; index++) results.push(compute(index));
    const size = nextBatchSize(results.length, performance.now() - start);
    queue.record(batch, results);
    await new Promise((resume) => pause(resume));
    signal?.throwIfAborted();
    batch = queue.take(size);
  }
}

/** Resolves when the queue is complete, or with the reason if no worker could be started. */
function runOnWorkers<Job, Result>(
  { job, script, spawn = (listener) => spawnWorker(script, listener) }: PoolTask<Job, Result>,
  queue: WorkQueue<Result>,
  workers: number,
  signal?: AbortSignal,
): Promise<string | undefined> {
  let pool: WorkerPool<Result>;
  let abort: () => void;
  return new Promise<string | undefined>((resolve, reject) => {
    pool = new WorkerPool({ id: workerId(script), job, queue, spawn, resolve, reject });
    abort = () => {
      pool.terminate();
      reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort);
    pool.start(workers);
  }).finally(() => {
    signal?.removeEventListener("abort", abort);
    pool.terminate();
  });
}

/**
 * Computes a job's results, in the order of their indices. No thread outlives the call.
 * @internal
 */
export async function runPool<Job, Result>(
  task: PoolTask<Job, Result>,
  options: PoolOptions,
): Promise<{ results: Result[]; warnings: Warning[] }> {
  checkPoolOptions(options);
  const { signal } = options;
  signal?.throwIfAborted();
  const queue = new WorkQueue<Result>(task.count, options.onProgress);
  const workers = Math.min(options.workers ?? countCores(), task.count, MOST_WORKERS);
  const unavailable = workers > 1 ? await runOnWorkers(task, queue, workers, signal) : undefined;
  if (!queue.isComplete) await runHere(task, queue, signal);
  const message =
    `No worker could be started (${unavailable}), so one thread did all the work. ` +
    "The results are the same.";
  const warnings = unavailable === undefined ? [] : [{ code: "workers-unavailable", message }];
  return { results: queue.results, warnings };
}
