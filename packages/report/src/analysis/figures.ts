import { annuity, price, type SimulatedPrice } from "@mort/annuities";
import { ageSpan, InputError, type RatePaths, type Warning } from "@mort/core";
import { type FigureRow, forecastFigures } from "@mort/forecast";
import { lifeExpectancy, type ModelledRates } from "@mort/life-tables";
import type { Entry } from "./models";
import type { AnalysisSettings } from "./options";
import { after, type Step } from "./step";

/** A figure, and the interval that holds the share `level` of the simulated futures. */
export type Estimate = Readonly<Record<"estimate" | "lower" | "upper", number>>;

/** Life expectancy and the annuity on the central rates of one set of assumptions. */
export interface CentralFigures {
  readonly lifeExpectancy: number;
  readonly annuity: number;
}

/** The answers for a life of the chosen age at the start of `year`. */
export interface Headline {
  readonly year: number;
  /** On the central rates. A few extreme futures would sway a mean. */
  readonly lifeExpectancy: Estimate;
  /** The mean over the futures, for 1 a year for life in arrears. */
  readonly annuity: Estimate & SimulatedPrice;
  readonly central: CentralFigures;
  /** On the rates of `year` for ever. */
  readonly noImprovement: CentralFigures;
  /**
   * Null unless the basis is fixed. It then repeats `central`, with its yearly fall at the valued age.
   * @deprecated The headline always allows for improvement.
   */
  readonly withImprovement: (CentralFigures & { readonly fall: number }) | null;
  /** The annuity at one point less interest, and at one point more. */
  readonly byInterest: readonly { readonly interest: number; readonly annuity: number }[];
  readonly warnings: readonly Warning[];
}

/** A classical model's figures. */
export interface Rival {
  readonly model: string;
  readonly figures: Step<CentralFigures>;
  /** What is wrong with its projection, if anything is. */
  readonly doubt: string | null;
}

function centralRates({ rates, history, sex }: RatePaths): ModelledRates {
  return { rates, history, sex, warnings: [] };
}

/** Below this oldest age, most of a pensioner's remaining life would be guesswork. */
const LEAST_OLDEST_AGE = 75;

function requireOldAges(paths: RatePaths, age: number): void {
  const [[, oldest], needed] = [ageSpan(paths), Math.max(age, LEAST_OLDEST_AGE)];
  if (oldest >= needed) return;
  throw new InputError(
    "no-old-ages",
    `The data stop at age ${oldest}. Figures for age ${age} need them to reach ${needed} at least.`,
  );
}

/** The figures on the central path, for a life of the chosen age at the start of `year`. */
export function centralFigures(
  paths: RatePaths,
  { age, interest }: AnalysisSettings,
  year: number,
): CentralFigures {
  requireOldAges(paths, age);
  const source = centralRates(paths);
  return {
    lifeExpectancy: lifeExpectancy(source, { age, cohort: year - age }).ex,
    annuity: price(annuity({ age }), source, { interest, basis: "cohort", year }).mean,
  };
}

function estimateOf({ estimate, lower, upper }: FigureRow): Estimate {
  return { estimate, lower, upper };
}

export function headlineFigures(paths: RatePaths, settings: AnalysisSettings): Headline {
  const { age, interest, level } = settings;
  requireOldAges(paths, age);
  const { rows, price: priced, warnings } = forecastFigures(paths, { age, interest, level });
  const [life, { year }] = rows;
  const [contract, source] = [annuity({ age }), centralRates(paths)];
  return {
    year,
    lifeExpectancy: estimateOf(life),
    annuity: { ...priced, ...estimateOf(rows[1]) },
    central: { lifeExpectancy: life.estimate, annuity: priced.central },
    noImprovement: {
      lifeExpectancy: lifeExpectancy(source, { age, year }).ex,
      annuity: price(contract, source, { interest, basis: "period", year }).mean,
    },
    withImprovement: null,
    byInterest: [interest - 0.01, interest + 0.01].map((other) => ({
      interest: other,
      annuity: price(contract, source, { interest: other }).mean,
    })),
    warnings,
  };
}

export function classicalFigures(
  entries: readonly Entry[],
  settings: AnalysisSettings,
  year?: number,
): Rival[] {
  return entries.map(({ model, paths, doubt }) => ({
    model: model.name,
    figures: after(paths, (own) => centralFigures(own, settings, year ?? own.years[0])),
    doubt,
  }));
}

const RIVALS = 2;

/** The best of the classical models whose figures can be relied on. */
export function rivalsAmong(models: readonly Rival[]): Rival[] {
  return models.filter(({ figures, doubt }) => figures.result && !doubt).slice(0, RIVALS);
}
