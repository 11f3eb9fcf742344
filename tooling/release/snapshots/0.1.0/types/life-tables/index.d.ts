import { Range, Sex, Warning, MortalityData, RateSurface, RatePaths } from "../core/index.js";
declare const axConventions: readonly [
    "hmd",
    "coale-demeny",
    "midpoint",
    "constant-force"
];
type AxConvention = (typeof axConventions)[number];
declare const closingAge = 120;
declare const closureMethods: readonly [
    "kannisto",
    "hmd",
    "open-group",
    "none"
];
type ClosureMethod = (typeof closureMethods)[number];
interface ClosureSettings {
    readonly method: ClosureMethod;
    readonly fitAges?: Range;
    readonly from?: number;
}
type ClosureOption = ClosureMethod | ClosureSettings;
interface Closure {
    readonly method: Exclude<ClosureMethod, "none">;
    readonly from: number;
    readonly to: number;
    readonly fitAges: Range | null;
    readonly description: string;
}
type Basis = "period" | "cohort";
type LifeTableRow = {
    readonly age: number;
    readonly width: number | null;
    readonly mx: number;
    readonly qx: number;
    readonly ax: number;
    readonly lx: number;
    readonly dx: number;
    readonly Lx: number;
    readonly Tx: number | null;
    readonly ex: number | null;
};
interface LifeTable {
    readonly kind: "life-table";
    readonly sex?: Sex;
    readonly basis: Basis | null;
    readonly year: number | null;
    readonly cohort: number | null;
    readonly ax: AxConvention;
    readonly closure: Closure | null;
    readonly rows: readonly LifeTableRow[];
    readonly warnings: readonly Warning[];
}
declare function lifeTableRows(table: LifeTable): LifeTableRow[];
type ProbabilityList = {
    readonly q: readonly number[];
    readonly sex?: Sex;
    readonly warnings?: readonly Warning[];
} & ({
    readonly firstAge: number;
} | {
    readonly ages: readonly number[];
});
interface DataWithOtherSex {
    readonly data: MortalityData;
    readonly otherSex: MortalityData;
}
interface ModelledRates {
    readonly rates: RateSurface;
    readonly history?: RateSurface;
    readonly converged?: boolean;
    readonly sex?: Sex;
    readonly data?: {
        readonly sex?: Sex;
    };
    readonly warnings: readonly Warning[];
}
type MortalitySource = MortalityData | DataWithOtherSex | RateSurface | ModelledRates | RatePaths | ProbabilityList | LifeTable;
declare function interpolateProbabilities(list: Extract<ProbabilityList, {
    readonly ages: unknown;
}>): ProbabilityList;
interface TableChoice {
    readonly year?: number;
    readonly cohort?: number;
    readonly age?: number;
    readonly closure?: ClosureOption;
    readonly ax?: AxConvention;
}
interface LifeTableOptions extends TableChoice {
    readonly groups?: "abridged" | readonly number[];
    readonly radix?: number;
}
declare function lifeTable(source: MortalitySource, options?: LifeTableOptions): LifeTable;
interface LifeExpectancyOptions extends TableChoice {
    readonly age: number;
    readonly level?: number;
}
interface LifeExpectancyInterval {
    readonly method: "paths" | "sampling";
    readonly level: number;
    readonly mean: number;
    readonly sd: number;
    readonly lower: number;
    readonly upper: number;
}
interface LifeExpectancy extends Omit<LifeTable, "kind" | "rows"> {
    readonly kind: "life-expectancy";
    readonly age: number;
    readonly ex: number;
    readonly interval: LifeExpectancyInterval | null;
}
declare function lifeExpectancy(source: MortalitySource, options: LifeExpectancyOptions): LifeExpectancy;
declare function lifeExpectancyRows(result: LifeExpectancy): Record<"age" | "year" | "cohort" | "ex" | "sd" | "level" | "lower" | "upper", number | null>[];
interface Life {
    readonly age: number;
    readonly years?: number;
}
interface FollowOptions {
    readonly basis?: Basis;
    readonly year?: number;
    readonly closure?: ClosureOption;
}
interface FollowedLives {
    readonly sex?: Sex;
    readonly basis: Basis | null;
    readonly year: number | null;
    readonly closure: Closure | null;
    readonly paths: {
        readonly count: number;
        readonly seed: number;
    } | null;
    read(path?: number): readonly Float64Array[];
    warnings(): Warning[];
}
declare function followLives(source: MortalitySource, lives: readonly Life[], options?: FollowOptions): FollowedLives;
export { type AxConvention, type Basis, type Closure, type ClosureMethod, type ClosureOption, type ClosureSettings, type DataWithOtherSex, type FollowOptions, type FollowedLives, type Life, type LifeExpectancy, type LifeExpectancyInterval, type LifeExpectancyOptions, type LifeTable, type LifeTableOptions, type LifeTableRow, type ModelledRates, type MortalitySource, type ProbabilityList, type TableChoice, axConventions, closingAge, closureMethods, followLives, interpolateProbabilities, lifeExpectancy, lifeExpectancyRows, lifeTable, lifeTableRows };
