import type { PortfolioOptions } from "@mort/annuities";
import { checkNumber, checkOptions, type MortalityData, type Sex } from "@mort/core";
import type { InputFile, MemberColumnNames, RecordOptions } from "@mort/data-hmd";
import type { ExperienceOptions } from "@mort/experience";
import type { ForecastOptions } from "@mort/forecast";
import type { TableRates } from "@mort/life-tables";
import { checkNumbers, refuse } from "../analysis/options";
import type { Watched } from "../analysis/progress";

export type EachSex<Value> = Readonly<Partial<Record<Sex, Value>>>;

export const studyNames = [
  ...(["from", "to", "ages", "sex", "year", "by", "factors"] as const),
  ...(["ageBands", "pensionBands", "weight", "credibility", "level"] as const),
];

export const termNames = [
  ...(["date", "timing", "frequency", "escalation", "fractionalAge", "trendCorrelation"] as const),
  ...(["retirementAge", "spouseShare", "proportionMarried", "spouseAgeGap"] as const),
];

export const basisNames = ["interest", "longTermRate", "longTermShift", "paths", "seed"] as const;

/** What can change without reading or fitting anything again. */
export interface ValuationBasis
  extends Partial<Pick<PortfolioOptions, "interest">>,
    Pick<ForecastOptions, "longTermRate" | "paths" | "seed"> {
  /** Added to the long-term rate of a forecast, a scale or a flat rate: 0.005 is half a point more. */
  readonly longTermShift?: number;
}

export interface RevalueOptions extends ValuationBasis, Watched {}

/** The terms of the pensions, for members who lack their own. */
export type Terms = Pick<PortfolioOptions, (typeof termNames)[number]>;

/**
 * The options of `experience` and of `valueScheme`, with their defaults. `interest` is 0.02 by
 * default, and `date` the day after the study ends. Give a table, a reference, or both.
 */
export interface SchemeOptions
  extends RevalueOptions,
    Terms,
    Pick<ExperienceOptions, (typeof studyNames)[number]> {
  /** How to read the records. */
  readonly reading?: RecordOptions;
  /** The members to value. Default: the records themselves. */
  readonly members?: InputFile;
  /** The sheet of `members` that holds them. */
  readonly memberSheet?: string;
  /** The names of the members' columns, where those of `reading` are not enough. */
  readonly memberColumns?: MemberColumnNames;
  /** A standard table for each sex, with the options of `tableRates`. */
  readonly table?: EachSex<Pick<TableRates, "table" | "options">>;
  /** A population for each sex. Its forecast is the trend, unless the table has an improvement. */
  readonly reference?: EachSex<MortalityData>;
}

/** The named options that have a value. */
export function given<Options extends object, Name extends keyof Options>(
  options: Options,
  names: readonly Name[],
): Pick<Options, Name> {
  const pairs = names.map((name) => [name, options[name]]);
  return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
}

function checkBasis({ interest, paths, seed, longTermShift }: ValuationBasis): void {
  checkNumbers({ interest: typeof interest === "number" ? interest : undefined, paths, seed });
  if (longTermShift !== undefined)
    checkNumber("longTermShift", longTermShift, { min: -0.1, max: 0.1 });
}

export function checkRevalueOptions(owner: string, options: RevalueOptions): void {
  checkOptions(owner, options, [...basisNames, "onProgress", "signal"]);
  checkBasis(options);
}

export function checkSchemeOptions(options: SchemeOptions): void {
  checkOptions("A scheme's report", options, [
    ...[...studyNames, ...termNames, ...basisNames],
    ...(["reading", "members", "memberSheet", "memberColumns", "table", "reference"] as const),
    ...(["onProgress", "signal"] as const),
  ]);
  checkBasis(options);
  const { table = {}, reference = {} } = options;
  for (const [name, each] of Object.entries({ table, reference })) {
    checkOptions(`The ${name}, which is given by sex,`, each, ["female", "male", "total"]);
  }
  if (![...Object.values(table), ...Object.values(reference)].some(Boolean))
    refuse("A scheme's report needs a standard table, a reference population, or both.");
}
