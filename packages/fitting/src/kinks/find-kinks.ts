import {
  ComputationError,
  checkInteger,
  checkOptions,
  deepFreeze,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Warning,
} from "@mort/core";
import { defineModel, piecewiseCbd } from "@mort/models";
import { requireConverged } from "../effects";
import { type FitOptions, fit } from "../fit";
import { families } from "../likelihoods/families";
import type { Fit } from "../types";
import { bestSets, exhaustiveLimit } from "./best-sets";
import { exactGain } from "./year-gains";
import { candidateKinks, yearLines } from "./year-lines";

export interface FindKinksOptions extends Omit<FitOptions, "hold"> {
  /** The number of kinks, or `"bic"` for the number whose best fit has the lowest BIC. */
  readonly count: number | "bic";
  /** With `"bic"`, the most kinks to try. Default: 6. */
  readonly maxCount?: number;
  readonly discontinuous?: boolean;
}

/** The best kinks of one number. */
export interface KinkStep {
  readonly kinks: readonly number[];
  /** Whether every set of this many was tried. Otherwise no swap improves on these. */
  readonly exhaustive: boolean;
  readonly fit: Fit;
}

export interface KinkSearch {
  readonly kind: "kink-search";
  /** The kinks chosen, and their fit. */
  readonly kinks: readonly number[];
  readonly fit: Fit;
  /** The best with no kink, with one, and so on. */
  readonly steps: readonly KinkStep[];
  readonly warnings: readonly Warning[];
}

const MOST_KINKS = 12;

function checkMost({ count, maxCount }: FindKinksOptions): number {
  const bounds = { min: 1, max: MOST_KINKS };
  if (count === "bic") return checkInteger("maxCount", maxCount ?? 6, bounds);
  if (maxCount === undefined)
    return checkInteger('The number of kinks, unless "bic",', count, bounds);
  throw new InputError(
    "conflicting-options",
    "A greatest number of kinks applies only when BIC chooses the number.",
  );
}

function refuseShortfall(count: number, candidates: number): never {
  if (candidates < count) {
    throw new InputError(
      "too-few-cohorts",
      `These cells have room for ${candidates} kinks, not ${count}. Fit more ages, or seek fewer.`,
    );
  }
  throw new ComputationError(
    "no-finite-maximum",
    `The deaths are too sparse: no ${count} kinks give a finite maximum. Seek fewer.`,
  );
}

function searchWarnings(
  steps: readonly KinkStep[],
  { atBound, metUnbounded }: { atBound: boolean; metUnbounded: boolean },
): Warning[] {
  const warnings: Warning[] = [];
  const heuristic = steps.findIndex(({ exhaustive }) => !exhaustive);
  if (heuristic > 0) {
    const message =
      `From ${heuristic} kinks on, not every set was tried. No swap improves on those found, but ` +
      "a better set may exist.";
    warnings.push({ code: "search-not-exhaustive", message });
  }
  if (atBound) {
    const message = `BIC is lowest at ${steps.length - 1} kinks, the most that were tried. More may be better.`;
    warnings.push({ code: "kinks-at-bound", message });
  }
  if (metUnbounded) {
    const message =
      "Some sets of kinks were passed over, since they cut off ages with no deaths and so have no finite maximum.";
    warnings.push({ code: "kinks-passed-over", message });
  }
  return warnings;
}

/**
 * Finds the kinks of the piecewise CBD model that maximise the likelihood (Zhao and Sweeting, 2012).
 * Every set of up to three is tried. Beyond that, the best kink is added to the best smaller set,
 * and then one kink is moved anywhere, or two onto neighbouring cohorts, until no move helps.
 *
 * @example
 * findKinks(data, { count: 3, ages: [60, 89], years: [1961, 2004] }).kinks;
 */
export function findKinks(data: MortalityData, options: FindKinksOptions): KinkSearch {
  const cells = ["ages", "years", "weights", "clip", "skipYears"] as const;
  const own = ["count", "maxCount", "discontinuous"] as const;
  checkOptions("findKinks", options, [...own, ...cells, "likelihood", "link", "offset"]);
  const most = checkMost(options);
  const { count, maxCount: _checked, discontinuous = false, ...fitOptions } = options;
  const fitWith = (kinks: readonly number[]): Fit => {
    const model = piecewiseCbd({ kinks, discontinuous });
    const settings = { ...model.settings, searched: true };
    const fitted = fit(defineModel({ ...model, settings }), data, fitOptions);
    requireConverged(fitted);
    return fitted;
  };
  const straight = fitWith([]);
  const years = yearLines(straight, discontinuous);
  const kernel = families[straight.likelihood].kernels[straight.model.link];
  const gains = years.map((year) => exactGain(year, kernel));
  const { sets, metUnbounded } = bestSets(years, gains, most);
  if (count !== "bic" && !sets[count]) refuseShortfall(count, candidateKinks(years).length);

  const limit = exhaustiveLimit(years);
  const steps = sets.map(({ kinks }) => ({
    kinks,
    exhaustive: kinks.length <= limit,
    fit: kinks.length > 0 ? fitWith(kinks) : straight,
  }));
  const lowest = steps.reduce((kept, next) => (next.fit.bic < kept.fit.bic ? next : kept));
  const chosen = count === "bic" ? lowest : steps[count];
  const atBound = count === "bic" && chosen.kinks.length === most;
  const warnings = mergeWarnings(
    chosen.fit.warnings,
    searchWarnings(steps, { atBound, metUnbounded }),
  );
  return deepFreeze({
    kind: "kink-search",
    kinks: chosen.kinks,
    fit: { ...chosen.fit, warnings },
    steps,
    warnings,
  });
}

export type KinkSearchRow = {
  readonly count: number;
  /** The years of birth, separated by commas. */
  readonly kinks: string;
  readonly exhaustive: boolean;
} & Pick<Fit, "logLik" | "nParameters" | "aic" | "bic">;

/** A row for each number of kinks that was tried. */
export function kinkSearchRows({ steps }: KinkSearch): KinkSearchRow[] {
  return steps.map(({ kinks, exhaustive, fit: { logLik, nParameters, aic, bic } }) => ({
    count: kinks.length,
    kinks: kinks.join(),
    exhaustive,
    logLik,
    nParameters,
    aic,
    bic,
  }));
}
