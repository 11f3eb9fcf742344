import { Surface, MortalityData, Warning, Selection, Cell, Table } from "../core/index.js";
import { Link, Settings, Axis, CompiledModel, Model } from "../models/index.js";
type Likelihood = "poisson" | "binomial";
declare function predictorFromRate(link: Link, m: number): number;
declare function cellDeviance(likelihood: Likelihood, deaths: number, exposure: number, expected: number): number;
interface Effect {
    readonly name: string;
    readonly axis: Axis;
    readonly index: readonly number[];
    readonly values: readonly (number | null)[];
    readonly held: boolean;
}
type Hold = Readonly<Record<string, Pick<Effect, "index" | "values"> | ((index: number) => number)>>;
interface Comparable {
    readonly model: {
        readonly name: string;
        readonly settings?: Settings;
    };
    readonly rates?: Surface<"m">;
    readonly likelihood: Likelihood;
    readonly data: MortalityData;
    readonly weights: readonly (readonly number[])[];
    readonly logLik: number;
    readonly deviance: number;
    readonly nParameters: number;
    readonly nObservations: number;
    readonly aic: number;
    readonly bic: number;
    readonly converged: boolean;
    readonly warnings: readonly Warning[];
}
interface SvdSettings {
    readonly matchDeaths?: boolean;
    readonly zeroDeaths?: number;
}
interface Fit extends Comparable {
    readonly kind: "fit";
    readonly model: CompiledModel;
    readonly svd?: SvdSettings;
    readonly effects: readonly Effect[];
    readonly rates: Surface<"m">;
    readonly iterations: number;
}
interface Refits {
    readonly kind: "refits";
    readonly fit: Fit;
    readonly estimates: readonly Float64Array[];
    readonly warnings: readonly Warning[];
}
type CellValues = Surface | ((age: number, year: number) => number | null);
interface WeightOptions {
    readonly weights?: CellValues;
    readonly clip?: number;
    readonly skipYears?: readonly number[];
}
declare function cellWeights(data: MortalityData, options: WeightOptions): number[][];
interface FitOptions extends Selection, WeightOptions {
    readonly likelihood?: Likelihood;
    readonly link?: Link;
    readonly offset?: CellValues;
    readonly hold?: Hold;
}
declare function fit(model: Model, data: MortalityData, options?: FitOptions): Fit;
type FitSummary = {
    readonly model: string;
} & Pick<Comparable, "likelihood" | "logLik" | "deviance" | "nParameters" | "nObservations" | "aic" | "bic" | "converged">;
type ParameterRow = {
    readonly term: string;
    readonly index: number;
    readonly estimate: number;
    readonly standardError: number | null;
};
type CellRow = {
    readonly age: number;
    readonly year: number;
    readonly weight: number;
} & Readonly<Record<"deaths" | "exposure" | "m" | "expected" | "pearson" | "deviance", number | null>>;
declare function fitSummary(fitted: Comparable): FitSummary;
declare function parameterRows(fitted: Fit): ParameterRow[];
declare function cellRows(fitted: Fit): CellRow[];
type ComparisonRow = FitSummary & {
    readonly settings: string;
    readonly residualVariance: number | null;
    readonly aicRank: number | null;
    readonly bicRank: number | null;
};
interface Comparison {
    readonly kind: "comparison";
    readonly models: readonly ComparisonRow[];
    readonly warnings: readonly Warning[];
}
declare function requireSameCells(fits: readonly Comparable[]): void;
declare function compare(fits: readonly Comparable[]): Comparison;
declare function fitAll(models: readonly Model[], data: MortalityData, options?: FitOptions): Fit[];
declare function parameterCovariance(fitted: Fit): Float64Array[];
declare function standardErrors(fitted: Fit): readonly Effect[];
declare function requireConverged(fitted: Fit): void;
declare function effectOf(fitted: Fit, name: string): Effect;
declare function parameterVector(fitted: Fit): Float64Array;
declare function withParameters(fitted: Fit, estimates: Float64Array): Fit;
interface SvdOptions extends Selection, SvdSettings, Pick<WeightOptions, "skipYears"> {
}
declare function fitLeeCarterSvd(data: MortalityData, options?: SvdOptions): Fit;
declare function constraintFreeOrders(fitted: Fit): Record<string, number | null>;
interface FindKinksOptions extends Omit<FitOptions, "hold"> {
    readonly count: number | "bic";
    readonly maxCount?: number;
    readonly discontinuous?: boolean;
}
interface KinkStep {
    readonly kinks: readonly number[];
    readonly exhaustive: boolean;
    readonly fit: Fit;
}
interface KinkSearch {
    readonly kind: "kink-search";
    readonly kinks: readonly number[];
    readonly fit: Fit;
    readonly steps: readonly KinkStep[];
    readonly warnings: readonly Warning[];
}
declare function findKinks(data: MortalityData, options: FindKinksOptions): KinkSearch;
type KinkSearchRow = {
    readonly count: number;
    readonly kinks: string;
    readonly exhaustive: boolean;
} & Pick<Fit, "logLik" | "nParameters" | "aic" | "bic">;
declare function kinkSearchRows({ steps }: KinkSearch): KinkSearchRow[];
interface KinkTestOptions {
    readonly count?: number;
    readonly replicates?: number;
    readonly seed?: number;
}
interface KinkTest {
    readonly kind: "kink-test";
    readonly count: number;
    readonly statistic: number;
    readonly pValue: number;
    readonly critical: number;
    readonly unadjustedPValue: number | null;
    readonly replicates: number;
    readonly seed: number;
    readonly warnings: readonly Warning[];
}
declare function kinkTest(search: KinkSearch, options?: KinkTestOptions): KinkTest;
interface Segment {
    readonly segment: number;
    readonly bornFrom: number | null;
    readonly bornTo: number | null;
    readonly years: readonly number[];
    readonly nAges: readonly number[];
    readonly intercept: readonly (number | null)[];
    readonly slope: readonly (number | null)[];
    readonly cells: readonly (readonly boolean[])[];
}
declare function segments(fitted: Fit): readonly Segment[];
type SegmentRow = Pick<Segment, "segment" | "bornFrom" | "bornTo"> & Readonly<Record<"year" | "nAges" | "intercept" | "slope", number>>;
declare function segmentRows(fitted: Fit): SegmentRow[];
interface LeftOut {
    readonly axis: Axis;
    readonly index: number;
}
interface RefitOptions {
    readonly data?: MortalityData;
    readonly hold?: Hold;
}
declare function refit(fitted: Fit, options?: RefitOptions): Fit;
interface RefitterOptions {
    readonly scale?: number | Table;
    readonly hold?: Hold;
}
interface Estimate {
    readonly estimates: Float64Array;
    readonly converged: boolean;
    readonly identified: boolean;
    readonly nParameters: number;
    readonly leftOut: readonly LeftOut[];
}
interface Refitter {
    readonly cells: readonly Cell[];
    readonly deaths: Float64Array;
    readonly exposure: Float64Array;
    expected(estimates?: Float64Array): Float64Array;
    refit(deaths: Float64Array): Estimate;
    deviance(deaths: Float64Array, estimates: Float64Array, leftOut?: readonly LeftOut[]): number;
}
declare function createRefitter(fitted: Fit, options?: RefitterOptions): Refitter;
interface RegressOptions extends Omit<FitOptions, "hold"> {
    readonly offset: CellValues;
}
interface RegressionFit extends Comparable {
    readonly kind: "regression";
    readonly names: readonly string[];
    readonly estimates: readonly number[];
    readonly covariance: readonly (readonly number[])[];
}
declare function regress(covariates: Readonly<Record<string, CellValues>>, data: MortalityData, options: RegressOptions): RegressionFit;
type ResidualType = "pearson" | "deviance";
declare function expectedDeaths(fitted: Fit): Surface<"expected deaths">;
declare function residuals(fitted: Fit, type?: ResidualType): Surface<`${ResidualType} residual`>;
declare function saveFit(fitted: Fit): string;
declare function loadFit(text: string): Fit;
interface CellScore {
    readonly score: number;
    readonly information: number;
}
declare function cellScorer(fitted: Fit): (row: number, column: number, predictor: number) => CellScore;
export { type CellRow, type CellScore, type CellValues, type Comparable, type Comparison, type ComparisonRow, type Effect, type Estimate, type FindKinksOptions, type Fit, type FitOptions, type FitSummary, type Hold, type KinkSearch, type KinkSearchRow, type KinkStep, type KinkTest, type KinkTestOptions, type LeftOut, type Likelihood, type ParameterRow, type RefitOptions, type Refits, type Refitter, type RefitterOptions, type RegressOptions, type RegressionFit, type ResidualType, type Segment, type SegmentRow, type SvdOptions, type SvdSettings, type WeightOptions, cellDeviance, cellRows, cellScorer, cellWeights, compare, constraintFreeOrders, createRefitter, effectOf, expectedDeaths, findKinks, fit, fitAll, fitLeeCarterSvd, fitSummary, kinkSearchRows, kinkTest, loadFit, parameterCovariance, parameterRows, parameterVector, predictorFromRate, refit, regress, requireConverged, requireSameCells, residuals, saveFit, segmentRows, segments, standardErrors, withParameters };
