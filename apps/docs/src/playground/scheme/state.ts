import type { PreparedScheme } from "@mort/report";
import { reactive, shallowReactive, watch } from "vue";
import { createJob, type Job } from "../job";
import { fill } from "../sources/source";
import { downloadReport, type ReportFormat } from "../work/download";
import { runTask } from "../work/run-task";
import {
  type Example,
  emptyForm,
  hasFiles,
  hasForecast,
  type Rates,
  type SchemeForm,
  sourcesOf,
  usualRates,
  usualSettings,
} from "./form";
import type { Valuation } from "./tasks";

export interface SchemeResults {
  isStale: boolean;
  prepared?: PreparedScheme;
  valuation?: Valuation;
  /** Every valuation of the prepared scheme, from the first. */
  trials: readonly Valuation[];
}

export interface SchemeJob extends Job<Example> {
  readonly form: SchemeForm;
  readonly rates: Rates;
  readonly results: SchemeResults;
  save(format: ReportFormat): Promise<void>;
}

export function createSchemeJob(): SchemeJob {
  const form = reactive(emptyForm()) as SchemeForm;
  const rates = reactive(usualRates());
  const results = shallowReactive<SchemeResults>({ isStale: false, trials: [] });

  const job = createJob<Example>({
    form,
    results,
    sources: () => sourcesOf(form),
    reset() {
      for (const source of sourcesOf(form)) fill(source, []);
      Object.assign(form.settings, usualSettings());
      Object.assign(rates, usualRates());
    },
    withdraw() {
      Object.assign(results, { prepared: undefined, valuation: undefined, trials: [] });
    },
    isPrepared: () => results.prepared !== undefined,
    async loadExample(work, name) {
      const example = await runTask(work, "schemeExample", name);
      const sources = sourcesOf(example.form);
      for (const [position, source] of sourcesOf(form).entries())
        fill(source, sources[position].files, { isExample: true });
      Object.assign(form.settings, example.form.settings);
      Object.assign(rates, example.rates);
    },
    async compute(work) {
      if (form.records.files.length === 0)
        throw new Error("Give the member records first, or try an example.");
      if (!hasFiles(form.table) && !hasFiles(form.reference))
        throw new Error(
          "Give a standard table or a reference population to compare the deaths with.",
        );
      results.prepared ??= await runTask(work, "prepare", form);
      const same = (trial: Valuation): boolean =>
        JSON.stringify(trial.rates) === JSON.stringify(rates);
      const known = results.trials.find(same);
      const valuation = known ?? (await runTask(work, "value", results.prepared, rates));
      const trials = known ? results.trials : [...results.trials, valuation];
      Object.assign(results, { valuation, trials, isStale: false });
      const [figure] = valuation.summary.figures;
      return valuation.analysis.value.result
        ? `Valued at ${figure.value}.`
        : "Measured, but not valued.";
    },
  });

  // Only one of the two fields is on show.
  watch(
    () => hasForecast(form),
    () => Object.assign(rates, { longTermRate: "", longTermShift: "" }),
  );

  const save = (format: ReportFormat): Promise<void> =>
    job.activity.run("report", "Writing…", (work) =>
      downloadReport(work, (results.valuation as Valuation).analysis, format),
    );

  return { ...job, form, rates, results, save };
}
