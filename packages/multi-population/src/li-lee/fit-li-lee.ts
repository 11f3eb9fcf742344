import {
  checkOptions,
  deepFreeze,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Range,
  type Selection,
  type Surface,
  selectData,
  valueAt,
  type Warning,
} from "@mort/core";
import { addPopulations } from "@mort/data-hmd";
import {
  type Fit,
  fit,
  type ParameterRow,
  parameterRows,
  requireConverged,
  type WeightOptions,
} from "@mort/fitting";
import { age, defineModel, leeCarter } from "@mort/models";
import { about, requireYearlyData } from "../messages";

/** Ages and years default to those that all the populations have. */
export interface LiLeeOptions extends Selection, Pick<WeightOptions, "skipYears"> {
  /**
   * Whether each population has its own b(x) k(t): for all, or in a list for each. Default:
   * `"auto"`, where that lowers BIC.
   */
  readonly ownFactor?: boolean | "auto" | readonly boolean[];
}

export interface LiLeePopulation {
  /** Its label and sex, numbered if another population has the same. */
  readonly name: string;
  /** Its own effects, with the common factor's log rates as the offset. */
  readonly fit: Fit;
  readonly rates: Surface<"m">;
  readonly ownFactor: boolean;
  /** The shares of the deviance about constant rates that the common factor, and all terms, explain. */
  readonly explained: { readonly common: number; readonly total: number };
  readonly warnings: readonly Warning[];
}

export interface LiLeeFit {
  readonly kind: "li-lee";
  /** Lee-Carter, fitted to the populations added together. */
  readonly common: Fit;
  /** In the order given. */
  readonly populations: readonly LiLeePopulation[];
  readonly warnings: readonly Warning[];
}

const byAge = defineModel({ name: "li-lee", link: "log", terms: [age("alpha")] });
const augmented = defineModel({ ...leeCarter(), name: "li-lee" });

function sharedRange(populations: readonly MortalityData[], axis: "ages" | "years"): Range {
  // An open group that the others split would not match theirs, so the range stops short of it.
  const ends = populations.map((data) => Math.max(...data[axis]));
  const mixed =
    axis === "ages" && new Set(populations.map((one, i) => `${ends[i]} ${one.openAge}`)).size > 1;
  const first = Math.max(...populations.map((data) => data[axis][0]));
  const last = Math.min(
    ...populations.map((data, i) => (mixed && data.openAge ? ends[i] - 1 : ends[i])),
  );
  if (first <= last) return [first, last];
  throw new InputError("different-grid", `The populations have no ${axis} in common.`);
}

/** The ages and years asked for, or else those that all the populations have. @internal */
export function sharedCells(
  populations: readonly MortalityData[],
  { ages, years }: Selection,
): Required<Selection> {
  return {
    ages: ages ?? sharedRange(populations, "ages"),
    years: years ?? sharedRange(populations, "years"),
  };
}

function namesOf(populations: readonly MortalityData[]): string[] {
  const names = populations.map(({ label, sex }) => (sex ? `${label}, ${sex}` : label));
  const isRepeated = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  return names.map((name, i) => (isRepeated(name) ? `${name} (${i + 1})` : name));
}

/** A population's fitted rates. Where the common factor has none, its offset was only a stand-in. */
export function populationRates({ rates }: Fit, common: Fit): Surface<"m"> {
  const values = rates.values.map((row, i) =>
    row.map((m, j) => (common.rates.values[i][j] === null ? null : m)),
  );
  return { ...rates, values };
}

function fitPopulation(
  name: string,
  data: MortalityData,
  common: Fit,
  { ownFactor, skipYears }: LiLeeOptions,
): LiLeePopulation {
  const rate = (x: number, year: number): number | null =>
    data.years.includes(year) ? valueAt(common.rates, x, year) : null;
  const cells = { skipYears, weights: (x: number, year: number) => (rate(x, year) ? 1 : 0) };
  const options = { ...cells, offset: (x: number, year: number) => Math.log(rate(x, year) ?? 1) };
  const plain = fit(byAge, data, options);
  const full = ownFactor === false ? plain : fit(augmented, data, options);
  // Deviances stay comparable when a year without deaths is left out of one fit: it adds none.
  const cost = ({ deviance, nParameters }: Fit): number =>
    deviance + nParameters * Math.log(plain.nObservations);
  const chosen = ownFactor === true || (full.converged && cost(full) < cost(plain)) ? full : plain;
  requireConverged(chosen);
  const constant = fit(byAge, data, cells).deviance;
  const share = ({ deviance }: Fit): number => (constant > 0 ? 1 - deviance / constant : 0);
  const message = "Its own factor did not converge, so it follows the common factor alone.";
  const dropped = full.converged ? [] : [{ code: "own-factor-dropped", message }];
  return {
    name,
    fit: chosen,
    rates: populationRates(chosen, common),
    ownFactor: chosen !== plain,
    explained: { common: share(plain), total: share(chosen) },
    warnings: mergeWarnings(
      about(name, [...chosen.warnings, ...dropped]),
      about("the common factor", common.warnings),
    ),
  };
}

/**
 * Li and Lee (2005): log m_i = a_i(x) + B(x) K(t) + b_i(x) k_i(t). The common factor B K is fitted
 * to the populations added together, and each one's own terms to what it leaves. Both steps are by
 * Poisson likelihood.
 *
 * @example
 * fitLiLee([females, males], { ages: [50, 89], years: [1961, 2016] });
 */
export function fitLiLee(
  populations: readonly MortalityData[],
  options: LiLeeOptions = {},
): LiLeeFit {
  checkOptions("fitLiLee", options, ["ages", "years", "skipYears", "ownFactor"]);
  if (!Array.isArray(populations as unknown) || populations.length < 2) {
    throw new InputError("too-few-populations", "The Li-Lee model needs two or more populations.");
  }
  populations.forEach(requireYearlyData);
  const { ownFactor = "auto", skipYears } = options;
  const choices = populations.map((_, i) =>
    typeof ownFactor === "object" ? ownFactor?.[i] : ownFactor,
  );
  if (choices.some((choice) => choice !== "auto" && typeof choice !== "boolean")) {
    throw new InputError(
      "invalid-option",
      'ownFactor must be true, false or "auto", or a list of true or false for each population.',
    );
  }
  const cells = sharedCells(populations, options);
  const selected = populations.map((data) => selectData(data, cells));
  const common = fit(leeCarter(), addPopulations(selected), { skipYears });
  requireConverged(common);
  const fitted = namesOf(selected).map((name, i) =>
    fitPopulation(name, selected[i], common, { ownFactor: choices[i], skipYears }),
  );
  const warnings = mergeWarnings(...fitted.map((population) => population.warnings));
  return deepFreeze({ kind: "li-lee", common, populations: fitted, warnings });
}

export type LiLeeRow = ParameterRow & { readonly population: string };

/**
 * Every estimate, the common factor's first, under the population "common". A population's alpha is
 * its gap from the common alpha, and its standard errors take the common factor as known.
 */
export function liLeeRows({ common, populations }: LiLeeFit): LiLeeRow[] {
  return [{ name: "common", fit: common }, ...populations].flatMap((part) =>
    parameterRows(part.fit).map((row) => ({ population: part.name, ...row })),
  );
}
