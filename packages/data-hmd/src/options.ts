import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  type ExposureType,
  InputError,
  type Range,
  type Sex,
} from "@mort/core";
import type { PopulationDate } from "./publishers";
import { latestYear } from "./spans";
import { checkFormat, checkText, formatOptions, type TableFormat } from "./table/sheet";

/** The names of a table's columns, for those that mort does not recognise. */
export interface ColumnNames {
  readonly year?: string;
  readonly age?: string;
  readonly sex?: string;
  readonly country?: string;
  readonly deaths?: string;
  readonly exposure?: string;
  /** The central death rate. */
  readonly rate?: string;
}

export interface ParseOptions extends TableFormat {
  /** The series to take. Needed when there are several, and only a label when the data name none. */
  readonly sex?: Sex;
  /** The population to take: an HMD code in a zip or folder, or a value in a country column. */
  readonly country?: string;
  /** Keeps only the rows that have these values in these columns: `{ Race: "White" }`. */
  readonly where?: Readonly<Record<string, string>>;
  /** Which files of an HMD folder or zip to take, as ages by years: `5x1`. Default: the finest. */
  readonly resolution?: string;
  /** Default: central, unless the column is named as initial exposure. */
  readonly exposureType?: ExposureType;
  /** The exposures are a population, counted on 1 January, at mid-year or on 31 December. */
  readonly populationAt?: PopulationDate;
  /** The deaths are by the age reached in the year, and not by the age at death. */
  readonly ageReached?: boolean;
  /** The sheet of exposures, when it is not the one that `sheet` names. */
  readonly exposureSheet?: string;
  readonly columns?: ColumnNames;
  /** The width of age groups that are labelled by their first age alone, as in 60, 65, 70. */
  readonly ageWidth?: number;
  /** The calendar year of a table that has no column of years. */
  readonly defaultYear?: number;
  /** The years that will be used. Where the open age group changes with the years, only they set it. */
  readonly yearsWanted?: Range;
  /** Whether an unmarked last age holds all higher ages too. Default: only if it plainly does. */
  readonly openAge?: boolean;
  /** The population's name. Default: the HMD's name for it, or the file's. */
  readonly label?: string;
}

export const parseOptionNames = [
  "sex",
  "country",
  "where",
  "populationAt",
  "ageReached",
  "yearsWanted",
  "resolution",
  "exposureType",
  "exposureSheet",
  "columns",
  "ageWidth",
  "defaultYear",
  "openAge",
  "label",
  ...formatOptions,
] as const;

export function checkResolution(resolution: unknown): void {
  if (resolution === undefined) return;
  checkChoice("resolution", resolution, ["1x1", "1x5", "1x10", "5x1", "5x5", "5x10"]);
}

export function checkConditions(where: ParseOptions["where"] = {}): void {
  if (typeof where !== "object" || where === null || Array.isArray(where)) {
    throw new InputError("invalid-option", 'where must be like { Race: "White" }.');
  }
  for (const [name, value] of Object.entries(where))
    checkText(`The value under ${name}`, value ?? null);
}

export function checkParseValues(options: ParseOptions): void {
  const { sex, exposureType, ageWidth, defaultYear, openAge, columns = {} } = options;
  checkFormat(options);
  checkResolution(options.resolution);
  checkConditions(options.where);
  const { populationAt, ageReached, yearsWanted } = options;
  if (populationAt !== undefined)
    checkChoice("populationAt", populationAt, ["start", "middle", "end"]);
  if (populationAt !== undefined && exposureType === "initial") {
    const message =
      "A population gives central exposure, so set populationAt (--population-at) or exposureType (--exposure-type), not both.";
    throw new InputError("invalid-option", message);
  }
  if (ageReached !== undefined) checkBoolean("ageReached", ageReached);
  if (yearsWanted !== undefined)
    for (const end of [0, 1]) checkInteger("Each end of yearsWanted", yearsWanted?.[end]);
  if (sex !== undefined) checkChoice("sex", sex, ["female", "male", "total"]);
  if (exposureType !== undefined) checkChoice("exposureType", exposureType, ["central", "initial"]);
  if (ageWidth !== undefined) checkInteger("ageWidth", ageWidth, { min: 1, max: 50 });
  if (defaultYear !== undefined) checkInteger("The year", defaultYear, { min: 0, max: latestYear });
  if (openAge !== undefined) checkBoolean("openAge", openAge);
  for (const name of ["country", "exposureSheet", "label"] as const) checkText(name, options[name]);
  checkOptions("columns", columns, ["year", "age", "sex", "country", "deaths", "exposure", "rate"]);
  for (const [role, name] of Object.entries(columns)) checkText(`The ${role} column`, name);
}
