import { mergeWarnings, type Range, surfaceRows } from "@mort/core";
import { parameterRows } from "@mort/fitting";
import { pandemicWarnings } from "@mort/forecast";
import {
  type AgeBasis,
  type DispersionOptions,
  type DispersionPart,
  type DispersionTest,
  dispersionRows,
  dispersionTest,
  dispersionWeightings,
} from "@mort/hypothesis-tests";
import { simulate } from "@mort/projection";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addAlias } from "../flags/alias";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import { listOf, parseInteger, parseNumber, parseRange, parseYears } from "../flags/parse";
import { withSavedSkips } from "../flags/saved";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeData, fixed, significant, textTable } from "../output/text";

interface Flags extends DataFlags, OutputFlags, DispersionOptions {
  readonly ageShape?: DispersionOptions["basis"];
  readonly slopeShape?: DispersionOptions["basis"];
  readonly horizon?: number;
}

type Prediction = { age: number; year: number; m: number | null }[];

function parseBasis(text: string): AgeBasis {
  const [, type, size] = /^(polynomial|b-spline):(.+)$/.exec(text) ?? [];
  if (type === "polynomial") return { type, degree: parseInteger(size) };
  if (type === "b-spline") return { type, spacing: parseNumber(size) };
  if (text === "indicator") return { type: text };
  throw new InvalidArgumentError(
    "Expected indicator, polynomial:DEGREE or b-spline:SPACING, such as polynomial:3.",
  );
}

function basisName(basis: AgeBasis): string {
  if (basis.type === "indicator") return basis.type;
  return `${basis.type}:${basis.type === "polynomial" ? basis.degree : basis.spacing}`;
}

function partsTable(test: DispersionTest): string {
  const line = (part: DispersionPart): (string | number)[] => [
    part.ages.join("-"),
    part.n,
    ...[part.explained, part.systematic, part.binomial].map((value) => significant(value, 3)),
    `${fixed(part.rho, 3)}${part.signedRho < 0 ? ` (${fixed(part.signedRho, 3)})` : ""}`,
    ...[part.critical, part.bootstrapCritical, part.pValue].map((value) => fixed(value, 3)),
    part.verdict.replace("-", " "),
  ];
  return textTable([
    [
      "Ages",
      "n",
      "Explained",
      "Systematic",
      "Binomial",
      "rho",
      "Asymptotic",
      "Bootstrap",
      "p",
      "Trend is",
    ],
    ...[test, ...test.bands].map(line),
  ]);
}

function predictionTable(prediction: Prediction): string {
  const last = prediction.filter(({ year }) => year === prediction.at(-1)?.year);
  const shown = last.filter(({ age }, i) => last.length <= 10 || i === 0 || age % 10 === 5);
  const table = textTable([["Age", "m"], ...shown.map(({ age, m }) => [age, significant(m)])]);
  return `Death rates in ${last[0].year} if the trend holds\n${table}`;
}

function text(test: DispersionTest, prediction?: Prediction): string {
  const { transform, basis, slopeBasis, weighting, significance, replicates } = test.settings;
  const { autocorrelation, neighbourCorrelation } = test.exploration;
  const bases = [...new Set([basis, slopeBasis].map(basisName))].join(" and ");
  return [
    `${describeData(test.trend.data)}\nVariance of ${transform === "lm" ? "logit q" : "the increments of logit q"} about a trend: ${bases} basis, ${weighting} weights.\n` +
      `Thresholds for rho at significance ${significance}. That from ${replicates} bootstrap samples decides.`,
    partsTable(test),
    `The increments have lag-one autocorrelation ${fixed(autocorrelation)} (-0.50 for noise about a line), and correlation ${fixed(neighbourCorrelation)} between nearby ages.`,
    test.conclusion,
    ...(prediction ? [predictionTable(prediction)] : []),
  ].join("\n\n");
}

