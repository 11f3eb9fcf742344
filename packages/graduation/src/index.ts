export {
  type AgeBand,
  type CheckOptions,
  type ChiSquareTest,
  checkGraduation,
  type GraduationChecks,
  graduationCheckRows,
} from "./checks/check-graduation";
export type { DeviationGroup } from "./checks/groups";
export type { RunsTest, SignsTest } from "./checks/signs";
export {
  type AnyGraduation,
  type GraduateOptions,
  graduate,
  graduationOptionNames,
} from "./graduate";
export { graduatedData } from "./graduated-data";
export {
  type Graduation,
  type GraduationMethod,
  graduationMethods,
  type RateInterval,
} from "./graduation";
export {
  type PSplineForecast,
  type PSplineGraduation,
  type PSplineOptions,
  pSpline,
} from "./p-spline";
export { type PartialSmrGraduation, partialSmr } from "./partial-smr";
export type { ByAxis, PenalisedGraduation, PenalisedOptions } from "./penalised-graduation";
export type { RatioGraduation } from "./ratio-graduation";
export type { ReferenceOptions } from "./reference";
export { type GraduationRow, graduationRows } from "./rows";
export {
  type LeeCarterFitter,
  type LeeCarterSimulation,
  type LeeCarterSimulationOptions,
  type MapeRow,
  simulateLeeCarter,
} from "./simulation/lee-carter";
export type {
  LeeCarterParameters,
  LongevityGainRow,
  ParameterErrorRow,
  SurvivalCurveRow,
  SurvivalRow,
} from "./simulation/lee-carter-errors";
export { mape, survivalArea } from "./simulation/measures";
export { type PoolingOptions, type PoolingRow, simulatePooling } from "./simulation/pooling";
export type { SimulationOptions } from "./simulation/population";
export {
  type Scenario,
  type ScenarioOptions,
  type ScenarioRow,
  type Simulation,
  simulateScenarios,
} from "./simulation/scenarios";
export { type SmoothTrend, type SmoothTrendOptions, smoothTrend } from "./smooth-trend";
export type { SmoothingCriterion } from "./smoothing/choose";
export {
  type ActualOverExpected,
  type Smr,
  type SmrOptions,
  smr,
  smrRows,
  type YearSmr,
} from "./smr";
export {
  type WhittakerGraduation,
  type WhittakerOptions,
  type WhittakerRatioGraduation,
  type WhittakerRatioOptions,
  whittaker,
  whittakerRatio,
} from "./whittaker";
export {
  type WhittakerHendersonGraduation,
  type WhittakerHendersonOptions,
  whittakerHenderson,
} from "./whittaker-henderson";
