import {
  ageLabel,
  createSurface,
  crudeRates,
  InputError,
  type MortalityData,
  type Surface,
  sum,
  type Table,
} from "@mort/core";
import { addPopulations, type HmdFile, mortalityRows } from "@mort/data-hmd";
import { readHmd } from "@mort/data-hmd/node";
import type { Command } from "commander";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { standardFileOutput } from "../output/standard-file";
import { describeData, fixed, significant, textTable } from "../output/text";

interface Flags extends DataFlags, OutputFlags {
  readonly add?: readonly string[];
  readonly raw?: boolean;
}

const shownAtEachEnd = 5;

/** The first and last few lines of a long table. */
function ends(lines: (string | number | null)[][]): (string | number | null)[][] {
  if (lines.length <= 2 * shownAtEachEnd + 1) return lines;
  const gap = lines[0].map((_, column) => (column === 0 ? "..." : ""));
  return [...lines.slice(0, shownAtEachEnd), gap, ...lines.slice(-shownAtEachEnd)];
}

function text(data: MortalityData): string {
  const { source, ages, years, deaths, exposure } = data;
  const lines = years.map((year, column) => {
    const usable = ages.flatMap((_, row) =>
      deaths[row][column] !== null && exposure[row][column] ? [row] : [],
    );
    const total = (table: Table): number => sum(usable.map((row) => table[row][column] ?? 0));
    const rate = usable.length > 0 ? total(deaths) / total(exposure) : null;
    return [
      year,
      usable.length,
      fixed(total(deaths), 0),
      fixed(total(exposure), 0),
      significant(rate),
    ];
  });
  const isGrouped = data.ageWidths.some((width) => width > 1);
  const heading = [
    describeData(data),
    isGrouped && `Age groups ${ages.map((_, row) => ageLabel(data, row)).join(", ")}`,
    source && `Source: ${source.name}${source.release ? `, release of ${source.release}` : ""}`,
  ];
  const header = ["Year", "Cells", "Deaths", `Exposure (${data.exposureType})`, "Crude rate"];
  return `${heading.filter(Boolean).join("\n")}\n\n${textTable([header, ...ends(lines)])}`;
}

function dataCharts(data: MortalityData): Charts {
  const subtitle = describeData(data);
  const counts = (name: "deaths" | "exposure"): Surface => createSurface(name, data, data[name]);
  return {
    rates: (plot) => plot.heatMap(crudeRates(data), { label: "Crude death rate m", subtitle }),
    deaths: (plot) => plot.heatMap(counts("deaths"), { subtitle }),
    exposure: (plot) => plot.heatMap(counts("exposure"), { subtitle }),
  };
}

function rawText({ country, kind, basis, sex, release, rows }: HmdFile): string {
  const names = Object.keys(rows[0]);
  const lines = ends(rows.map((row) => names.map((name) => String(row[name] ?? "."))));
  const title = [country, kind, basis, sex, release && `release of ${release}`].filter(Boolean);
  return `${title.join(", ")}\n\n${textTable([names, ...lines])}`;
}

async function runRaw(path: string, { raw, json, out, ...others }: Flags): Promise<void> {
  if (Object.keys(others).length > 0) {
    throw new InputError(
      "invalid-option",
      "--raw gives the whole file, so it takes only --json and --out.",
    );
  }
  const file = await readHmd(path);
  await emit(
    { json, out },
    { warnings: [], text: () => rawText(file), json: () => file, rows: () => file.rows },
  );
}

async function run(path: string, flags: Flags): Promise<void> {
  if (flags.raw) return runRaw(path, flags);
  const standard = await standardFileOutput(path, flags);
  if (standard) return emit(flags, standard);
  if (flags.add && (flags.exposures ?? flags.rates)) {
    const fix = "Write each population to a CSV file with --out first.";
    throw new InputError(
      "invalid-option",
      `--add needs DATA that hold their own exposures. ${fix}`,
    );
  }
  const parts = await Promise.all([path, ...(flags.add ?? [])].map((one) => loadData(one, flags)));
  const data = parts.length > 1 ? addPopulations(parts) : parts[0];
  const { kind, ...document } = data;
  await emit(flags, {
    warnings: data.warnings,
    isAboutData: true,
    text: () => text(data),
    json: () => document,
    rows: () => mortalityRows(data),
    charts: dataCharts(data),
  });
}

export function define(command: Command): void {
  command.description(
    "Show deaths and exposures as mort reads them. --out FILE.csv writes them as a clean table.",
  );
  addDataFlags(command);
  command
    .optionsGroup("Data:")
    .option(
      "--add <DATA>",
      "add another population, read with the same flags; may be repeated",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option("--raw", "DATA is one HMD file of any kind, such as a life table: give its rows");
  addOutputFlags(command, { charts: ["rates", "deaths", "exposure"] });
  command
    .addHelpText(
      "after",
      "\nExample:\n  mort data hmd/GBRTENW --sex male --ages 50-89 --group-ages 5 --out males.xlsx",
    )
    .action(run);
}
