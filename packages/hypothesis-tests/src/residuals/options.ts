import {
  checkBoolean,
  checkInteger,
  checkNumber,
  checkOptions,
  defaultSeed,
  InputError,
  limits,
} from "@mort/core";
import type { Model } from "@mort/models";
import type { ArimaOrder } from "@mort/projection";
import { type WindowFitOptions, windowFitOptionNames } from "../rolling/windows";
import type { PricedContract, PriceFunction } from "./price";

export interface ResidualTestOptions extends WindowFitOptions {
  /** The years that come before each year under test. Default: 20. */
  readonly window?: number;
  /** A test fails when its p-value is below this. Default: 0.01, as in the paper. */
  readonly significance?: number;
  /**
   * Allows for the parameters having been estimated, which the paper does not. Without it the tests
   * of variance fail a true model too often. Default: false.
   */
  readonly adjust?: boolean;
  /** A contract and its interest, or a function. Without it there are no price residuals. */
  readonly price?: PriceFunction | PricedContract;
  /** Paths for each year's forecast of the price. Default: 1000. */
  readonly paths?: number;
  readonly seed?: number;
  /** Default: as for `simulate`. */
  readonly cohortOrder?: ArimaOrder | "auto";
  /**
   * Cohorts seen in this many cells or fewer are not used. Default: 0, as in the paper, or 6 with
   * `adjust`, since an effect estimated from one cell is far noisier than its forecast allows.
   */
  readonly trimCohorts?: number;
  /** Called after each window. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

type Defaulted = "window" | "significance" | "adjust" | "paths" | "seed" | "trimCohorts";

export type ResidualSettings = ResidualTestOptions & Required<Pick<ResidualTestOptions, Defaulted>>;

export function checkResidualOptions(model: Model, options: ResidualTestOptions): ResidualSettings {
  checkOptions("residualTests", options, [
    ...windowFitOptionNames,
    "window",
    "significance",
    "adjust",
    "price",
    "paths",
    "seed",
    "cohortOrder",
    "trimCohorts",
    "onProgress",
  ]);
  const { adjust = false, price } = options;
  checkBoolean("adjust", adjust);
  if (price !== undefined && typeof price !== "function" && !price?.contract) {
    throw new InputError(
      "invalid-option",
      "price must be a function from one year's rates to a number, or { contract, interest }.",
    );
  }
  // The random walk's covariance needs more steps than there are effects.
  const shortest = model.terms.filter(({ axis }) => axis === "period").length + 3;
  return {
    ...options,
    window: checkInteger(`The window for model ${model.name}`, options.window ?? 20, {
      min: shortest,
    }),
    significance: checkNumber("significance", options.significance ?? 0.01, { above: 0, below: 1 }),
    adjust,
    paths: checkInteger("paths", options.paths ?? 1000, { min: 100, max: limits.paths }),
    seed: checkInteger("seed", options.seed ?? defaultSeed),
    trimCohorts: checkInteger("trimCohorts", options.trimCohorts ?? (adjust ? 6 : 0), { min: 0 }),
  };
}
