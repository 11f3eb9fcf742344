import { mergeWarnings } from "@mort/core";
import { toXtbml } from "@mort/data-hmd";
import {
  type AxConvention,
  axConventions,
  closingAge,
  type LifeExpectancy,
  type LifeTable,
  type LifeTableRow,
  lifeExpectancy,
  lifeTable,
  lifeTableRows,
} from "@mort/life-tables";
import { type Command, Option } from "commander";
import { listOf, parseInteger, parseNumber } from "../flags/parse";
import { holdsOnlyProbabilities } from "../flags/probabilities";
import type { RateNeeds } from "../flags/rates";
import { isSavedPath } from "../flags/saved";
import {
  addSourceFlags,
  closureFrom,
  givenFlags,
  obtainRates,
  refuseIdleFlags,
  type SourceFlags,
} from "../flags/source";
import { chooseList } from "../flags/source-kind";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeClosure, percentage } from "../output/prices";
import { fixed, textTable } from "../output/text";

interface Flags extends SourceFlags, OutputFlags {
  readonly year?: number;
  readonly cohort?: number;
  readonly age?: number;
  readonly ax?: AxConvention;
  readonly groups?: "abridged" | readonly number[];
  readonly radix?: number;
}

async function usualKind(path: string, flags: Flags, command: Command): Promise<RateNeeds["kind"]> {
  if (givenFlags(command, "Projection:").length > 0) return "projected";
  if (isSavedPath(path) || givenFlags(command, "Model:").length > 0) return "modelled";
  if (!(await holdsOnlyProbabilities(path, flags))) return "observed";
  chooseList(command);
  return "table";
}

function needsOf(kind: RateNeeds["kind"], { year, cohort, age = 0 }: Flags): RateNeeds {
  if (cohort !== undefined) return { kind, lastYear: () => cohort + Math.max(closingAge - 1, age) };
  return { kind, lastYear: (next) => year ?? next - 1, period: { year } };
}

function rowsTable(rows: readonly LifeTableRow[]): string {
  const decimals = rows[0].lx >= 1000 ? 0 : 5;
  const label = ({ age, width }: LifeTableRow): string => {
    if (width === null) return `${age}+`;
    return width > 1 ? `${age}-${age + width - 1}` : `${age}`;
  };
  return textTable([
    ["Age", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"],
    ...rows.map((row) => [
      label(row),
      fixed(row.mx, 5),
      fixed(row.qx, 5),
      fixed(row.ax),
      ...[row.lx, row.dx, row.Lx, row.Tx].map((count) => fixed(count, decimals)),
      fixed(row.ex),
    ]),
  ]);
}

function describeExpectancy({ age, ex, interval }: LifeExpectancy): string {
  const headline = `Life expectancy at ${age}: ${fixed(ex)}`;
  if (!interval) return headline;
  const cause =
    interval.method === "paths" ? "over the simulated paths" : "from chance in the deaths";
  return `${headline} (${percentage(interval.level)} interval ${fixed(interval.lower)} to ${fixed(interval.upper)}, ${cause})`;
}

function titleOf({ basis, year, cohort }: LifeTable): string {
  const titles = { period: `Period table for ${year}`, cohort: `Cohort born in ${cohort}` };
  return basis ? titles[basis] : "Life table";
}

function tableCharts(description: string, table: LifeTable): Charts {
  const words = { title: titleOf(table), subtitle: description.split("\n")[0], x: "Age" };
  const column =
    (name: "mx" | "lx" | "ex", y: string): Charts[string] =>
    (plot) =>
      plot.lineChart(
        table.rows.map((row) => ({ x: row.age, y: row[name] })),
        { ...words, y, logScale: name === "mx" },
      );
  return {
    rates: column("mx", "Death rate m"),
    survivors: column("lx", "Survivors l"),
    expectancy: column("ex", "Life expectancy e (years)"),
  };
}

function text(description: string, table: LifeTable, expectancy: LifeExpectancy | null): string {
  const heading = `${titleOf(table)}, a(x) by the ${table.ax} convention`;
  return [
    description,
    `${heading}\n${describeClosure(table.closure)}`,
    rowsTable(table.rows),
    ...(expectancy ? [describeExpectancy(expectancy)] : []),
  ].join("\n\n");
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const kind = flags.source ?? (await usualKind(path, flags, command));
  refuseIdleFlags(command, kind);
  const { source, description } = await obtainRates(path, flags, needsOf(kind, flags));
  const { year, cohort, ax, groups, radix, level } = flags;
  // One cohort's list is what --cohort chose from its file, and has no other to choose.
  const isChosen = "q" in source && "cohort" in source && source.cohort === cohort;
  const choice = { year, cohort: isChosen ? undefined : cohort, ax, closure: closureFrom(flags) };
  const table = lifeTable(source, { ...choice, age: flags.age, groups, radix });
  const [{ age, ex }] = table.rows;
  const expectancy = ex === null ? null : lifeExpectancy(source, { ...choice, age, level });
  await emit(flags, {
    warnings: mergeWarnings(table.warnings, expectancy?.warnings ?? []),
    text: () => text(description, table, expectancy),
    json: () => ({
      ...table,
      lifeExpectancy: expectancy && { age, ex, interval: expectancy.interval },
    }),
    // The year of birth goes with the rows, so that the file cannot price lives born in another.
    rows: () =>
      lifeTableRows(table).map((row) =>
        table.cohort === null ? row : { ...row, cohort: table.cohort },
      ),
    xtbml: () => toXtbml(table, { name: `${titleOf(table)}: ${description.split("\n")[0]}` }),
    charts: tableCharts(description, table),
  });
}

export function define(command: Command): void {
  command
    .description(
      "Make a life table, and give life expectancy at its first age with an interval. It uses the observed rates, as the HMD does; with --model or a saved fit it uses the fitted ones, projected as far as needed.",
    )
    .optionsGroup("Table:")
    .option(
      "--year <year>",
      "a period table (default: the last year, or this year for an improved table)",
      parseInteger,
    )
    .addOption(
      new Option("--cohort <year>", "a cohort table, by year of birth")
        .argParser(parseInteger)
        .conflicts("year"),
    )
    .option("--age <age>", "the first age (default: the youngest there is)", parseInteger)
    .option(
      "--groups <ages>",
      "abridge the table: abridged for 0, 1-4, 5-9..., or first ages such as 50,65,80",
      (text) => (text === "abridged" ? text : listOf(parseInteger)(text)),
    )
    .addOption(
      new Option(
        "--ax <rule>",
        "when in the year deaths fall (default: constant-force for a model, else hmd)",
      ).choices(axConventions),
    )
    .option(
      "--retirement-age <age>",
      "with --before-retirement: the age at which the tables change",
      parseInteger,
    )
    .option("--radix <lives>", "lx at the first age (default: 100000)", parseNumber);
  addSourceFlags(command, "observed, unless there is a model");
  addOutputFlags(command, { charts: ["rates", "survivors", "expectancy"], xtbml: true });
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort life-table hmd/GBR_SCO --sex male --year 2016" +
        "\n  mort life-table hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011 --cohort 1947 --age 65",
    )
    .action(run);
}
