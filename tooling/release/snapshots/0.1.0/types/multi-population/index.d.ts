import { Surface, Selection, MortalityData, Warning } from "../core/index.js";
import { Comparable, Fit, RegressionFit, WeightOptions, ParameterRow } from "../fitting/index.js";
import { ProjectOptions, Projection, SimulateOptions, Simulation, EffectProcess } from "../projection/index.js";
declare const borrowVersions: readonly [
    "level",
    "level-slope",
    "level-slope-trend",
    "period-cohort",
    "cohort",
    "period",
    "paths"
];
type BorrowVersion = (typeof borrowVersions)[number];
type BorrowCandidate = {
    readonly version: BorrowVersion;
    readonly nParameters: number;
    readonly deviance: number;
    readonly against: BorrowVersion | null;
    readonly statistic: number | null;
    readonly df: number | null;
    readonly pValue: number | null;
    readonly accepted: boolean;
};
interface BorrowedFit extends Comparable {
    readonly kind: "borrowed-fit";
    readonly version: BorrowVersion;
    readonly reference: Fit;
    readonly gap: RegressionFit | Fit;
    readonly centre: {
        readonly age: number;
        readonly year: number;
    };
    readonly candidates: readonly BorrowCandidate[];
    readonly rates: Surface<"m">;
}
interface BorrowOptions extends Selection, WeightOptions {
    readonly version?: BorrowVersion | "auto";
    readonly significance?: number;
}
declare function borrow(data: MortalityData, reference: Fit, options?: BorrowOptions): BorrowedFit;
declare function referenceCells(data: MortalityData, reference: MortalityData): Required<Selection>;
type BorrowedRow = Omit<ParameterRow, "index"> & {
    readonly index: number | null;
};
declare function borrowedRows({ gap }: BorrowedFit): BorrowedRow[];
declare function simulateBorrowed(borrowed: BorrowedFit, options?: SimulateOptions): Simulation;
declare function projectBorrowed(borrowed: BorrowedFit, options?: ProjectOptions): Projection;
interface LiLeeOptions extends Selection, Pick<WeightOptions, "skipYears"> {
    readonly ownFactor?: boolean | "auto";
}
interface LiLeePopulation {
    readonly name: string;
    readonly fit: Fit;
    readonly rates: Surface<"m">;
    readonly ownFactor: boolean;
    readonly explained: {
        readonly common: number;
        readonly total: number;
    };
    readonly warnings: readonly Warning[];
}
interface LiLeeFit {
    readonly kind: "li-lee";
    readonly common: Fit;
    readonly populations: readonly LiLeePopulation[];
    readonly warnings: readonly Warning[];
}
declare function fitLiLee(populations: readonly MortalityData[], options?: LiLeeOptions): LiLeeFit;
type LiLeeRow = ParameterRow & {
    readonly population: string;
};
declare function liLeeRows({ common, populations }: LiLeeFit): LiLeeRow[];
interface WithOwnProcess {
    readonly own: EffectProcess | null;
}
interface LiLeeSimulation extends Simulation, WithOwnProcess {
}
interface LiLeeProjection extends Projection, WithOwnProcess {
}
declare function simulateLiLee(fitted: LiLeeFit, options?: SimulateOptions): LiLeeSimulation[];
declare function projectLiLee(fitted: LiLeeFit, options?: ProjectOptions): LiLeeProjection[];
export { type BorrowCandidate, type BorrowOptions, type BorrowVersion, type BorrowedFit, type BorrowedRow, type LiLeeFit, type LiLeeOptions, type LiLeePopulation, type LiLeeProjection, type LiLeeRow, type LiLeeSimulation, borrow, borrowVersions, borrowedRows, fitLiLee, liLeeRows, projectBorrowed, projectLiLee, referenceCells, simulateBorrowed, simulateLiLee };
