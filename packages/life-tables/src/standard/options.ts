import {
  checkInteger,
  checkNumber,
  checkOptions,
  InputError,
  limits,
  type RatePaths,
  type Sex,
  type Warning,
} from "@mort/core";
import type { ClosureOption } from "../closure";
import { type ProbabilityList, type SelectRows, sortSource } from "../source";
import { plausibleRate } from "./converge";
import { forecastImprovement } from "./forecast-improvement";
import { flatImprovement, type Improvement, scaleImprovement } from "./improvement";
import { checkScale, type ImprovementScale } from "./scale";

/** What turns a table into an assumption. */
export interface TableOptions {
  /** The calendar year that the table's rates are for. Any improvement needs it. */
  readonly baseYear?: number;
  /** A yearly rate such as 0.01, a scale, or a forecast, whose paths the result then has. */
  readonly improvement?: number | ImprovementScale | RatePaths;
  /** A factor on q: 0.9 is 90% of the table. A final q of 1 stays. */
  readonly multiplier?: number;
  /** Years added to the age at which the table is read. The improvement stays that of the true age. */
  readonly ageRating?: number;
  /** The age at selection. Without it a select table is read as ultimate. */
  readonly selectedAt?: number;
  /** What the rows of the select rates are labelled by, if not what the table says. */
  readonly selectRows?: SelectRows;
  /** The table below a life's retirement age, with the same improvement, multiplier and rating. */
  readonly beforeRetirement?: ProbabilityList;
  /** The retirement age of a life that has none of its own. */
  readonly retirementAge?: number;
  /** How a table that ends below q = 1 is closed. */
  readonly closure?: ClosureOption;
}

function refuse(problem: string): never {
  throw new InputError("invalid-option", problem);
}

function checkTable(table: ProbabilityList): void {
  if (sortSource(table).type === "list") return;
  throw new InputError(
    "invalid-source",
    "The table must be a standard table or a list of q. For other rates, use adjustRates.",
  );
}

export function checkTableOptions(table: ProbabilityList, options: TableOptions): void {
  checkOptions("tableRates", options, [
    ...(["baseYear", "improvement", "multiplier", "ageRating", "selectedAt"] as const),
    ...(["selectRows", "beforeRetirement", "retirementAge", "closure"] as const),
  ]);
  const {
    baseYear,
    multiplier = 1,
    ageRating = 0,
    selectedAt,
    beforeRetirement,
    retirementAge,
  } = options;
  checkTable(table);
  if (beforeRetirement !== undefined) checkTable(beforeRetirement);
  if (baseYear !== undefined) checkInteger("The base year", baseYear, { min: 1700, max: 2200 });
  checkNumber("The multiplier (0.9 is 90%)", multiplier, { above: 0, max: 20 });
  checkInteger("The age rating", ageRating, { min: -50, max: 50 });
  if (selectedAt !== undefined) checkInteger("The age at selection", selectedAt, { min: 0 });
  if (selectedAt !== undefined && !table.select) {
    refuse("The table has no select rates, so it takes no age at selection (--selected-at).");
  }
  if (selectedAt === undefined && options.selectRows !== undefined) {
    refuse("The select rows are read only with an age at selection (--selected-at).");
  }
  if (retirementAge === undefined) return;
  checkInteger("The retirement age", retirementAge, { min: 0, max: limits.age });
  if (!beforeRetirement) refuse("A retirement age needs a table before it (--before-retirement).");
}

export function readImprovement(table: ProbabilityList, options: TableOptions): Improvement | null {
  if (table.generational && (options.improvement ?? options.baseYear) !== undefined) {
    refuse("The table has rates for each year, so it takes no base year or improvement.");
  }
  const { improvement, baseYear } = table.generational ?? options;
  if (improvement === undefined) return null;
  if (table.cohort !== undefined) {
    refuse(
      `The table is of the cohort born in ${table.cohort}, so it has its improvement already.`,
    );
  }
  if (baseYear === undefined) {
    throw new InputError(
      "year-required",
      "Improvement needs the year that the table's rates are for (--base-year). Tables state it " +
        "only in their name or notes.",
    );
  }
  if (typeof improvement === "number") {
    checkNumber("The yearly improvement (0.01 is 1%)", improvement, plausibleRate);
    return flatImprovement(improvement, baseYear);
  }
  return improvement?.kind === "paths"
    ? forecastImprovement(improvement, baseYear)
    : scaleImprovement(checkScale(improvement), baseYear);
}

export function otherSexWarnings(
  own: Sex | undefined,
  part: string,
  sex: Sex | undefined,
): Warning[] {
  if (!own || !sex || own === sex || own === "total" || sex === "total") return [];
  return [{ code: "other-sex", message: `The table is for ${own}s, but ${part} is for ${sex}s.` }];
}
