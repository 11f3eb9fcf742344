import { InputError } from "@mort/core";

/** How far some work has come. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Neither changes a result. */
export interface ProgressOptions {
  /** Called some tens of times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** A calculation that can be paused. It yields once for each unit of work. */
export type Work<Result> = Generator<void, Result>;

const SLICE_MILLISECONDS = 40;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Does `total` units of work in slices, between which a page can draw and a user can cancel. */
export async function finishInSlices<Result>(
  work: Work<Result>,
  total: number,
  { onProgress, signal }: ProgressOptions,
): Promise<Result> {
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError("invalid-option", "onProgress must be a function of { done, total }.");
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new InputError("invalid-option", "signal must be the signal of an AbortController.");
  }
  const pause = globalThis.setImmediate ?? setTimeout;
  for (let done = 0; ; ) {
    signal?.throwIfAborted();
    const end = performance.now() + SLICE_MILLISECONDS;
    do {
      const step = work.next();
      if (step.done) {
        onProgress?.({ done: total, total });
        return step.value;
      }
    } while (++done % 16 !== 0 || performance.now() < end);
    onProgress?.({ done: Math.min(done, total - 1), total });
    await new Promise((resume) => pause(resume));
  }
}
