import {
  ageLabel,
  agePosition,
  checkChoice,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Sex,
  surfaceRows,
} from "@mort/core";
import { type ForecastProjection, planLiLee, project, save } from "@mort/forecast";
import { type LiLeeFit, type LiLeeMember, liLeeRows } from "@mort/multi-population";
import { projectionRows } from "@mort/projection";
import { type Command, Option } from "commander";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import { listOf, parseInteger, parseYears } from "../flags/parse";
import { addProjectionFlags, type ProjectionFlags, simulateOptionsFrom } from "../flags/projection";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeForecast } from "../output/forecast";
import { percentage } from "../output/prices";
import { ratesText } from "../output/rates";
import { describeData, fixed, textTable } from "../output/text";

interface Flags extends DataFlags, ProjectionFlags, OutputFlags {
  readonly with?: readonly string[];
  readonly sexes?: readonly Sex[];
  readonly countries?: readonly string[];
  readonly skipYears?: readonly number[];
  readonly ownFactor: "auto" | "always" | "never";
  readonly chartAge?: number;
  readonly rows: "rates" | "parameters";
}

/** Each sex of each country of each file. */
async function loadPopulations(path: string, flags: Flags): Promise<MortalityData[]> {
  const { sexes = [flags.sex], countries = [flags.country] } = flags;
  const wanted = [path, ...(flags.with ?? [])].flatMap((file) =>
    countries.flatMap((country) => sexes.map((sex) => ({ file, country, sex }))),
  );
  if (wanted.length > 1) {
    return Promise.all(
      wanted.map(({ file, ...series }) => loadData(file, { ...flags, ...series })),
    );
  }
  throw new InputError(
    "too-few-populations",
    "The Li-Lee model needs two or more populations. Add --sexes female,male, --with DATA or --countries.",
  );
}

function text(
  { common, populations }: LiLeeFit,
  projections: readonly ForecastProjection[],
): string {
  const percent = (share: number): string => `${fixed(100 * share, 1)}%`;
  const table = textTable([
    ["Population", "Explained by the common factor", "By all terms", "Own factor's AR(1)"],
    ...populations.map(({ name, explained }, i) => [
      name,
      percent(explained.common),
      percent(explained.total),
      fixed(projections[i].own?.ar[0] ?? null, 3),
    ]),
  ]);
  return [
    `${describeData(common.data)}\nModel Li-Lee. Common ${describeForecast(projections[0])}`,
    table,
    ...populations.map(({ name }, i) => `${name}\n${ratesText(projections[i])}`),
  ].join("\n\n");
}

function charts(
  { populations }: LiLeeFit,
  projections: readonly ForecastProjection[],
  asked?: number,
): Charts {
  const [{ rates: grid, level }] = projections;
  const age = asked ?? (grid.ages.includes(65) ? 65 : grid.ages[grid.ages.length >> 1]);
  const points = projections.flatMap((projection, i) => {
    const past = surfaceRows(projection.history).map(({ value, ...cell }) => ({
      ...cell,
      m: value,
    }));
    return [...past, ...projectionRows(projection)]
      .filter((row) => row.age === age)
      .map((row) => ({ ...row, series: populations[i].name, x: row.year, y: row.m }));
  });
  const words = {
    x: "Year",
    y: "Death rate m",
    band: `${percentage(level)} interval`,
    logScale: true,
  };
  const title = (): string =>
    `Fitted and projected death rates at age ${ageLabel(grid, agePosition(grid, age))}`;
  return { rates: (plot) => plot.lineChart(points, { ...words, title: title() }) };
}

async function run(path: string, flags: Flags): Promise<void> {
  const ownFactor = flags.ownFactor === "auto" ? "auto" : flags.ownFactor === "always";
  const data = await loadPopulations(path, flags);
  const { skipYears, lookBack } = flags;
  const cells = {
    ages: flags.ages && ([data[0].ages[0], data[0].ages[data[0].ages.length - 1]] as const),
    years: flags.years,
  };
  const plan = planLiLee(data, { ...cells, ownFactor, skipYears, lookBack });
  const fitted = (plan.fit as LiLeeMember).group;
  const options = await simulateOptionsFrom(flags);
  const projections = data.map((_, population) =>
    project(plan, { ...options, population, level: flags.level }),
  );
  const [{ level, count, seed, period }] = projections;
  const rates = fitted.populations.flatMap(({ name }, i) =>
    projectionRows(projections[i]).map((row) => ({ population: name, ...row })),
  );
  await emit(flags, {
    warnings: mergeWarnings(...projections.map(({ warnings }) => warnings)),
    text: () => text(fitted, projections),
    json: () => ({
      model: "li-lee",
      level,
      paths: count,
      seed,
      period,
      populations: fitted.populations.map(({ name, explained, fit }, i) => ({
        name,
        explained,
        deviance: fit.deviance,
        own: projections[i].own,
      })),
      parameters: liLeeRows(fitted),
      rates,
    }),
    rows: () => (flags.rows === "rates" ? rates : liLeeRows(fitted)),
    saved: () => JSON.parse(save(fitted)),
    charts: charts(fitted, projections, flags.chartAge),
  });
}

export function define(command: Command): void {
  const parseSex = (word: string): Sex => checkChoice("A sex", word, ["female", "male", "total"]);
  command
    .description(
      "Fit the Li-Lee model to two or more populations, on the ages and years that all have, and project them so that their rates do not drift apart. --out FILE.json saves the fit for other commands, where --sex or --population picks one.",
    )
    .optionsGroup("Populations:")
    .option(
      "--with <DATA>",
      "another population, read with the same flags; may be repeated",
      (file, files: string[] = []) => [...files, file],
    )
    .addOption(
      new Option("--sexes <list>", "several series of each, such as female,male")
        .argParser(listOf(parseSex))
        .conflicts("sex"),
    )
    .addOption(
      new Option("--countries <codes>", "several countries of a zip or a folder of countries")
        .argParser(listOf(String))
        .conflicts("country"),
    );
  addDataFlags(command);
  command
    .optionsGroup("Model:")
    .addOption(
      new Option(
        "--own-factor <when>",
        "when a population has its own period effect; auto goes by BIC",
      )
        .choices(["auto", "always", "never"])
        .default("auto"),
    )
    .option("--skip-years <years>", "give no weight to these years", parseYears);
  addProjectionFlags(command);
  addOutputFlags(command, { charts: ["rates"] });
  command
    .option(
      "--chart-age <age>",
      "the age that a .svg shows (default: 65, or the middle age)",
      parseInteger,
    )
    .addOption(
      new Option("--rows <kind>", "what a .csv or .xlsx holds")
        .choices(["rates", "parameters"])
        .default("rates"),
    )
    .addHelpText(
      "after",
      "\nExample:\n  mort li-lee hmd/GBRTENW --with hmd/GBR_SCO --sexes female,male --ages 50-89 --years 1971-2016",
    )
    .action(run);
}
