import { type Cell, checkNumber, checkOptions, InputError, type Table } from "@mort/core";
import { parameterVector, requireConverged } from "./effects";
import { heldEffects, problemHolding } from "./hold";
import { families } from "./likelihoods/families";
import { rateFromPredictor } from "./likelihoods/link";
import { type LeftOut, loadCounts, type Observations, observations } from "./observations";
import { requireMaximumLikelihood } from "./refit";
import { Design, valuesOf } from "./solver/design";
import type { Problem } from "./solver/problem";
import { Solver } from "./solver/solver";
import { svdEstimates } from "./svd-estimates";
import type { Fit, Hold } from "./types";

/** @internal */
export interface RefitterOptions {
  /** Multiplies the exposures: one number, or one for each cell, `[age][year]`. */
  readonly scale?: number | Table;
  /** Effects to hold, in place of those that the fit held. */
  readonly hold?: Hold;
}

/** One refit, in the least form that serves many thousands of them. */
export interface Estimate {
  /** Laid out as by `parameterVector`, with NaN where there is no estimate. */
  readonly estimates: Float64Array;
  readonly converged: boolean;
  /** False if the cells left out make some estimates arbitrary that are not so in the fit. */
  readonly identified: boolean;
  readonly nParameters: number;
  readonly leftOut: readonly LeftOut[];
}

/**
 * Refits one model to many sets of deaths. All its arrays have one entry for each of `cells`.
 * @internal
 */
export interface Refitter {
  /** The cells that the fit used. */
  readonly cells: readonly Cell[];
  /** The fit's own deaths, unscaled. */
  readonly deaths: Float64Array;
  /** Scaled, and central or initial as the likelihood needs. */
  readonly exposure: Float64Array;
  /** Expected deaths at some parameters: the fit's by default. NaN counts as 0. */
  expected(estimates?: Float64Array): Float64Array;
  /** Starts from the fit and its factorisation, so the result never depends on earlier calls. */
  refit(deaths: Float64Array): Estimate;
  /** The deviance at some parameters. Cells of the ages, years and cohorts left out add their limit, 0. */
  deviance(deaths: Float64Array, estimates: Float64Array, leftOut?: readonly LeftOut[]): number;
}

function scaledObservations(fitted: Fit, scale: number | Table): Observations {
  const cells = observations(fitted.data, fitted.weights, fitted.likelihood);
  const exposure = cells.exposure.map((value, i) => {
    const factor = typeof scale === "number" ? scale : scale[cells.rows[i]]?.[cells.columns[i]];
    return (
      value *
      checkNumber(
        "The scale of the exposures",
        factor,
        typeof scale === "number" ? { above: 0 } : { min: 0 },
      )
    );
  });
  return { ...cells, exposure };
}

/**
 * Prepares fast refits of a fit to new deaths. Each converges to the same tolerance as a fresh fit.
 * A setting that was profiled stays at its estimate, and a fit by decomposition is refitted that way.
 * @internal
 */
export function createRefitter(fitted: Fit, options: RefitterOptions = {}): Refitter {
  checkOptions("createRefitter", options, ["scale", "hold"]);
  requireConverged(fitted);
  if (options.hold) requireMaximumLikelihood(fitted, "Holding an effect");
  const { model, likelihood, data, svd } = fitted;
  const family = families[likelihood];
  const observed = scaledObservations(fitted, options.scale ?? 1);
  const { exposure, weights } = observed;
  const cells = Array.from(observed.rows, (row, i) => ({
    age: data.ages[row],
    year: data.years[observed.columns[i]],
  }));
  const design = new Design(model, data, observed);
  const problem = problemHolding(design, likelihood, options.hold ?? heldEffects(fitted));
  const own = parameterVector(fitted);
  for (const factor of problem.factors)
    valuesOf(factor, problem.parameters).set(valuesOf(factor, own).map((value) => value || 0));

  const expected = (estimates: Float64Array = own): Float64Array => {
    const values = new Float64Array(exposure.length);
    design.predict(
      estimates.map((value) => value || 0),
      values,
    );
    for (let i = 0; i < values.length; i++)
      values[i] = family.mean(exposure[i], rateFromPredictor(model.link, values[i]));
    return values;
  };
  loadCounts(problem, { deaths: expected(), exposure, weights });
  const solver = new Solver(problem);
  const anchor = solver.anchor();

  return {
    cells,
    deaths: observed.deaths,
    exposure,
    expected,
    refit(deaths) {
      checkDeaths(deaths, exposure);
      if (svd) {
        const { estimates, unmatched } = svdEstimates(design, { deaths, exposure }, svd);
        return {
          estimates,
          converged: unmatched.length === 0,
          identified: true,
          nParameters: fitted.nParameters,
          leftOut: [],
        };
      }
      const leftOut = loadCounts(problem, { deaths, exposure, weights });
      const { estimates, converged, rank, unidentified } = solver.solveFrom(
        anchor,
        leftOut.length === 0,
      );
      return {
        estimates,
        converged: converged && (rank > 0 || problem.factors.length === 0),
        identified:
          unidentified <= anchor.identification.unidentified &&
          (leftOut.length === 0 || !hasNewAlias(problem, own, estimates)),
        nParameters: rank,
        leftOut,
      };
    },
    deviance(deaths, estimates, leftOut = []) {
      const means = expected(estimates);
      let total = 0;
      for (let i = 0; i < means.length; i++) {
        if (deaths[i] === 0 && leftOut.some((item) => holds(item, cells[i]))) continue;
        total += weights[i] * family.deviance(deaths[i], exposure[i], means[i]);
      }
      return total;
    },
  };
}

/** Whether a cell in use has lost one of its estimates, so that the others stand in for it. */
function hasNewAlias(
  { factors, exposure }: Problem,
  before: Float64Array,
  after: Float64Array,
): boolean {
  const isLost = (parameter: number): boolean =>
    Number.isNaN(after[parameter]) && !Number.isNaN(before[parameter]);
  return factors.some(
    ({ parameter, mayVanish }) =>
      !mayVanish && parameter.some((used, cell) => exposure[cell] > 0 && isLost(used)),
  );
}

function holds({ axis, index }: LeftOut, { age, year }: Cell): boolean {
  return index === (axis === "cohort" ? year - age : axis === "age" ? age : year);
}

function checkDeaths(deaths: Float64Array, exposure: Float64Array): void {
  let valid = deaths.length === exposure.length;
  for (let i = 0; valid && i < deaths.length; i++)
    valid = deaths[i] === 0 || (deaths[i] > 0 && deaths[i] < Infinity && exposure[i] > 0);
  if (valid) return;
  throw new InputError(
    "invalid-deaths",
    `A refit needs ${exposure.length} finite counts of deaths, none negative, and 0 where there is no exposure.`,
  );
}
