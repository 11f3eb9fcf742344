interface Bounds {
    readonly min?: number;
    readonly max?: number;
    readonly above?: number;
    readonly below?: number;
}
declare function checkNumber(name: string, value: unknown, bounds?: Bounds): number;
declare function checkInteger(name: string, value: unknown, bounds?: Bounds): number;
declare function checkBoolean(name: string, value: unknown): boolean;
declare function checkChoice<const Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice;
declare function checkOptions<Options extends object>(owner: string, options: Options, known: readonly (keyof Options & string)[]): void;
type Range = readonly [
    first: number,
    last: number
];
interface Cell {
    readonly age: number;
    readonly year: number;
}
interface Grid {
    readonly ages: readonly number[];
    readonly ageWidths: readonly number[];
    readonly openAge: boolean;
    readonly years: readonly number[];
    readonly yearWidths: readonly number[];
}
type GridInput = Pick<Grid, "ages" | "years"> & Partial<Grid>;
interface Selection {
    readonly ages?: Range;
    readonly years?: Range;
}
declare function sequence(first: number, last: number): number[];
declare function createGrid(input: GridInput): Grid;
declare function ageLabel(grid: Grid, position: number): string;
declare function agePosition(grid: Grid, age: number): number;
declare function yearPosition(grid: Grid, year: number): number;
type Table = readonly (readonly (number | null)[])[];
interface Surface<Measure extends string = string> extends Grid {
    readonly measure: Measure;
    readonly values: Table;
}
type RateSurface = Surface<"m" | "q">;
type Row = Readonly<Record<string, string | number | boolean | null>>;
declare function createSurface<const Measure extends string>(measure: Measure, gridInput: GridInput, source: Table | ((row: number, column: number) => number | null)): Surface<Measure>;
declare function valueAt(surface: Surface, age: number, year: number): number | null;
declare function selectSurface<Measure extends string>(surface: Surface<Measure>, selection: Selection): Surface<Measure>;
declare function surfaceRows(surface: Surface): {
    age: number;
    year: number;
    value: number | null;
}[];
interface Warning {
    readonly code: string;
    readonly message: string;
}
declare function mergeWarnings(...lists: readonly (readonly Warning[])[]): Warning[];
declare function listSome(items: readonly (string | number)[], most?: number, separator?: string): string;
type Sex = "female" | "male" | "total";
type ExposureType = "central" | "initial";
interface DataSource {
    readonly name: string;
    readonly release?: string;
    readonly citation?: string;
}
interface MortalityData extends Grid {
    readonly kind: "data";
    readonly label: string;
    readonly sex?: Sex;
    readonly exposureType: ExposureType;
    readonly deaths: Table;
    readonly exposure: Table;
    readonly source?: DataSource;
    readonly warnings: readonly Warning[];
}
type MortalityDataInput = GridInput & Pick<MortalityData, "deaths" | "exposure"> & Partial<Omit<MortalityData, "kind">>;
declare function mortalityData(input: MortalityDataInput): MortalityData;
declare function selectData(data: MortalityData, selection: Selection): MortalityData;
declare function centralExposure(data: MortalityData): Table;
declare function initialExposure(data: MortalityData): Table;
declare function dataRows(data: MortalityData): {
    year: number;
    age: number;
    deaths: number | null;
    exposure: number | null;
}[];
declare function binomialCdf(count: number, size: number, probability: number): number;
declare function binomialTail(count: number, size: number, probability: number): number;
declare function normalTail(x: number): number;
declare function normalCdf(x: number): number;
declare function normalQuantile(probability: number): number;
declare function chiSquareCdf(x: number, df: number): number;
declare function chiSquareTail(x: number, df: number): number;
declare function chiSquareQuantile(probability: number, df: number): number;
declare function studentTail(x: number, df: number): number;
declare function studentCdf(x: number, df: number): number;
declare function studentQuantile(probability: number, df: number): number;
declare function noncentralChiSquareTail(x: number, df: number, noncentrality: number): number;
declare function logGamma(x: number): number;
interface Random {
    uniform(): number;
    normal(): number;
}
declare const defaultSeed = 1;
declare function randomStream(seed: number, ...keys: readonly (number | string)[]): Random;
declare function samplePoisson(random: Random, mean: number): number;
declare function sampleBinomial(random: Random, size: number, probability: number): number;
declare function sampleGamma(random: Random, shape: number): number;
declare class MortError extends Error {
    readonly name: string;
    readonly code: string;
    constructor(code: string, message: string, options?: ErrorOptions);
}
declare class InputError extends MortError {
    readonly name: string;
}
declare class ComputationError extends MortError {
    readonly name: string;
}
declare function deepFreeze<Value>(value: Value): Value;
declare const limits: Readonly<{
    age: 150;
    years: 2000;
    fileBytes: 500000000;
    unpackedBytes: 200000000;
    textBytes: 64000000;
    tableRows: 2000000;
    tableColumns: 16384;
    tableCells: 20000000;
    horizon: 150;
    paths: 1000000;
    replicates: 1000000;
}>;
declare function minimiseScalar(objective: (x: number) => number, [lowerBound, upperBound]: readonly [
    number,
    number
], tolerance?: number): {
    x: number;
    value: number;
};
interface RatePaths extends Grid {
    readonly kind: "paths";
    readonly sex?: Sex;
    readonly count: number;
    readonly seed: number;
    readonly rates: Surface<"m">;
    readonly history: Surface<"m">;
    readonly warnings: readonly Warning[];
    reader(cells: readonly Cell[]): (path: number, out: Float64Array) => void;
}
declare function quantileFinder(size: number, probabilities: readonly number[]): (values: Float64Array) => number[];
declare function qFromM(m: number): number;
declare function mFromQ(q: number): number;
declare function convertRates<Measure extends "m" | "q">(rates: RateSurface, measure: Measure): Surface<Measure>;
declare function crudeRates(data: MortalityData): Surface<"m">;
declare function yearlyFall(surface: RateSurface, age: number, count?: number): number;
declare function sum(values: ArrayLike<number>): number;
declare function mean(values: ArrayLike<number>): number;
declare function variance(values: ArrayLike<number>): number;
declare function quantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[];
export { type Bounds, type Cell, ComputationError, type DataSource, type ExposureType, type Grid, type GridInput, InputError, MortError, type MortalityData, type MortalityDataInput, type Random, type Range, type RatePaths, type RateSurface, type Row, type Selection, type Sex, type Surface, type Table, type Warning, ageLabel, agePosition, binomialCdf, binomialTail, centralExposure, checkBoolean, checkChoice, checkInteger, checkNumber, checkOptions, chiSquareCdf, chiSquareQuantile, chiSquareTail, convertRates, createGrid, createSurface, crudeRates, dataRows, deepFreeze, defaultSeed, initialExposure, limits, listSome, logGamma, mFromQ, mean, mergeWarnings, minimiseScalar, mortalityData, noncentralChiSquareTail, normalCdf, normalQuantile, normalTail, qFromM, quantileFinder, quantiles, randomStream, sampleBinomial, sampleGamma, samplePoisson, selectData, selectSurface, sequence, studentCdf, studentQuantile, studentTail, sum, surfaceRows, valueAt, variance, yearPosition, yearlyFall };
