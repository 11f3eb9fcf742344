export { type ChartCorrelation, correlationChart } from "./charts/correlation";
export {
  type ChartExperience,
  type ChartFactors,
  type ChartLaws,
  factorChart,
  lawChart,
  type RatioChartOptions,
  ratioChart,
} from "./charts/experience";
export {
  type ChartBand,
  type ChartProjectedEffects,
  type ChartProjection,
  effectFanChart,
  type FanChartOptions,
  fanChart,
} from "./charts/fan";
export {
  type ChartGraduation,
  type GraduationChartOptions,
  graduationChart,
} from "./charts/graduation";
export { type HeatMapOptions, heatMap } from "./charts/heat-map";
export { type LineChartOptions, type LinePoint, lineChart } from "./charts/lines";
export {
  type ChartEffect,
  type ChartFit,
  type ParameterBand,
  type ParameterChartOptions,
  parameterChart,
} from "./charts/parameters";
export { type ChartPower, powerChart } from "./charts/power";
export { type ChartDistribution, type PriceChartOptions, priceChart } from "./charts/price";
export { type QqChartOptions, qqChart } from "./charts/qq";
export { type ChartDispersion, varianceChart } from "./charts/variance";
export type { ChartOptions } from "./drawing/chart";
