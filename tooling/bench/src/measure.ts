import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { quantiles } from "@mort/core";

/** One line of the results. */
export interface Measurement {
  readonly what: string;
  readonly result: string;
}

/** A path from the repository's root. The benchmark runs from tooling/bench/dist. */
export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}

/** The path of a real data set, such as `hmd/GBRTENW`. */
export function dataPath(name: string): string {
  return join(process.env.MORT_DATA ?? fromRoot("../shared/data"), name);
}

/** The median seconds of a task, after as many runs again to warm it up. */
export async function medianSeconds(task: () => unknown, repeats: number): Promise<number> {
  const seconds: number[] = [];
  for (let run = 0; run < 2 * repeats; run++) {
    const start = performance.now();
    await task();
    seconds.push((performance.now() - start) / 1000);
  }
  return quantiles(seconds.slice(repeats), [0.5])[0];
}

/** The median seconds of two tasks run by turns, so that a change in the machine's speed hits both. */
export function medianSecondsByTurns(tasks: readonly (() => unknown)[], repeats: number): number[] {
  const seconds = tasks.map((): number[] => []);
  for (let run = 0; run < 2 * repeats; run++) {
    tasks.forEach((task, i) => {
      const start = performance.now();
      task();
      seconds[i].push((performance.now() - start) / 1000);
    });
  }
  return seconds.map((all) => quantiles(all.slice(repeats), [0.5])[0]);
}

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';

/** Runs a script in a new Node process: its time from start to exit, peak memory and output. */
export function runNode(
  script: string,
  words: readonly string[],
): { seconds: number; megabytes: number; output: string } {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--import", REPORT_MEMORY, script, ...words], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0) throw new Error(`${script} failed: ${run.stderr}`);
  return {
    seconds,
    megabytes: Number(run.stderr.trim().split("\n").at(-1)) / 1024,
    output: run.stdout,
  };
}

/** The same for the mort command. */
export function runMort(words: readonly string[]): ReturnType<typeof runNode> {
  return runNode(fromRoot("apps/cli/dist/mort.js"), words);
}

/** "2.5 ms" or "1.2 s". */
export function duration(seconds: number): string {
  return seconds < 1 ? `${Number((seconds * 1000).toPrecision(3))} ms` : `${seconds.toFixed(2)} s`;
}
