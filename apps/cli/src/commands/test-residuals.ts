import { type Annuity, annuity } from "@mort/annuities";
import { InputError, type MortalityData, mergeWarnings, type Row } from "@mort/core";
import { pandemicWarnings } from "@mort/forecast";
import {
  type ResidualTests,
  rankResidualTests,
  residualTestRows,
  residualTestsAsync,
  rollingResidualRows,
} from "@mort/hypothesis-tests";
import { idleCohortWarnings } from "@mort/projection";
import { type Command, Option } from "commander";
import { addCandidateFlags, type CandidateFlags, obtainCandidates } from "../flags/candidates";
import { addDataFlags } from "../flags/data";
import { noteClassicalOnly } from "../flags/model";
import { parseInteger, parseNumber, parseRate } from "../flags/parse";
import { type ProjectionFlags, parseOrder } from "../flags/projection";
import { addWorkersFlag, onWorkers } from "../flags/replicates";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeResidualTests, rankingText, residualTestsText } from "../output/residual-tests";
import { describeData } from "../output/text";

interface Flags
  extends CandidateFlags,
    OutputFlags,
    Pick<ProjectionFlags, "paths" | "seed" | "workers" | "cohortOrder" | "trimCohorts"> {
  readonly window?: number;
  readonly significance?: number;
  readonly adjust?: boolean;
  readonly price: boolean;
  readonly age?: number;
  readonly term?: number;
  readonly interest?: number;
  readonly rows: "tests" | "residuals" | "ranking";
}

const DEFAULT_MODELS = ["m1"];

/** The paper's annuity, from 65 to 90, or as much of it as the data's closed ages allow. */
function contractFor({ ages, ageWidths, openAge }: MortalityData, flags: Flags): Annuity {
  const end = ages[ages.length - 1] + (openAge ? 0 : ageWidths[ages.length - 1]);
  const { age = ages[0] <= 65 && end > 65 ? 65 : ages[0] } = flags;
  const { term = (age < 90 ? Math.min(end, 90) : end) - age } = flags;
  if (age >= ages[0] && age < end && age + term <= end) return annuity({ age, term });
  throw new InputError(
    "age-out-of-range",
    `The annuity must run within the ages tested, from ${ages[0]} to exactly ${end}, but starts at ${age}` +
      `${term > 0 ? ` and ends at ${age + term}` : ""}. Change --age or --term, or add --no-price.`,
  );
}

function rowsOf(results: readonly ResidualTests[], { rows }: Flags): readonly Row[] {
  if (rows === "ranking") return rankResidualTests(results).models;
  return results.flatMap((result): Row[] =>
    rows === "tests" ? residualTestRows(result) : rollingResidualRows(result),
  );
}

/** With several models, the charts are of the first. */
function charts({ model, years, mortality, states, price }: ResidualTests, data: string): Charts {
  const subtitle = `${data}\nModel ${model}`;
  const points = [...states.effects, ...(price ? [price] : [])].flatMap(({ name, residuals }) =>
    years.map((x, i) => ({ series: name, x, y: residuals[i] })),
  );
  const words = {
    title: "Residuals of the one-year forecasts",
    subtitle,
    x: "Year",
    y: "Standardised residual",
  };
  return {
    residuals: (plot) => plot.heatMap(mortality.residuals, { subtitle }),
    qq: (plot) => plot.qqChart(mortality.residuals, { subtitle }),
    states: (plot) => plot.lineChart(points, { ...words, baseline: 0 }),
  };
}

async function run(path: string, flags: Flags): Promise<void> {
  const { models, data, options } = await obtainCandidates(path, flags, DEFAULT_MODELS);
  const {
    window,
    significance,
    adjust,
    paths,
    seed,
    cohortOrder,
    trimCohorts,
    interest = 0.04,
  } = flags;
  const contract = flags.price ? contractFor(data, flags) : undefined;
  const results = await onWorkers(flags.workers, "Tested", (pool) =>
    residualTestsAsync(models, data, {
      ...options,
      window,
      significance,
      adjust,
      paths,
      seed,
      cohortOrder,
      trimCohorts,
      price: contract && { contract, interest },
      ...pool,
    }),
  );
  const ranking = rankResidualTests(results);
  const priced = contract ? { age: contract.age, term: contract.term, interest } : null;
  const priceLine = priced
    ? `\nThe price is of an annuity from age ${priced.age} for ${priced.term} years, at interest ${interest}.`
    : "";
  await emit(flags, {
    warnings: mergeWarnings(
      pandemicWarnings(data, options),
      ranking.warnings,
      ...models.map((model) => idleCohortWarnings({ model }, { cohortOrder, trimCohorts })),
    ),
    text: () =>
      `${describeData(data)}\n${describeResidualTests(results[0])}${priceLine}\n\n` +
      (flags.models ? rankingText(ranking) : residualTestsText(results[0])),
    json: () => ({
      ...(flags.models ? { ranking: ranking.models, models: results } : results[0]),
      annuity: priced,
    }),
    rows: () => rowsOf(results, flags),
    charts: charts(results[0], describeData(data)),
  });
}

export function define(command: Command): void {
  command.description(
    "Test each year against the window before it (Dowd et al., 2010). The residuals of the death rates, of the period and cohort effects, and of an annuity's price should be independent and standard normal.",
  );
  addDataFlags(command);
  addCandidateFlags(command, DEFAULT_MODELS);
  noteClassicalOnly(command);
  command
    .optionsGroup("Test:")
    .option("--window <years>", "the years before each year under test (default: 20)", parseInteger)
    .option("--significance <p>", "a test fails below this p-value (default: 0.01)", parseNumber)
    .option("--adjust", "allow for the parameters having been estimated, which the paper does not")
    .option(
      "--cohort-order <p,d,q>",
      "ARIMA order of the cohort effect, or auto (default: as for project)",
      parseOrder,
    )
    .option(
      "--trim-cohorts <n>",
      "do not use cohorts seen in n cells or fewer (default: 0)",
      parseInteger,
    )
    .optionsGroup("Price:")
    .option(
      "--age <age>",
      "at which the annuity starts (default: 65, if the data hold it)",
      parseInteger,
    )
    .option(
      "--term <years>",
      "of the annuity (default: to age 90, or to the last age)",
      parseInteger,
    )
    .option("--interest <rate>", "a year (default: 0.04)", parseRate)
    .option("--paths <n>", "for each year's forecast of the price (default: 1000)", parseInteger)
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger)
    .addOption(
      new Option("--no-price", "leave out the price residuals").conflicts([
        "age",
        "term",
        "interest",
        "paths",
      ]),
    );
  addWorkersFlag(command);
  addOutputFlags(command, { charts: ["residuals", "qq", "states"] });
  command
    .addOption(
      new Option("--rows <kind>", "what a .csv or .xlsx holds")
        .choices(["tests", "residuals", "ranking"])
        .default("tests"),
    )
    .addHelpText(
      "after",
      "\nExamples:\n  mort test residuals hmd/GBRTENW --sex male --model m7 --ages 64-89 --years 1961-2007" +
        "\n  mort test residuals national.csv --models m1,m5,m7 --ages 64-89 --adjust",
    )
    .action(run);
}
