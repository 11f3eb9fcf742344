import {
  type Bootstrap,
  type BootstrapOptions,
  bootstrap,
  type PoolOptions,
  type Progress,
} from "@mort/bootstrap";
import { InputError } from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { Command } from "commander";
import { parseInteger } from "./parse";

export interface ReplicateFlags {
  readonly replicates?: number;
  readonly workers?: number;
  readonly seed?: number;
}

export function addWorkersFlag(command: Command): Command {
  return command.option(
    "--workers <n>",
    "threads to use; results do not depend on it (default: one a core)",
    parseInteger,
  );
}

/** Adds --replicates, with its help, and --workers. */
export function addReplicateFlags(command: Command, help: string): Command {
  return addWorkersFlag(command.option("--replicates <n>", help, parseInteger));
}

/** Refuses flags that only a simulation would use, when none is asked for. */
export function refuseWithoutReplicates(given: Readonly<Record<string, unknown>>): void {
  const idle = Object.keys(given).find((flag) => given[flag] !== undefined);
  if (idle) throw new InputError("invalid-option", `${idle} needs --replicates.`);
}

/** A terminal gets one line that is redrawn. A log gets a line now and then, if the run is long. */
function progressPrinter(verb: string): { show: (progress: Progress) => void; clear: () => void } {
  const { stderr } = process;
  const interval = stderr.isTTY ? 100 : 5000;
  const start = performance.now();
  let shown = start;
  const clear = (): void => {
    if (stderr.isTTY && shown > start) stderr.write("\r\x1b[K");
  };
  const show = ({ done, total }: Progress): void => {
    const now = performance.now();
    if (now - shown < interval) return;
    clear();
    shown = now;
    const left = Math.ceil(((now - start) * (total / done - 1)) / 1000);
    stderr.write(`${verb} ${done} of ${total}, about ${left} s left${stderr.isTTY ? "" : "\n"}`);
  };
  return { show, clear };
}

/** The shell's status for a process that Ctrl-C ended. */
const INTERRUPTED = 130;

/** Runs parallel work with progress on standard error, and stops it on Ctrl-C. */
export async function onWorkers<Result>(
  workers: number | undefined,
  verb: string,
  work: (options: PoolOptions) => Promise<Result>,
): Promise<Result> {
  const printer = progressPrinter(verb);
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  // Only once, so that a second Ctrl-C ends the process even in the middle of a refit.
  process.once("SIGINT", interrupt);
  try {
    return await work({ workers, onProgress: printer.show, signal: controller.signal });
  } finally {
    process.off("SIGINT", interrupt);
    printer.clear();
    if (controller.signal.aborted) {
      console.error("Interrupted.");
      process.exit(INTERRUPTED);
    }
  }
}

/** `onWorkers` for refits to drawn deaths. */
export function withProgress<Result>(
  { replicates, seed, workers }: ReplicateFlags,
  work: (options: ReplicateFlags & PoolOptions) => Promise<Result>,
): Promise<Result> {
  return onWorkers(workers, "Refitted", (pool) => work({ replicates, seed, ...pool }));
}

export function obtainBootstrap(
  fitted: Fit,
  flags: ReplicateFlags,
  options: Pick<BootstrapOptions, "type" | "scale">,
): Promise<Bootstrap> {
  return withProgress(flags, (running) => bootstrap(fitted, { ...running, ...options }));
}
