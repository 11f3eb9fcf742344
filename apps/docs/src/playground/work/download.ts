import type { Analysis, SchemeAnalysis } from "@mort/report";
import type { Work } from "./activity";
import { runTask } from "./run-task";

export type ReportFormat = "html" | "xlsx";

/** Saves a file from the browser's memory. */
export function download(file: File): void {
  const link = document.createElement("a");
  link.download = file.name;
  link.href = URL.createObjectURL(file);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves the report or its workbook, and returns words that say so. */
export async function downloadReport(
  work: Work,
  analysis: Analysis | SchemeAnalysis,
  format: ReportFormat,
): Promise<string> {
  // The report's charts need the page's document, which a worker lacks.
  const content =
    format === "html"
      ? (await import("@mort/report")).reportHtml(analysis)
      : new Uint8Array(await runTask(work, "reportWorkbook", analysis));
  work.signal.throwIfAborted();
  const name = `mort-report.${format}`;
  download(new File([content], name));
  return `Saved ${name}.`;
}
