import type { MortalityData, Surface, Warning } from "@mort/core";
import type { Estimates } from "./estimation/estimates";
import type { GpPrior } from "./model/prior";

export interface GpOptions {
  /** A larger population, to be fitted jointly. Its ages, groups and years may differ. */
  readonly reference?: MortalityData;
  /** Years to give no weight, in both populations. A group of years that holds one is skipped whole. */
  readonly skipYears?: readonly number[];
  /**
   * Another prior, for the study that derives it.
   * @internal
   */
  readonly prior?: GpPrior;
}

/** An estimate, its posterior standard deviation and its 90% range. */
export interface GpRange {
  readonly estimate: number;
  readonly standardError: number;
  readonly lower: number;
  readonly upper: number;
}

/** The standard deviation of one part of the population's log m, at age 70. */
export interface GpVariance extends GpRange {
  readonly part: "pace" | "localPace" | "steps" | "localSteps" | "year" | "cohort";
  /** What it is believed to be before the data are seen. */
  readonly prior: number;
}

/** The long-run yearly improvement at one age: 0.015 is a fall of 1.5% a year. */
export interface GpPace extends GpRange {
  readonly age: number;
}

/** A year whose mortality was far from the trend, and is not expected to last. */
export interface GpShock {
  readonly year: number;
  /** The year's deaths over those on the trend, less 1. */
  readonly excess: number;
}

/** A fitted Gaussian process. It is plain data: it can be saved, compared and sent to another thread. */
export interface GpFit {
  readonly kind: "gp-fit";
  readonly model: { readonly name: "gp" };
  readonly likelihood: "poisson";
  readonly data: MortalityData;
  readonly reference?: MortalityData;
  readonly skipYears: readonly number[];
  /** The fitted central death rates, good and bad years included. */
  readonly rates: Surface<"m">;
  /** `[age][year]`: 1 for a cell that was used, and otherwise 0. */
  readonly weights: readonly (readonly number[])[];
  /** The same of the reference. */
  readonly referenceFit?: Pick<GpFit, "data" | "rates" | "weights">;
  readonly variances: readonly GpVariance[];
  /** The correlations with the reference of changes of pace, and of good and bad years. */
  readonly closeness: { readonly trend: GpRange; readonly years: GpRange } | null;
  /** A cell that expects μ deaths has variance overdispersion × μ + (scatter × μ)². */
  readonly overdispersion: number;
  readonly scatter: number;
  readonly longRunPace: { readonly byAge: readonly GpPace[]; readonly description: string };
  readonly shocks: readonly GpShock[];
  /** The Poisson log-likelihood of the population's own cells, at the fitted rates. */
  readonly logLik: number;
  readonly deviance: number;
  /** The effective number: the sum of the leverages of the population's own cells. */
  readonly nParameters: number;
  readonly nObservations: number;
  readonly aic: number;
  readonly bic: number;
  readonly converged: boolean;
  readonly iterations: number;
  readonly warnings: readonly Warning[];
  /** The prior that was used, so that a saved fit gives the same forecast in every release. */
  readonly prior: GpPrior;
  /** What the paths are made from. */
  readonly estimates: Estimates;
}

/**
 * A long-run yearly improvement: one rate, rates at some ages with straight lines between, or a change
 * to the estimated one that leaves the rest of the forecast as it is.
 */
export type GpLongTermRate =
  number | readonly { readonly age: number; readonly rate: number }[] | { readonly change: number };
