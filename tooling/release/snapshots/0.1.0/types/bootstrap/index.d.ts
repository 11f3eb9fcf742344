import { LeftOut, CellValues, Fit, Refits } from "../fitting/index.js";
import { Table, Warning } from "../core/index.js";
import { ProcessEstimatorOptions, RandomWalkFit, RandomWalk, ArimaFit, ArimaOrder } from "../projection/index.js";
declare const bootstrapTypes: readonly [
    "parametric",
    "semiparametric",
    "residual"
];
type BootstrapType = (typeof bootstrapTypes)[number];
interface Progress {
    readonly done: number;
    readonly total: number;
}
interface PoolOptions {
    readonly workers?: number;
    readonly onProgress?: (progress: Progress) => void;
    readonly signal?: AbortSignal;
}
interface ReplicateOptions extends PoolOptions {
    readonly replicates?: number;
    readonly seed?: number;
}
declare const replicateOptionNames: readonly [
    "replicates",
    "seed",
    "workers",
    "onProgress",
    "signal"
];
interface ReplicateCounts {
    readonly replicates: number;
    readonly failed: number;
    readonly incomplete: number;
    readonly leftOut: readonly (LeftOut & {
        readonly replicates: number;
    })[];
}
type Scale = number | Table | CellValues;
declare function scaleFit(fitted: Fit, scale: Scale): Fit;
interface BootstrapOptions extends ReplicateOptions {
    readonly type?: BootstrapType;
    readonly scale?: Scale;
}
interface Bootstrap extends Refits, ReplicateCounts {
    readonly type: BootstrapType;
    readonly seed: number;
}
declare function bootstrap(fitted: Fit, options?: BootstrapOptions): Promise<Bootstrap>;
interface DevianceOptions extends ReplicateOptions {
    readonly scenarios?: readonly Float64Array[];
}
interface SimulatedDeviances extends ReplicateCounts {
    readonly deviances: readonly (readonly Float64Array[])[];
    readonly warnings: readonly Warning[];
}
declare function simulateDeviances(fits: readonly Fit[], options?: DevianceOptions): Promise<SimulatedDeviances>;
interface BootstrapCorrelation {
    readonly kind: "bootstrap-correlation";
    readonly parameters: readonly {
        readonly term: string;
        readonly index: number;
    }[];
    readonly simulated: Table;
    readonly largeSample: Table | null;
    readonly warnings: readonly Warning[];
}
declare function bootstrapCorrelation(refits: Refits): BootstrapCorrelation;
type CorrelationRow = Readonly<Record<"term" | "otherTerm", string> & Record<"index" | "otherIndex", number> & Record<"simulated" | "largeSample", number | null>>;
declare function correlationRows({ parameters, simulated, largeSample, }: BootstrapCorrelation): CorrelationRow[];
type Spread = {
    readonly estimate: number;
    readonly count: number;
} & Readonly<Record<"mean" | "bias" | "sd" | "lower" | "median" | "upper" | "largeSampleMean" | "largeSampleSd", number | null>>;
type ParameterSpread = {
    readonly term: string;
    readonly index: number;
} & Spread;
type DifferenceSpread = ParameterSpread & {
    readonly order: number;
};
interface ProcessDrawOptions extends ProcessEstimatorOptions {
    readonly posteriorDraws?: number;
    readonly seed?: number;
}
interface Estimated<Process> {
    readonly estimate: Process;
    readonly draws: readonly Process[];
}
interface ProcessDraws {
    readonly period: (Estimated<RandomWalkFit> & {
        readonly effects: readonly string[];
        readonly posterior: readonly RandomWalk[];
    }) | null;
    readonly cohort: readonly (Estimated<ArimaFit> & {
        readonly effect: string;
    })[];
    readonly warnings: readonly Warning[];
}
declare function processDraws(refits: Refits, options?: ProcessDrawOptions): ProcessDraws;
interface WalkSpreads {
    readonly drift: readonly Spread[];
    readonly covariance: readonly (readonly Spread[])[];
}
interface PeriodSpreads extends WalkSpreads {
    readonly effects: readonly string[];
    readonly posterior: WalkSpreads | null;
}
interface CohortSpreads {
    readonly effect: string;
    readonly order: ArimaOrder;
    readonly ar: readonly Spread[];
    readonly ma: readonly Spread[];
    readonly constant: Spread;
    readonly innovationSd: Spread;
}
declare function replicateRows(refits: Refits): Record<string, number | null>[];
interface SummaryOptions extends ProcessDrawOptions {
    readonly level?: number;
}
interface BootstrapSummary {
    readonly kind: "bootstrap-summary";
    readonly level: number;
    readonly parameters: readonly ParameterSpread[];
    readonly differences: readonly DifferenceSpread[];
    readonly period: PeriodSpreads | null;
    readonly cohort: readonly CohortSpreads[];
    readonly warnings: readonly Warning[];
}
declare function summariseBootstrap(refits: Refits, options?: SummaryOptions): BootstrapSummary;
type BootstrapRow = {
    readonly quantity: string;
    readonly term: string;
    readonly index: number | null;
} & Spread;
declare function bootstrapRows({ parameters, differences, period, cohort, }: BootstrapSummary): BootstrapRow[];
export { type Bootstrap, type BootstrapCorrelation, type BootstrapOptions, type BootstrapRow, type BootstrapSummary, type BootstrapType, type CohortSpreads, type CorrelationRow, type DevianceOptions, type DifferenceSpread, type Estimated, type ParameterSpread, type PeriodSpreads, type PoolOptions, type ProcessDrawOptions, type ProcessDraws, type Progress, type ReplicateCounts, type ReplicateOptions, type Scale, type SimulatedDeviances, type Spread, type SummaryOptions, type WalkSpreads, bootstrap, bootstrapCorrelation, bootstrapRows, bootstrapTypes, correlationRows, processDraws, replicateOptionNames, replicateRows, scaleFit, simulateDeviances, summariseBootstrap };
