import type { ColumnNames, TableFormat } from "@mort/data-hmd";
import type { ReadOptions } from "@mort/data-hmd/node";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parseInteger } from "./parse";

/** The flags that say where in its files DATA is, and how they are written. */
export type ReadingFlags = Omit<ReadOptions, "sex" | "yearsWanted">;

const delimiters = new Map<string, TableFormat["delimiter"]>([
  ["comma", ","],
  ["semicolon", ";"],
  ["tab", "\t"],
  ["\\t", "\t"],
  ["bar", "|"],
  ["space", " "],
]);

function parseDelimiter(text: string): TableFormat["delimiter"] {
  const found = delimiters.get(text) ?? [...delimiters.values()].find((mark) => mark === text);
  if (found) return found;
  throw new InvalidArgumentError("Expected comma, semicolon, tab, bar or space.");
}

function parseDecimal(text: string): TableFormat["decimal"] {
  if (text === "point" || text === ".") return ".";
  if (text === "comma" || text === ",") return ",";
  throw new InvalidArgumentError("Expected point or comma.");
}

/** `deaths=Died,exposure=Lives`. A comma splits only before another `role=`, so names may have one. */
function parseColumns(text: string, earlier: ColumnNames = {}): ColumnNames {
  const pairs = text.split(/,(?=\s*[\w-]+\s*=)/).map((pair) => {
    const [, role, name] = /^\s*([\w-]+)\s*=(.+)$/.exec(pair) ?? [];
    if (role) return [role, name.trim().replace(/^"(.*)"$/, "$1")];
    throw new InvalidArgumentError("Expected pairs such as deaths=Died,exposure=Lives.");
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** `Race=White`. Each use of the flag adds a condition. */
function parseWhere(text: string, earlier: ReadingFlags["where"] = {}): ReadingFlags["where"] {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name) return { ...earlier, [name.trim()]: value };
  throw new InvalidArgumentError("Expected a column and a value, such as Race=White.");
}

export function addReadingFlags(command: Command): void {
  command
    .optionsGroup("Reading DATA (needed only where the files leave it open):")
    .option("--exposures <file>", "the exposures, when DATA holds only the deaths or rates")
    .option("--rates <file>", "central death rates, when DATA holds only the deaths or exposures")
    .addOption(
      new Option(
        "--holds <quantity>",
        "what DATA is, beside --exposures or --rates (default: deaths)",
      ).choices(["deaths", "exposure", "rate"]),
    )
    .addOption(
      new Option(
        "--population-at <date>",
        "the exposures are a population, counted at this point of its year",
      ).choices(["start", "middle", "end"]),
    )
    .option("--age-reached", "the deaths are by the age reached in the year, not the age at death")
    .option(
      "--country <code>",
      "the population in a zip, a folder of countries, or a country column",
    )
    .option(
      "--where <column=value>",
      "keep only the rows with this value; may be repeated",
      parseWhere,
    )
    .option("--resolution <size>", "the HMD files to use, such as 5x1 (default: the finest)")
    .option("--sheet <name>", "the sheet of a workbook with the table, or with the deaths")
    .option("--exposure-sheet <name>", "the sheet with the exposures")
    .addOption(
      new Option(
        "--exposure-type <type>",
        "years lived, or lives at the start of the year (default: central)",
      ).choices(["central", "initial"]),
    )
    .option(
      "--columns <names>",
      "column names, such as deaths=Died,exposure=Lives; also year, age, sex, country and rate, and for a life table qx, lx, mx and cohort",
      parseColumns,
    )
    .option(
      "--age-width <n>",
      "the width of groups labelled by their first age alone",
      parseInteger,
    )
    .option("--open-age", "the last age holds all higher ages too (default: if it plainly does)")
    .option("--no-open-age", "the last age is closed, unless it is marked as open")
    .option("--encoding <name>", "the text encoding, such as windows-1250")
    .option("--delimiter <name>", "comma, semicolon, tab, bar or space", parseDelimiter)
    .option("--decimal <mark>", "the decimal mark: point or comma", parseDecimal)
    .addOption(
      new Option("--dash <meaning>", "what a dash in place of a number is").choices([
        "zero",
        "missing",
      ]),
    )
    .option("--label <name>", "the population's name in the output");
}

/** Just the reading flags, from all of a command's flags. */
export function readingOptions(flags: ReadingFlags): ReadingFlags {
  const { exposures, rates, country, resolution, sheet, exposureSheet, exposureType } = flags;
  const { columns, ageWidth, openAge, encoding, delimiter, decimal, dash, label } = flags;
  const { holds, populationAt, ageReached, where } = flags;
  return {
    holds,
    populationAt,
    ageReached,
    where,
    exposures,
    rates,
    country,
    resolution,
    sheet,
    exposureSheet,
    exposureType,
    columns,
    ageWidth,
    openAge,
    encoding,
    delimiter,
    decimal,
    dash,
    label,
  };
}
