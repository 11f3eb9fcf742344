export {
  type Backtest,
  type BacktestRow,
  backtest,
  backtestRows,
  type ForecastOutcome,
  type ModelBacktest,
} from "./backtest/backtest";
export { type Forecaster, type ForecastRequest, portableForms } from "./backtest/forecaster";
export { prepareTrials, type TrialJob } from "./backtest/job";
export type { BacktestOptions, ForecastOptions } from "./backtest/options";
export { crps } from "./backtest/scoring";
export type { Scores } from "./backtest/summary";
export { type Battery, testStandardNormal } from "./battery/battery";
export { type CorrelationTest, correlationTest, lagCorrelationTest } from "./battery/correlation";
export { jarqueBeraTest, meanTest, type TestResult, varianceTest } from "./battery/moment-tests";
export { type QqPoint, qqPoints } from "./battery/qq";
export type { Moments, Sample } from "./battery/sample";
export type { AgeBasis, BasisOptions } from "./dispersion/basis";
export type { VarianceComponents } from "./dispersion/components";
export {
  type DispersionPart,
  type DispersionTest,
  dispersionTest,
} from "./dispersion/dispersion-test";
export { type AgeExploration, type Exploration, exploreIncrements } from "./dispersion/explore";
export {
  type DispersionOptions,
  type DispersionSettings,
  dispersionWeightings,
} from "./dispersion/options";
export { type DispersionRow, dispersionRows } from "./dispersion/rows";
export { fitTrend, type TrendOptions } from "./dispersion/trend";
export type { Verdict } from "./dispersion/verdict";
export { nestedTest } from "./likelihood-ratio/nested";
export { type NestedRow, type NestedTests, nestedTests } from "./likelihood-ratio/nested-table";
export {
  type AlternativeOptions,
  type DetectableShiftOptions,
  detectableShift,
} from "./likelihood-ratio/noncentral";
export {
  type PowerCurve,
  type PowerOptions,
  type PowerPoint,
  powerCurve,
  powerRows,
} from "./likelihood-ratio/power";
export { likelihoodRatioTest, type ReferenceTestOptions } from "./likelihood-ratio/reference-test";
export {
  type ImpactOptions,
  type PriceChange,
  type ShiftImpact,
  type ShiftOptions,
  shiftImpact,
  shiftImpactRows,
  shiftOperations,
} from "./likelihood-ratio/shift";
export {
  type SignificanceOption,
  type SimulatedTest,
  type SimulatedTestOptions,
  simulatedTestRows,
  simulateTest,
} from "./likelihood-ratio/simulated";
export {
  type LikelihoodRatioRow,
  type LikelihoodRatioTest,
  likelihoodRatioRows,
} from "./likelihood-ratio/statistic";
export type { TestedEffects } from "./likelihood-ratio/tested-effects";
export { backtestAsync } from "./parallel/backtest";
export { calibrateAsync } from "./parallel/calibrate";
export { residualTestsAsync } from "./parallel/residual-tests";
export type {
  Failures,
  MortalityTests,
  PairTest,
  PriceTests,
  SeriesTests,
  StateTests,
} from "./residuals/families";
export type { ResidualTestOptions } from "./residuals/options";
export type { PricedContract, PriceForecast, PriceFunction } from "./residuals/price";
export {
  type ResidualRanking,
  type ResidualRankingRow,
  rankResidualTests,
} from "./residuals/ranking";
export { type ResidualTests, residualTests } from "./residuals/residual-tests";
export {
  type ResidualTestRow,
  type RollingResidualRow,
  residualTestRows,
  rollingResidualRows,
} from "./residuals/rows";
export type { WindowReport } from "./residuals/window";
export type { WindowFitOptions } from "./rolling/windows";
export type { TestedCells } from "./select";
