import { ComputationError, checkChoice, InputError } from "@mort/core";
import { assembleFit } from "./assemble";
import type { Comparable, Effect, Fit } from "./types";

/** Refuses anything but a converged fit. Everything that builds on a fit calls this first. */
export function requireConverged(fitted: Fit): void {
  if (fitted?.kind !== "fit")
    throw new InputError("not-a-fit", "Expected a fitted model, from fit() or loadFit().");
  refuseUnconverged(fitted);
}

export function refuseUnconverged(fitted: Comparable): void {
  if (fitted.converged) return;
  const cause = fitted.warnings.find(
    ({ code }) => code === "no-finite-maximum" || code === "not-converged",
  );
  throw new ComputationError(
    "not-converged",
    cause?.message ?? `Model ${fitted.model.name} did not converge.`,
  );
}

/** One of a fit's effects, by name. */
export function effectOf(fitted: Fit, name: string): Effect {
  const names = fitted.effects.map((effect) => effect.name);
  return fitted.effects[names.indexOf(checkChoice("The effect", name, names))];
}

/**
 * All effects end to end, in the order of `fitted.effects`, with NaN where there is no estimate.
 * @internal
 */
export function parameterVector(fitted: Fit): Float64Array {
  return Float64Array.from(
    fitted.effects.flatMap(({ values }) => values),
    (value) => value ?? Number.NaN,
  );
}

/**
 * The fit with other parameters, such as a refit's or a shifted effect. Its rates, log-likelihood
 * and deviance are those of the new parameters on the fit's own data. A cell whose age, year or
 * cohort has lost all its estimates is left out.
 * @internal
 */
export function withParameters(fitted: Fit, estimates: Float64Array): Fit {
  requireConverged(fitted);
  const before = parameterVector(fitted);
  if (
    estimates.length !== before.length ||
    estimates.some((value) => Math.abs(value) === Infinity)
  ) {
    throw new InputError(
      "invalid-parameters",
      `Expected ${before.length} parameters, finite or NaN, but got ${estimates.length}.`,
    );
  }
  const kept = { age: new Set<number>(), period: new Set<number>(), cohort: new Set<number>() };
  let start = 0;
  for (const { axis, index } of fitted.effects) {
    index.forEach((value, i) => {
      if (!Number.isNaN(estimates[start + i]) || Number.isNaN(before[start + i]))
        kept[axis].add(value);
    });
    start += index.length;
  }
  const has = (axis: Effect["axis"], index: number): boolean =>
    kept[axis].size === 0 || kept[axis].has(index);
  const { ages, years } = fitted.data;
  const weights = ages.map((age, row) =>
    years.map((year, column) =>
      has("age", age) && has("period", year) && has("cohort", year - age)
        ? fitted.weights[row][column]
        : 0,
    ),
  );
  return assembleFit({ ...fitted, weights }, estimates);
}
