import { InputError } from "@mort/core";
import {
  type FollowedLives,
  type FollowOptions,
  followLives,
  type Life,
  type MortalitySource,
} from "@mort/life-tables";

/** A life of any exact age, followed for some years or, without `years`, until death. */
export interface ExactLife {
  readonly age: number;
  readonly years?: number;
  /** The whole age below which a table before retirement applies. */
  readonly retirementAge?: number;
}

/** The two followed cohorts that a life was born between, and its nearness to the older. */
export interface Place {
  readonly younger: number;
  readonly older: number;
  readonly weight: number;
}

/** The whole age at which a life leaves a table before retirement, if its payments are deferred. */
export function retirementAgeOf(age: number, deferral: number): number | undefined {
  return deferral > 0 ? Math.round(age + deferral) : undefined;
}

function canFollow(source: MortalitySource, life: Life, options: FollowOptions): boolean {
  try {
    followLives(source, [life], options);
    return true;
  } catch (error) {
    if (error instanceof InputError && error.code !== "horizon-too-short") return false;
    throw error;
  }
}

/**
 * The rates of lives of any exact age. Sources give those of cohorts born on 1 January. Anyone born
 * between two of them spends each year of age in two calendar years, and so gets a mix of their q in
 * proportion to the time in each. Where the source lacks one of the two, the other serves alone.
 */
export class Cohorts {
  readonly followed: FollowedLives;
  /** The cohorts, with their ages at the start of the year, in the order of `followed`. */
  readonly lives: readonly Life[];
  /** The part of the calendar year that has passed at the valuation; 0 unless the basis is cohort. */
  readonly elapsed: number;
  private readonly positions = new Map<number, number>();
  private readonly splitsAtRetirement: boolean;

  constructor(
    source: MortalitySource,
    lives: readonly ExactLife[],
    options: FollowOptions,
    elapsed = 0,
  ) {
    const [{ age, years, retirementAge }] = lives;
    const first = this.wholeLife({ age, years, retirementAge }, Math.floor(age));
    const { basis, paths, hasTableBeforeRetirement } = followLives(source, [first], options);
    this.splitsAtRetirement = hasTableBeforeRetirement === true;
    this.elapsed = basis === "cohort" ? elapsed : 0;
    const wanted = new Map<number, Life>();
    for (const life of lives) {
      const own = Math.floor(life.age);
      const key = this.keyOf(life, own);
      if (!wanted.has(key)) wanted.set(key, this.wholeLife(life, own));
    }
    const tried = new Set(wanted.keys());
    for (const life of basis === "cohort" || paths ? lives : []) {
      for (const round of [Math.floor, Math.ceil]) {
        const neighbour = round(life.age - this.elapsed);
        const key = this.keyOf(life, neighbour);
        if (tried.has(key)) continue;
        tried.add(key);
        const whole = this.wholeLife(life, neighbour);
        if (canFollow(source, whole, options)) wanted.set(key, whole);
      }
    }
    for (const key of wanted.keys()) this.positions.set(key, this.positions.size);
    this.lives = [...wanted.values()];
    this.followed = followLives(source, this.lives, options);
  }

  private keyOf({ retirementAge = 0 }: ExactLife, age: number): number {
    return 1000 * age + (this.splitsAtRetirement && retirementAge > age ? retirementAge : 0);
  }

  /** The cohort of a whole age, followed up to the last age that a life needs. */
  private wholeLife({ age: exact, years, retirementAge }: ExactLife, age: number): Life {
    const needed = years === undefined ? undefined : Math.ceil(exact + years - 1e-9) - age;
    return { age, years: needed, retirementAge };
  }

  placeOf(life: ExactLife): Place {
    const atNewYear = life.age - this.elapsed;
    const find = (age: number): number | undefined => this.positions.get(this.keyOf(life, age));
    const [younger, older] = [find(Math.floor(atNewYear)), find(Math.ceil(atNewYear))];
    if (younger !== undefined && older !== undefined) {
      return { younger, older, weight: atNewYear - Math.floor(atNewYear) };
    }
    const only = find(Math.floor(life.age)) as number;
    return { younger: only, older: only, weight: 0 };
  }

  /** A life's q for each year of age from its last birthday, written in `buffer` if it is a mix. */
  ratesOf(
    age: number,
    { younger, older, weight }: Place,
    rates: readonly Float64Array[],
    buffer: Float64Array,
  ): Float64Array {
    if (weight === 0) return rates[younger];
    const [own, next] = [rates[younger], rates[older]];
    const skipped = Math.floor(age) - this.lives[younger].age;
    for (let i = skipped; i < own.length; i++) {
      const other = i > 0 && i <= next.length ? next[i - 1] : own[i];
      buffer[i - skipped] = own[i] + weight * (other - own[i]);
    }
    return buffer.subarray(0, own.length - skipped);
  }
}
