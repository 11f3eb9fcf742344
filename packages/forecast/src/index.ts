export {
  bootstrap,
  type EstimateSpread,
  type ResampleOptions,
  type Resamples,
} from "./bootstrap/bootstrap";
export { trendRefits } from "./bootstrap/trend-refits";
export type { StartGap } from "./checks/start";
export { USUAL_AGE, USUAL_AGES, usualAges } from "./choices/ages";
export { total, type UsableCell, usableCells } from "./choices/cells";
export { type YearLevel, yearLevels } from "./choices/levels";
export { PANDEMIC_YEARS, type PandemicYear } from "./choices/pandemic";
export { SMALL_BELOW } from "./choices/process";
export { alignReference } from "./choices/reference";
export { lightYears, unreportedYears } from "./choices/unreported";
export {
  checkPandemic,
  HISTORY,
  latestYears,
  outstandingYears,
  pandemicWarnings,
} from "./choices/years";
export { type FigureOptions, type FigureRow, type Figures, forecastFigures } from "./figures";
export {
  type Forecast,
  type ForecastOptions,
  forecast,
  type SimulationOptions,
  simulate,
} from "./forecast";
export { skippedYears } from "./kinds/classical";
export { declarationOf } from "./kinds/declaration";
export type { Fitted, PopulationOption } from "./kinds/fitted";
export type { Estimate, PathOptions } from "./kinds/kind";
export type { PlanOptions } from "./options";
export { planLiLee } from "./plan/li-lee";
export type { ForecastPlan } from "./plan/plan";
export { forecastModelNames, planForecast } from "./plan/plan-forecast";
export { type AnyFit, firstProjectedYear, planOf } from "./source";
export {
  backtest,
  backtestAsync,
  type FitBacktestOptions,
  forecaster,
  forecasterOf,
} from "./verbs/backtest";
export { compare, estimateRows, residuals } from "./verbs/evidence";
export { fittedRates } from "./verbs/fitted-rates";
export { type ForecastProjection, project } from "./verbs/project";
export { projectAsync } from "./verbs/project-async";
export { populationsOf, refit } from "./verbs/refit";
export { load, save } from "./verbs/saved";
