import type { Design } from "../model/design";
import { type Run, type Sizes, transitionsOf } from "../model/dynamics";
import type { Observations, System } from "../state-space/system";

export function valueIn({ first, values }: Run, index: number, otherwise = 0): number {
  return index >= first && index < first + values.length ? values[index - first] : otherwise;
}

/** What is estimated of one population, beside its state. */
export interface SourceEstimates {
  /** A cell that expects μ deaths has variance dispersion μ + (scatter μ)². */
  readonly dispersion: number;
  readonly scatter: number;
  /** What single ages and single years of birth add to the smooth log m. */
  readonly ageEffects: Run;
  readonly cohortEffects: Run;
}

/** The values that, once fixed, leave a linear Gaussian model. */
export interface Estimates extends Sizes {
  /** The posterior covariance of the log scales. */
  readonly scaleCovariance: readonly (readonly number[])[];
  /** The reference's, if any, and then the population's. */
  readonly sources: readonly SourceEstimates[];
  /** The log m of each cell of the design, about which the likelihood is expanded. */
  readonly logRates: readonly number[];
}

/** The part of each cell's log m that is not in the state. */
export function offsetsOf({ cells, groups }: Design, sources: Estimates["sources"]): Float64Array {
  const byRow = groups.map((ofBlock, block) =>
    ofBlock.map(({ ages, shares }) =>
      ages.reduce(
        (total, age, i) => total + shares[i] * valueIn(sources[block].ageEffects, age),
        0,
      ),
    ),
  );
  const offsets = new Float64Array(cells.length);
  cells.forEach(({ block, row, born, standard }, i) => {
    const cohort = born === null ? 0 : valueIn(sources[block].cohortEffects, born);
    offsets[i] = standard + byRow[block][row] + cohort;
  });
  return offsets;
}

/** The working values of Fisher scoring, log m + (D - μ) / μ. An empty cell needs no special case. */
export function observationsOf(design: Design, { sources, logRates }: Estimates): Observations {
  const values = offsetsOf(design, sources);
  const variances = new Float64Array(values.length).fill(Infinity);
  design.cells.forEach(({ block, area, deaths, exposure }, i) => {
    if (exposure === 0) return;
    const expected = exposure * Math.exp(logRates[i]);
    values[i] = logRates[i] + deaths / expected - 1 - values[i];
    variances[i] = sources[block].dispersion / expected + sources[block].scatter ** 2 / area;
  });
  return { values, variances };
}

export function systemOf({ space, sources, loadings }: Design, sizes: Sizes): System {
  const transitions = transitionsOf(space, sizes);
  return { size: space.blockSize * sources.length, transitions, loadings };
}
