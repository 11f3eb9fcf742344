import { createResponder, type Greeting, type Prepare } from "./protocol";
import { answerParent } from "./threads";

/**
 * The whole of a worker's script. Write `id` out in that file, as the script's name followed by
 * "/worker": it is how the pool tells the script from another of the same file name.
 * @internal
 */
export function serveJobs<Job, Result>(
  id: `${string}/worker`,
  prepare: Prepare<Job, Result>,
): void {
  answerParent({ worker: id } satisfies Greeting, createResponder(prepare));
}
