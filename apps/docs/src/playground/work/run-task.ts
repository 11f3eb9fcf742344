import { toRaw } from "vue";
import type { Work } from "./activity";
import type { Reply, Request, Tasks } from "./task-worker";

/** A worker that has finished its task. Its code is loaded and compiled, so it is used again. */
let spare: Worker | undefined;

/** Runs one task in a worker that does nothing else, so that stopping can simply end the worker. */
export function runTask<Name extends keyof Tasks>(
  { signal, onProgress }: Work,
  name: Name,
  ...inputs: Parameters<Tasks[Name]>
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  signal.throwIfAborted();
  const worker =
    spare ?? new Worker(new URL("./task-worker.ts", import.meta.url), { type: "module" });
  spare = undefined;
  return new Promise((resolve, reject) => {
    const end = (reason: Error): void => {
      worker.terminate();
      reject(reason);
    };
    const stop = (): void => end(signal.reason);
    signal.addEventListener("abort", stop);
    worker.onerror = () =>
      end(new Error("The browser could not run the computation. Reload the page."));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("progress" in data) return onProgress(data.progress);
      signal.removeEventListener("abort", stop);
      endSpareWorker();
      spare = worker;
      if ("error" in data) reject(new Error(data.error));
      else resolve(data.result as Awaited<ReturnType<Tasks[Name]>>);
    };
    // Vue's proxies cannot be posted.
    worker.postMessage({ name, inputs: inputs.map(toRaw) } satisfies Request);
  });
}

export function endSpareWorker(): void {
  spare?.terminate();
  spare = undefined;
}
