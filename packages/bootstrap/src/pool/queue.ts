import type { Batch } from "./protocol";

/** How far a run has got. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Hands out batches of indices and keeps their results, so that each is computed exactly once. */
export class WorkQueue<Result> {
  readonly results: Result[];
  private readonly returned: Batch[] = [];
  private readonly onProgress?: (progress: Progress) => void;
  private next = 0;
  private done = 0;

  constructor(total: number, onProgress?: (progress: Progress) => void) {
    this.results = new Array(total);
    this.onProgress = onProgress;
  }

  get isComplete(): boolean {
    return this.done === this.results.length;
  }

  /** A batch of about this size, or undefined when all are out. */
  take(size: number): Batch | undefined {
    const first = this.next;
    if (this.returned.length > 0 || first === this.results.length) return this.returned.pop();
    this.next = Math.min(first + size, this.results.length);
    return { first, end: this.next };
  }

  giveBack(batch: Batch): void {
    this.returned.push(batch);
  }

  record({ first }: Batch, results: readonly Result[]): void {
    for (let i = 0; i < results.length; i++) this.results[first + i] = results[i];
    this.done += results.length;
    this.onProgress?.({ done: this.done, total: this.results.length });
  }
}

/** Long enough to hide the cost of a message, short enough to cancel at once and to end evenly. */
const BATCH_MILLISECONDS = 25;

/** The size of the next batch, from the time the last one took. It at most doubles. */
export function nextBatchSize(size: number, milliseconds: number): number {
  return Math.max(1, Math.floor(size * Math.min(2, BATCH_MILLISECONDS / milliseconds)));
}
