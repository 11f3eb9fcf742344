import { ComputationError } from "@mort/core";
import { clamp } from "../model/age-basis";
import type { Design } from "../model/design";
import { load } from "../state-space/system";
import { updateCellNoise } from "./dispersion";
import { type Estimates, offsetsOf, type SourceEstimates } from "./estimates";
import { updateIrregularities } from "./irregularities";
import { type Posterior, posteriorOf } from "./posterior";
import { ScaleSearch } from "./scales";
import { updateLastingWeight, updateYearWeights } from "./tails";

/** Most fits take under 20. Wars, and childhood before 1950, can take over 100. */
const mostRounds = 300;
/** Where the model fits ill, the dispersion can swing for ever. Its steps shorten after this many rounds. */
const fullStrides = 15;
/** The scales are left alone until no log rate moves by more than this in a round. */
const roughly = 0.05;
const tolerance = 5e-4;
/** The longest step in a log rate, since the expansion of the likelihood is good only nearby. */
const longestStep = 1.5;

/** What is to be estimated. The rest keeps its starting value. */
export interface Freedom {
  /** Positions among the log scales. */
  readonly scales: readonly number[];
  /** Whether the weight of the lasting pace is free. */
  readonly lasting?: boolean;
  /** The blocks whose dispersion and scatter are free. */
  readonly noises: readonly number[];
}

export interface Solution {
  readonly estimates: Estimates;
  readonly converged: boolean;
  readonly iterations: number;
}

/** Everything but the scales, from one pass. */
function update(
  design: Design,
  estimates: Estimates,
  posterior: Posterior,
  free: Freedom,
  round: number,
): Estimates {
  const { cells, loadings } = design;
  const { values, variances } = posterior.observations;
  const smooth = cells.map(({ time }, i) => load(loadings, i, posterior.states[time]));
  const misfit = { residuals: values.map((value, i) => value - smooth[i]), variances };
  const stride = Math.min(fullStrides / round, 1);
  const sources: SourceEstimates[] = [];
  for (const [block, source] of estimates.sources.entries()) {
    sources.push({
      ...source,
      ...updateIrregularities(design, block, misfit, source, sources[0]),
      ...(free.noises.includes(block) &&
        updateCellNoise(design, estimates, posterior, block, stride)),
    });
  }
  const offsets = offsetsOf(design, sources);
  const logRates = estimates.logRates.map((last, i) => {
    const next = offsets[i] + smooth[i];
    return cells[i].exposure > 0 ? clamp(next, last - longestStep, last + longestStep) : next;
  });
  const yearWeights = updateYearWeights(design, estimates, posterior);
  const lastingWeight = free.lasting
    ? updateLastingWeight(design, estimates, posterior)
    : estimates.lastingWeight;
  return { ...estimates, sources, logRates, yearWeights, lastingWeight };
}

function largestChange({ cells }: Design, before: Estimates, after: Estimates): number {
  let largest = 0;
  for (let i = 0; i < cells.length; i++) {
    if (cells[i].exposure === 0) continue;
    largest = Math.max(largest, Math.abs(after.logRates[i] - before.logRates[i]));
  }
  if (Number.isFinite(largest)) return largest;
  throw new ComputationError(
    "not-converged",
    "The Gaussian process could not be fitted. Look for mistyped deaths or exposures.",
  );
}

/** Expands the likelihood, smooths, and improves every estimate, until the rates stop moving. */
export function estimate(design: Design, start: Estimates, free: Freedom): Solution {
  const search = new ScaleSearch(design, free.scales);
  let estimates = start;
  let posterior: Posterior | undefined;
  for (let iterations = 1; iterations <= mostRounds; iterations++) {
    posterior = posteriorOf(design, estimates, posterior?.trace);
    const next = update(design, estimates, posterior, free, iterations);
    const change = largestChange(design, estimates, next);
    if (search.isDone && change < tolerance)
      return { estimates: next, converged: true, iterations };
    const isReady = !search.isDone && (change < roughly || iterations > 5);
    estimates = isReady ? { ...next, ...search.step(estimates, posterior) } : next;
  }
  return { estimates, converged: false, iterations: mostRounds };
}
