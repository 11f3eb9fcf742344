import type { MortalityData, Surface, Warning } from "@mort/core";
import type { Axis, CompiledModel, Settings } from "@mort/models";
import type { Likelihood } from "./likelihoods/families";

/** The values of one effect, by real age, year or year of birth. */
export interface Effect {
  readonly name: string;
  readonly axis: Axis;
  readonly index: readonly number[];
  /** Null where there is no estimate: a skipped year, or a cohort clipped or without deaths. */
  readonly values: readonly (number | null)[];
  /** Whether the values were given and not estimated. */
  readonly held: boolean;
}

/** Values at which to hold effects, by name: an effect of another fit, or a function of the index. */
export type Hold = Readonly<
  Record<string, Pick<Effect, "index" | "values"> | ((index: number) => number)>
>;

/** What a comparison needs to know of a fit. A smoothed surface can supply it too. */
export interface Comparable {
  readonly model: { readonly name: string; readonly settings?: Settings };
  /** The fitted central death rates, for residuals. They may cover more cells than the data. */
  readonly rates?: Surface<"m">;
  readonly likelihood: Likelihood;
  /** The ages and years that were fitted. */
  readonly data: MortalityData;
  /** Each cell's weight in the likelihood, `[age][year]`; 0 for a cell that was not used. */
  readonly weights: readonly (readonly number[])[];
  readonly logLik: number;
  readonly deviance: number;
  /** The rank of the information matrix, and one more for a profiled setting. */
  readonly nParameters: number;
  /** The number of cells with weight. */
  readonly nObservations: number;
  /** 2k - 2 logLik. Lower is better. */
  readonly aic: number;
  /** k log n - 2 logLik. Lower is better. */
  readonly bic: number;
  readonly converged: boolean;
  readonly warnings: readonly Warning[];
}

/** How Lee-Carter was fitted by singular value decomposition. */
export interface SvdSettings {
  /** Re-estimates each kappa so that the year's fitted deaths equal its actual deaths. */
  readonly matchDeaths?: boolean;
  /** The deaths to assume in a cell with none, whose log rate does not exist. 0.5 is usual. */
  readonly zeroDeaths?: number;
}

/** A fitted model. It is plain data: it can be saved, compared and sent to another thread. */
export interface Fit extends Comparable {
  readonly kind: "fit";
  readonly model: CompiledModel;
  /** Present when the fit is by singular value decomposition and not maximum likelihood. */
  readonly svd?: SvdSettings;
  readonly effects: readonly Effect[];
  /** The fitted central death rates; null where an effect has no estimate. */
  readonly rates: Surface<"m">;
  readonly iterations: number;
}

/** Many estimates of one fit's parameters, such as a bootstrap makes. */
export interface Refits {
  readonly kind: "refits";
  readonly fit: Fit;
  /** One parameter vector for each refit, laid out as by `parameterVector`. */
  readonly estimates: readonly Float64Array[];
  readonly warnings: readonly Warning[];
}
