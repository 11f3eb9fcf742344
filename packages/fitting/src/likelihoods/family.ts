import type { ExposureType, MortalityData, Random, Table } from "@mort/core";
import type { Link } from "@mort/models";

/** One number for each cell. Deaths and exposure are already multiplied by the cell's weight. */
export interface CellArrays {
  readonly deaths: Float64Array;
  readonly exposure: Float64Array;
  /** The derivative of the log-likelihood by the predictor. */
  readonly score: Float64Array;
  /** The expected information about the predictor. */
  readonly information: Float64Array;
}

/** Fills the score and information at a predictor; returns the log-likelihood less its constant. */
export type Kernel = (predictor: Float64Array, cells: CellArrays) => number;

/**
 * All that depends on the distribution of a cell's deaths. `exposure` is always the family's own
 * kind, and `mean` the expected deaths.
 * @internal
 */
export interface Family {
  /** Its name within a sentence. */
  readonly label: string;
  readonly exposureType: ExposureType;
  /** The data's exposure, converted to `exposureType`. */
  exposure(data: MortalityData): Table;
  /** The solver's inner loop, for each link. */
  readonly kernels: Readonly<Record<Link, Kernel>>;
  /** The expected deaths at a central death rate m. */
  mean(exposure: number, m: number): number;
  variance(exposure: number, mean: number): number;
  /** The derivative of the variance by the mean. */
  varianceSlope(exposure: number, mean: number): number;
  /** The most deaths that a cell can have, which may be infinite. */
  mostDeaths(exposure: number): number;
  deviance(deaths: number, exposure: number, mean: number): number;
  /** The derivative of the deviance by the deaths. */
  devianceSlope(deaths: number, exposure: number, mean: number): number;
  /** The log-likelihood when the mean equals the deaths. */
  saturatedLogLik(deaths: number, exposure: number): number;
  sample(random: Random, exposure: number, mean: number): number;
}
