import {
  agesAndYears,
  checkNumber,
  checkOptions,
  InputError,
  listSome,
  type MortalityData,
  type Selection,
  type Warning,
} from "@mort/core";
import { compileModel, leeCarter } from "@mort/models";
import { assembleFit } from "./assemble";
import { selectedData } from "./fit";
import { observations } from "./observations";
import { Design } from "./solver/design";
import { svdEstimates } from "./svd-estimates";
import type { Fit, SvdSettings } from "./types";
import { cellWeights, type WeightOptions } from "./weights";

export interface SvdOptions extends Selection, SvdSettings, Pick<WeightOptions, "skipYears"> {}

function requireWholeYears(data: MortalityData, weights: Fit["weights"]): number {
  const used = data.years.map((_, column) => weights.some((row) => row[column] > 0));
  weights.forEach((row, i) => {
    const gap = row.findIndex((weight, column) => weight === 0 && used[column]);
    if (gap < 0) return;
    throw new InputError(
      "incomplete-year",
      `The decomposition needs every age in a year, but age ${data.ages[i]} in ${data.years[gap]} is ` +
        "missing or has no exposure. Choose other ages, skip the year, or fit by maximum likelihood.",
    );
  });
  const count = used.filter(Boolean).length;
  if (count < 2)
    throw new InputError(
      "too-few-years",
      `The decomposition needs at least 2 years, but has ${count}.`,
    );
  return count;
}

/**
 * Lee-Carter by singular value decomposition of the log rates, as in Lee and Carter (1992). Its
 * log-likelihood and deviance are the Poisson ones at these estimates, so below the maximum that
 * `fit(leeCarter(), data)` reaches.
 */
export function fitLeeCarterSvd(data: MortalityData, options: SvdOptions = {}): Fit {
  checkOptions("fitLeeCarterSvd", options, [
    "ages",
    "years",
    "skipYears",
    "matchDeaths",
    "zeroDeaths",
  ]);
  const { matchDeaths = false, zeroDeaths } = options;
  const svd = {
    matchDeaths,
    ...(zeroDeaths !== undefined && {
      zeroDeaths: checkNumber("zeroDeaths", zeroDeaths, { above: 0 }),
    }),
  };
  const selected = selectedData(data, options);
  const weights = cellWeights(selected, options);
  const yearCount = requireWholeYears(selected, weights);
  const cells = observations(selected, weights, "poisson");
  const model = compileModel(leeCarter(), selected);
  const design = new Design(model, selected, cells);
  const { estimates, unmatched } = svdEstimates(design, cells, svd);

  const warnings: Warning[] = [];
  const empty = [...cells.deaths].flatMap((deaths, i) =>
    deaths === 0
      ? [{ age: selected.ages[cells.rows[i]], year: selected.years[cells.columns[i]] }]
      : [],
  );
  if (empty.length > 0)
    warnings.push({
      code: "zero-deaths-replaced",
      message: `${empty.length} cell(s) with no deaths were taken to have ${zeroDeaths}.`,
      ...agesAndYears(empty),
    });
  if (unmatched.length > 0) {
    warnings.push({
      code: "not-converged",
      message: `No kappa matches the deaths of ${listSome(unmatched)}. Fit without matching, or by maximum likelihood.`,
    });
  }
  return assembleFit(
    {
      model,
      likelihood: "poisson",
      svd,
      data: selected,
      weights,
      effects: design.factors.map(({ name, axis, index }) => ({ name, axis, index, held: false })),
      nParameters: 2 * selected.ages.length + yearCount - 2,
      converged: unmatched.length === 0,
      iterations: 0,
      warnings,
    },
    estimates,
    cells,
  );
}
