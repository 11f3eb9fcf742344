import { type Sex, sum, type Warning } from "@mort/core";
import type { Basis, KeptBasis } from "../compare/basis";
import type { Expected } from "../compare/expected";
import type { Grouping } from "../compare/groupings";
import { weightReader } from "../compare/groups";
import type { Lives } from "../compare/lives";
import { fitRating, type Rating } from "../compare/rating";
import { levelErrorOf, type RatioSettings, ratioOf, type Weight } from "../compare/ratio";
import type { Period } from "../study/period";

/** The mortality of one sex's average member. */
export interface AssumedLevel {
  readonly sex: Sex;
  readonly basis: KeptBasis;
  readonly deaths: number;
  readonly credibility: number;
  /** The factor on the basis's force of mortality. */
  readonly multiplier: number;
  /** The standard error of the multiplier's log. */
  readonly levelError: number;
  /** The mean of exp(β'x) over this sex's expected deaths. A member's own is relative to it. */
  readonly averageRating: number;
}

/** A column whose levels differ in mortality. */
export interface AssumedFactor {
  readonly factor: string;
  /** For bands of a number, where each band after the first starts. */
  readonly edges: readonly number[] | null;
  /** Estimates are on the log scale, and 0 for the first level. Null for a level that had no lives. */
  readonly levels: readonly {
    readonly level: string;
    readonly estimate: number | null;
    readonly standardError: number | null;
  }[];
}

/** A scheme's own mortality: a table or a reference, adjusted as far as its deaths justify. */
export interface SchemeAssumption {
  readonly kind: "scheme-assumption";
  readonly label: string;
  readonly period: Period;
  readonly weight: Weight;
  readonly levels: readonly AssumedLevel[];
  readonly factors: readonly AssumedFactor[];
  readonly warnings: readonly Warning[];
}

export interface Evidence {
  readonly lives: Lives;
  readonly expected: Expected;
  readonly bases: ReadonlyMap<Sex, Basis>;
  readonly groupings: readonly Grouping[];
}

function assumedFactor({ name, levels, edges }: Grouping, { factors }: Rating): AssumedFactor[] {
  const own = factors.filter(({ factor }) => factor === name);
  if (own.length === 0) return [];
  const rows = levels.map((level) => {
    const { estimate = null, standardError = null } = own.find((row) => row.level === level) ?? {};
    return { level, estimate: level === own[0].against ? 0 : estimate, standardError };
  });
  return [{ factor: name, edges, levels: rows }];
}

function averageRating(
  { design, factors, expected }: Rating,
  isOwn: (spell: number) => boolean,
): number {
  const weights = design.classes.map(({ spell }, place) => (isOwn(spell) ? expected[place] : 0));
  const rated = design.classes.map(({ terms }, place) => {
    const logs = terms.map((term) => (factors[term].factor === "sex" ? 0 : factors[term].estimate));
    return weights[place] * Math.exp(sum(logs));
  });
  return sum(rated) / sum(weights);
}

/**
 * Each sex gets its credible multiplier. The factors then share its deaths among its members without
 * changing their total, so they are fitted with a term for sex, whether or not one was asked for.
 */
export function assumptionOf(
  { lives, expected, bases, groupings }: Evidence,
  weight: Weight,
  settings: RatioSettings,
): Omit<SchemeAssumption, "warnings"> {
  const { sexes, sexCodes, label, period } = lives;
  const bySex = expected.cells[weight].regroup(sexes.length, (cell) => expected.cellAt(cell).sex);
  const hasDeaths = sexes.map((_, code) => Boolean(bySex.sums(code)?.deaths));
  const others = groupings.filter(({ name }) => name !== "sex");
  const weightOf = weightReader(lives, weight);
  const rating =
    others.length === 0
      ? undefined
      : fitRating(
          lives,
          expected,
          [{ name: "sex", levels: sexes, codes: sexCodes, edges: null }, ...others],
          (spell) => (hasDeaths[sexCodes[spell]] ? weightOf(spell) : 0),
          settings.level,
        );
  const levels = [...bases].map(([sex, { kept: basis }]): AssumedLevel => {
    const code = sexes.indexOf(sex);
    const sums = code < 0 ? null : bySex.sums(code);
    const ratio = sums && ratioOf(sums, weight, settings);
    const isRated = (spell: number): boolean => !hasDeaths[code] || sexCodes[spell] === code;
    return {
      sex,
      basis,
      deaths: ratio?.deaths ?? 0,
      credibility: ratio?.credibility ?? 0,
      multiplier: ratio?.multiplier ?? 1,
      levelError: sums && ratio ? levelErrorOf(sums, ratio) : 0,
      averageRating: rating ? averageRating(rating, isRated) : 1,
    };
  });
  const factors = rating ? others.flatMap((grouping) => assumedFactor(grouping, rating)) : [];
  return { kind: "scheme-assumption", label, period, weight, levels, factors };
}
