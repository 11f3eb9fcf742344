import { checkChoice, checkOptions, InputError, type MortalityData } from "@mort/core";
import { type GraduationMethod, graduationMethods } from "./graduation";
import {
  type PSplineGraduation,
  type PSplineOptions,
  pSpline,
  pSplineOptionNames,
} from "./p-spline";
import { type PartialSmrGraduation, partialSmr, partialSmrOptionNames } from "./partial-smr";
import type { SmrOptions } from "./smr";
import {
  type WhittakerGraduation,
  type WhittakerOptions,
  type WhittakerRatioGraduation,
  whittaker,
  whittakerOptionNames,
  whittakerRatio,
  whittakerRatioOptionNames,
} from "./whittaker";
import {
  type WhittakerHendersonGraduation,
  whittakerHenderson,
  whittakerHendersonOptionNames,
} from "./whittaker-henderson";

/** The result of any method. `method` tells which. */
export type AnyGraduation =
  | PartialSmrGraduation
  | WhittakerGraduation
  | WhittakerRatioGraduation
  | WhittakerHendersonGraduation
  | PSplineGraduation;

/** A method and its options. An option that the method does not have is refused. */
export interface GraduateOptions extends SmrOptions, PSplineOptions {
  /** Default "whittaker-henderson". */
  readonly method?: GraduationMethod;
}

/**
 * The options that each method takes.
 * @internal
 */
export const graduationOptionNames: Readonly<
  Record<GraduationMethod, readonly (keyof GraduateOptions)[]>
> = {
  "partial-smr": partialSmrOptionNames,
  whittaker: whittakerOptionNames,
  "whittaker-ratio": whittakerRatioOptionNames,
  "whittaker-henderson": whittakerHendersonOptionNames,
  "p-spline": pSplineOptionNames,
};

function alongAgesOnly(options: GraduateOptions): WhittakerOptions {
  const { order, lambda } = options;
  if (typeof order !== "object" && typeof lambda !== "object") return options as WhittakerOptions;
  throw new InputError(
    "invalid-option",
    "This method smooths along ages only, so order and lambda must each be one number.",
  );
}

/** Graduates by a method named at run time. Options that are undefined count as not given. */
export function graduate(data: MortalityData, options: GraduateOptions = {}): AnyGraduation {
  checkOptions("graduate", options, [
    "method",
    ...new Set(Object.values(graduationOptionNames).flat()),
  ]);
  const { method = "whittaker-henderson", ...rest } = options;
  const given: GraduateOptions = Object.fromEntries(
    Object.entries(rest).filter(([, value]) => value !== undefined),
  );
  switch (checkChoice("method", method, graduationMethods)) {
    case "partial-smr":
      return partialSmr(data, given);
    case "whittaker":
      return whittaker(data, alongAgesOnly(given));
    case "whittaker-ratio":
      return whittakerRatio(data, alongAgesOnly(given));
    case "whittaker-henderson":
      return whittakerHenderson(data, given);
    case "p-spline":
      return pSpline(data, given);
  }
}
