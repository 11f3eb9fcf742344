export {
  type CalibrateOptions,
  type Calibration,
  type CalibrationRow,
  calibrate,
  calibrationOf,
  calibrationRows,
  planCalibration,
} from "./calibration/calibrate";
export { type CalibrationStudy, prepareHistories } from "./calibration/judge-history";
export type { EffectProcess, PeriodProcess, Processes } from "./effects/scenario";
export {
  type Band,
  intervalsOf,
  type RateIntervals,
  rateIntervals,
  rateQuantiles,
} from "./intervals";
export {
  checkLevels,
  type IntervalOptions,
  type PeriodProcessName,
  type ProcessOptions,
  type ProjectOptions,
  periodProcesses,
  type SimulateOptions,
} from "./options";
export {
  createProcessEstimator,
  type ProcessEstimator,
  type ProcessEstimatorOptions,
} from "./process-estimator";
export {
  type ProjectedEffect,
  type Projection,
  type ProjectionRow,
  project,
  projectedEffects,
  projectionRows,
} from "./project";
export type { Simulation } from "./rate-paths";
export {
  type ArimaFit,
  type ArimaModel,
  type ArimaOptions,
  type ArimaOrder,
  fitArima,
} from "./series/arima";
export { type ArimaForecast, forecastArima } from "./series/arima-forecast";
export {
  drawRandomWalk,
  fitRandomWalk,
  type RandomWalk,
  type RandomWalkFit,
} from "./series/random-walk";
export type { Series } from "./series/series";
export { idleCohortWarnings, simulate } from "./simulate";
export { TREND_TOLERANCE } from "./trend-break";
