import { Grid, Table } from "../core/index.js";
interface ModelGrid extends Grid {
    readonly meanAge: number;
    readonly ageVariance: number;
    readonly meanYear: number;
}
type CellFunction = (age: number, grid: ModelGrid, year: number) => number;
interface FreeLoading {
    readonly free: string;
}
type Axis = "age" | "period" | "cohort";
interface TermOptions {
    readonly loading?: CellFunction | FreeLoading;
    readonly mayVanish?: boolean;
}
interface Term extends TermOptions {
    readonly name: string;
    readonly axis: Axis;
}
declare function age(name: string, options?: {
    readonly loading?: CellFunction;
}): Term;
declare function period(name: string, options?: TermOptions): Term;
declare function cohort(name: string, options?: Pick<TermOptions, "loading">): Term;
declare function free(name: string): FreeLoading;
type Constraint = {
    readonly effect: string;
    readonly degree: number;
} | {
    readonly effect: string;
    readonly weight: (index: number, grid: ModelGrid) => number;
};
declare function sumsToZero(effect: string): Constraint;
declare function noTrend(effect: string, degree?: number): Constraint;
declare function orthogonalTo(effect: string, weight: (index: number, grid: ModelGrid) => number): Constraint;
type Link = "log" | "logit";
type Settings = Readonly<Record<string, number | boolean | readonly number[]>>;
interface Profile {
    readonly setting: string;
    readonly candidates: (grid: ModelGrid) => readonly number[];
    readonly at: (value: number) => Model;
}
interface ModelDeclaration {
    readonly name: string;
    readonly link: Link;
    readonly terms: readonly Term[];
    readonly offset?: CellFunction;
    readonly constraints?: readonly Constraint[];
    readonly restrictions?: readonly Constraint[];
    readonly settings?: Settings;
    readonly profile?: Profile;
}
interface Model extends ModelDeclaration {
    readonly kind: "model";
}
declare function defineModel(declaration: ModelDeclaration): Model;
declare function apc(): Model;
declare function leeCarter(): Model;
interface RenshawHabermanOptions {
    readonly huntVillegas?: boolean;
}
declare function m2(options?: RenshawHabermanOptions): Model;
declare function rh(options?: RenshawHabermanOptions): Model;
interface PiecewiseCbdOptions {
    readonly kinks: readonly number[];
    readonly discontinuous?: boolean;
}
declare function piecewiseCbd(options: PiecewiseCbdOptions): Model;
interface BuiltInSettings extends RenshawHabermanOptions, Partial<PiecewiseCbdOptions> {
    readonly xc?: number;
}
declare const modelNames: readonly string[];
declare function modelsByName(names: readonly string[], settings?: BuiltInSettings): Model[];
declare function cbd(): Model;
declare function m6(): Model;
declare function m7(): Model;
declare function m8(options?: {
    readonly xc?: number;
}): Model;
declare function plat(): Model;
declare function trend(): Model;
type Tabulated = {
    readonly by: "age";
    readonly values: readonly number[];
} | {
    readonly by: "cell";
    readonly values: Table;
};
interface CompiledTerm {
    readonly name: string;
    readonly axis: Axis;
    readonly loading: Tabulated | {
        readonly by: "effect";
        readonly name: string;
    };
    readonly mayVanish: boolean;
}
interface CompiledConstraint {
    readonly effect: string;
    readonly weights: readonly number[];
    readonly degree?: number;
}
interface CompiledModel {
    readonly name: string;
    readonly link: Link;
    readonly settings: Settings;
    readonly profiled?: string;
    readonly terms: readonly CompiledTerm[];
    readonly offset?: Tabulated;
    readonly constraints: readonly CompiledConstraint[];
    readonly restrictions: readonly CompiledConstraint[];
}
declare function tabulatedAt(tabulated: Tabulated, row: number, column: number): number | null;
declare function compileModel(model: Model, grid: Grid): CompiledModel;
declare function modelGrid(grid: Grid): ModelGrid;
declare function effectIndex(axis: Axis, grid: Grid): readonly number[];
export { type Axis, type BuiltInSettings, type CellFunction, type CompiledConstraint, type CompiledModel, type CompiledTerm, type Constraint, type FreeLoading, type Link, type Model, type ModelDeclaration, type ModelGrid, type PiecewiseCbdOptions, type Profile, type RenshawHabermanOptions, type Settings, type Tabulated, type Term, type TermOptions, age, apc, cbd, cohort, compileModel, defineModel, effectIndex, free, leeCarter, leeCarter as m1, m2, apc as m3, cbd as m5, m6, m7, m8, modelGrid, modelNames, modelsByName, noTrend, orthogonalTo, period, piecewiseCbd, plat, rh, sumsToZero, tabulatedAt, trend };
