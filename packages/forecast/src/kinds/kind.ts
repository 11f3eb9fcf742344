import { InputError, type MortalityData, type RatePaths, type Surface } from "@mort/core";
import type { Comparable, Fit, Refits } from "@mort/fitting";
import type { GpLongTermRate } from "@mort/gaussian-process";
import type { PeriodProcessName, Processes, SimulateOptions } from "@mort/projection";

/** How paths are made. Each kind of fit refuses the options that mean nothing to it. */
export interface PathOptions extends Omit<SimulateOptions, "periodProcess"> {
  /**
   * For a classical model. Default: `"random-walk"`. `"auto"` corrects that for sampling noise where
   * noise would inflate it.
   */
  readonly periodProcess?: PeriodProcessName | "auto";
  /** For gp: the yearly fall in mortality to which the forecast tends, such as 0.015. Default: from the data. */
  readonly longTermRate?: GpLongTermRate;
}

/** Paths, with the time series behind them if they come from a classical model. */
export type Paths = RatePaths & Partial<Processes>;

/** A population's deaths beside the rates that were fitted to them. */
export type Population = Comparable & { readonly rates: Surface<"m"> };

/** One of a fit's own estimates. One that all cells share has no index. */
export type Estimate = {
  readonly term: string;
  readonly index: number | null;
  readonly estimate: number;
  readonly standardError: number | null;
};

/** What one kind of fit must supply to take every verb. */
export interface Kind<Fitted, Saved = Fitted> {
  /** The `format` of its saved documents. */
  readonly format: string;
  save(fitted: Saved): string;
  load(text: string): Saved;
  /** The classical fit whose effects carry the trend, if there is one. */
  trend(fitted: Fitted): Fit | undefined;
  /** The year after which its paths start. Default: the last of its own data. */
  lastYear?(fitted: Fitted): number;
  /** With `refits` of the trend's fit, each path follows one of those. */
  simulate(fitted: Fitted, options: PathOptions, refits?: Refits): Paths;
  /** Every population whose deaths it rests on, its own first. */
  populations(fitted: Fitted): Pick<Population, "data" | "rates" | "weights" | "likelihood">[];
  /**
   * The same model on other deaths or other years, one set of data for each population. With
   * `afresh`, nothing that was estimated from the first data may be kept.
   */
  refit(fitted: Fitted, populations: readonly MortalityData[], afresh: boolean): Fitted;
  estimates(fitted: Fitted): Estimate[];
}

/** The error for a verb or an option that has no meaning for a kind of fit. */
export function notApplicable(message: string): InputError {
  return new InputError("not-applicable", message);
}

/** The options of a classical model's time series. */
export function classicalOptions({
  longTermRate,
  periodProcess,
  ...options
}: PathOptions): SimulateOptions {
  if (longTermRate === undefined)
    return { ...options, periodProcess: periodProcess === "auto" ? undefined : periodProcess };
  throw notApplicable(
    "A long-term rate can be set only for the model gp. A classical model keeps the pace of its past.",
  );
}
