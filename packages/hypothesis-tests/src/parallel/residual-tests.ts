import type { PoolOptions } from "@mort/bootstrap";
import { InputError, type MortalityData, type Range } from "@mort/core";
import type { Model } from "@mort/models";
import { prepareWindows, type WindowJob } from "../residuals/job";
import type { ResidualTestOptions } from "../residuals/options";
import {
  planResidualTests,
  type ResidualTests,
  residualTestsOf,
} from "../residuals/residual-tests";
import { testWindow } from "../residuals/window";
import { portableSettings, runWindows } from "./run-windows";
import { script } from "./script";
import { type TabulatedModel, tabulateModel } from "./tabulated-model";

type Options = ResidualTestOptions & PoolOptions;

/**
 * `residualTests` on all cores, with the same results. A list of models shares the workers. Give
 * `price` as a contract, since a function keeps the work on the calling thread.
 *
 * @example
 * const price = { contract: annuity({ age: 65, term: 25 }), interest: 0.04 };
 * const all = await residualTestsAsync([m1(), m7()], data, { ages: [64, 89], price, signal });
 */
export function residualTestsAsync(
  model: Model,
  data: MortalityData,
  options?: Options,
): Promise<ResidualTests>;
export function residualTestsAsync(
  models: readonly Model[],
  data: MortalityData,
  options?: Options,
): Promise<ResidualTests[]>;
export async function residualTestsAsync(
  given: Model | readonly Model[],
  whole: MortalityData,
  options: Options = {},
): Promise<ResidualTests | ResidualTests[]> {
  const { workers, onProgress, signal, ...rest } = options;
  const models: readonly Model[] = Array.isArray(given) ? given : [given];
  if (models.length === 0) throw new InputError("not-a-model", "Expected at least one model.");
  const [{ data, settings }] = models.map((model) => planResidualTests(model, whole, rest));
  const years = data.years.slice(settings.window);
  const ranges = years.flatMap((year): Range[] => [
    [year - settings.window, year - 1],
    [year - settings.window, year],
  ]);
  const plain = portableSettings(settings, data);
  const { results, warnings } = await runWindows(
    {
      names: models.map(({ name }) => name),
      windows: years.length,
      compute: (model, window) => testWindow(models[model], data, years[window], settings),
      portable: (model) => plain && tabulateModel(models[model], data, ranges),
      jobOf: (sent: readonly TabulatedModel[]): WindowJob => ({
        kind: "residuals",
        models: sent,
        data,
        settings: plain ?? settings,
      }),
      prepare: prepareWindows,
      script,
    },
    { workers, onProgress, signal },
  );
  const tests = models.map((model, k) =>
    residualTestsOf(model, { data, settings }, results[k], warnings),
  );
  return Array.isArray(given) ? tests : tests[0];
}
