import {
  checkChoice,
  checkOptions,
  InputError,
  type MortalityData,
  type Selection,
  selectData,
} from "@mort/core";
import { type CellFunction, compileModel, type Link, type Model } from "@mort/models";
import { fitCompiled } from "./fit-compiled";
import { checkLikelihood, type Likelihood } from "./likelihoods/families";
import { fitProfile } from "./profile";
import type { Fit, Hold } from "./types";
import { type CellValues, cellValue, cellWeights, type WeightOptions } from "./weights";

export interface FitOptions extends Selection, WeightOptions {
  /** Poisson by default. The exposure is converted to suit: initial = central + deaths / 2. */
  readonly likelihood?: Likelihood;
  /** Replaces the model's own link. */
  readonly link?: Link;
  /** A known part of the predictor, added to any that the model has. To project, it must reach ahead. */
  readonly offset?: CellValues;
  /** Effects to hold at given values. They count as no parameters. */
  readonly hold?: Hold;
}

/** The options that choose the cells and their likelihood. */
export const cellOptionNames = [
  "ages",
  "years",
  "likelihood",
  "link",
  "weights",
  "clip",
  "skipYears",
  "offset",
] as const;

/** The selected ages and years of the data, after checking that they are data. */
export function selectedData(data: MortalityData, { ages, years }: Selection): MortalityData {
  if (data?.kind !== "data") {
    throw new InputError(
      "not-data",
      "Expected mortality data, from mortalityData() or an awaited readMortality().",
    );
  }
  return selectData(data, { ages, years });
}

function withOffset(model: Model, offset: CellValues): Model {
  // Cell functions see the middle of a group, while surfaces go by its first age and year.
  const start = (starts: readonly number[], widths: readonly number[], middle: number): number =>
    middle - (widths[starts.findLastIndex((first) => first <= middle)] - 1) / 2;
  const total: CellFunction = (age, grid, year) => {
    const given = cellValue(
      offset,
      start(grid.ages, grid.ageWidths, age),
      start(grid.years, grid.yearWidths, year),
    );
    return (model.offset?.(age, grid, year) ?? 0) + (given ?? Number.NaN);
  };
  return { ...model, offset: total };
}

/**
 * Fits a model by maximum likelihood. The same input always gives the same result. A fit that did
 * not converge has `converged: false` and a warning, and everything that builds on a fit refuses it.
 *
 * @example
 * const fitted = fit(m7(), data, { ages: [50, 89], years: [1961, 2011] });
 */
export function fit(model: Model, data: MortalityData, options: FitOptions = {}): Fit {
  checkOptions("fit", options, [...cellOptionNames, "hold"]);
  if (model?.kind !== "model") {
    throw new InputError(
      "not-a-model",
      "The first argument of fit must be a model, such as m7() or one from defineModel().",
    );
  }
  const selected = selectedData(data, options);
  const likelihood = checkLikelihood(options.likelihood);
  const link = checkChoice("link", options.link ?? model.link, ["log", "logit"]);
  const weights = cellWeights(selected, options);
  const { profile } = model;
  const fitAt = (version: Model): Fit => {
    const compiled = compileModel(
      options.offset ? withOffset(version, options.offset) : version,
      selected,
    );
    return fitCompiled({
      model: { ...compiled, link, ...(profile && { profiled: profile.setting }) },
      likelihood,
      data: selected,
      weights,
      hold: options.hold ?? {},
    });
  };
  return profile ? fitProfile(profile, selected, fitAt) : fitAt(model);
}