function predict({ trend }: DispersionTest, horizon: number): Prediction {
  return surfaceRows(simulate(trend, { horizon, paths: 1 }).rates).map(({ age, year, value }) => ({
    age,
    year,
    m: value,
  }));
}

function charts(test: DispersionTest): Charts {
  const subtitle = describeData(test.trend.data);

  return {
    variance: (plot) => plot.varianceChart(test, { subtitle }),
    residuals: (plot) => plot.heatMap(test.residuals, { subtitle }),
  };
}

async function run(path: string, flags: Flags): Promise<void> {
  const data = await loadData(path, flags);
  const { skipYears } = await withSavedSkips(path, flags);
  const {
    transform,
    ageShape: basis,
    slopeShape: slopeBasis,
    weighting,
    forgetting,
    binomialVariance,
    bands,
  } = flags;
  const { significance, tolerance, replicates, seed } = flags;
  const test = dispersionTest(data, {
    transform,
    basis,
    slopeBasis,
    weighting,
    forgetting,
    binomialVariance,
    bands,
    significance,
    tolerance,
    replicates,
    seed,
    skipYears,
  });
  const prediction = flags.horizon === undefined ? undefined : predict(test, flags.horizon);
  await emit(flags, {
    warnings: mergeWarnings(pandemicWarnings(data, { skipYears }), test.warnings),
    text: () => text(test, prediction),
    json: () => ({ ...test, trend: parameterRows(test.trend), prediction }),
    rows: () => dispersionRows(test),
    charts: charts(test),
  });
}

export function define(command: Command): void {
  command.description(
    "Fit a straight line in time to logit q at each age, and split what it leaves into binomial chance and a systematic share, rho (Ekheden and Hössjer, 2014). A small rho means that a richer model has little to find.",
  );
  addDataFlags(command);
  command
    .option(
      "--skip-years <years>",
      "leave out these years, such as 2020,2021 or 2020-2022",
      parseYears,
    )
    .optionsGroup("Trend:")
    .option(
      "--age-shape <shape>",
      "how it varies with age: indicator, polynomial:DEGREE or b-spline:SPACING (default: indicator)",
      parseBasis,
    )
    .option(
      "--slope-shape <shape>",
      "the same, for its slopes alone (default: --age-shape)",
      parseBasis,
    )
    .option(
      "--horizon <years>",
      "also predict this far from the trend; --json gives every rate",
      parseInteger,
    )
    .optionsGroup("Test:")
    .addOption(
      new Option("--transform <name>", "logit mortality, or its increments (default: lm)").choices([
        "lm",
        "lmi",
      ]),
    )
    .addOption(
      new Option("--weighting <name>", "of the cells (default: inverse-variance)").choices(
        dispersionWeightings,
      ),
    )
    .option(
      "--forgetting <factor>",
      "weight each year by this much of the next (default: 0.9 under --weighting forgetting)",
      parseNumber,
    )
    .addOption(
      new Option(
        "--binomial-variance <rates>",
        "the rates it is taken from (default: crude)",
      ).choices(["crude", "fitted"]),
    )
    .option(
      "--bands <ranges>",
      "also test these ages on their own, such as 46-60,61-90",
      listOf<Range>(parseRange),
    )
    .option(
      "--significance <p>",
      "the one-sided level of the thresholds (default: 0.025)",
      parseNumber,
    )
    .option(
      "--tolerance <rho>",
      "the largest rho at which the trend is nearly enough (default: 0.3)",
      parseNumber,
    )
    .option("--replicates <n>", "samples for the bootstrap threshold (default: 999)", parseInteger)
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger);
  addAlias(command, "--basis", "--age-shape");
  addAlias(command, "--slope-basis", "--slope-shape");
  addOutputFlags(command, { charts: ["variance", "residuals"] });
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort test dispersion scheme.csv" +
        "\n  mort test dispersion hmd/USA --sex female --ages 0-100 --years 1980-2007 --bands 1-45,46-60,61-90",
    )
    .action(run);
}
