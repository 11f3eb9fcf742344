import {
  agePosition,
  checkChoice,
  createSurface,
  InputError,
  type Surface,
  variance,
  yearPosition,
} from "@mort/core";
import { isComparable } from "./comparable";
import { refuseUnconverged } from "./effects";
import { families } from "./likelihoods/families";
import type { Family } from "./likelihoods/family";
import { observations } from "./observations";
import type { Comparable } from "./types";

export type ResidualType = "pearson" | "deviance";

/** A fit's rate in a cell of its data. The rates may cover more ages and years than the data. */
export function ratesInCells(fitted: Comparable): (row: number, column: number) => number | null {
  if (!isComparable(fitted) || !fitted.rates) {
    throw new InputError(
      "not-a-fit",
      "Expected a fitted model of one population with its rates, such as one from fit() or loadFit().",
    );
  }
  refuseUnconverged(fitted);
  const { rates, data } = fitted;
  const rows = data.ages.map((age) => rates.values[agePosition(rates, age)]);
  const columns = data.years.map((year) => yearPosition(rates, year));
  return (row, column) => rows[row][columns[column]];
}

/** The deaths that a fit expects in each cell; null where it has no rate or the data no exposure. */
export function expectedDeaths(fitted: Comparable): Surface<"expected deaths"> {
  const rateIn = ratesInCells(fitted);
  const family = families[fitted.likelihood];
  const exposures = family.exposure(fitted.data);
  return createSurface("expected deaths", fitted.data, (row, column) => {
    const exposure = exposures[row][column];
    const m = rateIn(row, column);
    return exposure === null || m === null ? null : family.mean(exposure, m);
  });
}

/**
 * Residuals of the cells that were fitted, not scaled by any dispersion. Pearson's is (deaths -
 * expected) / standard deviation; the squares of the deviance residuals sum to the deviance.
 */
export function residuals(
  fitted: Comparable,
  type: ResidualType = "deviance",
): Surface<`${ResidualType} residual`> {
  checkChoice("The type of residual", type, ["pearson", "deviance"]);
  const means = expectedDeaths(fitted).values;
  const { data, weights } = fitted;
  const family = families[fitted.likelihood];
  const exposures = family.exposure(data);
  return createSurface(`${type} residual`, data, (row, column) => {
    const deaths = data.deaths[row][column];
    const exposure = exposures[row][column];
    const expected = means[row][column];
    const weight = weights[row][column];
    if (weight === 0 || deaths === null || exposure === null || expected === null) return null;
    if (type === "deviance") {
      return (
        Math.sign(deaths - expected) *
        Math.sqrt(weight * family.deviance(deaths, exposure, expected))
      );
    }
    return Math.sqrt(weight) * pearson(family, deaths, exposure, expected);
  });
}

function pearson(family: Family, deaths: number, exposure: number, expected: number): number {
  return (deaths - expected) / Math.sqrt(family.variance(exposure, expected));
}

/**
 * The sample variance of the Pearson residuals: Zhao and Sweeting (2012), equation 5.3 and Table 3.
 * It is a little below 1 if chance explains all that the model leaves. Null without fitted rates.
 */
export function residualVariance(fitted: Comparable): number | null {
  const { likelihood, data, weights, rates, converged } = fitted;
  if (!rates || !converged || fitted.nObservations < 2) return null;
  const family = families[likelihood];
  const cells = observations(data, weights, likelihood);
  const rateIn = ratesInCells(fitted);
  const values = cells.deaths.map((deaths, i) => {
    const m = rateIn(cells.rows[i], cells.columns[i]);
    const expected = family.mean(cells.exposure[i], m ?? Number.NaN);
    return Math.sqrt(cells.weights[i]) * pearson(family, deaths, cells.exposure[i], expected);
  });
  return values.every(Number.isFinite) ? variance(values) : null;
}
