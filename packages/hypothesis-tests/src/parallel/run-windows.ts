import { type PoolOptions, type PoolTask, runPool } from "@mort/bootstrap";
import { createSurface, listSome, type MortalityData, type Warning } from "@mort/core";
import { cellWeights } from "@mort/fitting";
import type { WindowFitOptions } from "../rolling/windows";

/** Several models, each to be tried on the same number of windows. */
interface WindowWork<Portable, Job, Result>
  extends Pick<PoolTask<Job, Result>, "prepare" | "script"> {
  readonly names: readonly string[];
  readonly windows: number;
  /** One model's result in one window, on the calling thread. */
  compute(model: number, window: number): Result;
  /** A model as plain data, or null if it needs a function of the caller's. */
  portable(model: number): Portable | null;
  /** The job whose indices run through the windows of each of these models in turn. */
  jobOf(models: readonly Portable[]): Job;
}

/** The settings as plain data, or null if they hold a function that cannot be tabulated. */
export function portableSettings<Settings extends WindowFitOptions>(
  settings: Settings,
  data: MortalityData,
): Settings | null {
  const { weights, skipYears } = settings;
  const plain = {
    ...settings,
    onProgress: undefined,
    weights:
      typeof weights === "function"
        ? createSurface("weight", data, cellWeights(data, { weights, skipYears }))
        : weights,
  };
  return Object.values(plain).some((value) => typeof value === "function") ? null : plain;
}

function keptBackWarnings(names: readonly string[], { workers = 1 }: PoolOptions): Warning[] {
  const message =
    `One thread did the work for ${listSome(names)}: a function cannot be sent to a worker, such as ` +
    "one for a price, an offset, a forecast or a profiled setting. The results are the same.";
  return names.length > 0 && workers > 1 ? [{ code: "workers-unavailable", message }] : [];
}

/** Every result, `[model][window]`: on workers where a model can travel, and otherwise here. */
export async function runWindows<Portable, Job, Result>(
  work: WindowWork<Portable, Job, Result>,
  options: PoolOptions,
): Promise<{ results: Result[][]; warnings: Warning[] }> {
  const { names, windows, prepare, script } = work;
  const portables = names.map((_, model) => (options.workers === 1 ? null : work.portable(model)));
  const sent = portables.filter((portable) => portable !== null);
  const kept = [...names.keys()].filter((model) => portables[model] === null);
  const after = (before: number): PoolOptions => {
    const { onProgress } = options;
    if (typeof onProgress !== "function") return options;
    const total = names.length * windows;
    return { ...options, onProgress: ({ done }) => onProgress({ done: before + done, total }) };
  };
  const away = await runPool(
    { job: work.jobOf(sent), count: sent.length * windows, prepare, script },
    after(0),
  );
  const computeKept = (index: number): Result =>
    work.compute(kept[Math.floor(index / windows)], index % windows);
  const here = await runPool(
    { job: null, count: kept.length * windows, prepare: () => computeKept, script },
    { ...after(away.results.length), workers: 1 },
  );
  return {
    results: portables.map((portable) =>
      (portable === null ? here : away).results.splice(0, windows),
    ),
    warnings: [
      ...away.warnings,
      ...keptBackWarnings(
        kept.map((model) => names[model]),
        options,
      ),
    ],
  };
}
