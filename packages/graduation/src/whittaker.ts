import {
  ComputationError,
  checkInteger,
  checkNumber,
  checkOptions,
  createBand,
  deepFreeze,
  factorise,
  type Grid,
  InputError,
  invertWithinBand,
  type MortalityData,
  mean,
  type Selection,
  solveCholesky,
  sum,
} from "@mort/core";
import { experienceByYear, requireDeaths, selectCells } from "./experience";
import { commonParts, type Graduation, infantWarnings, warnOf } from "./graduation";
import { graduateRatios, type RatioGraduation, type Smoothed } from "./ratio-graduation";
import { referenceOptionNames } from "./reference";
import { ageMidpoints, differenceMatrix } from "./smoothing/axis";
import { SINGULAR } from "./smoothing/penalised";
import { addCrossProduct, identity, quadraticForms } from "./smoothing/sparse";
import type { SmrOptions } from "./smr";

export interface WhittakerOptions extends Selection {
  /** The order of the differences, from 1 to 4. Default 3. */
  readonly order?: number;
  /** The weight h of smoothness against fit. Default: each year's mean exposure at an age. */
  readonly lambda?: number;
}

export interface WhittakerRatioOptions extends WhittakerOptions, SmrOptions {}

export interface WhittakerGraduation extends Graduation {
  readonly method: "whittaker";
  readonly order: number;
  /** h in each year. */
  readonly lambda: readonly number[];
}

export interface WhittakerRatioGraduation
  extends RatioGraduation,
    Pick<WhittakerGraduation, "order" | "lambda"> {
  readonly method: "whittaker-ratio";
}

export const whittakerOptionNames = ["ages", "years", "order", "lambda"] as const;
export const whittakerRatioOptionNames = [
  ...referenceOptionNames,
  "level",
  "order",
  "lambda",
] as const;

/** Smooths deaths over a base, weighted by exposure. Null with fewer observed ages than the order. */
type Smoother = (
  deaths: readonly number[],
  base: readonly number[],
  exposure: readonly number[],
  lambda: number,
) => Smoothed | null;

/** Solves (W + h D'D) v = W u. */
export function whittakerSmoother(grid: Grid, order: number): Smoother {
  const differences = differenceMatrix(ageMidpoints(grid), order);
  const unit = identity(grid.ages.length);
  return (deaths, base, exposure, lambda) => {
    if (exposure.filter((weight) => weight > 0).length < order) return null;
    const band = createBand(unit.size, order);
    addCrossProduct(band, unit, exposure);
    addCrossProduct(band, differences, lambda);
    if (!factorise(band, SINGULAR)) {
      const message = `With lambda ${lambda} the equations are singular. Give a milder lambda.`;
      throw new ComputationError("singular-graduation", message);
    }
    const weighted = exposure.map((weight, i) => weight && (weight * deaths[i]) / base[i]);
    const variances = quadraticForms(unit, invertWithinBand(band));
    return {
      values: [...solveCholesky(band, weighted)],
      leverage: exposure.map((weight, i) => weight * variances[i]),
    };
  };
}

function settle(
  data: MortalityData,
  { order = 3, lambda }: WhittakerOptions,
): { order: number; lambda: number[] } {
  checkInteger("order", order, { min: 1, max: 4 });
  if (lambda !== undefined) checkNumber("lambda", lambda, { above: 0 });
  const experience = experienceByYear(data);
  requireDeaths(experience);
  const exposures = experience.map(({ exposure }) => exposure);
  const most = Math.max(...exposures.map((year) => year.filter((value) => value > 0).length));
  if (most <= order) {
    throw new InputError(
      "too-few-ages",
      `Differences of order ${order} need exposure at ${order + 1} ages or more, but no year has ` +
        `it at more than ${most}. Choose more ages or a lower order.`,
    );
  }
  return { order, lambda: exposures.map((year) => lambda ?? mean(year)) };
}

/**
 * Whittaker's graduation of the crude rates u, for each year on its own: v minimises
 * sum E (v - u)^2 + h sum (differences of v)^2 (Wang, Yue and Chong, equation 4). Rates can come out
 * negative, which a warning reports.
 */
export function whittaker(
  data: MortalityData,
  options: WhittakerOptions = {},
): WhittakerGraduation {
  checkOptions("whittaker", options, whittakerOptionNames);
  const selected = selectCells(data, options);
  const experience = experienceByYear(selected);
  const { order, lambda } = settle(selected, options);
  const smooth = whittakerSmoother(selected, order);
  const years = experience.map(({ deaths, exposure }, column) =>
    smooth(deaths, exposure, exposure, lambda[column]),
  );
  const deathless = warnOf(
    "year-without-deaths",
    selected.years
      .filter((_, i) => years[i] !== null && sum(experience[i].deaths) === 0)
      .map((year) => ({ year })),
    (list) => `There are no deaths in ${list}, so every rate there is 0. Do not price on them.`,
  );
  const columns = years.map((year) => year?.values ?? selected.ages.map(() => null));
  return deepFreeze({
    ...commonParts("whittaker", selected, columns, [...infantWarnings(selected), ...deathless]),
    interval: null,
    effectiveDf: sum(years.flatMap((year) => year?.leverage ?? [])),
    order,
    lambda,
  });
}

/**
 * Whittaker's graduation of the ratio of the crude rates to a reference's, times the reference's
 * rates (Wang, Yue and Chong, section 2). It follows a different shape better than the partial SMR.
 */
export function whittakerRatio(
  data: MortalityData,
  options: WhittakerRatioOptions = {},
): WhittakerRatioGraduation {
  checkOptions("whittaker-ratio", options, whittakerRatioOptionNames);
  const selected = selectCells(data, options);
  const { order, lambda } = settle(selected, options);
  const smooth = whittakerSmoother(selected, order);
  const graduation = graduateRatios("whittaker-ratio", data, options, (year, column) =>
    smooth(year.deaths, year.expected, year.exposure, lambda[column]),
  );
  return deepFreeze({ ...graduation, order, lambda });
}
