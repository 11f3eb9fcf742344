import { ageSpan, InputError, type MortalityData, type RatePaths } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { checkPandemic, total, usableCells } from "@mort/forecast";
import type { Model } from "@mort/models";
import { type BorrowedFit, borrow, simulateBorrowed } from "@mort/multi-population";
import type { Processes, Simulation } from "@mort/projection";
import { counted, fixed } from "../format";
import { poolYears } from "./cells";
import { FEWEST_DEATHS, fitCurve, fixedPaths } from "./fixed-rates";
import { type Candidates, chooseModel, type ModelChoice } from "./models";
import type { AnalysisSettings } from "./options";
import { commonCells } from "./reference";
import { recentData, type Scope } from "./scope";
import { attempt, done, required, type Step } from "./step";
import { type Projected, pathOptions, requireSensibleRange } from "./trend";

/**
 * What the figures rest on.
 * - `own`: a model of the data, projected.
 * - `borrowed`: a model of the reference, projected, plus the data's gap from it.
 * - `fixed`: a curve through the latest years, which never changes.
 */
export type Basis =
  | { readonly type: "own"; readonly fit: Fit; readonly processes: Processes }
  | {
      readonly type: "borrowed";
      readonly fit: BorrowedFit;
      readonly processes: Processes;
      readonly referenceChoice: ModelChoice;
      /** The years that have no weight in the reference's fit. */
      readonly referenceSkipYears: readonly number[];
    }
  | { readonly type: "fixed"; readonly fit: Fit };

/** A basis with its paths, which are not plain data. */
export interface Future {
  readonly basis: Basis;
  readonly paths: RatePaths;
  /** The same steps with each of the next best models. */
  readonly rivals: readonly { readonly model: string; readonly paths: () => RatePaths }[];
}

/** Fewer years cannot tell a trend from a run of good or bad years. */
export const FEWEST_YEARS = 10;
/** With fewer years than this, even a large population does better on a longer reference. */
const SHORT_HISTORY = 20;

/** Refuses data from which a projected trend would be little more than chance. */
function requireTrend(who: string, { data, yearCount }: Pick<Scope, "data" | "yearCount">): void {
  if (data.yearWidths.some((width) => width > 1)) {
    throw new InputError("grouped-years", `A trend needs single years, but ${who} group them.`);
  }
  if (yearCount >= FEWEST_YEARS) return;
  throw new InputError(
    "too-few-years",
    `A trend needs at least ${FEWEST_YEARS} years, but ${who} have ${counted(yearCount, "usable year")}.`,
  );
}

/** The settings for projecting the data on their own, or why they allow no such thing. */
export function ownSettings(scope: Scope, settings: AnalysisSettings): Step<AnalysisSettings> {
  return attempt(() => {
    requireTrend("the data", scope);
    if (scope.size !== "very small") return settings;
    const rate = fixed(scope.deaths / scope.yearCount, 1);
    throw new InputError(
      "too-few-deaths",
      `With ${rate} deaths a year, a trend cannot be told from chance.`,
    );
  });
}

export function ownFuture({ projected, rivals }: Candidates, settings: AnalysisSettings): Future {
  const { fit, paths } = required(projected);
  requireSensibleRange(paths, settings);
  return {
    basis: { type: "own", fit, processes: { period: paths.period, cohort: paths.cohort } },
    paths,
    rivals: rivals.map((other) => ({ model: other.fit.model.name, paths: () => other.paths })),
  };
}

/** Why the data are better left to stand alone, or null if they should borrow. */
export function reasonNotToBorrow(
  scope: Scope,
  reference: MortalityData,
  canProject: boolean,
): string | null {
  const [own, other] = commonCells(scope.data, reference).map((one) =>
    total(usableCells(one), "deaths"),
  );
  const isShort = scope.yearCount < SHORT_HISTORY && reference.years.length >= SHORT_HISTORY;
  if (!canProject || (isShort && other >= own)) return null;
  if (scope.size === "large") return "The data are large enough to have a trend of their own.";
  return other >= 3 * own
    ? null
    : "The reference has less than three times the deaths, so it would add little.";
}

function referenceSkips(scope: Scope, reference: MortalityData): number[] {
  const beyond = checkPandemic(reference, reference).filter(
    ({ year, standsOut }) => standsOut && !scope.data.years.includes(year),
  );
  const years = [
    ...scope.setAside,
    ...scope.unreported.reference,
    ...beyond.map(({ year }) => year),
  ];
  return reference.years.filter((year) => years.includes(year));
}

export function borrowedFuture(
  scope: Scope,
  reference: MortalityData,
  settings: AnalysisSettings,
  model?: Model,
): Future {
  const referenceSkipYears = referenceSkips(scope, reference);
  const yearCount = reference.years.length - referenceSkipYears.length;
  requireTrend("the reference's data", { data: reference, yearCount });
  const { choice, projected, rivals } = chooseModel({
    data: reference,
    skipYears: referenceSkipYears,
    settings: done(settings),
    given: model,
  });
  const follow = ({ fit: other, options }: Projected): [BorrowedFit, Simulation] => {
    const borrowed = borrow(scope.data, other, { skipYears: scope.skipYears });
    return [borrowed, simulateBorrowed(borrowed, options)];
  };
  const [fit, paths] = follow(required(projected));
  requireSensibleRange(paths, settings);
  const processes = { period: paths.period, cohort: paths.cohort };
  return {
    basis: { type: "borrowed", fit, processes, referenceChoice: choice, referenceSkipYears },
    paths,
    rivals: rivals.map((other) => ({ model: other.fit.model.name, paths: () => follow(other)[1] })),
  };
}

/** The last resort: today's rates, from as few of the latest years as hold 5,000 deaths. */
export function fixedFuture(scope: Scope, settings: AnalysisSettings): Future {
  const pooled = poolYears(recentData(scope, 5000), scope.skipYears);
  const deaths = total(usableCells(pooled), "deaths");
  if (deaths < FEWEST_DEATHS) {
    throw new InputError(
      "too-few-deaths",
      `The latest years hold ${counted(deaths, "death")}, and even a simple curve by age needs ${FEWEST_DEATHS}.`,
    );
  }
  if (usableCells(pooled).length < 3) {
    throw new InputError(
      "too-few-ages",
      "Even a simple curve by age needs three ages or groups of ages.",
    );
  }
  const fit = fitCurve(pooled);
  return {
    basis: { type: "fixed", fit },
    paths: fixedPaths(fit, pathOptions(settings)),
    rivals: [],
  };
}

/** Below this oldest age, most of a pensioner's remaining life would be guesswork. */
const LEAST_OLDEST_AGE = 75;

/** A reference can supply the oldest ages, but the data must reach the age that is valued. */
export function requireOldAges({ basis, paths }: Future, age: number): void {
  const [[, own], [, oldest]] = [ageSpan(basis.fit.data), ageSpan(paths)];
  if (own >= age && oldest >= LEAST_OLDEST_AGE) return;
  const needed = basis.type === "borrowed" && own < age ? age : Math.max(age, LEAST_OLDEST_AGE);
  throw new InputError(
    "no-old-ages",
    `The data stop at age ${own}. Figures for age ${age} need them to reach ${needed} at least.`,
  );
}
