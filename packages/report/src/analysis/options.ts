import {
  checkBoolean,
  checkInteger,
  checkNumber,
  checkOptions,
  InputError,
  limits,
  type MortalityData,
  type Selection,
} from "@mort/core";
import { type ForecastOptions, forecastModelNames } from "@mort/forecast";
import { type Model, modelsByName } from "@mort/models";
import type { Watched } from "./progress";

/** Each option that is left out is chosen as `forecast` chooses it, and the report says how. */
export interface AnalysisOptions
  extends Selection,
    Watched,
    Pick<ForecastOptions, "longTermRate" | "force"> {
  /** A larger population to compare with, and to borrow from. */
  readonly reference?: MortalityData;
  /**
   * Years to give no weight. Default: none for gp, which takes a pandemic for a passing shock, and
   * for a classical model those of 2020-2022 whose deaths stand out. A year with hardly any deaths
   * where many are expected is left out in any case.
   */
  readonly skipYears?: readonly number[];
  /** The model to use, or its name. Default: `"gp"`. */
  readonly model?: Model | string;
  /** False keeps the reference for comparison only. Default: true, if there is one. */
  readonly borrow?: boolean;
  /** The age for life expectancy and the annuity. Default: 65, or the youngest age if higher. */
  readonly age?: number;
  /** The yearly rate of interest. Default: 0.02. */
  readonly interest?: number;
  /** The probability that each interval covers. Default: 0.9. */
  readonly level?: number;
  /** Simulated futures. Default: 10,000. */
  readonly paths?: number;
  readonly seed?: number;
}

/** The numbers that the figures depend on. */
export type AnalysisSettings = Required<
  Pick<AnalysisOptions, "age" | "interest" | "level" | "paths" | "seed">
>;

export function refuse(message: string): never {
  throw new InputError("invalid-option", message);
}

/** Checks the numbers that both kinds of report take. */
export function checkNumbers({ interest, level, paths, seed }: Partial<AnalysisSettings>): void {
  if (interest !== undefined)
    checkNumber("interest (0.02 is 2%)", interest, { above: -0.2, below: 0.5 });
  if (level !== undefined) checkNumber("level", level, { above: 0, below: 1 });
  if (paths !== undefined) checkInteger("paths", paths, { min: 100, max: limits.paths });
  if (seed !== undefined) checkInteger("seed", seed);
}

/** Refuses a bad option at once, so that it cannot pass for a step that the data did not allow. */
export function checkAnalysisOptions(options: AnalysisOptions): void {
  checkOptions("analyse", options, [
    ...(["reference", "ages", "years", "skipYears", "model", "borrow", "age", "force"] as const),
    ...(["longTermRate", "interest", "level", "paths", "seed", "onProgress", "signal"] as const),
  ]);
  const { reference, model = "gp", borrow, skipYears = [], age } = options;
  if (reference !== undefined && reference?.kind !== "data") {
    throw new InputError(
      "not-data",
      "reference must be mortality data, from mortalityData() or an awaited readMortality().",
    );
  }
  if (!Array.isArray(skipYears)) refuse("skipYears must be a list of years.");
  if (borrow !== undefined) checkBoolean("borrow", borrow);
  if (borrow && !reference) refuse("Borrowing needs a reference population.");
  if (model === "li-lee" && (!reference || borrow === false))
    refuse("The model li-lee needs a reference to borrow from.");
  if (typeof model !== "string" && model?.kind !== "model") {
    refuse('model must be a name such as "m7", or a model from defineModel().');
  }
  if (typeof model === "string" && !forecastModelNames.includes(model)) modelsByName([model]);
  if (age !== undefined) checkInteger("age", age, { min: 0, max: limits.age });
  checkNumbers(options);
}
