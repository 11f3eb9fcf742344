import {
  checkInteger,
  checkOptions,
  deepFreeze,
  InputError,
  limits,
  type Warning,
} from "@mort/core";
import { type Fit, parameterVector, requireConverged, requireSameCells } from "@mort/fitting";
import {
  checkReplicates,
  type ReplicateCounts,
  type ReplicateOptions,
  replicateOptionNames,
  runReplicates,
} from "./run";

/** @internal */
export interface DevianceOptions extends ReplicateOptions {
  /**
   * Parameter vectors of the first fit to draw deaths from, with `replicates` draws from each.
   * Default: its own estimates.
   */
  readonly scenarios?: readonly Float64Array[];
}

/**
 * The counts cover all scenarios together.
 * @internal
 */
export interface SimulatedDeviances extends ReplicateCounts {
  /** `[scenario][replicate][fit]`, without the replicates that failed. */
  readonly deviances: readonly (readonly Float64Array[])[];
  readonly warnings: readonly Warning[];
}

/**
 * Draws deaths from the first of several fits to the same cells, refits them all to each draw, and
 * keeps their deviances. Simulated p-values and power are built on this.
 * @internal
 */
export async function simulateDeviances(
  fits: readonly Fit[],
  options: DevianceOptions = {},
): Promise<SimulatedDeviances> {
  checkOptions("simulateDeviances", options, [...replicateOptionNames, "scenarios"]);
  if (!Array.isArray(fits) || fits.length === 0)
    throw new InputError("no-fits", "Expected a list of at least one fit.");
  fits.forEach(requireConverged);
  requireSameCells(fits);
  const own = parameterVector(fits[0]);
  const { scenarios = [own] } = options;
  if (
    !Array.isArray(scenarios) ||
    scenarios.length === 0 ||
    scenarios.some((vector) => vector?.length !== own.length)
  ) {
    throw new InputError(
      "invalid-parameters",
      `scenarios must be one or more vectors of ${own.length} parameters.`,
    );
  }
  const { replicates, seed } = checkReplicates(options);
  checkInteger("The number of replicates in all", replicates * scenarios.length, {
    max: limits.replicates,
  });
  const draws = scenarios.map((estimates) => ({ type: "parametric" as const, estimates }));
  const { values, counts, warnings } = await runReplicates(
    { fits, scenarios: draws, replicates, seed, keep: "deviances" },
    options,
  );
  return deepFreeze({ ...counts, deviances: values, warnings });
}
