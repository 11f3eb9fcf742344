import { ComputationError, cholesky, solveLower, sum } from "@mort/core";
import { effectOf, type Fit } from "@mort/fitting";
import { fitRandomWalk, type RandomWalkFit } from "@mort/projection";
import { allowForEstimation } from "./scores";

/** A state's standardised forecast error in one window. */
export interface StateResidual {
  readonly effect: string;
  readonly value: number;
}

/** Solves Cz = errors, where C is the lower triangular root of the covariance. */
function whiten(errors: readonly number[], { covariance }: RandomWalkFit): number[] {
  const root = cholesky(covariance);
  if (root === null) {
    throw new ComputationError(
      "singular-covariance",
      "The steps of the period effects have a singular covariance, so their errors cannot be standardised.",
    );
  }
  const whitened = Float64Array.from(errors);
  solveLower(root, whitened);
  return [...whitened];
}

/**
 * Z = C⁻¹(κ(t) - κ(t-1) - μ), equation 18 of Dowd et al. (2010). κ(t) is from the later fit, and all
 * else from the earlier. Each component is what is new in its effect, given the effects before it.
 * An effect that exists only in some years is passed over.
 */
export function periodResiduals(earlier: Fit, later: Fit, adjust: boolean): StateResidual[] {
  const names = earlier.model.terms
    .filter(({ axis, mayVanish }) => axis === "period" && !mayVanish)
    .map(({ name }) => name);
  const { length } = earlier.data.years;
  const estimates = names.map((name) => effectOf(later, name).values[length]);
  if (names.length === 0 || !estimates.every((value) => value !== null)) return [];
  const series = names.map((name) => effectOf(earlier, name).values);
  const walk = fitRandomWalk(series);
  const last = series[0].findLastIndex((_, t) => series.every((values) => values[t] !== null));
  const ahead = length - last;
  const errors = estimates.map(
    (estimate, i) =>
      (estimate - (series[i][last] as number) - ahead * walk.drift[i]) / Math.sqrt(ahead),
  );
  const whitened = whiten(errors, walk);
  return whitened.map((z, i) => {
    const leverage =
      ahead / walk.span + sum(whitened.slice(0, i).map((other) => other ** 2)) / walk.steps;
    return {
      effect: names[i],
      value: adjust ? allowForEstimation(z, walk.steps, i + 1, leverage) : z,
    };
  });
}
