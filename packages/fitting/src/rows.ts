import { standardErrors } from "./covariance";
import { expectedDeaths, ratesInCells, residuals } from "./residuals";
import type { Comparable, Fit } from "./types";

/** A fit in one row. */
export type FitSummary = { readonly model: string } & Pick<
  Comparable,
  | "likelihood"
  | "logLik"
  | "deviance"
  | "nParameters"
  | "nObservations"
  | "aic"
  | "bic"
  | "converged"
>;

/** One estimate. `index` is the age, year or year of birth. */
export type ParameterRow = {
  readonly term: string;
  readonly index: number;
  readonly estimate: number;
  readonly standardError: number | null;
};

/** One cell of a fit. The residuals are null where the cell had no weight. */
export type CellRow = {
  readonly age: number;
  readonly year: number;
  readonly weight: number;
} & Readonly<
  Record<"deaths" | "exposure" | "m" | "expected" | "pearson" | "deviance", number | null>
>;

export function fitSummary(fitted: Comparable): FitSummary {
  const { likelihood, logLik, deviance, nParameters, nObservations, aic, bic, converged } = fitted;
  return {
    model: fitted.model.name,
    likelihood,
    logLik,
    deviance,
    nParameters,
    nObservations,
    aic,
    bic,
    converged,
  };
}

/**
 * A row for each parameter that has an estimate. There is no standard error for one that is held,
 * or for a fit that is unconverged, unidentified or by decomposition.
 */
export function parameterRows(fitted: Fit): ParameterRow[] {
  const identified = !fitted.warnings.some(({ code }) => code === "not-identified");
  const errors = fitted.converged && identified && !fitted.svd ? standardErrors(fitted) : undefined;
  return fitted.effects.flatMap(({ name, index, values }, effect) =>
    values.flatMap((estimate, i) =>
      estimate === null
        ? []
        : [
            {
              term: name,
              index: index[i],
              estimate,
              standardError: errors?.[effect].values[i] ?? null,
            },
          ],
    ),
  );
}

/** A row for each cell, with its data, fitted rate, expected deaths and residuals. */
export function cellRows(fitted: Comparable): CellRow[] {
  const rateIn = ratesInCells(fitted);
  const { data, weights } = fitted;
  const expected = expectedDeaths(fitted).values;
  const pearson = residuals(fitted, "pearson").values;
  const deviance = residuals(fitted, "deviance").values;
  return data.ages.flatMap((age, row) =>
    data.years.map((year, column) => ({
      age,
      year,
      deaths: data.deaths[row][column],
      exposure: data.exposure[row][column],
      weight: weights[row][column],
      m: rateIn(row, column),
      expected: expected[row][column],
      pearson: pearson[row][column],
      deviance: deviance[row][column],
    })),
  );
}
