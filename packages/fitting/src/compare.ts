import {
  deepFreeze,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Warning,
} from "@mort/core";
import type { Model } from "@mort/models";
import { isComparable } from "./comparable";
import { type FitOptions, fit } from "./fit";
import { residualVariance } from "./residuals";
import { type FitSummary, fitSummary } from "./rows";
import type { Comparable, Fit } from "./types";

/** One model's line in a comparison. A fit that did not converge has no rank. */
export type ComparisonRow = FitSummary & {
  /** What tells versions of one model apart, such as "kinks 1900,1920". Empty if nothing does. */
  readonly settings: string;
  /** The sample variance of the standardised (Pearson) residuals. */
  readonly residualVariance: number | null;
  readonly aicRank: number | null;
  readonly bicRank: number | null;
};

export interface Comparison {
  readonly kind: "comparison";
  /** In the order given. */
  readonly models: readonly ComparisonRow[];
  readonly warnings: readonly Warning[];
}

function findDifference(first: Comparable, other: Comparable): string | undefined {
  const { ages, years, deaths, exposure } = first.data;
  const extent = ({ data }: Comparable): string =>
    `ages ${data.ages[0]}-${data.ages.at(-1)} in ${data.years[0]}-${data.years.at(-1)}`;
  if (first.likelihood !== other.likelihood)
    return `one is ${first.likelihood} and one ${other.likelihood}`;
  if (`${ages} ${years}` !== `${other.data.ages} ${other.data.years}`)
    return `one covers ${extent(first)}, and one ${extent(other)}`;
  if (first.data.exposureType !== other.data.exposureType)
    return "one has central exposure and one initial";
  for (const [row, age] of ages.entries()) {
    for (const [column, year] of years.entries()) {
      const weight = first.weights[row][column];
      if (weight !== other.weights[row][column])
        return `they weight age ${age} in ${year} differently`;
      const same =
        deaths[row][column] === other.data.deaths[row][column] &&
        exposure[row][column] === other.data.exposure[row][column];
      if (weight > 0 && !same) return `their data differ at age ${age} in ${year}`;
    }
  }
  return undefined;
}

/** Refuses fits whose likelihoods cannot be compared: on other cells, data, weights or likelihood. */
export function requireSameCells(fits: readonly Comparable[]): void {
  const stranger = fits.findIndex((fitted) => !isComparable(fitted));
  if (stranger >= 0) {
    throw new InputError(
      "not-comparable",
      `Item ${stranger + 1} of the list cannot be compared: it is not a fit to the deaths of one ` +
        "population. From a fit to several populations, compare one population's part.",
    );
  }
  const [first, ...others] = fits;
  for (const other of others) {
    const difference = findDifference(first, other);
    if (!difference) continue;
    throw new InputError(
      "different-cells",
      `The fits of ${first.model.name} and ${other.model.name} cannot be compared: ${difference}. ` +
        "Fit them to the same cells, as fitAll does.",
    );
  }
}

function describeSettings({ model }: Comparable): string {
  const words = Object.entries(model.settings ?? {}).map(([name, value]) => {
    if (value === true) return name;
    return `${name} ${typeof value === "number" ? Number(value.toFixed(2)) : `${value}` || "none"}`;
  });
  return words.join("; ");
}

/** A table of fits to the same cells, ranked by AIC and BIC. */
export function compare(fits: readonly Comparable[]): Comparison {
  if (!Array.isArray(fits) || fits.length === 0)
    throw new InputError("no-fits", "A comparison needs a list of at least one fit.");
  requireSameCells(fits);
  const rank = (fitted: Comparable, criterion: "aic" | "bic"): number | null =>
    fitted.converged
      ? 1 + fits.filter((other) => other.converged && other[criterion] < fitted[criterion]).length
      : null;
  return deepFreeze({
    kind: "comparison",
    models: fits.map((fitted) => ({
      ...fitSummary(fitted),
      settings: describeSettings(fitted),
      residualVariance: residualVariance(fitted),
      aicRank: rank(fitted, "aic"),
      bicRank: rank(fitted, "bic"),
    })),
    warnings: mergeWarnings(...fits.map(({ warnings }) => warnings)),
  });
}

/**
 * Fits several models to the same cells, ready to compare. Where one must leave out an age, year or
 * cohort that has no deaths, all do.
 */
export function fitAll(
  models: readonly Model[],
  data: MortalityData,
  options: FitOptions = {},
): Fit[] {
  const fits = models.map((model) => fit(model, data, options));
  if (fits.every((fitted) => !findDifference(fits[0], fitted))) return fits;
  const { ages, years } = fits[0].data;
  const weights = (age: number, year: number): number =>
    Math.min(...fits.map((fitted) => fitted.weights[ages.indexOf(age)][years.indexOf(year)]));
  const leftOut = fits.flatMap(({ warnings }) =>
    warnings.filter(({ code }) => code.endsWith("-without-deaths")),
  );
  return models.map((model) => {
    const fitted = fit(model, data, { ...options, weights });
    return deepFreeze({ ...fitted, warnings: mergeWarnings(fitted.warnings, leftOut) });
  });
}
