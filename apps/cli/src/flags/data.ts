import { InputError, type MortalityData, type Range, type Sex } from "@mort/core";
import { reshapeData } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { type Command, Option } from "commander";
import { listOf, parseInteger, parseRange } from "./parse";
import { holdsProbabilities, isWrongKind } from "./probabilities";
import { addReadingFlags, type ReadingFlags, readingOptions } from "./reading";
import { addRecordFlags, type RecordFlags, readRecordsAsData } from "./records";
import { readSavedData } from "./saved";

export interface DataFlags extends ReadingFlags, RecordFlags {
  readonly sex?: Sex;
  readonly ages?: Range;
  readonly years?: Range;
  /** Of the commands that work on one year. */
  readonly year?: number;
  readonly groupAges?: readonly number[];
  readonly poolFrom?: number;
}

/** Adds the DATA argument and the flags that say how to read it. */
export function addDataFlags(command: Command, defaults = { ages: "all", years: "all" }): void {
  command
    .argument(
      "<DATA>",
      "a CSV, TSV, xlsx or px table; member records; an HMD country folder, zip or deaths file; or a saved fit (.json)",
    )
    .optionsGroup("Data:")
    .addOption(new Option("--sex <sex>", "the series to use").choices(["female", "male", "total"]))
    .option("--ages <range>", `ages to use, such as 50-89 (default: ${defaults.ages})`, parseRange)
    .option(
      "--years <range>",
      `years to use, such as 1961-2011 (default: ${defaults.years})`,
      parseRange,
    )
    .option(
      "--group-ages <groups>",
      "add ages into groups: a width such as 5, or first ages such as 0,1,5,15",
      listOf(parseInteger),
    )
    .option("--pool-from <age>", "make one group of this age and all above it", parseInteger);
  addReadingFlags(command);
  addRecordFlags(command);
}

async function readData(path: string, flags: DataFlags): Promise<MortalityData> {
  const { sex, years, year } = flags;
  const defaultYear = years ? (years[0] === years[1] ? years[0] : undefined) : year;
  const yearsWanted = years ?? (year === undefined ? undefined : ([year, year] as const));
  try {
    return await readMortality(path, { ...readingOptions(flags), sex, defaultYear, yearsWanted });
  } catch (error) {
    if (!isWrongKind(error) || !(await holdsProbabilities(path, flags))) throw error;
    const hint =
      "To use its rates as they stand, give life-table, annuity or value --source table.";
    throw new InputError(error.code, `${error.message} ${hint}`, { cause: error });
  }
}

/** The chosen ages of DATA, in every year. --years still dates a table that has no column of years. */
export async function loadAllYears(path: string, flags: DataFlags): Promise<MortalityData> {
  return reshape(await loadWhole(path, flags), { ...flags, years: undefined });
}

/** The chosen ages and years of DATA. A saved fit gives the data that it was fitted to. */
export async function loadData(path: string, flags: DataFlags): Promise<MortalityData> {
  return reshape(await loadWhole(path, flags), flags);
}

async function loadWhole(path: string, flags: DataFlags): Promise<MortalityData> {
  const saved = await readSavedData(path, flags);
  return saved ?? (await readRecordsAsData(path, flags)) ?? readData(path, flags);
}

function reshape(
  data: MortalityData,
  { ages, years, poolFrom, groupAges: starts }: DataFlags,
): MortalityData {
  const groups = starts?.length === 1 ? { width: starts[0] } : starts && { starts };
  return reshapeData(data, { ages, years, poolFrom, groups });
}
