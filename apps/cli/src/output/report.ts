import type { Row } from "@mort/core";
import {
  type Analysis,
  type AnalysisProgress,
  analysisRows,
  reportHtml,
  reportSummary,
  reportTables,
  reportWorkbook,
  type SchemeAnalysis,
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
  command.option(
    "--title <text>",
    "the page's heading (default: the name of the population or scheme)",
  );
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

function populationJson(analysis: Analysis): object {
  const { settings, scope, forecast, trackRecord } = analysis;
  const { ages, years } = scope.data;
  const { plan, isBorrowed, longRunPace = null, shocks = [], start = [] } = forecast.result ?? {};
  return {
    figures: analysisRows(analysis),
    basis: plan ? (isBorrowed ? "borrowed" : "own") : null,
    model: plan?.fit.model.name ?? null,
    ages,
    years,
    skipYears: scope.skipYears,
    settings,
    longRunPace,
    shocks,
    start,
    trackRecord: trackRecord.result,
    classicalModels: reportTables(analysis)["Classical models"] ?? [],
    summary: reportSummary(analysis),
  };
}

/** A table and its scale are long, and not the scheme's own, so only their description is given. */
function schemeJson(analysis: SchemeAnalysis): object {
  const { label, settings, experience, value, sensitivities, alternatives, lives, trends } =
    analysis;
  const { kind, assumption, warnings, ...measured } = experience;
  const levels = assumption?.levels.map((level) => ({ ...level, basis: level.basis.description }));
  return {
    label,
    settings,
    alternatives,
    trends,
    experience: measured,
    assumption: assumption && { weight: assumption.weight, levels, factors: assumption.factors },
    lives: lives.map(({ rates, ...life }) => life),
    value: value.result,
    sensitivities: sensitivities.result,
    summary: reportSummary(analysis),
  };
}

function schemeRows(analysis: SchemeAnalysis): readonly Row[] {
  const tables = reportTables(analysis);
  return tables.Value ?? tables.Experience;
}

export function onProgress({ step, done, total }: AnalysisProgress): void {
  if (Number.isInteger(done)) console.error(`[${done + 1}/${total}] ${step}`);
}

/** Writes the page and prints its opening. */
export async function writeReport(
  analysis: Analysis | SchemeAnalysis,
  flags: ReportFlags,
  figureCommand?: string,
): Promise<void> {
  const options = { title: flags.title, command: typedCommand(), figureCommand };
  await emit(flags, {
    warnings: analysis.warnings,
    text: () => text(reportSummary(analysis), flags.out),
    json: () => (analysis.kind === "analysis" ? populationJson(analysis) : schemeJson(analysis)),
    rows: () => (analysis.kind === "analysis" ? analysisRows(analysis) : schemeRows(analysis)),
    workbook: () => reportWorkbook(analysis, options),
    page: () => reportHtml(analysis, options),
  });
}
