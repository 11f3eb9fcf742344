import { type FigureRow, forecast, forecastFigures, project, save } from "@mort/forecast";
import type { Command } from "commander";
import { addDataFlags } from "../flags/data";
import { parseInteger, parseNumber, parseRate, parseYears } from "../flags/parse";
import { obtainPlan, type PlanFlags } from "../flags/plan";
import { addLongTermFlag, type ProjectionFlags } from "../flags/projection";
import { addReferenceSeriesFlags } from "../flags/reference-series";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import {
  describeForecast,
  describePlan,
  improvementChart,
  projectedXtbml,
} from "../output/forecast";
import { percentage } from "../output/prices";
import { fixed, textTable } from "../output/text";

interface Flags
  extends PlanFlags,
    OutputFlags,
    Pick<ProjectionFlags, "longTermRate" | "level" | "paths" | "seed"> {
  readonly age?: number;
  readonly interest?: number;
}

function figuresTable(rows: readonly FigureRow[], interest: number): string {
  const names = {
    lifeExpectancy: "Life expectancy, years",
    annuity: `Annuity of 1 a year, at ${percentage(interest)}`,
  };
  const [{ age, year, level }] = rows;
  return textTable([
    [`Aged ${age} at the start of ${year}`, "Estimate", `${percentage(level)} range`],
    ...rows.map(({ figure, estimate, lower, upper }) => [
      names[figure],
      fixed(estimate),
      `${fixed(lower)} to ${fixed(upper)}`,
    ]),
  ]);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { age, interest, level, longTermRate, paths: count, seed } = flags;
  const paths = forecast(await obtainPlan(path, flags, { model: "gp" }), {
    longTermRate,
    paths: count,
    seed,
  });
  const { plan, longRunPace = null, shocks = [], start } = paths;
  const { rows, price, warnings } = forecastFigures(paths, { age, interest, level });
  const subtitle = describePlan(plan);
  await emit(flags, {
    warnings,
    text: () =>
      [subtitle, figuresTable(rows, Number(price.interest)), describeForecast(paths)].join("\n\n"),
    json: () => ({
      figures: rows,
      model: plan.fit.model.name,
      interest: price.interest,
      paths: paths.count,
      seed: paths.seed,
      longRunPace,
      shocks,
      start,
    }),
    rows: () => rows,
    saved: () => JSON.parse(save(paths)),
    xtbml: () => projectedXtbml(paths),
    charts: {
      rates: (plot) =>
        plot.fanChart(project(paths, { level, paths: Math.min(paths.count, 2000) }), {
          data: plan.fit.data,
          subtitle,
        }),
      ...improvementChart(plan),
    },
  });
}

export function define(command: Command): void {
  command.description(
    "Forecast a population of any size with the model gp, and give life expectancy and an annuity with their ranges. --out FILE.json saves the forecast, and annuity, value, life-table and project take that file in place of DATA.",
  );
  command
    .optionsGroup("Forecast:")
    .option("--reference <DATA>", "a larger population, to be fitted jointly with a small one")
    .option("--age <age>", "for life expectancy and the annuity (default: 65)", parseInteger)
    .option("--interest <rate>", "a year (default: 0.02)", parseRate);
  addReferenceSeriesFlags(addLongTermFlag(command))
    .option(
      "--skip-years <years>",
      "give no weight to these years; a pandemic needs no skipping",
      parseYears,
    )
    .option("--level <probability>", "of the ranges (default: 0.9)", parseNumber)
    .option("--paths <n>", "paths to simulate (default: 10000)", parseInteger)
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger);
  addDataFlags(command, { ages: "all", years: "the latest 50" });
  addOutputFlags(command, { charts: ["rates", "improvement"], xtbml: true });
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort forecast hmd/GBRTENW --sex male\n  mort forecast scheme.csv --reference national.csv --out forecast.json",
    )
    .action(run);
}
