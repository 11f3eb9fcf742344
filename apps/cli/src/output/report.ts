import {
  type Analysis,
  type AnalysisProgress,
  analysisRows,
  reportHtml,
  reportSummary,
  type Summary,
} from "@mort/report";
import type { Command } from "commander";
import { addOutputFlags, emit, type OutputFlags } from "./emit";
import { typedCommand } from "./typed-command";

export interface ReportFlags extends OutputFlags {
  readonly out: string;
  readonly title?: string;
}

export function addReportOutputFlags(command: Command): void {
  addOutputFlags(command, { page: "mort-report.html" });
  command.option("--title <text>", "the page's heading (default: the population's name)");
}

function wrap(paragraph: string, first = "", later = first): string {
  const lines = paragraph.match(/\S.{0,85}(?=\s|$)|\S+/g) ?? [];
  return lines.map((line, i) => (i === 0 ? first : later) + line).join("\n");
}

function text(summary: Summary, out: string): string {
  const { title, subtitle, figures, answer, information, method, cautions } = summary;
  const width = Math.max(0, ...figures.map(({ name }) => name.length));
  const lines = figures.map(
    ({ name, value, range }) => `${name.padEnd(width)}  ${value} (${range})`,
  );
  return [
    `${title}\n${subtitle}`,
    lines.join("\n") || wrap(answer.join(" ")),
    ...[information, method].map((part) => wrap(part.join(" "))),
    ...(cautions.length > 0
      ? [`Be careful:\n${cautions.map((one) => wrap(one, "- ", "  ")).join("\n")}`]
      : []),
    ...(/\.html$/i.test(out) ? [`The full report is in ${out}`] : []),
  ].join("\n\n");
}

function json(analysis: Analysis): object {
  const { settings, scope, forecast, trackRecord, rivals } = analysis;
  const { ages, years } = scope.data;
  const { plan, isBorrowed, longRunPace = null, shocks = [], start = [] } = forecast.result ?? {};
  return {
    figures: analysisRows(analysis),
    basis: plan ? (isBorrowed ? "borrowed" : "own") : null,
    model: plan?.fit.model.name ?? null,
    ...{ ages, years, skipYears: scope.skipYears, settings, longRunPace, shocks, start },
    trackRecord: trackRecord.result,
    classicalModels: rivals.map(({ model, figures, doubt }) => ({
      model,
      lifeExpectancy: figures.result?.lifeExpectancy ?? null,
      annuity: figures.result?.annuity ?? null,
      doubt: figures.reason ?? doubt,
    })),
    summary: reportSummary(analysis),
  };
}

export function onProgress({ step, done, total }: AnalysisProgress): void {
  console.error(`[${done + 1}/${total}] ${step}`);
}

/** Writes the page and prints its opening. */
export async function writeReport(
  analysis: Analysis,
  flags: ReportFlags,
  figureCommand?: string,
): Promise<void> {
  await emit(flags, {
    warnings: analysis.warnings,
    text: () => text(reportSummary(analysis), flags.out),
    json: () => json(analysis),
    rows: () => analysisRows(analysis),
    page: () =>
      reportHtml(analysis, { title: flags.title, command: typedCommand(), figureCommand }),
  });
}
