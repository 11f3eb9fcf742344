import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  type Range,
  type Sex,
} from "@mort/core";
import { checkConditions, type ParseOptions } from "../options";
import { checkFormat, checkText, formatOptions, type TableFormat } from "../table/sheet";

/**
 * The names of a life table's columns, for those that mort does not recognise or cannot choose
 * between. A column of numbers may be given by some words of its heading, or by position as `#3`.
 */
export interface ProbabilityColumns {
  readonly age?: string;
  readonly year?: string;
  /** The year of birth. */
  readonly cohort?: string;
  readonly sex?: string;
  readonly country?: string;
  readonly qx?: string;
  readonly lx?: string;
  readonly mx?: string;
  /** Another name for `mx`. */
  readonly rate?: string;
}

export interface ProbabilityOptions extends TableFormat, Pick<ParseOptions, "country" | "where"> {
  /** The table to take. Needed when there are several, and only a label when the file names none. */
  readonly sex?: Sex;
  /** The period to take, from a column, a matrix or the tabs. One year is `[2020, 2020]`. */
  readonly years?: Range;
  /** The year of birth to take, if the table is by year of birth. The result says whether it was. */
  readonly cohort?: number;
  /** What the ages of a select table's rows are, where its headings are only durations. */
  readonly selectRows?: "selection" | "attained";
  /** The years that each q covers, where ages such as 60, 65, 70 do not say. */
  readonly ageWidth?: number;
  /** Whether an unmarked last age holds all higher ages too. */
  readonly openAge?: boolean;
  readonly columns?: ProbabilityColumns;
}

export function checkProbabilityOptions(options: ProbabilityOptions): void {
  const names = [
    "sex",
    "country",
    "where",
    "years",
    "cohort",
    "selectRows",
    "ageWidth",
    "openAge",
    "columns",
  ] as const;
  checkOptions("parseProbabilities", options, [...names, ...formatOptions]);
  const { sex, years, cohort, selectRows, ageWidth, openAge, columns = {} } = options;
  checkFormat(options);
  checkConditions(options.where);
  checkText("country", options.country);
  if (sex !== undefined) checkChoice("sex", sex, ["female", "male", "total"]);
  if (years !== undefined)
    for (const end of [0, 1]) checkInteger("Each end of years", years?.[end]);
  if (cohort !== undefined) checkInteger("cohort", cohort);
  if (selectRows !== undefined) checkChoice("selectRows", selectRows, ["selection", "attained"]);
  if (ageWidth !== undefined) checkInteger("ageWidth (--age-width)", ageWidth, { min: 1 });
  if (openAge !== undefined) checkBoolean("openAge", openAge);
  checkOptions("columns", columns, [
    "age",
    "year",
    "cohort",
    "sex",
    "country",
    "qx",
    "lx",
    "mx",
    "rate",
  ]);
  for (const [role, name] of Object.entries(columns)) checkText(`The ${role} column`, name);
}
