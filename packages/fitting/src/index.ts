export { type Comparison, type ComparisonRow, compare, fitAll, requireSameCells } from "./compare";
export { parameterCovariance, standardErrors } from "./covariance";
export { effectOf, parameterVector, requireConverged, withParameters } from "./effects";
export { type FitOptions, fit } from "./fit";
export { fitLeeCarterSvd, type SvdOptions } from "./fit-svd";
export { constraintFreeOrders } from "./invariance";
export {
  type FindKinksOptions,
  findKinks,
  type KinkSearch,
  type KinkSearchRow,
  type KinkStep,
  kinkSearchRows,
} from "./kinks/find-kinks";
export { type KinkTest, type KinkTestOptions, kinkTest } from "./kinks/kink-test";
export {
  isPiecewise,
  type Segment,
  type SegmentRow,
  segmentRows,
  segments,
} from "./kinks/segments";
export {
  cellDeviance,
  defaultLikelihood,
  families,
  type Likelihood,
  likelihoods,
} from "./likelihoods/families";
export type { Family } from "./likelihoods/family";
export { predictorFromRate } from "./likelihoods/link";
export type { LeftOut } from "./observations";
export { type RefitOptions, refit } from "./refit";
export { createRefitter, type Estimate, type Refitter, type RefitterOptions } from "./refitter";
export { type RegressionFit, type RegressOptions, regress } from "./regress";
export { expectedDeaths, type ResidualType, residuals } from "./residuals";
export {
  type CellRow,
  cellRows,
  type FitSummary,
  fitSummary,
  type ParameterRow,
  parameterRows,
} from "./rows";
export { loadFit, saveFit } from "./save";
export { type CellScore, cellScorer } from "./score";
export type { Comparable, Effect, Fit, Hold, Refits, SvdSettings } from "./types";
export { type CellValues, cellWeights, type WeightOptions } from "./weights";
