import { InputError, type Range, type Sex, type Warning } from "@mort/core";
import { type Closure, type ClosureOption, type ClosureSettings, refuseOpenEnd } from "./closure";
import type { Basis } from "./timeline";

/** A life of an exact age, followed for some years or, without `years`, until death. */
export interface Life {
  readonly age: number;
  readonly years?: number;
  /** Below this age the life is on the source's table before retirement, if it has one. */
  readonly retirementAge?: number;
}

/** Where in a source lives start, and how they move through it. */
export interface FollowOptions {
  /** By default `cohort` for a projection, paths or an improved table, and otherwise `period`. */
  readonly basis?: Basis;
  /** The year at whose start the ages are exact. By default the first projected, or else the last. */
  readonly year?: number;
  /** Whole lives are closed as life tables are. A term past the last age must name a closure. */
  readonly closure?: ClosureOption;
}

/** The probabilities of dying that some lives meet, year by year. */
export interface FollowedLives {
  readonly sex?: Sex;
  readonly basis: Basis | null;
  readonly year: number | null;
  /** Null if no life reaches an age that was filled in. */
  readonly closure: Closure | null;
  /** Null for a source with only one set of rates. */
  readonly paths: { readonly count: number; readonly seed: number } | null;
  /** The whole assumption in one line, for a standard table or adjusted rates. */
  readonly assumption?: string | null;
  /**
   * Whether a life's `retirementAge` can change its rates.
   * @internal
   */
  readonly hasTableBeforeRetirement?: boolean;
  /** The log of the factor on the force that a path has for the error in the level, if any. */
  readonly levelError?: (path: number) => number;
  /**
   * One array of q for each life, from a path or else from the central rates. An array stops early
   * at a table's final q of 1. The next call may overwrite the arrays.
   */
  read(path?: number): readonly Float64Array[];
  /** The source's warnings, and any that the paths read so far have raised. */
  warnings(): Warning[];
}

export const groupedAges: Warning = {
  code: "grouped-ages",
  message: "The rates are for groups of ages, and are taken to be level within each group.",
};

export function lastAgeNeeded({ age, years = Infinity }: Life): number {
  return age + years - 1;
}

/** From the youngest age of any life to the oldest that any needs. */
export function agesFollowed(lives: readonly Life[]): Range {
  return [
    lives.reduce((least, { age }) => Math.min(least, age), Infinity),
    lives.reduce((most, life) => Math.max(most, lastAgeNeeded(life)), 0),
  ];
}

/** The year in which lives have their age on one cohort's table, which fits no other year of birth. */
export function cohortYear(cohort: number, lives: readonly Life[]): number {
  const [{ age }] = lives;
  const other = lives.find((life) => life.age !== age);
  if (!other) return cohort + age;
  throw new InputError(
    "mismatched-sources",
    `The table is of the cohort born in ${cohort}, but lives aged ${age} and ${other.age} on one ` +
      "date were born in different years. Use the projection behind it, or a table with a scale.",
  );
}

/** The part of the result that each kind of source makes in its own way. */
export type Reading = Pick<FollowedLives, "closure" | "read" | "warnings">;

/** Refuses a term that outruns the source, unless a closure was asked for. */
export function checkTerms(lives: readonly Life[], last: number, settings?: ClosureSettings): void {
  for (const life of lives) {
    const isAllowed = settings ? settings.method !== "none" : life.years === undefined;
    if (!isAllowed && lastAgeNeeded(life) > last) refuseOpenEnd(lastAgeNeeded(life), last);
  }
}
