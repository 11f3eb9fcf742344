import { InputError, type MortalityData, type Range, type Sex, selectData } from "@mort/core";
import { groupAges, poolOldest } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { type Command, Option } from "commander";
import { listOf, parseInteger, parseRange } from "./parse";
import { holdsProbabilities } from "./probabilities";
import { addReadingFlags, type ReadingFlags, readingOptions } from "./reading";
import { readSavedData } from "./saved";

export interface DataFlags extends ReadingFlags {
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
      "a CSV, TSV or xlsx table; an HMD country folder, zip or deaths file; or a saved fit (.json)",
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
}

/** Selects, then pools, then groups. A range that ends at the pooled age takes the whole pool. */
function reshape(whole: MortalityData, flags: DataFlags): MortalityData {
  const { ages, years, poolFrom: from, groupAges: groups } = flags;
  const ownAges = ages && ages[1] === from ? ([ages[0], whole.ages.at(-1)] as Range) : ages;
  const selected = selectData(whole, { ages: ownAges, years });
  const pooled = from === undefined ? selected : poolOldest(selected, { from });
  if (!groups) return pooled;
  return groupAges(pooled, groups.length === 1 ? { width: groups[0] } : { starts: groups });
}

const wrongKindCodes = [
  "missing-column",
  "missing-quantity",
  "life-table-as-data",
  "wrong-hmd-file",
];

async function readData(path: string, flags: DataFlags): Promise<MortalityData> {
  const { sex, years, year } = flags;
  const defaultYear = years ? (years[0] === years[1] ? years[0] : undefined) : year;
  try {
    return await readMortality(path, { ...readingOptions(flags), sex, defaultYear });
  } catch (error) {
    if (!(error instanceof InputError && wrongKindCodes.includes(error.code))) throw error;
    if (!(await holdsProbabilities(path, flags))) throw error;
    const hint = "To use its q as they stand, give life-table, annuity or value --source table.";
    throw new InputError(error.code, `${error.message} ${hint}`, { cause: error });
  }
}

/** The chosen ages and years of DATA. A saved fit gives the data that it was fitted to. */
export async function loadData(path: string, flags: DataFlags): Promise<MortalityData> {
  const saved = await readSavedData(path, flags);
  return reshape(saved ?? (await readData(path, flags)), flags);
}
