import { ratioChart } from "@mort/plot";
import { exactPercent, fixed } from "../../format";
import type { Layout, Part, ReportOptions } from "../../html/layout";
import { type Content, createNotes, facts, figure, paragraphs } from "../../html/markup";
import { code, optional, optionsText, software } from "../../html/settings";
import type { SchemeAnalysis } from "../analyse";
import { gravestSchemeCautions, WORDED_WARNINGS } from "../words/cautions";
import { schemeSummary } from "../words/summary";
import { assumptionSection, checksSection, experienceSection } from "./experience";
import { cashFlowChart, cashFlowSection, riskSection, valueSection } from "./value";

function settingsSection(
  analysis: SchemeAnalysis,
  { command, figureCommand }: ReportOptions,
): Content {
  const {
    settings,
    citations,
    value: { result: value },
  } = analysis;
  const closures = new Set(
    Object.values(value?.closures ?? {}).flatMap((closure) => closure?.description ?? []),
  );
  const call = `await analyseScheme(file${optionsText(settings, "...tableAndReference")});`;
  return [
    facts([
      ...optional("Oldest ages", [...closures].join("; ")),
      ...optional(
        "Range",
        value && `${exactPercent(value.level)}, from ${fixed(value.simulations)} simulated futures`,
      ),
      ...optional(
        "Correlation of the sexes' trends",
        value && value.risk.trend.variance > 0 && value.trendCorrelation?.toString(),
      ),
      ...optional("Seed", value?.seed.toString()),
      software,
    ]),
    code(
      "With the same files and the same version of mort, this gives the same report:",
      command ?? call,
    ),
    value &&
      figureCommand &&
      code("These give the same value, and can list each member's:", figureCommand),
    paragraphs(...citations.map((citation) => `Source of data: ${citation}`)),
  ];
}

export function schemeLayout(analysis: SchemeAnalysis, options: ReportOptions): Layout {
  const {
    experience,
    warnings,
    value: { result: value },
  } = analysis;
  const notes = createNotes();
  const unworded = (own: typeof warnings): Content =>
    notes({ warnings: own.filter(({ code: name }) => !WORDED_WARNINGS.includes(name)) });
  const checks = [checksSection(analysis), unworded(experience.assumption?.warnings ?? [])];
  const rest = unworded(warnings);
  const valued: Part[] = value
    ? [
        ["value", "The value and its range", valueSection(value)],
        ["cash-flows", "Cash flows", cashFlowSection(value)],
        ["risks", "Risks and sensitivities", riskSection(analysis, value)],
      ]
    : [];
  return {
    kind: "Pension scheme report",
    summary: schemeSummary(analysis),
    chart: value
      ? cashFlowChart(value)
      : figure((size) => ratioChart(experience, size), "Below 1, fewer died than were expected."),
    alerts: gravestSchemeCautions(analysis),
    methodHeading: "The assumption, and why",
    parts: [
      ["data", "Data checks", checks],
      ["experience", "The scheme's experience", experienceSection(analysis)],
      ["assumption", "The assumption", [assumptionSection(analysis), rest]],
      ...valued,
      ["settings", "Settings that repeat this report", settingsSection(analysis, options)],
    ],
  };
}
