import { bootstrap } from "@mort/bootstrap";
import type { Fit } from "@mort/fitting";
import type { Analysis } from "@mort/report";
import { reactive, shallowReactive, watch } from "vue";
import { createJob, type Job } from "../job";
import { fill } from "../sources/source";
import type { Work } from "../work/activity";
import { downloadReport, type ReportFormat } from "../work/download";
import { runTask } from "../work/run-task";
import { type Example, emptyForm, type PopulationForm, type Pricing, usualPricing } from "./form";
import type { Fitting, Outlook } from "./tasks";

export interface PopulationResults {
  isStale: boolean;
  fitting?: Fitting;
  outlook?: Outlook;
  /** The report's analysis, which has the classical models. It follows the outlook. */
  analysis?: Analysis;
}

export interface PopulationJob extends Job<Example> {
  readonly form: PopulationForm;
  readonly pricing: Pricing;
  readonly results: PopulationResults;
  runBootstrap(replicates: number): Promise<void>;
  save(format: ReportFormat): Promise<void>;
}

export function createPopulationJob(): PopulationJob {
  const form = reactive(emptyForm()) as PopulationForm;
  const pricing = reactive(usualPricing());
  const results = shallowReactive<PopulationResults>({ isStale: false });

  const fitting = async (work: Work): Promise<Fitting> => {
    results.fitting ??= await runTask(work, "fit", form);
    return results.fitting;
  };
  const analysis = async (work: Work): Promise<Analysis> => {
    results.analysis ??= await runTask(work, "analyse", form, await fitting(work), pricing);
    return results.analysis;
  };

  const job = createJob<Example>({
    form,
    results,
    sources: () => [form.data, form.reference],
    reset() {
      const { data, reference, ...settings } = emptyForm();
      for (const source of [form.data, form.reference]) fill(source, [], { sex: "" });
      Object.assign(form, settings);
      Object.assign(pricing, usualPricing());
    },
    withdraw() {
      Object.assign(results, { fitting: undefined, outlook: undefined, analysis: undefined });
    },
    isPrepared: () => results.fitting !== undefined,
    async loadExample(work, name) {
      const files = await runTask(work, "populationExample", name);
      for (const part of ["data", "reference"] as const)
        fill(form[part], files[part], { isExample: true });
    },
    async compute(work) {
      if (form.data.files.length === 0)
        throw new Error("Give the deaths and exposures first, or try an example.");
      if (results.isStale || !results.outlook) {
        const outlook = await runTask(work, "outlook", await fitting(work), pricing);
        Object.assign(results, { outlook, analysis: undefined, isStale: false });
      }
      await analysis(work);
      return "Forecast, priced and compared.";
    },
  });

  // Each kind of model has a setting that the other refuses.
  watch(
    () => form.model === "gp",
    (isGp) => {
      if (isGp) form.periodProcess = "";
      else pricing.longTermRate = "";
    },
  );

  const runBootstrap = (replicates: number): Promise<void> =>
    job.activity.run("bootstrap", "Refitting…", async (work) => {
      const before = await fitting(work);
      const refits = await bootstrap(before.plan.fit as Fit, {
        replicates,
        // With one worker the page's own thread would do the work.
        workers: Math.max(navigator.hardwareConcurrency, 2),
        signal: work.signal,
        onProgress: (progress) => work.onProgress({ step: "Refitting", ...progress }),
      });
      const after = await runTask(work, "withRefits", before, refits);
      const outlook = await runTask(work, "outlook", after, pricing);
      Object.assign(results, { fitting: after, outlook });
      const reach = after.refits ? "The bands, the fan chart and the figures" : "The bands";
      return `${refits.estimates.length} refits, ${refits.failed} failed. ${reach} now rest on them.`;
    });

  const save = (format: ReportFormat): Promise<void> =>
    job.activity.run("report", "Writing…", async (work) =>
      downloadReport(work, await analysis(work), format),
    );

  return { ...job, form, pricing, results, runBootstrap, save };
}
