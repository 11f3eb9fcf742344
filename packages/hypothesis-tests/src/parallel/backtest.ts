import type { PoolOptions } from "@mort/bootstrap";
import type { MortalityData } from "@mort/core";
import type { Model } from "@mort/models";
import { type Backtest, backtestOf } from "../backtest/backtest";
import { contendersOf, type Forecaster, portableForms } from "../backtest/forecaster";
import { type PortableEntry, prepareTrials, type TrialJob } from "../backtest/job";
import { type BacktestOptions, checkBacktestOptions } from "../backtest/options";
import { planBacktest, runTrial, windowOf } from "../backtest/origins";
import { portableSettings, runWindows } from "./run-windows";
import { script } from "./script";
import { tabulateModel } from "./tabulated-model";

/**
 * `backtest` on all cores, with the same results. A `Forecaster` of your own is a function, and so
 * runs on the calling thread; those of @mort/forecast run on the workers.
 */
export async function backtestAsync(
  models: readonly (Model | Forecaster)[],
  data: MortalityData,
  options: BacktestOptions & PoolOptions = {},
): Promise<Backtest> {
  const { workers, onProgress, signal, ...rest } = options;
  const settings = checkBacktestOptions(rest);
  const contenders = contendersOf(models, settings);
  const plan = planBacktest(data, settings);
  const plain = portableSettings(settings, plan.data);
  const ranges = plan.origins.map((origin) => windowOf(plan, origin));
  const forms = models.map((one) => portableForms.get(one));
  const form = forms.find((one) => one !== undefined);

  function portable(k: number): PortableEntry | null {
    const one = models[k];
    if ("forecast" in one) return forms[k] ? { recipe: forms[k].recipe } : null;
    const model = tabulateModel(one, plan.data, ranges);
    return model && { model };
  }

  const names = contenders.map(({ name }) => name);
  const { results, warnings } = await runWindows(
    {
      names,
      windows: plan.origins.length,
      compute: (k, window) => runTrial(contenders[k], plan, plan.origins[window]),
      portable: (k) => plain && portable(k),
      jobOf: (entries: readonly PortableEntry[]): TrialJob => ({
        ...plan,
        kind: "backtest",
        entries,
        settings: plain ?? settings,
      }),
      prepare: (job) => prepareTrials(job, form?.rebuild),
      script: form?.script ?? script,
    },
    { workers, onProgress, signal },
  );
  return backtestOf(names, plan, results, warnings);
}
