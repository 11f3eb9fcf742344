import { nextTick, watch } from "vue";
import type { Source } from "./sources/source";
import { type Activity, createActivity, type Work, waitForTyping } from "./work/activity";

/** What sets one job apart from the other. */
export interface JobParts<Example extends string> {
  /** All that the slow part of the work rests on. The rates that can change afterwards are not in it. */
  readonly form: object;
  readonly results: { isStale: boolean };
  sources(): readonly Source[];
  /** Empties the form. */
  reset(): void;
  /** Forgets every result. */
  withdraw(): void;
  /** Whether the slow part is done, so that a new rate needs only the rest. */
  isPrepared(): boolean;
  loadExample(work: Work, name: Example): Promise<void>;
  /** Does what is still to do, and returns words that say so. */
  compute(work: Work): Promise<string>;
}

export interface Job<Example extends string> {
  readonly activity: Activity;
  run(): Promise<void>;
  runExample(name: Example): Promise<void>;
  /** Follows a change in a rate. */
  adjust(isValid: boolean): void;
  /** Clears an example away, so that real data never meet its invented tables or its settings. */
  leaveExample(): void;
  /** Results that a new rate has outdated stay, dimmed, only while their successors are on the way. */
  isShown(): boolean;
}

/** The course of a job. A result is withdrawn as soon as a choice that it rests on changes. */
export function createJob<Example extends string>(parts: JobParts<Example>): Job<Example> {
  const { results, compute } = parts;
  const activity = createActivity();
  let examplesLoading = 0;
  watch(parts.form, () => {
    if (examplesLoading === 0) activity.stop();
    parts.withdraw();
  });
  return {
    activity,
    run: () => activity.run("results", "Starting…", compute),
    runExample: (name) =>
      activity.run("results", "Inventing the data…", async (work) => {
        examplesLoading++;
        try {
          parts.reset();
          await nextTick();
          await parts.loadExample(work, name);
          await nextTick();
        } finally {
          examplesLoading--;
        }
        return compute(work);
      }),
    adjust(isValid) {
      results.isStale = true;
      const isWanted = parts.isPrepared() || (activity.busy && examplesLoading === 0);
      if (!isValid) return activity.stop();
      if (!isWanted) return;
      void activity.run("results", "Starting…", async (work) => {
        await waitForTyping(work);
        return compute(work);
      });
    },
    leaveExample() {
      if (examplesLoading > 0) activity.stop();
      if (parts.sources().some(({ isExample }) => isExample)) parts.reset();
    },
    isShown: () => !results.isStale || (activity.busy && activity.step === "results"),
  };
}
