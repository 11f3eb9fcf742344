import { checkOptions, type Row } from "@mort/core";
import { toXlsx } from "@mort/data-hmd";
import type { Analysis } from "./analysis/analyse";
import { pageOf, type ReportOptions } from "./html/layout";
import { populationLayout } from "./html/page";
import type { SchemeAnalysis } from "./scheme/analyse";
import { schemeLayout } from "./scheme/html/page";
import { schemeTables } from "./scheme/tables";
import { schemeSummary } from "./scheme/words/summary";
import { populationTables } from "./tables";
import { populationSummary, type Summary } from "./words/summary";

/** The answer in plain words: the figures, the information behind them, the method, and the cautions. */
export function reportSummary(analysis: Analysis | SchemeAnalysis): Summary {
  return analysis?.kind === "scheme-analysis"
    ? schemeSummary(analysis)
    : populationSummary(analysis);
}

/**
 * An analysis as one HTML page that needs no other file, no network and no script. It draws charts,
 * so in a browser call it on the page and not in a worker.
 */
export function reportHtml(
  analysis: Analysis | SchemeAnalysis,
  options: ReportOptions = {},
): string {
  checkOptions("reportHtml", options, ["title", "command", "figureCommand"]);
  const layout =
    analysis?.kind === "scheme-analysis"
      ? schemeLayout(analysis, options)
      : populationLayout(analysis, options);
  return pageOf(layout, options.title);
}

function settingRows(settings: object): Row[] {
  return Object.entries(settings).map(([setting, value]) => ({
    setting,
    value: typeof value === "object" ? JSON.stringify(value) : value,
  }));
}

/** The tables behind a report as tidy rows, by the name of their sheet. Empty ones are left out. */
export function reportTables(
  analysis: Analysis | SchemeAnalysis,
  options: ReportOptions = {},
): Record<string, readonly Row[]> {
  checkOptions("reportTables", options, ["title", "command", "figureCommand"]);
  const { title, subtitle, answer, information, method, cautions } = reportSummary(analysis);
  const words = {
    title: [options.title ?? title, subtitle],
    answer,
    information,
    method,
    caution: cautions,
    command: [options.command, options.figureCommand].filter((line) => line !== undefined),
  };
  const tables = {
    ...(analysis.kind === "scheme-analysis" ? schemeTables(analysis) : populationTables(analysis)),
    Summary: Object.entries(words).flatMap(([part, texts]) =>
      texts.map((text) => ({ part, text })),
    ),
    Settings: settingRows(analysis.settings),
    Warnings: analysis.warnings.map(({ code, message }) => ({ code, message })),
  };
  return Object.fromEntries(Object.entries(tables).filter(([, rows]) => rows.length > 0));
}

/** `reportTables` as the bytes of an .xlsx workbook. Numbers are stored as numbers, and text as text. */
export async function reportWorkbook(
  analysis: Analysis | SchemeAnalysis,
  options: ReportOptions = {},
): Promise<Uint8Array> {
  return toXlsx(reportTables(analysis, options));
}
