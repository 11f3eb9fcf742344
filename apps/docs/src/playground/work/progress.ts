import type { AnalysisProgress } from "@mort/report";

/** Tells the page, from within a task, how far it has got. */
export function onProgress(progress: AnalysisProgress): void {
  postMessage({ progress });
}
