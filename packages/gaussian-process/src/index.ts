export { fitGp, refitGp } from "./fit";
export { gpImprovement } from "./improvement";
export { gpDefaultPrior } from "./model/default-prior";
export type { GpPrior } from "./model/prior";
export { longTermShare } from "./paths/long-term-rate";
export { type PriorScore, scoreAhead, scorePrior } from "./prior-score";
export { type GpEstimateRow, gpEstimates } from "./rows";
export { loadGp, saveGp } from "./save";
export { type GpPaths, type GpSimulateOptions, simulateGp } from "./simulate";
export type {
  GpFit,
  GpLongTermRate,
  GpOptions,
  GpPace,
  GpRange,
  GpShock,
  GpVariance,
} from "./types";
