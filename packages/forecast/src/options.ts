import { flagName, InputError, type MortalityData, type Range, type Selection } from "@mort/core";
import type { Fit, FitOptions } from "@mort/fitting";
import type { Model } from "@mort/models";
import type { BorrowVersion } from "@mort/multi-population";
import type { PathOptions } from "./kinds/kind";

/** How data become a fit. Each option that is left out is chosen to suit the data. */
export interface PlanOptions extends Selection, Pick<FitOptions, "likelihood" | "link" | "clip"> {
  /** `"gp"`, the default; a classical model or its name; or, with a reference, `"li-lee"`. */
  readonly model?: Model | string;
  /** A larger population to lean on, or a classical fit of one. */
  readonly reference?: MortalityData | Fit;
  readonly referenceAges?: Range;
  readonly referenceYears?: Range;
  /** How a classical model borrows from the reference. Default: `"auto"`. */
  readonly borrow?: BorrowVersion | "auto";
  /**
   * Years to give no weight, or `"pandemic"` for those of 2020-2022 that stand out. A year with
   * hardly any deaths where many are expected is left out in any case.
   */
  readonly skipYears?: readonly number[] | "pandemic";
  /** The youngest age that will be valued, so that no choice of ages leaves it out. */
  readonly youngestAge?: number;
  /** The earliest year whose rates are wanted, so that no choice of years leaves it out. */
  readonly firstYear?: number;
  /** Fits a classical model in place of `fit`, for example by searching for kinks. */
  readonly estimator?: (model: Model, data: MortalityData, options: FitOptions) => Fit;
}

export const planOptionNames = [
  "model",
  "reference",
  "ages",
  "years",
  "referenceAges",
  "referenceYears",
  "borrow",
  "skipYears",
  "likelihood",
  "link",
  "clip",
  "youngestAge",
  "firstYear",
  "estimator",
] as const;

/** The options of paths that a plan keeps. The others change only how many are drawn, and how far. */
export const processOptionNames = [
  "longTermRate",
  "jumpOff",
  "periodProcess",
  "periodOrder",
  "cohortOrder",
  "trimCohorts",
  "lookBack",
  "parameterUncertainty",
  "drift",
  "covariance",
] as const;

export const pathOptionNames = [
  "horizon",
  "paths",
  "seed",
  ...processOptionNames,
] as const satisfies (keyof PathOptions)[];

/** The named options that have a value. */
export function pick<Options extends object, Name extends keyof Options>(
  options: Options,
  names: readonly Name[],
): Pick<Options, Name> {
  const given = names.filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, options[name]])) as Pick<Options, Name>;
}

/** "--look-back (lookBack)": an option as the command names it, and as code does if that differs. */
export function flagAndOption(name: string): string {
  const flag = flagName(name);
  return flag === `--${name}` ? flag : `${flag} (${name})`;
}

/** Refuses options that would be ignored, so that nobody relies on them. */
export function refuseOptions<Options extends object>(
  options: Options,
  names: readonly (keyof Options & string)[],
  reason: string,
): void {
  const stray = names.find((name) => options[name] !== undefined);
  if (stray === undefined) return;
  throw new InputError("invalid-option", `${flagAndOption(stray)} ${reason}`);
}

export function requireData(name: string, data: MortalityData): void {
  if (data?.kind === "data") return;
  throw new InputError(
    "not-data",
    `${name} must be mortality data, from mortalityData() or an awaited readMortality().`,
  );
}
