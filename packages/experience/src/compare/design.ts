import { InputError, normalQuantile } from "@mort/core";
import type { Grouping } from "./groupings";

/** A rating factor: how one level's mortality differs from that of the factor's first. */
export type FactorRow = {
  readonly factor: string;
  readonly level: string;
  /** The first level, in alphabetical order, or the lowest band. */
  readonly against: string;
  /** On the log scale. */
  readonly estimate: number;
  readonly standardError: number;
  /** The exponential of the estimate, with its interval. */
  readonly multiplier: number;
  readonly lower: number;
  readonly upper: number;
};

/** Spells sorted into classes, one for each combination of levels that occurs. */
export interface Design {
  /** Each spell's class, or -1 if it takes no part. */
  readonly classOf: Int32Array;
  /** For each class, one of its spells, and the terms that apply to it. */
  readonly classes: readonly { readonly spell: number; readonly terms: readonly number[] }[];
  /** One for each level that occurs, but the first of each factor. */
  readonly terms: readonly Pick<FactorRow, "factor" | "level" | "against">[];
}

const mostTerms = 300;

/** A level with no deaths has an estimate of minus infinity. */
function occupiedLevels(
  grouping: Grouping,
  classOf: Int32Array,
  deaths: ArrayLike<number>,
): number[] {
  const { name, levels, codes } = grouping;
  const totals: (number | undefined)[] = levels.map(() => undefined);
  classOf.forEach((place, i) => {
    if (place >= 0) totals[codes[i]] = (totals[codes[i]] ?? 0) + deaths[i];
  });
  const empty = totals.indexOf(0);
  if (empty < 0) return totals.flatMap((total, code) => (total === undefined ? [] : code));
  throw new InputError(
    "level-without-deaths",
    `No life whose ${name} is "${levels[empty]}" died, so its factor cannot be estimated. Join it to another level, or leave out the factor.`,
  );
}

export function designOf(
  groupings: readonly Grouping[],
  deaths: ArrayLike<number>,
  takesPart: (spell: number) => boolean,
): Design {
  const classOf = new Int32Array(deaths.length);
  const spells: number[] = [];
  const known = new Map<number, number>();
  for (let i = 0; i < deaths.length; i++) {
    let key = 0;
    for (const { levels, codes } of groupings) key = key * levels.length + codes[i];
    if (takesPart(i) && !known.has(key)) known.set(key, spells.push(i) - 1);
    classOf[i] = takesPart(i) ? (known.get(key) ?? -1) : -1;
  }
  const terms = groupings.flatMap((grouping) => {
    const [first, ...others] = occupiedLevels(grouping, classOf, deaths);
    return others.map((code) => ({ grouping, code, against: grouping.levels[first] }));
  });
  const combinations = groupings.reduce((product, { levels }) => product * levels.length, 1);
  if (terms.length > mostTerms || !Number.isSafeInteger(combinations)) {
    throw new InputError(
      "invalid-option",
      `The factors have too many levels. Keep to ${mostTerms} in all.`,
    );
  }
  return {
    classOf,
    classes: spells.map((spell) => ({
      spell,
      terms: terms.flatMap(({ grouping, code }, term) =>
        grouping.codes[spell] === code ? term : [],
      ),
    })),
    terms: terms.map(({ grouping, code, against }) => ({
      factor: grouping.name,
      level: grouping.levels[code],
      against,
    })),
  };
}

export function factorRow(
  term: Design["terms"][number],
  estimate: number,
  standardError: number,
  level: number,
): FactorRow {
  const margin = normalQuantile((1 + level) / 2) * standardError;
  const [multiplier, lower, upper] = [0, -margin, margin].map((step) => Math.exp(estimate + step));
  return { ...term, estimate, standardError, multiplier, lower, upper };
}

export function refuseConfounded(): never {
  throw new InputError(
    "confounded-factors",
    "The factors cannot be told apart, since the levels of some settle those of another. Leave one out.",
  );
}
