import {
  checkInteger,
  checkOptions,
  chiSquareTail,
  deepFreeze,
  defaultSeed,
  InputError,
  limits,
  mergeWarnings,
  quantiles,
  type Random,
  randomStream,
  type Warning,
} from "@mort/core";
import { families } from "../likelihoods/families";
import { rateFromPredictor } from "../likelihoods/link";
import type { Fit } from "../types";
import { bestSets } from "./best-sets";
import type { KinkSearch, KinkStep } from "./find-kinks";
import { quadraticGain, type YearGain } from "./year-gains";
import { predictorsIn, type YearLine, yearLines } from "./year-lines";

export interface KinkTestOptions {
  /** Tests this many kinks against one fewer. Default: the number chosen, or 1 if that is 0. */
  readonly count?: number;
  /** Default: 199. The smallest p-value possible is 1 / (replicates + 1). */
  readonly replicates?: number;
  readonly seed?: number;
}

/** Whether the best kinks of one number fit better than the best of one fewer, beyond chance. */
export interface KinkTest {
  readonly kind: "kink-test";
  readonly count: number;
  /** The fall in deviance from the best smaller set to the best of this number. */
  readonly statistic: number;
  /** Allows for the search. */
  readonly pValue: number;
  /** The statistic that 5% of searches exceed by chance. */
  readonly critical: number;
  /** The chi-square p-value, which is too small. Null if the two sets are not nested. */
  readonly unadjustedPValue: number | null;
  readonly replicates: number;
  readonly seed: number;
  readonly warnings: readonly Warning[];
}

/** Makes a function that draws one year's deaths from a fit, and gives the gains on them. */
function yearSimulator(year: YearLine, fitted: Fit): (random: Random) => YearGain {
  const { likelihood, model, data, weights } = fitted;
  const family = families[likelihood];
  const predictor = predictorsIn(fitted, year);
  family.kernels[model.link](predictor, year.cells);
  const roots = year.cells.information.map(Math.sqrt);
  const gainOn = quadraticGain(year, roots);
  const exposures = family.exposure(data);
  const residual = (random: Random, i: number): number => {
    const row = year.rows[i];
    const given = exposures[row][year.column] ?? 0;
    // Lives at the start of a year are drawn whole.
    const exposure = family.exposureType === "initial" ? Math.ceil(given) : given;
    const mean = family.mean(exposure, rateFromPredictor(model.link, predictor[i]));
    const deaths = family.sample(random, exposure, mean);
    const deviance = weights[row][year.column] * family.deviance(deaths, exposure, mean);
    return Math.sign(deaths - mean) * Math.sqrt(deviance);
  };
  return (random) =>
    gainOn(roots.map((root, i) => root * (predictor[i] - year.predictor[i]) + residual(random, i)));
}

function unadjusted(fewer: KinkStep, more: KinkStep, statistic: number): number | null {
  const df = more.fit.nParameters - fewer.fit.nParameters;
  const nested = fewer.kinks.every((kink) => more.kinks.includes(kink));
  return nested && df > 0 ? chiSquareTail(statistic, df) : null;
}

function dispersionWarnings({ deviance, nObservations, nParameters }: Fit): Warning[] {
  const spare = nObservations - nParameters;
  if (spare < 1 || deviance < 1.3 * spare || chiSquareTail(deviance, spare) > 0.001) return [];
  const message =
    `The deviance is ${(deviance / spare).toFixed(1)} times what chance would leave. The test ` +
    "shows that fewer kinks do not fit, and not that these are the true ones.";
  return [{ code: "overdispersed", message }];
}

/**
 * Tests a kink that was found by searching. Deaths are simulated from the best fit with one kink
 * fewer, and the whole search is repeated on each set, by the large-sample form of the deviance.
 * The p-value is the share of searches that gain as much from their last kink as the data did.
 */
export function kinkTest(search: KinkSearch, options: KinkTestOptions = {}): KinkTest {
  checkOptions("kinkTest", options, ["count", "replicates", "seed"]);
  if (search?.kind !== "kink-search" || search.steps.length < 2) {
    throw new InputError("not-a-search", "Expected a search that found a kink, from findKinks().");
  }
  const { steps } = search;
  const {
    count = Math.max(search.kinks.length, 1),
    replicates = 199,
    seed = defaultSeed,
  } = options;
  checkInteger("count", count, { min: 1, below: steps.length });
  checkInteger("replicates", replicates, { min: 19, max: limits.replicates });
  const [fewer, more] = [steps[count - 1], steps[count]];
  const years = yearLines(steps[0].fit, search.fit.model.settings.discontinuous === true);
  const simulators = years.map((year) => yearSimulator(year, fewer.fit));
  const simulated = Array.from({ length: replicates }, (_, replicate) => {
    const random = randomStream(seed, "kink test", replicate);
    const gains = simulators.map((simulate) => simulate(random));
    const { sets } = bestSets(years, gains, count);
    return sets[count].gain - sets[count - 1].gain;
  });
  const statistic = Math.max(fewer.fit.deviance - more.fit.deviance, 0);
  return deepFreeze({
    kind: "kink-test",
    count,
    statistic,
    pValue: (1 + simulated.filter((value) => value >= statistic).length) / (replicates + 1),
    critical: quantiles(simulated, [0.95])[0],
    unadjustedPValue: unadjusted(fewer, more, statistic),
    replicates,
    seed,
    warnings: mergeWarnings(search.warnings, dispersionWarnings(more.fit)),
  });
}
