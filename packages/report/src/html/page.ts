import { lineChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import { exactPercent } from "../format";
import { gravestCautions } from "../words/cautions";
import { populationSummary } from "../words/summary";
import { dataSection } from "./data";
import { diagnosticsSection } from "./diagnostics";
import { graduationSection } from "./graduation";
import type { Layout, ReportOptions } from "./layout";
import { type Content, createNotes, figure } from "./markup";
import { modelsSection } from "./models";
import { projectionSection } from "./projection";
import { referenceSection } from "./reference";
import { settingsSection } from "./settings";
import { trackRecordSection } from "./track-record";

function generationsChart({ generations, settings: { age, level } }: Analysis): Content {
  const points = generations.map(({ year, estimate, lower, upper }) => ({
    series: "Best estimate",
    x: year,
    y: estimate,
    lower,
    upper,
  }));
  const chart = {
    title: `Life expectancy at ${age}, for earlier and later generations`,
    x: `Year of reaching ${age}`,
    y: "Further years of life",
    band: `${exactPercent(level)} range`,
  };
  return (
    points.length > 1 &&
    figure(
      (size) => lineChart(points, { ...chart, ...size }),
      "Each generation is followed through its own future years. The younger it is, the more its life depends on changes still to come, and the wider its range.",
    )
  );
}

export function populationLayout(analysis: Analysis, options: ReportOptions): Layout {
  const notes = createNotes();
  return {
    kind: "Mortality report",
    summary: populationSummary(analysis),
    chart: generationsChart(analysis),
    alerts: gravestCautions(analysis),
    methodHeading: "Which model, and why",
    parts: [
      ["data", "Data checks", dataSection(analysis, notes)],
      ["projections", "The forecast", projectionSection(analysis, notes)],
      ["record", "What past forecasts would have said", trackRecordSection(analysis)],
      ["models", "The classical models", modelsSection(analysis, notes)],
      ["diagnostics", "Diagnostics", diagnosticsSection(analysis, notes)],
      ["graduation", "Graduation", graduationSection(analysis, notes)],
      ["reference", "Against the reference", referenceSection(analysis, notes)],
      ["settings", "Settings that repeat this report", settingsSection(analysis, options)],
    ],
  };
}
