import { deepFreeze, dot, InputError, type Random, sampleGamma } from "@mort/core";
import {
  invertLower,
  lowerRoot,
  product,
  type SquareMatrix,
  squareMatrix,
  timesTranspose,
} from "../algebra/small-matrix";
import { checkSeries, type Series } from "./series";

/** κ(t) = κ(t-1) + drift + e(t), where e is normal with this covariance. */
export interface RandomWalk {
  readonly drift: readonly number[];
  readonly covariance: SquareMatrix;
}

export interface RandomWalkFit extends RandomWalk {
  /** The number of steps seen. A step across a gap counts once. */
  readonly steps: number;
  /** The number of years that those steps cover. */
  readonly span: number;
}

/** The positions at which every series has a value. */
export function completePositions(series: readonly Series[]): number[] {
  const positions: number[] = [];
  for (let t = 0; t < series[0].length; t++) {
    if (series.every((values) => values[t] !== null)) positions.push(t);
  }
  return positions;
}

/**
 * The maximum likelihood estimates of a multivariate random walk with drift, from one series for
 * each component: equations 9 and 10 of Chen, Cairns and Kleinow (2017). A year in which any
 * component is null is passed over, and a step of h years has mean hμ and covariance hV:
 * μ = Σ Δ / Σ h, and V is the mean of (Δ - hμ)(Δ - hμ)' / h.
 */
export function fitRandomWalk(series: readonly Series[]): RandomWalkFit {
  const aligned = Array.isArray(series) && series.every((one) => one?.length === series[0].length);
  if (!aligned || series.length === 0) {
    throw new InputError("invalid-series", "A random walk needs one or more series of one length.");
  }
  series.forEach(checkSeries);
  const seen = completePositions(series);
  const steps = seen.length - 1;
  // With fewer, the estimated covariance is singular and some rates would seem free of risk.
  if (steps <= series.length) {
    throw new InputError(
      "series-too-short",
      `A random walk of ${series.length} series needs at least ${series.length + 2} years with ` +
        `estimates, but there are ${seen.length}. Use more years.`,
    );
  }
  const span = seen[steps] - seen[0];
  const known = series.map((values) => seen.map((t) => values[t] as number));
  const drift = known.map((values) => (values[steps] - values[0]) / span);
  const errors = known.map((values, i) =>
    values.slice(1).map((value, step) => {
      const width = seen[step + 1] - seen[step];
      return (value - values[step] - width * drift[i]) / Math.sqrt(width);
    }),
  );
  const covariance = squareMatrix(series.length, (i, j) => dot(errors[i], errors[j]) / steps);
  return deepFreeze({ drift, covariance, steps, span });
}

/** A random walk with its covariance given by the lower triangular root. */
export interface FactoredWalk {
  readonly drift: readonly number[];
  readonly root: SquareMatrix;
}

/**
 * Prepares draws from the posterior of a random walk. A drift or covariance in `fixed` is held.
 * By Bartlett's decomposition, reversed so that the root stays lower triangular, V = (CB⁻¹)(CB⁻¹)'
 * where CC' is the sum of squares and B'B is a standard Wishart matrix.
 */
export function walkPosterior(
  fit: RandomWalkFit,
  fixed: Partial<RandomWalk> = {},
): (random: Random) => FactoredWalk {
  const size = fit.drift.length;
  const scatter = lowerRoot(fit.covariance.map((row) => row.map((value) => value * fit.steps)));
  const fixedRoot = fixed.covariance && lowerRoot(fixed.covariance);
  return (random) => {
    const shocks = fit.drift.map(() => random.normal() / Math.sqrt(fit.span));
    const bartlett = (i: number, j: number): number => {
      if (i === j) return Math.sqrt(2 * sampleGamma(random, (fit.steps - size + i) / 2));
      return j < i ? random.normal() : 0;
    };
    const root = fixedRoot ?? product(scatter, invertLower(squareMatrix(size, bartlett)));
    return { root, drift: fixed.drift ?? fit.drift.map((mean, i) => mean + dot(root[i], shocks)) };
  };
}

/**
 * One draw from the posterior under the Jeffreys prior, for n steps: V is inverse Wishart with
 * n - 1 degrees of freedom and scale nV̂, and the drift is normal about its estimate with covariance
 * V / span. Equations 11 and 12 of Chen, Cairns and Kleinow (2017).
 */
export function drawRandomWalk(fit: RandomWalkFit, random: Random): RandomWalk {
  const { drift, root } = walkPosterior(fit)(random);
  return deepFreeze({ drift, covariance: timesTranspose(root) });
}
