import { InputError, type MortalityData, valueAt } from "@mort/core";
import {
  type Fit,
  fit,
  predictorFromRate,
  type RegressionFit,
  regress,
  type WeightOptions,
} from "@mort/fitting";
import { covariates, gapModel, middleAge, ownAxes } from "./gap-models";
import { referenceRate } from "./overlap";
import type { BorrowedFit, BorrowVersion } from "./types";

/** With its own age and period effects, M7's cohort effect is free up to a cubic. */
const HIGHEST_DEGREE = 3;

/** The reference's predictor. It is 0 where the reference has none, and so in every future year. */
export function referencePredictor(reference: Fit, age: number, year: number): number {
  const m = referenceRate(reference, { age, year });
  return m === null ? 0 : predictorFromRate(reference.model.link, m);
}

/** Fits any version to the same cells. */
export interface GapFitter extends Pick<BorrowedFit, "reference" | "centre"> {
  /** The deaths in the cells that have weight. */
  readonly deaths: number;
  /** The ages and years that have a cell with weight. */
  readonly counts: { readonly ages: number; readonly years: number };
  fit(version: BorrowVersion): RegressionFit | Fit;
}

function summariseDeaths(
  { data, weights }: RegressionFit,
  reference: Fit,
): Pick<GapFitter, "deaths" | "centre" | "counts"> {
  const total = { deaths: 0, age: 0, year: 0 };
  data.ages.forEach((age, row) => {
    data.years.forEach((year, column) => {
      const deaths = weights[row][column] * (data.deaths[row][column] ?? 0);
      total.deaths += deaths;
      total.age += deaths * middleAge(reference, age);
      total.year += deaths * year;
    });
  });
  const { deaths } = total;
  if (deaths === 0) {
    throw new InputError(
      "no-deaths",
      "There are no deaths in the cells to be fitted, so not even a level can be estimated. Use " +
        "the reference's own rates.",
    );
  }
  const counts = {
    ages: weights.filter((row) => row.some(Boolean)).length,
    years: data.years.filter((_, column) => weights.some((row) => row[column] > 0)).length,
  };
  return { deaths, centre: { age: total.age / deaths, year: total.year / deaths }, counts };
}

export function gapFitter(
  data: MortalityData,
  reference: Fit,
  cells: WeightOptions,
  centre?: BorrowedFit["centre"],
): GapFitter {
  const { weights: given = () => 1 } = cells;
  const options = {
    ...cells,
    likelihood: reference.likelihood,
    link: reference.model.link,
    offset: (age: number, year: number): number => referencePredictor(reference, age, year),
    weights: (age: number, year: number): number | null => {
      if (referenceRate(reference, { age, year }) === null) return 0;
      return typeof given === "function" ? given(age, year) : valueAt(given, age, year);
    },
  };
  const summary = summariseDeaths(regress({ level: () => 1 }, data, options), reference);
  const basis = { reference, ...summary, ...(centre && { centre }) };
  return {
    ...basis,
    fit(version) {
      const axes = ownAxes(version, reference);
      if (axes.length === 0) return regress(covariates(version, basis), data, options);
      // How much of a cohort effect the other terms can absorb depends on their loadings.
      for (let degree = 0; ; degree++) {
        const fitted = fit(gapModel(reference, axes, degree), data, options);
        const settled = !fitted.warnings.some(({ code }) => code === "not-identified");
        if (settled || !axes.includes("cohort") || degree === HIGHEST_DEGREE) return fitted;
      }
    },
  };
}
