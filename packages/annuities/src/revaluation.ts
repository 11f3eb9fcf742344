import { checkOptions, dot, type Warning } from "@mort/core";
import {
  type FollowOptions,
  followLives,
  type Life,
  type MortalitySource,
} from "@mort/life-tables";
import { openBooks } from "./book";
import { type CurveLayout, fillCurves } from "./curves";
import { type Exposure, Exposures } from "./exposure";
import type { MemberSex, SchemeMember } from "./members";
import { centralValue } from "./passes";
import { type PortfolioOptions, portfolioOptions, readCorrelation } from "./portfolio";
import { readScheme, type SourcesBySex } from "./scheme";
import { finish } from "./work";

/** @internal All that a portfolio's value needs of one sex's rates. It holds no member, and can go to a worker. */
export interface SexWeights {
  readonly sex: MemberSex;
  readonly lives: readonly Life[];
  readonly following: FollowOptions;
  readonly layout: CurveLayout;
  readonly weights: Float64Array;
}

/** @internal */
export interface Revaluation {
  readonly central: number;
  readonly sexes: readonly SexWeights[];
  readonly correlation: number | "as-simulated";
  readonly warnings: readonly Warning[];
}

/** @internal The value on other central rates, at the same date, but for a constant. */
export function revalue(
  { lives, following, layout, weights }: SexWeights,
  source: MortalitySource,
): number {
  const curves = new Float64Array(weights.length);
  fillCurves(layout, curves, followLives(source, lives, following).read());
  return dot(weights, curves);
}

/** @internal Prepares a portfolio to be valued again on many sets of rates, at a cost that its size does not affect. */
export function revaluation(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: PortfolioOptions,
): Revaluation {
  checkOptions("revaluation", options, portfolioOptions);
  const correlation = readCorrelation(options);
  const scheme = readScheme(members, options);
  const books = openBooks(scheme, sources);
  const exposures = new Exposures(books);
  const central = finish(centralValue(scheme, books, exposures));
  const weightsOf = ({ book: { sex, cohorts }, curves, total }: Exposure): SexWeights => {
    const { stride, levels, used, elapsed } = curves;
    const { basis, year } = cohorts.followed;
    return {
      sex,
      lives: cohorts.lives,
      following: { basis: basis ?? undefined, year: year ?? undefined, closure: options.closure },
      layout: { stride, levels, used, elapsed },
      weights: total.value,
    };
  };
  return { central, sexes: exposures.all.map(weightsOf), correlation, warnings: scheme.warnings };
}
