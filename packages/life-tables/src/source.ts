import {
  InputError,
  type MortalityData,
  type RatePaths,
  type RateSurface,
  type Sex,
  type Warning,
} from "@mort/core";
import type { Assumption } from "./assumption";
import type { ImprovementScale } from "./standard/scale";
import type { LifeTable } from "./table";
import { type Calendar, lastYearOf } from "./timeline";

/** Whether a row of select rates follows one life from its selection, or holds one attained age. */
export type SelectRows = "selection" | "attained";

/** The q of recently selected lives. */
export interface SelectRates {
  /** The age of the first row. The rows are a year apart. */
  readonly firstAge: number;
  readonly rows: SelectRows;
  /** By position, `[row][whole years since selection]`; null where the table has no rate. */
  readonly q: readonly (readonly (number | null)[])[];
}

/**
 * A plain list of probabilities of dying: one for each single age from `firstAge`, or one for each
 * group that starts at `ages`. The last group is as wide as the one before it.
 */
export type ProbabilityList = {
  readonly q: readonly number[];
  readonly sex?: Sex;
  /** The central death rate of the last group, if that is open, as in `110+`. */
  readonly openRate?: number;
  readonly name?: string;
  /** Select rates, which `tableRates` uses. `q` is then the ultimate table. */
  readonly select?: SelectRates;
  /** In a table by age and year, the year of `q` and the changes after it, which `tableRates` uses. */
  readonly generational?: { readonly baseYear: number; readonly improvement: ImprovementScale };
  /** The year of birth, if the list is one cohort's. It then serves no life born in another year. */
  readonly cohort?: number;
  readonly warnings?: readonly Warning[];
} & ({ readonly firstAge: number } | { readonly ages: readonly number[] });

/** A published table: q at single ages, each from exact age x to x + 1. */
export interface StandardTable {
  readonly kind: "standard-table";
  readonly name: string;
  readonly sex?: Sex;
  readonly firstAge: number;
  /** The ultimate rates. */
  readonly q: readonly number[];
  readonly select?: SelectRates;
  readonly generational?: ProbabilityList["generational"];
  readonly cohort?: number;
  readonly warnings: readonly Warning[];
}

/**
 * One sex's data, with the other sex of the same population. The HMD starts to smooth both at the
 * first age where either has few deaths, so its table for one sex depends on the other.
 */
export interface DataWithOtherSex {
  readonly data: MortalityData;
  readonly otherSex: MortalityData;
}

export type ObservedData = Pick<DataWithOtherSex, "data"> & Partial<DataWithOtherSex>;

/** Anything that holds modelled rates, such as a fit or a projection. */
export interface ModelledRates {
  readonly rates: RateSurface;
  /** In a projection, the rates of the years before it. */
  readonly history?: RateSurface;
  readonly converged?: boolean;
  readonly sex?: Sex;
  readonly data?: { readonly sex?: Sex };
  readonly warnings: readonly Warning[];
}

/** What a life table or a price can be made from. */
export type MortalitySource =
  | MortalityData
  | DataWithOtherSex
  | RateSurface
  | ModelledRates
  | RatePaths
  | ProbabilityList
  | StandardTable
  | Assumption
  | LifeTable;

/** Modelled rates in one form, whichever result they came from. */
export interface Model {
  readonly rates: RateSurface;
  readonly history?: RateSurface;
  readonly paths?: RatePaths;
}

export type SortedSource = { readonly sex?: Sex; readonly warnings: readonly Warning[] } & (
  | ({ readonly type: "data" } & ObservedData)
  | { readonly type: "model"; readonly model: Model }
  | { readonly type: "list"; readonly list: ProbabilityList }
  | { readonly type: "assumption"; readonly assumption: Assumption }
  | { readonly type: "table"; readonly table: LifeTable }
);

function refuse(problem: string): never {
  throw new InputError("invalid-source", problem);
}

function checkSurface(surface: RateSurface): RateSurface {
  if (surface?.measure === "m" || surface?.measure === "q") return surface;
  return refuse(`The rates must be a surface of m or q, but measure ${surface?.measure}.`);
}

function sortModel(source: ModelledRates | RatePaths): SortedSource {
  if ("converged" in source && source.converged === false) {
    throw new InputError(
      "not-converged",
      "The fit did not converge, so its rates cannot be used. Try a simpler model or more data.",
    );
  }
  const model = {
    rates: checkSurface(source.rates),
    history: source.history,
    paths: "reader" in source ? source : undefined,
  };
  const sex = source.sex ?? ("data" in source ? source.data?.sex : undefined);
  return { type: "model", model, sex, warnings: source.warnings ?? [] };
}

export function ultimateWarnings({ select }: ProbabilityList): Warning[] {
  const message =
    "The table has select rates too, and was read as ultimate. To use them, give the age at " +
    "selection (--selected-at).";
  return select ? [{ code: "select-as-ultimate", message }] : [];
}

function firstYearWarnings({ generational }: ProbabilityList): Warning[] {
  const message = `Only the table's rates for ${generational?.baseYear} were used. For its later years, give it to tableRates.`;
  return generational ? [{ code: "no-improvement", message }] : [];
}

/** Tells the kinds of source apart, and refuses what is none of them. */
export function sortSource(source: MortalitySource): SortedSource {
  if (Array.isArray(source)) {
    refuse("A list of q must say where it starts: pass { firstAge, q } or { ages, q }.");
  }
  if (typeof source === "object" && source !== null) {
    if ("kind" in source && source.kind === "data") {
      return { type: "data", data: source, sex: source.sex, warnings: source.warnings };
    }
    if ("kind" in source && source.kind === "life-table") {
      return { type: "table", table: source, sex: source.sex, warnings: source.warnings };
    }
    if ("kind" in source && source.kind === "assumption") {
      return { type: "assumption", assumption: source, sex: source.sex, warnings: [] };
    }
    if ("kind" in source && String(source.kind) === "improvement-scale") {
      throw new InputError(
        "not-a-table",
        "A scale of improvement holds no death rates. Give it to tableRates, with a table.",
      );
    }
    if ("otherSex" in source && source.data?.kind === "data" && source.otherSex?.kind === "data") {
      const { data, otherSex } = source;
      return { type: "data", data, otherSex, sex: data.sex, warnings: data.warnings };
    }
    if ("rates" in source) return sortModel(source);
    if ("measure" in source) return sortModel({ rates: source, warnings: [] });
    if ("q" in source) {
      const list: ProbabilityList = source;
      const warnings = [
        ...(list.warnings ?? []),
        ...ultimateWarnings(list),
        ...firstYearWarnings(list),
      ];
      return { type: "list", list, sex: list.sex, warnings };
    }
  }
  return refuse(
    "The source of mortality must be data, a fit, a projection, simulated paths, a surface of " +
      "rates, a life table, a standard table, or { firstAge, q }.",
  );
}

/** Null for a list or a finished table, which has no years to choose from. */
export function calendarOf(source: SortedSource): Calendar | null {
  if (source.type === "list" || source.type === "table") return null;
  if (source.type === "assumption") return source.assumption.calendar;
  const grid = source.type === "data" ? source.data : source.model.rates;
  const history = source.type === "model" ? source.model.history : undefined;
  return {
    first: (history ?? grid).years[0],
    last: lastYearOf(grid),
    usual: grid.years[history ? 0 : grid.years.length - 1],
    projected: history !== undefined,
  };
}
