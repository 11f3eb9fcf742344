import { checkChoice } from "@mort/core";
import { binomial } from "./binomial";
import type { Family } from "./family";
import { poisson } from "./poisson";

/** Poisson deaths on central exposure, or binomial deaths on initial exposure. */
export type Likelihood = "poisson" | "binomial";

/**
 * Each likelihood by the name that options and saved fits give it.
 * @internal
 */
export const families: Readonly<Record<Likelihood, Family>> = { poisson, binomial };

/** The names that `likelihood` accepts. */
export const likelihoods = Object.freeze(Object.keys(families) as Likelihood[]);

/** @internal */
export const defaultLikelihood: Likelihood = "poisson";

export function checkLikelihood(name: Likelihood | undefined): Likelihood {
  return checkChoice("likelihood", name ?? defaultLikelihood, likelihoods);
}

/**
 * A cell's deviance. A Poisson cell with no deaths adds twice its expected deaths.
 * @internal
 */
export function cellDeviance(
  likelihood: Likelihood,
  deaths: number,
  exposure: number,
  expected: number,
): number {
  return families[checkLikelihood(likelihood)].deviance(deaths, exposure, expected);
}
