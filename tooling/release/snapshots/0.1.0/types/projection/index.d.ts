import { Random, Range, Warning, Surface, RatePaths, Sex } from "../core/index.js";
import { Fit, Refits } from "../fitting/index.js";
type SquareMatrix = readonly (readonly number[])[];
type Series = readonly (number | null)[];
type ArimaOrder = readonly [
    p: number,
    d: number,
    q: number
];
interface ArimaModel {
    readonly order: ArimaOrder;
    readonly ar: readonly number[];
    readonly ma: readonly number[];
    readonly constant: number;
    readonly variance: number;
}
interface ArimaFit extends ArimaModel {
    readonly automatic: boolean;
    readonly logLik: number;
    readonly aicc: number;
    readonly nObservations: number;
}
interface ArimaOptions {
    readonly order?: ArimaOrder | "auto";
    readonly constant?: boolean;
}
declare function fitArima(series: Series, options?: ArimaOptions): ArimaFit;
declare const periodProcesses: readonly [
    "random-walk",
    "noise-corrected",
    "arima"
];
type PeriodProcessName = (typeof periodProcesses)[number];
interface ProcessOptions {
    readonly periodProcess?: PeriodProcessName;
    readonly periodOrder?: ArimaOrder | "auto";
    readonly cohortOrder?: ArimaOrder | "auto";
    readonly trimCohorts?: number;
    readonly lookBack?: number;
    readonly parameterUncertainty?: boolean;
    readonly drift?: readonly number[] | Fit;
    readonly covariance?: SquareMatrix | Fit;
}
interface SimulateOptions extends ProcessOptions {
    readonly horizon?: number;
    readonly paths?: number;
    readonly seed?: number;
    readonly jumpOff?: "fitted" | "observed";
}
interface IntervalOptions {
    readonly level?: number;
    readonly fan?: readonly number[];
}
interface ProjectOptions extends SimulateOptions, IntervalOptions {
}
interface RandomWalk {
    readonly drift: readonly number[];
    readonly covariance: SquareMatrix;
}
interface RandomWalkFit extends RandomWalk {
    readonly steps: number;
    readonly span: number;
}
declare function fitRandomWalk(series: readonly Series[]): RandomWalkFit;
declare function drawRandomWalk(fit: RandomWalkFit, random: Random): RandomWalk;
interface EffectProcess extends ArimaModel {
    readonly effect: string;
    readonly automatic: boolean;
    readonly range: Range;
}
interface PeriodProcess extends RandomWalk {
    readonly process: PeriodProcessName;
    readonly effects: readonly string[];
    readonly range: Range;
    readonly ranges?: readonly Range[];
    readonly arima: readonly EffectProcess[];
}
interface Processes {
    readonly period: PeriodProcess;
    readonly cohort: readonly EffectProcess[];
}
interface CalibrateOptions {
    readonly scale?: number;
    readonly histories?: number;
    readonly horizon?: number;
    readonly atAges?: readonly number[];
    readonly level?: number;
    readonly paths?: number;
    readonly seed?: number;
    readonly onProgress?: (progress: {
        done: number;
        total: number;
    }) => void;
}
declare const processes: readonly [
    "random-walk",
    "noise-corrected"
];
type CalibrationRow = Readonly<{
    process: (typeof processes)[number];
    age: number;
    varianceRatio: number;
    varianceRatioError: number;
    coverage: number;
    coverageError: number;
    widthRatio: number;
}>;
interface Calibration extends Required<Omit<CalibrateOptions, "onProgress" | "atAges">> {
    readonly kind: "calibration";
    readonly truth: Processes;
    readonly year: number;
    readonly failed: number;
    readonly results: readonly CalibrationRow[];
    readonly warnings: readonly Warning[];
}
declare function calibrate(fitted: Fit, options?: CalibrateOptions): Calibration;
declare function calibrationRows({ results }: Calibration): CalibrationRow[];
interface Band<Values> {
    readonly level: number;
    readonly lower: Values;
    readonly upper: Values;
}
interface RateIntervals extends Band<Surface<"m">> {
    readonly median: Surface<"m">;
    readonly bands: readonly Band<Surface<"m">>[];
    readonly warnings: readonly Warning[];
}
declare function rateIntervals(paths: RatePaths, options?: IntervalOptions): RateIntervals;
type ProcessEstimatorOptions = Pick<ProcessOptions, "cohortOrder" | "trimCohorts" | "lookBack">;
interface ProcessEstimator {
    readonly period?: (estimates: Float64Array) => RandomWalkFit;
    readonly cohort: readonly {
        readonly effect: string;
        readonly estimate: (estimates: Float64Array) => ArimaFit;
    }[];
}
declare function createProcessEstimator(fitted: Fit, options?: ProcessEstimatorOptions): ProcessEstimator;
interface ProjectedEffect {
    readonly name: string;
    readonly axis: "period" | "cohort";
    readonly index: readonly number[];
    readonly estimates: Series;
    readonly central: Series;
    readonly bands: readonly Band<Series>[];
}
interface Projection extends RateIntervals, Processes {
    readonly kind: "projection";
    readonly label: string;
    readonly sex?: Sex;
    readonly model: string;
    readonly count: number;
    readonly seed: number;
    readonly rates: Surface<"m">;
    readonly history: Surface<"m">;
    readonly effects: readonly ProjectedEffect[];
}
declare function project(source: Fit | Refits, options?: ProjectOptions): Projection;
type ProjectionRow = Readonly<{
    age: number;
    year: number;
} & Record<"m" | "q" | "lower" | "upper", number | null>>;
declare function projectionRows({ rates, lower, upper, }: Pick<Projection, "rates" | "lower" | "upper">): ProjectionRow[];
interface Simulation extends RatePaths, Processes {
}
interface ArimaForecast {
    readonly mean: readonly number[];
    readonly sd: readonly number[];
}
declare function forecastArima(model: ArimaModel, series: Series, horizon: number): ArimaForecast;
declare function simulate(source: Fit | Refits, options?: SimulateOptions): Simulation;
export { type ArimaFit, type ArimaForecast, type ArimaModel, type ArimaOptions, type ArimaOrder, type Band, type CalibrateOptions, type Calibration, type CalibrationRow, type EffectProcess, type IntervalOptions, type PeriodProcess, type PeriodProcessName, type ProcessEstimator, type ProcessEstimatorOptions, type ProcessOptions, type Processes, type ProjectOptions, type ProjectedEffect, type Projection, type ProjectionRow, type RandomWalk, type RandomWalkFit, type RateIntervals, type Series, type SimulateOptions, type Simulation, calibrate, calibrationRows, createProcessEstimator, drawRandomWalk, fitArima, fitRandomWalk, forecastArima, periodProcesses, project, projectionRows, rateIntervals, simulate };
