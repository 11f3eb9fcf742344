import {
  checkChoice,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  type MortalityData,
  sum,
} from "@mort/core";
import { cellOptionNames, type FitOptions, selectedData } from "./fit";
import { checkLikelihood, families } from "./likelihoods/families";
import type { Family } from "./likelihoods/family";
import { rateFromPredictor } from "./likelihoods/link";
import { type Observations, observations, refuseExcess } from "./observations";
import { cellArrays, Regression } from "./solver/regression";
import { TOLERANCE } from "./solver/scoring";
import type { Comparable } from "./types";
import { type CellValues, cellValue, cellWeights } from "./weights";

/** @internal */
export interface RegressOptions extends Omit<FitOptions, "hold"> {
  /** A known part of the predictor, such as the log rates of a standard table. */
  readonly offset: CellValues;
}

/** A few coefficients that every cell shares, fitted by maximum likelihood. */
export interface RegressionFit extends Comparable {
  readonly kind: "regression";
  /** The covariates' names, in the order of `estimates` and `covariance`. */
  readonly names: readonly string[];
  readonly estimates: readonly number[];
  /** From the expected information. */
  readonly covariance: readonly (readonly number[])[];
}

function measures(
  cells: Observations,
  family: Family,
  rates: Float64Array,
): Pick<Comparable, "deviance" | "logLik"> {
  const { deaths, exposure, weights } = cells;
  const total = (term: (i: number) => number): number => sum(weights.map((w, i) => w * term(i)));
  const deviance = total((i) => {
    const expected = family.mean(exposure[i], rates[i]);
    return family.deviance(deaths[i], exposure[i], expected);
  });
  const saturated = total((i) => family.saturatedLogLik(deaths[i], exposure[i]));
  return { deviance, logLik: saturated - deviance / 2 };
}

function inverseInformation({ factors, coefficients }: Regression): number[][] {
  return Array.from(coefficients, (_, j) => {
    const column = coefficients.map((_, k) => (k === j ? 1 : 0));
    factors.solve(column);
    return [...column];
  });
}

const noMaximum = {
  code: "no-finite-maximum",
  message: "The deaths are too few, or fall in too few cells, to determine every coefficient.",
};

/**
 * Fits predictor = offset + the sum of coefficient × covariate, with one coefficient for each
 * covariate. The link is log by default. Unlike a model's effects, the coefficients rest on all
 * cells together, so an age or year without deaths stays in.
 *
 * @example
 * regress({ level: () => 1, slope: (age) => age - 75 }, data, { offset: logRates });
 * @internal
 */
export function regress(
  covariates: Readonly<Record<string, CellValues>>,
  data: MortalityData,
  options: RegressOptions,
): RegressionFit {
  checkOptions("regress", options, cellOptionNames);
  const names = Object.keys(covariates ?? {});
  if (names.length === 0 || !options.offset) {
    throw new InputError("invalid-option", "regress needs an offset and at least one covariate.");
  }
  const selected = selectedData(data, options);
  const link = checkChoice("link", options.link ?? "log", ["log", "logit"]);
  const likelihood = checkLikelihood(options.likelihood);
  const weights = cellWeights(selected, options);
  const cells = observations(selected, weights, likelihood);
  const family = families[likelihood];
  refuseExcess(family, { grid: selected, cells }, cells);
  const tabulate = (name: string, source: CellValues): Float64Array =>
    cells.weights.map((_, i) => {
      const [age, year] = [selected.ages[cells.rows[i]], selected.years[cells.columns[i]]];
      return checkNumber(`The ${name} at age ${age} in ${year}`, cellValue(source, age, year));
    });
  const regression = new Regression(family.kernels[link], cellArrays(cells), names.length);
  const columns = names.map((name) => tabulate(name, covariates[name]));
  const maximum = regression.maximise(tabulate("offset", options.offset), columns, TOLERANCE);
  const converged = maximum !== undefined && regression.factors.rank === names.length;
  const rates = regression.predictor.map((value) => rateFromPredictor(link, value));
  const { deviance, logLik } = measures(cells, family, rates);
  return deepFreeze({
    kind: "regression",
    model: { name: names.join("-") },
    likelihood,
    data: selected,
    weights,
    names,
    estimates: [...regression.coefficients],
    covariance: inverseInformation(regression),
    logLik,
    deviance,
    nParameters: names.length,
    nObservations: rates.length,
    aic: 2 * names.length - 2 * logLik,
    bic: names.length * Math.log(rates.length) - 2 * logLik,
    converged,
    warnings: [...selected.warnings, ...(converged ? [] : [noMaximum])],
  });
}
