import { Range, MortalityData, RatePaths, Warning, Selection, Surface } from "../core/index.js";
import { Model } from "../models/index.js";
import { SimulateOptions, ArimaOrder } from "../projection/index.js";
import { FitOptions, Fit } from "../fitting/index.js";
import { ReplicateCounts, ReplicateOptions, Scale } from "../bootstrap/index.js";
type WindowFitOptions = Omit<FitOptions, "hold">;
type ForecastOptions = Omit<SimulateOptions, "horizon" | "paths" | "seed" | "drift" | "covariance">;
interface BacktestOptions extends WindowFitOptions, ForecastOptions {
    readonly window?: number;
    readonly expanding?: boolean;
    readonly origins?: Range;
    readonly horizon?: number;
    readonly level?: number;
    readonly paths?: number;
    readonly seed?: number;
    readonly onProgress?: (progress: {
        readonly done: number;
        readonly total: number;
    }) => void;
}
interface ForecastRequest {
    readonly horizon: number;
    readonly paths: number;
    readonly seed: number;
}
interface Forecaster {
    readonly name: string;
    readonly forecast: (data: MortalityData, request: ForecastRequest) => RatePaths;
}
declare function crps(draws: ArrayLike<number>, observed: number): number;
interface Scores {
    readonly n: number;
    readonly bias: number;
    readonly mae: number;
    readonly rmse: number;
    readonly crps: number;
    readonly coverage: number;
    readonly width: number;
    readonly actualToExpected: number;
}
type ForecastOutcome = Readonly<Record<"origin" | "age" | "year" | "observed" | "m" | "lower" | "upper", number>>;
interface ModelBacktest {
    readonly model: string;
    readonly rank: number | null;
    readonly overall: Scores | null;
    readonly byHorizon: readonly (Scores & {
        readonly horizon: number;
    })[];
    readonly byAge: readonly (Scores & {
        readonly age: number;
    })[];
    readonly byOrigin: readonly (Scores & {
        readonly origin: number;
    })[];
    readonly deciles: readonly number[];
    readonly latest: readonly ForecastOutcome[];
    readonly failedOrigins: readonly number[];
    readonly jumpedOrigins: readonly number[];
}
interface Backtest {
    readonly kind: "backtest";
    readonly label: string;
    readonly window: number;
    readonly expanding: boolean;
    readonly horizon: number;
    readonly level: number;
    readonly paths: number;
    readonly seed: number;
    readonly origins: readonly number[];
    readonly models: readonly ModelBacktest[];
    readonly warnings: readonly Warning[];
}
declare function backtest(models: readonly (Model | Forecaster)[], data: MortalityData, options?: BacktestOptions): Backtest;
type BacktestRow = Readonly<{
    model: string;
} & Record<"horizon" | keyof Scores, number>>;
declare function backtestRows({ models }: Backtest): BacktestRow[];
type Sample = readonly (number | null)[];
interface Moments {
    readonly n: number;
    readonly mean: number;
    readonly variance: number;
    readonly skewness: number;
    readonly kurtosis: number;
}
interface TestResult {
    readonly statistic: number;
    readonly df: number;
    readonly pValue: number;
}
declare function meanTest(sample: Sample): TestResult;
declare function varianceTest(sample: Sample): TestResult;
declare function jarqueBeraTest(sample: Sample): TestResult;
interface CorrelationTest extends TestResult {
    readonly correlation: number;
}
declare function correlationTest(first: Sample, second: Sample): CorrelationTest;
declare function lagCorrelationTest(series: Sample): CorrelationTest;
interface QqPoint {
    readonly theoretical: number;
    readonly observed: number;
}
declare function qqPoints(sample: Sample): readonly QqPoint[];
interface Battery extends Moments {
    readonly tests: {
        readonly mean: TestResult;
        readonly variance: TestResult;
        readonly normality: TestResult;
        readonly lagCorrelation: CorrelationTest | null;
    };
    readonly qq: readonly QqPoint[];
}
declare function testStandardNormal(series: Sample): Battery;
interface TestedCells extends Selection {
    readonly skipYears?: readonly number[];
}
type AgeBasis = {
    readonly type: "indicator";
} | {
    readonly type: "polynomial";
    readonly degree: number;
} | {
    readonly type: "b-spline";
    readonly spacing: number;
};
interface BasisOptions {
    readonly basis?: AgeBasis;
    readonly slopeBasis?: AgeBasis;
}
interface TrendOptions extends TestedCells, BasisOptions {
}
declare function fitTrend(data: MortalityData, options?: TrendOptions): Fit;
declare const dispersionWeightings: readonly [
    "inverse-variance",
    "uniform",
    "forgetting"
];
interface DispersionOptions extends TrendOptions {
    readonly transform?: "lm" | "lmi";
    readonly weighting?: (typeof dispersionWeightings)[number];
    readonly forgetting?: number;
    readonly binomialVariance?: "crude" | "fitted";
    readonly bands?: readonly Range[];
    readonly significance?: number;
    readonly tolerance?: number;
    readonly replicates?: number;
    readonly seed?: number;
}
type DispersionSettings = Required<Omit<DispersionOptions, keyof Selection | "skipYears" | "bands">>;
interface VarianceComponents {
    readonly n: number;
    readonly explained: number;
    readonly unexplained: number;
    readonly binomial: number;
    readonly systematic: number;
    readonly rSquared: number;
    readonly rho: number;
    readonly signedRho: number;
}
interface AgeExploration {
    readonly age: number;
    readonly autocorrelation: number | null;
    readonly neighbourCorrelation: number | null;
    readonly qq: readonly QqPoint[];
}
interface Exploration {
    readonly increments: Surface<"logit increment">;
    readonly autocorrelation: number | null;
    readonly neighbourCorrelation: number | null;
    readonly ages: readonly AgeExploration[];
    readonly warnings: readonly Warning[];
}
declare function exploreIncrements(data: MortalityData, options?: TestedCells): Exploration;
type Verdict = "enough" | "nearly-enough" | "not-enough";
interface DispersionPart extends VarianceComponents {
    readonly ages: Range;
    readonly critical: number;
    readonly bootstrapCritical: number;
    readonly pValue: number;
    readonly verdict: Verdict;
}
interface DispersionTest extends DispersionPart {
    readonly kind: "dispersion-test";
    readonly conclusion: string;
    readonly settings: DispersionSettings;
    readonly bands: readonly DispersionPart[];
    readonly byAge: readonly DispersionPart[];
    readonly residuals: Surface<"logit residual">;
    readonly exploration: Exploration;
    readonly trend: Fit;
    readonly warnings: readonly Warning[];
}
declare function dispersionTest(data: MortalityData, options?: DispersionOptions): DispersionTest;
type DispersionRow = {
    readonly part: "all" | "band" | "age";
    readonly firstAge: number;
    readonly lastAge: number;
} & Omit<DispersionPart, "ages">;
declare function dispersionRows(test: DispersionTest): DispersionRow[];
interface LikelihoodRatioTest {
    readonly kind: "likelihood-ratio-test";
    readonly hypothesis: string;
    readonly statistic: number;
    readonly df: number;
    readonly pValue: number;
    readonly restricted: Fit;
    readonly unrestricted: Fit;
    readonly warnings: readonly Warning[];
}
type LikelihoodRatioRow = Pick<LikelihoodRatioTest, "hypothesis" | "statistic" | "df" | "pValue">;
declare function likelihoodRatioRows(test: LikelihoodRatioTest): LikelihoodRatioRow[];
declare function nestedTest(smaller: Fit, larger: Fit): LikelihoodRatioTest;
type NestedRow = LikelihoodRatioRow & {
    readonly smaller: number;
    readonly larger: number;
};
interface NestedTests {
    readonly kind: "nested-tests";
    readonly tests: readonly NestedRow[];
    readonly warnings: readonly Warning[];
}
declare function nestedTests(fits: readonly Fit[]): NestedTests;
declare const shiftOperations: readonly [
    "add",
    "multiply"
];
interface ShiftOptions {
    readonly shift: string;
    readonly operation?: (typeof shiftOperations)[number];
}
interface ImpactOptions extends ShiftOptions {
    readonly lambda: number;
    readonly prices?: Readonly<Record<string, (fitted: Fit) => number>>;
}
type PriceChange = Readonly<{
    name: string;
} & Record<"base" | "shifted" | "change", number>>;
interface ShiftImpact extends Required<ShiftOptions> {
    readonly kind: "shift-impact";
    readonly lambda: number;
    readonly fit: Fit;
    readonly rateRatio: Surface<"rate ratio">;
    readonly prices: readonly PriceChange[];
    readonly warnings: readonly Warning[];
}
declare function shiftImpact(fitted: Fit, options: ImpactOptions): ShiftImpact;
declare function shiftImpactRows({ shift, lambda, prices, }: ShiftImpact): ({
    shift: string;
    lambda: number;
} & PriceChange)[];
interface SignificanceOption {
    readonly significance?: number;
}
interface SimulatedTestOptions extends ReplicateOptions, SignificanceOption {
}
interface SimulatedTest extends ReplicateCounts {
    readonly kind: "simulated-test";
    readonly pValue: number;
    readonly standardError: number;
    readonly significance: number;
    readonly critical: number;
    readonly chiSquareCritical: number;
    readonly rejectionRate: number;
    readonly statistics: Float64Array;
    readonly seed: number;
    readonly warnings: readonly Warning[];
}
declare function simulateTest(test: LikelihoodRatioTest, options?: SimulatedTestOptions): Promise<SimulatedTest>;
declare function simulatedTestRows({ statistics }: SimulatedTest): {
    statistic: number;
}[];
type TestedEffects = string | readonly string[];
interface AlternativeOptions extends ShiftOptions, SignificanceOption {
    readonly on?: TestedEffects;
    readonly scale?: Scale;
    readonly direction?: "up" | "down";
}
interface DetectableShiftOptions extends AlternativeOptions {
    readonly power?: number;
}
declare function detectableShift(fitted: Fit, options: DetectableShiftOptions): number | null;
interface PowerOptions extends AlternativeOptions, ReplicateOptions {
    readonly lambdas?: readonly number[];
    readonly points?: number;
    readonly replicates?: number;
}
type PowerPoint = {
    readonly lambda: number;
    readonly noncentrality: number;
    readonly power: number;
    readonly simulatedPower: number | null;
    readonly standardError: number | null;
};
interface PowerCurve extends Required<ShiftOptions>, ReplicateCounts {
    readonly kind: "power-curve";
    readonly df: number;
    readonly significance: number;
    readonly critical: number;
    readonly curve: readonly PowerPoint[];
    readonly lambda50: number | null;
    readonly simulatedLambda50: {
        readonly estimate: number;
        readonly standardError: number;
    } | null;
    readonly seed: number;
    readonly warnings: readonly Warning[];
}
declare function powerCurve(fitted: Fit, options: PowerOptions): Promise<PowerCurve>;
declare function powerRows({ shift, curve }: PowerCurve): ({
    shift: string;
} & PowerPoint)[];
interface ReferenceTestOptions {
    readonly on?: TestedEffects;
}
declare function likelihoodRatioTest(fitted: Fit, reference: Fit, options?: ReferenceTestOptions): LikelihoodRatioTest;
type PriceFunction = (rates: Surface<"m">) => number;
interface PriceForecast {
    readonly crude: number;
    readonly mean: number;
    readonly sd: number;
    readonly residual: number;
}
interface ResidualTestOptions extends WindowFitOptions {
    readonly window?: number;
    readonly significance?: number;
    readonly adjust?: boolean;
    readonly price?: PriceFunction;
    readonly paths?: number;
    readonly seed?: number;
    readonly cohortOrder?: ArimaOrder | "auto";
    readonly trimCohorts?: number;
    readonly onProgress?: (progress: {
        readonly done: number;
        readonly total: number;
    }) => void;
}
interface WindowReport {
    readonly year: number;
    readonly converged: boolean;
    readonly shift: number | null;
    readonly jumped: boolean;
    readonly warnings: readonly Warning[];
}
interface Failures {
    readonly tests: number;
    readonly failed: number;
    readonly rate: number | null;
}
interface PairTest<Label> extends CorrelationTest {
    readonly between: readonly [
        Label,
        Label
    ];
}
interface MortalityTests extends Battery {
    readonly residuals: Surface<"standardised residual">;
    readonly acrossAges: readonly PairTest<number>[];
    readonly acrossYears: readonly PairTest<number>[];
    readonly failures: Failures;
}
interface SeriesTests extends Battery {
    readonly name: string;
    readonly residuals: Sample;
}
interface StateTests {
    readonly effects: readonly SeriesTests[];
    readonly joint: SeriesTests | null;
    readonly correlations: readonly PairTest<string>[];
    readonly cohortCorrelations: readonly PairTest<string>[];
    readonly failures: Failures;
}
interface PriceTests extends SeriesTests {
    readonly forecasts: readonly (PriceForecast | null)[];
    readonly failures: Failures;
}
interface ResidualTests {
    readonly kind: "residual-tests";
    readonly model: string;
    readonly label: string;
    readonly window: number;
    readonly significance: number;
    readonly adjusted: boolean;
    readonly years: readonly number[];
    readonly mortality: MortalityTests;
    readonly states: StateTests;
    readonly price: PriceTests | null;
    readonly windows: readonly WindowReport[];
    readonly warnings: readonly Warning[];
}
declare function residualTests(model: Model, data: MortalityData, options?: ResidualTestOptions): ResidualTests;
declare const families: readonly [
    "mortality",
    "states",
    "price"
];
type Family = (typeof families)[number];
type ResidualRankingRow = Readonly<{
    model: string;
} & Record<`${Family}FailureRate` | `${Family}Rank`, number | null> & {
    failureRate: number;
    rank: number;
    unconvergedWindows: number;
    jumpedWindows: number;
}>;
interface ResidualRanking {
    readonly kind: "residual-ranking";
    readonly models: readonly ResidualRankingRow[];
    readonly warnings: readonly Warning[];
}
declare function rankResidualTests(results: readonly ResidualTests[]): ResidualRanking;
type ResidualTestRow = Readonly<{
    model: string;
    family: "mortality" | "states" | "price";
    series: string;
    test: "mean" | "variance" | "normality" | "lag-correlation" | "correlation";
    estimate: number | null;
    statistic: number;
    df: number;
    pValue: number;
    failed: boolean;
}>;
declare function residualTestRows({ model, significance, mortality, states, price, }: ResidualTests): ResidualTestRow[];
type RollingResidualRow = Readonly<{
    model: string;
    series: string;
    year: number;
    age: number | null;
    residual: number | null;
}>;
declare function rollingResidualRows({ model, years, mortality, states, price, }: ResidualTests): RollingResidualRow[];
export { type AgeBasis, type AgeExploration, type AlternativeOptions, type Backtest, type BacktestOptions, type BacktestRow, type BasisOptions, type Battery, type CorrelationTest, type DetectableShiftOptions, type DispersionOptions, type DispersionPart, type DispersionRow, type DispersionSettings, type DispersionTest, type Exploration, type Failures, type ForecastOptions, type ForecastOutcome, type ForecastRequest, type Forecaster, type ImpactOptions, type LikelihoodRatioRow, type LikelihoodRatioTest, type ModelBacktest, type Moments, type MortalityTests, type NestedRow, type NestedTests, type PairTest, type PowerCurve, type PowerOptions, type PowerPoint, type PriceChange, type PriceForecast, type PriceFunction, type PriceTests, type QqPoint, type ReferenceTestOptions, type ResidualRanking, type ResidualRankingRow, type ResidualTestOptions, type ResidualTestRow, type ResidualTests, type RollingResidualRow, type Sample, type Scores, type SeriesTests, type ShiftImpact, type ShiftOptions, type SignificanceOption, type SimulatedTest, type SimulatedTestOptions, type StateTests, type TestResult, type TestedCells, type TestedEffects, type TrendOptions, type VarianceComponents, type Verdict, type WindowFitOptions, type WindowReport, backtest, backtestRows, correlationTest, crps, detectableShift, dispersionRows, dispersionTest, dispersionWeightings, exploreIncrements, fitTrend, jarqueBeraTest, lagCorrelationTest, likelihoodRatioRows, likelihoodRatioTest, meanTest, nestedTest, nestedTests, powerCurve, powerRows, qqPoints, rankResidualTests, residualTestRows, residualTests, rollingResidualRows, shiftImpact, shiftImpactRows, shiftOperations, simulateTest, simulatedTestRows, testStandardNormal, varianceTest };
