import { annuity, price, type SimulatedPrice } from "@mort/annuities";
import { checkOptions, deepFreeze, mergeWarnings, type RatePaths, type Warning } from "@mort/core";
import { type LifeExpectancyInterval, lifeExpectancy } from "@mort/life-tables";
import { USUAL_AGE } from "./choices/ages";
import { remembered } from "./remembered-paths";

export interface FigureOptions {
  /** Default: 65, or the youngest age if that is higher. */
  readonly age?: number;
  /** A year. Default: 0.02. */
  readonly interest?: number;
  /** The probability that each range covers. Default: 0.9. */
  readonly level?: number;
}

/** One headline figure, for a life of `age` at the start of `year`. */
export type FigureRow = {
  readonly figure: "lifeExpectancy" | "annuity";
  /** Whether the figure allows for future changes in mortality. */
  readonly projected: boolean;
} & Readonly<Record<"age" | "year" | "estimate" | "lower" | "upper" | "level", number>>;

export interface Figures {
  readonly rows: readonly [lifeExpectancy: FigureRow, annuity: FigureRow];
  /** The annuity in full. */
  readonly price: SimulatedPrice;
  readonly warnings: readonly Warning[];
}

/**
 * The two headline figures at the start of the first projected year. Life expectancy is on the
 * central path, since a few extreme futures would sway its mean. The annuity is the mean over the
 * paths of 1 a year for life, in arrears.
 */
export function forecastFigures(paths: RatePaths, options: FigureOptions = {}): Figures {
  checkOptions("forecastFigures", options, ["age", "interest", "level"]);
  const { age = Math.max(USUAL_AGE, paths.ages[0]), interest = 0.02, level = 0.9 } = options;
  const [year] = paths.years;
  const shared = remembered(paths);
  const priced = price(annuity({ age }), shared, { interest, level });
  const life = lifeExpectancy(shared, { age, cohort: year - age, level });
  const row = (
    figure: FigureRow["figure"],
    estimate: number,
    { lower, upper }: Pick<FigureRow, "lower" | "upper">,
  ): FigureRow => ({
    figure,
    age,
    year,
    estimate,
    lower,
    upper,
    level,
    projected: true,
  });
  // Both figures read the same paths, and would report one fault with slightly different counts.
  const more = life.warnings.filter(
    ({ code }) => !priced.warnings.some((other) => other.code === code),
  );
  return deepFreeze({
    rows: [
      row("lifeExpectancy", life.ex, life.interval as LifeExpectancyInterval),
      row("annuity", priced.mean, priced),
    ],
    price: priced,
    warnings: mergeWarnings(priced.warnings, more),
  });
}
