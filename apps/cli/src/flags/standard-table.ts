import { InputError, type RatePaths, type Sex } from "@mort/core";
import { holdsStandardFile, readScale, readStandardTable } from "@mort/data-hmd/node";
import {
  closingAge,
  type ProbabilityList,
  type SelectRows,
  selectRowLabels,
  type TableOptions,
  type TableRates,
  tableRates,
} from "@mort/life-tables";
import { type Command, Option } from "commander";
import { type DataFlags, loadData } from "./data";
import { type ModelledFlags, obtainModelledRates } from "./modelled";
import { parseInteger, parseRate } from "./parse";
import { isWrongKind, readProbabilities } from "./probabilities";
import type { RateNeeds, Rates } from "./rates";
import { isSavedPath } from "./saved";

export interface TableFlags extends ModelledFlags {
  readonly tablePart?: string;
  readonly baseYear?: number;
  /** A rate, or the path of a scale, a saved forecast or fit, or data to forecast. */
  readonly improvement?: string;
  readonly improvementSheet?: string;
  readonly multiplier?: number;
  readonly ageRating?: number;
  readonly selectedAt?: number;
  readonly selectRows?: SelectRows;
  readonly beforeRetirement?: string;
  readonly beforeRetirementPart?: string;
  readonly retirementAge?: number;
  /** Set from --year and --age, to choose within a file of tables by year of birth. */
  readonly birthYear?: number;
}

/** The heading of the table's flags in the help. */
export const tableGroup = "Standard table:";

export function addTableFlags(command: Command): void {
  command
    .optionsGroup(tableGroup)
    .option(
      "--table-part <part>",
      "in a file of several tables: a number from 1, or words of a name",
    )
    .option("--base-year <year>", "the year that the table's rates are for", parseInteger)
    .option(
      "--improvement <source>",
      "from the base year: a yearly rate such as 0.01, a scale, a saved forecast or fit, or data to forecast",
    )
    .option("--improvement-sheet <name>", "the sheet of a workbook that holds the scale")
    .option("--multiplier <factor>", "of the table's q, such as 0.9 or 90%", parseRate)
    .option(
      "--age-rating <years>",
      "added to the age: -2 reads the table two years younger",
      parseInteger,
    )
    .option(
      "--selected-at <age>",
      "use the select rates of this age at selection (default: ultimate)",
      parseInteger,
    )
    .addOption(
      new Option(
        "--select-rows <age>",
        "the age that labels the rows of select rates (default: as the file shows, else selection)",
      ).choices(selectRowLabels),
    )
    .option("--before-retirement <table>", "the table for the years before a pension starts")
    .option("--before-retirement-part <part>", "its part, as for --table-part");
}

/** Whether any flag asks for more than a list of q as it stands. */
export function adjustsTable(flags: TableFlags): boolean {
  const { baseYear, improvement, improvementSheet, multiplier, ageRating, selectedAt, selectRows } =
    flags;
  const { tablePart, beforeRetirement, beforeRetirementPart, retirementAge } = flags;
  return [
    ...[baseYear, improvement, improvementSheet, multiplier, ageRating, selectedAt, selectRows],
    ...[tablePart, beforeRetirement, beforeRetirementPart, retirementAge],
  ].some((value) => value !== undefined);
}

/** A table from XTbML, an export of the Society of Actuaries, or columns of age and q. */
export async function readAnyTable(path: string, flags: TableFlags): Promise<ProbabilityList> {
  const { tablePart: part, sex, encoding } = flags;
  if (await holdsStandardFile(path)) return readStandardTable(path, { part, sex, encoding });
  if (part !== undefined) {
    throw new InputError(
      "part-not-found",
      `${path} is not XTbML or an SOA export, so it has no parts.`,
    );
  }
  return readProbabilities(path, flags).catch(async (error) => {
    if (flags.birthYear !== undefined && error.code === "year-required") {
      return readProbabilities(path, { ...flags, cohort: flags.birthYear });
    }
    return refuseAsScale(error, path, flags);
  });
}

