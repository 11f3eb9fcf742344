import { checkOptions } from "@mort/core";
import type { Analysis } from "./analysis/analyse";
import { pageOf, type ReportOptions } from "./html/layout";
import { populationLayout } from "./html/page";
import { populationSummary, type Summary } from "./words/summary";

/** The answer in plain words: the figures, the information behind them, the method, and the cautions. */
export function reportSummary(analysis: Analysis): Summary {
  return populationSummary(analysis);
}

/**
 * An analysis as one HTML page that needs no other file, no network and no script. It draws charts,
 * so in a browser call it on the page and not in a worker.
 */
export function reportHtml(analysis: Analysis, options: ReportOptions = {}): string {
  checkOptions("reportHtml", options, ["title", "command", "figureCommand"]);
  return pageOf(populationLayout(analysis, options), options.title);
}
