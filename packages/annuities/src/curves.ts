import { limits } from "@mort/core";
import type { Book } from "./book";
import type { RatedLife } from "./terms";

/** A share of a life that is put on the curve starting at `offset`. */
export interface Share {
  readonly offset: number;
  readonly weight: number;
}

/** Where the curves are in their array. Plain data. */
export interface CurveLayout {
  /** The entries of one curve. The last are 0. */
  readonly stride: number;
  /** The ratings. Each cohort has a curve for each, of which only those `used` are filled. */
  readonly levels: readonly number[];
  readonly used: Uint8Array;
  /** The part of its first year that each cohort has lived at the valuation. */
  readonly elapsed: number;
}

/** The ratings that have curves of their own: those in use, or three that span them. */
function ratingLevels(lives: readonly RatedLife[]): number[] {
  const used = [...new Set(lives.map(({ rating }) => rating))].sort((a, b) => a - b);
  const [lowest, highest] = [used[0], used[used.length - 1]];
  return used.length <= 3 ? used : [lowest, Math.sqrt(lowest * highest), highest];
}

/**
 * One sex's survival curves at whole years from the valuation, one for each cohort and level of rating,
 * end to end in one array. They carry a path's effect to the members: each life's own curve moves as
 * the mix of those around it does. So the work on a path does not grow with the members.
 */
export class Curves implements CurveLayout {
  readonly stride: number;
  readonly levels: readonly number[];
  readonly used: Uint8Array;
  readonly elapsed: number;
  readonly size: number;
  /** Where each curve in use starts, and where it has fallen to 0. */
  readonly spans: { readonly start: number; readonly end: number }[] = [];

  constructor(private readonly book: Book) {
    const rates = book.cohorts.followed.read();
    this.levels = ratingLevels(book.lives);
    this.elapsed = book.cohorts.elapsed;
    this.stride = Math.max(...rates.map((q) => q.length)) + 2;
    this.used = new Uint8Array(rates.length * this.levels.length);
    this.size = this.used.length * this.stride;
    for (const life of book.lives) {
      for (const { offset } of this.sharesOf(life)) this.used[offset / this.stride] = 1;
    }
    for (const [curve, isUsed] of this.used.entries()) {
      const start = curve * this.stride;
      const years = rates[Math.floor(curve / this.levels.length)].length;
      if (isUsed) this.spans.push({ start, end: start + years });
    }
  }

  /** The curves around a life, with weights that are linear in age and in the log of the rating. */
  sharesOf(life: RatedLife): Share[] {
    const { levels, stride } = this;
    const { younger, older, weight } = this.book.cohorts.placeOf(life);
    const upper = levels.findIndex((level) => level >= life.rating);
    const lighter =
      levels[upper] === life.rating
        ? 0
        : Math.log(levels[upper] / life.rating) / Math.log(levels[upper] / levels[upper - 1]);
    const shares: Share[] = [];
    const add = (cohort: number, level: number, share: number): void => {
      if (share > 0)
        shares.push({ offset: (cohort * levels.length + level) * stride, weight: share });
    };
    add(younger, upper, (1 - weight) * (1 - lighter));
    add(older, upper, weight * (1 - lighter));
    add(younger, upper - 1, (1 - weight) * lighter);
    add(older, upper - 1, weight * lighter);
    return shares;
  }
}

const logSurvival = new Float64Array(limits.age + 2);

/** Writes the curves of some cohorts' q, whose forces are first multiplied by `factor`. */
export function fillCurves(
  { levels, stride, used, elapsed }: CurveLayout,
  out: Float64Array,
  rates: readonly Float64Array[],
  factor = 1,
): void {
  for (let cohort = 0; cohort < rates.length; cohort++) {
    const q = rates[cohort];
    let hasLogs = false;
    for (let level = 0; level < levels.length; level++) {
      const curve = cohort * levels.length + level;
      if (!used[curve]) continue;
      const power = factor * levels[level];
      if (power !== 1 && !hasLogs) {
        for (let year = 0; year < q.length; year++) logSurvival[year] = Math.log(1 - q[year]);
        hasLogs = true;
      }
      let alive = 1;
      for (let year = 0, at = curve * stride; year < q.length; year++, at++) {
        const dying = power === 1 ? q[year] : 1 - Math.exp(power * logSurvival[year]);
        if (year === 0) alive /= 1 - elapsed * dying;
        out[at] = alive * (1 - elapsed * dying);
        alive *= 1 - dying;
      }
    }
  }
}
