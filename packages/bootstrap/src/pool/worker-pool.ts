import { ComputationError } from "@mort/core";
import { type Batch, isGreeting, type Reply, restoreError } from "./protocol";
import { nextBatchSize, type WorkQueue } from "./queue";
import type { Spawn, Thread } from "./threads";

/** Workers that die are replaced this many times. More than that is no accident. */
const MOST_REPLACEMENTS = 3;

/** How long a worker may take to load, even over a slow network. */
export const LOAD_MILLISECONDS = 20_000;

interface PoolWorker {
  thread?: Thread;
  state: "loading" | "preparing" | "ready";
  deadline?: ReturnType<typeof setTimeout>;
  batch?: Batch;
}

interface Run<Result> {
  /** What the right script calls itself. */
  readonly id: string;
  readonly job: unknown;
  readonly queue: WorkQueue<Result>;
  readonly spawn: Spawn;
  /** Called when the work is complete, or with the reason when no worker is left to do it. */
  readonly resolve: (unavailable?: string) => void;
  readonly reject: (error: unknown) => void;
}

/** The workers of one run. */
export class WorkerPool<Result> {
  private readonly workers = new Set<PoolWorker>();
  private replacements = 0;

  constructor(private readonly run: Run<Result>) {}

  start(count: number): void {
    const added = Array.from({ length: count }, (): PoolWorker => ({ state: "loading" }));
    for (const worker of added) this.workers.add(worker);
    for (const worker of added) {
      const onDeath = (reason: string): void => this.guard(worker, () => this.lose(worker, reason));
      worker.deadline = setTimeout(() => onDeath("its script did not answer"), LOAD_MILLISECONDS);
      try {
        worker.thread = this.run.spawn({
          onMessage: (message) => this.guard(worker, () => this.receive(worker, message)),
          onDeath,
        });
      } catch (error) {
        this.lose(worker, error instanceof Error ? error.message : String(error));
      }
    }
  }

  terminate(): void {
    for (const worker of this.workers) this.remove(worker);
  }

  private remove(worker: PoolWorker): void {
    this.workers.delete(worker);
    clearTimeout(worker.deadline);
    worker.thread?.stop();
  }

  /** Ignores a worker that has left, and turns any throw, a caller's too, into a rejection. */
  private guard(worker: PoolWorker, action: () => void): void {
    try {
      if (this.workers.has(worker)) action();
    } catch (error) {
      this.terminate();
      this.run.reject(error);
    }
  }

  private receive(worker: PoolWorker, message: unknown): void {
    if (worker.state !== "loading") this.record(worker, message as Reply<Result>);
    else if (isGreeting(message, this.run.id)) this.sendJob(worker);
    else this.lose(worker, `its script is not ${this.run.id}`);
  }

  /** Only a script that has named itself is sent any data. */
  private sendJob(worker: PoolWorker): void {
    clearTimeout(worker.deadline);
    worker.state = "preparing";
    try {
      worker.thread?.post({ job: this.run.job });
    } catch (error) {
      this.lose(worker, error instanceof Error ? error.message : String(error));
    }
  }

  private record(worker: PoolWorker, reply: Reply<Result>): void {
    if ("thrown" in reply) throw restoreError(reply.thrown);
    const { queue, resolve } = this.run;
    const finished = worker.batch;
    worker.state = "ready";
    this.assign(worker, finished ? nextBatchSize(reply.results.length, reply.milliseconds) : 1);
    if (finished) queue.record(finished, reply.results);
    if (queue.isComplete) resolve();
  }

  private assign(worker: PoolWorker, size: number): void {
    worker.batch = this.run.queue.take(size);
    if (worker.batch) worker.thread?.post(worker.batch);
  }

  private lose(worker: PoolWorker, reason: string): void {
    this.remove(worker);
    if (worker.batch) {
      if (++this.replacements > MOST_REPLACEMENTS) {
        throw new ComputationError(
          "worker-died",
          `Workers died ${this.replacements} times, the last because ${reason}. If memory is ` +
            "short, use fewer workers; with one, everything runs on the calling thread.",
        );
      }
      this.run.queue.giveBack(worker.batch);
      const idle = [...this.workers].find((other) => other.state === "ready" && !other.batch);
      if (idle) this.assign(idle, 1);
      else this.start(1);
    }
    if (this.workers.size === 0) this.run.resolve(reason);
  }
}
