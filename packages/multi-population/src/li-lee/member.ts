import { deepFreeze, InputError, type Surface, sum } from "@mort/core";
import type { Comparable, Fit } from "@mort/fitting";
import type { LiLeeFit } from "./fit-li-lee";

/** One population of a Li-Lee fit, in the shape of any other fit of that population. */
export interface LiLeeMember extends Comparable {
  readonly kind: "li-lee-member";
  readonly group: LiLeeFit;
  /** Its place among the group's populations, from 0. */
  readonly position: number;
  readonly rates: Surface<"m">;
}

function positionOf({ populations }: LiLeeFit, wanted: string | number | undefined): number {
  const matches = (name: string, { data }: Fit, position: number): boolean =>
    typeof wanted === "number"
      ? wanted === position
      : [name, data.label, data.sex].some(
          (word) => wanted !== undefined && word?.toLowerCase() === wanted.toLowerCase(),
        );
  const found = populations.flatMap(({ name, fit }, i) => (matches(name, fit, i) ? [i] : []));
  if (found.length === 1) return found[0];
  const names = populations.map(({ name }) => JSON.stringify(name)).join(", ");
  const problem =
    wanted === undefined
      ? ""
      : `, and ${JSON.stringify(wanted)} names ${found.length === 0 ? "none" : "several"} of them`;
  throw new InputError(
    "population-required",
    `This Li-Lee fit holds the populations ${names}${problem}. Choose one with --population.`,
  );
}

/**
 * A population of a Li-Lee fit, by its name, label, sex or position. Its parameters are its own,
 * and its share by deaths of the common factor's, which its deaths helped to estimate.
 */
export function liLeeMember(group: LiLeeFit, population?: string | number): LiLeeMember {
  const position = positionOf(group, population);
  const { fit, rates, warnings } = group.populations[position];
  const { data, likelihood, weights, logLik, deviance, nObservations } = fit;
  const deaths = (one: Fit): number => sum(one.data.deaths.flat().map(Number));
  // The common level at each age is absorbed by the population's own.
  const shared = group.common.nParameters - weights.filter((row) => row.some(Boolean)).length;
  const nParameters = fit.nParameters + (shared * deaths(fit)) / deaths(group.common);
  return deepFreeze({
    kind: "li-lee-member",
    model: { name: "li-lee" },
    group,
    position,
    data,
    rates,
    likelihood,
    weights,
    logLik,
    deviance,
    nParameters,
    nObservations,
    aic: 2 * nParameters - 2 * logLik,
    bic: nParameters * Math.log(nObservations) - 2 * logLik,
    converged: true,
    warnings,
  });
}
