import { ComputationError, InputError, MortError } from "@mort/core";

/**
 * Turns a job, which is plain data, into a function that computes one of its results. A result
 * must depend on the job and the index alone, so that it is the same on any thread.
 * @internal
 */
export type Prepare<Job, Result> = (job: Job) => (index: number) => Result;

/** The indices from `first`, up to but not including `end`. */
export interface Batch {
  readonly first: number;
  readonly end: number;
}

/** A worker's first message, which says whose script it runs. */
export interface Greeting {
  readonly worker: string;
}

export function isGreeting(message: unknown, id: string): boolean {
  return (message as Greeting | null)?.worker === id;
}

export type Request<Job> = { readonly job: Job } | Batch;

interface Thrown {
  readonly code: string;
  readonly message: string;
  readonly isInput: boolean;
}

export type Reply<Result> =
  | { readonly results: readonly Result[]; readonly milliseconds: number }
  | { readonly thrown: Thrown };

/** An error loses its class and code between threads, so they travel as data. */
function describeError(error: unknown): Thrown {
  return {
    code: error instanceof MortError ? error.code : "worker-failed",
    message: error instanceof Error ? error.message : String(error),
    isInput: error instanceof InputError,
  };
}

export function restoreError({ code, message, isInput }: Thrown): MortError {
  return new (isInput ? InputError : ComputationError)(code, message);
}

/** A worker's side of the exchange: first the job, answered with no results, and then batches. */
export function createResponder<Job, Result>(
  prepare: Prepare<Job, Result>,
): (request: Request<Job>) => Reply<Result> {
  let compute: (index: number) => Result;
  return (request) => {
    const start = performance.now();
    const results: Result[] = [];
    try {
      if ("job" in request) compute = prepare(request.job);
      else
        for (let index = request.first; index < request.end; index++) results.push(compute(index));
    } catch (error) {
      return { thrown: describeError(error) };
    }
    return { results, milliseconds: performance.now() - start };
  };
}
