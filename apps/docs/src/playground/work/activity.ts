import type { AnalysisProgress } from "@mort/report";
import { onScopeDispose, shallowReactive } from "vue";

/** The parts of a job, each of which shows the progress and errors of its own work. */
export type Step = "reading" | "results" | "bootstrap" | "report";

/** What a piece of work is given, to be stopped by and to report to. */
export interface Work {
  readonly signal: AbortSignal;
  onProgress(progress: AnalysisProgress): void;
}

export interface Activity {
  /** The step that is working, or that worked last. */
  step: Step;
  busy: boolean;
  message: string;
  error: string;
  /** From 0 to 1, when it is known. */
  progress: number | undefined;
  stop(): void;
  /** Runs one piece of work, stopping any other. The work returns what to say when it is done. */
  run(step: Step, message: string, work: (given: Work) => Promise<string>): Promise<void>;
}

export function createActivity(): Activity {
  let controller = new AbortController();
  const activity: Activity = shallowReactive({
    step: "results",
    busy: false,
    message: "",
    error: "",
    progress: undefined,
    stop() {
      controller.abort();
      Object.assign(activity, { busy: false, error: "", message: activity.busy ? "Stopped." : "" });
    },
    async run(step, message, work) {
      controller.abort();
      controller = new AbortController();
      const { signal } = controller;
      Object.assign(activity, { step, message, busy: true, error: "", progress: undefined });
      const onProgress: Work["onProgress"] = ({ step: words, done, total }) => {
        if (signal.aborted) return;
        Object.assign(activity, { message: `${words}…`, progress: done / total || undefined });
      };
      const outcome = await work({ signal, onProgress }).then(
        (done) => ({ message: done }),
        (error: Error) => ({ message: "", error: error.message }),
      );
      if (!signal.aborted) Object.assign(activity, outcome, { busy: false });
    },
  });
  onScopeDispose(activity.stop);
  return activity;
}

/** Waits a moment, so that a number that is still being typed starts no work. */
export async function waitForTyping({ signal }: Work): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 400));
  signal.throwIfAborted();
}