/** Throws a reader's error again, or a clearer one if the file is a scale. */
export async function refuseAsScale(
  error: unknown,
  path: string,
  flags: DataFlags,
): Promise<never> {
  if (!isWrongKind(error) || !(await readsAsScale(path, flags))) throw error;
  const message = `${path} is a scale of improvement, not a table of mortality. Apply it to a table (--improvement).`;
  throw new InputError("not-a-table", message, { cause: error });
}

function readsAsScale(
  path: string,
  { sheet, encoding, delimiter, decimal }: DataFlags,
): Promise<boolean> {
  return readScale(path, { sheet, encoding, delimiter, decimal }).then(
    () => true,
    (error) => error.code === "sex-required",
  );
}

function isRate(text: string): boolean {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)? ?%?$/i.test(text.trim());
}

/** Whether a path is to be read as a scale, and not as deaths and exposures or a saved result. */
export async function holdsScale(path: string, flags: DataFlags): Promise<boolean> {
  if (await holdsStandardFile(path)) return true;
  if (isSavedPath(path)) return false;
  // A file that is neither gets the error of the reader that made more of it.
  return (await readsAsScale(path, flags)) || loadData(path, flags).then(() => false, isWrongKind);
}

/** Whether --improvement names something to forecast from, and not a rate or a scale. */
export async function improvesByForecast(flags: TableFlags): Promise<boolean> {
  const { improvement: path, improvementSheet } = flags;
  if (path === undefined || isRate(path) || improvementSheet !== undefined) return false;
  return !(await holdsScale(path, { ...flags, sheet: undefined }));
}

function isPaths(source: Rates["source"]): source is RatePaths {
  return "kind" in source && source.kind === "paths";
}

async function obtainImprovement(
  flags: TableFlags,
  sex: Sex | undefined,
  needs: RateNeeds | undefined,
): Promise<{ improvement?: TableOptions["improvement"]; description?: string }> {
  const { improvement: given, improvementSheet: sheet, encoding, delimiter, decimal, year } = flags;
  if (given !== undefined && !isRate(given) && !(await improvesByForecast(flags))) {
    return { improvement: await readScale(given, { sex, sheet, encoding, delimiter, decimal }) };
  }
  if (sheet !== undefined)
    throw new InputError("invalid-option", "--improvement-sheet needs a scale in a workbook.");
  if (given === undefined) return {};
  if (isRate(given)) return { improvement: parseRate(given) };
  const model = flags.model ?? (isSavedPath(given) ? undefined : "gp");
  const lastYear = (next: number): number =>
    Math.max(needs?.lastYear(next) ?? (year ?? next) + closingAge, flags.baseYear ?? next);
  const { source, description } = await obtainModelledRates(
    given,
    { ...flags, sex, model, year: flags.baseYear, cohort: undefined },
    { kind: "projected", lastYear },
  );
  if (isPaths(source)) return { improvement: source, description };
  throw new InputError("not-a-scale", `${given} gives no forecast to improve the table by.`);
}

/** The table at a path, with the improvement and adjustments that the flags give. */
export async function obtainTableRates(
  path: string,
  flags: TableFlags,
  needs?: RateNeeds,
): Promise<Rates & { readonly source: TableRates }> {
  const { baseYear, multiplier, ageRating, selectedAt, selectRows, retirementAge } = flags;
  const { beforeRetirement: before, beforeRetirementPart, encoding, delimiter, decimal } = flags;
  if (before === undefined && beforeRetirementPart !== undefined) {
    throw new InputError("invalid-option", "--before-retirement-part needs --before-retirement.");
  }
  // With a forecast, --years are those of its data.
  const years = (await improvesByForecast(flags)) ? undefined : flags.years;
  const table = await readAnyTable(path, { ...flags, years });
  const { sex } = table;
  const beforeRetirement =
    before === undefined
      ? undefined
      : await readAnyTable(before, {
          sex,
          encoding,
          delimiter,
          decimal,
          tablePart: beforeRetirementPart,
        });
  const { improvement, description } = await obtainImprovement(flags, sex, needs);
  const source = tableRates(table, {
    baseYear,
    improvement,
    multiplier,
    ageRating,
    selectedAt,
    selectRows,
    beforeRetirement,
    retirementAge,
  });
  return { source, description: [source.description, description].filter(Boolean).join("\n") };
}
