import {
  checkChoice,
  checkOptions,
  deepFreeze,
  InputError,
  mergeWarnings,
  type Warning,
} from "@mort/core";
import { expectedDeaths, type Fit, parameterVector, type Refits, residuals } from "@mort/fitting";
import { type BootstrapType, bootstrapTypes, type Resampling } from "./resample";
import {
  checkReplicates,
  type ReplicateCounts,
  type ReplicateOptions,
  replicateOptionNames,
  runReplicates,
} from "./run";
import { type Scale, scaleFit } from "./scale";

export interface BootstrapOptions extends ReplicateOptions {
  /** Default: `"parametric"`. */
  readonly type?: BootstrapType;
  /** Multiplies the exposures, to study a population of another size. Default: 1. */
  readonly scale?: Scale;
}

/**
 * Refits to resampled deaths. `estimates` holds those that did not fail, and `fit` is the one that
 * they were drawn from, with its deaths and exposures scaled.
 */
export interface Bootstrap extends Refits, ReplicateCounts {
  readonly type: BootstrapType;
  readonly seed: number;
}

/** The most memory that the replicates of one bootstrap may take. */
const MOST_BYTES = 2 * 2 ** 30;

/** What a replicate and its summary take, beside 8 bytes for each parameter. */
const REPLICATE_BYTES = 2000;

/** Below this many expected deaths, a cell's residuals are too lumpy and skewed to swap. */
const FEW_DEATHS = 5;

/** Residuals are smaller than errors, by the share of cells that the parameters use up. */
function residualResampling(fitted: Fit, scaled: Fit): Resampling {
  const spare = fitted.nObservations - fitted.nParameters;
  if (spare <= 0) {
    throw new InputError(
      "no-residuals",
      `Model ${fitted.model.name} fits these cells exactly, so it has no residuals to resample.`,
    );
  }
  const inflation = Math.sqrt(fitted.nObservations / spare);
  const pool = residuals(fitted, "deviance")
    .values.flat()
    .filter((value) => value !== null);
  return {
    type: "residual",
    residuals: Float64Array.from(pool, (residual) => residual * inflation),
    weights: Float64Array.from(scaled.weights.flat().filter((weight) => weight > 0)),
  };
}

function sparseShare(fitted: Fit): number {
  const weights = fitted.weights.flat();
  const sparse = expectedDeaths(fitted)
    .values.flat()
    .filter((mean, i) => weights[i] > 0 && (mean ?? 0) < FEW_DEATHS);
  return sparse.length / fitted.nObservations;
}

function methodWarnings(fitted: Fit, scaled: Fit, type: BootstrapType): Warning[] {
  const warnings: Warning[] = [];
  const share = type === "residual" ? Math.max(sparseShare(fitted), sparseShare(scaled)) : 0;
  if (share > 0.1) {
    const message =
      `${Math.round(100 * share)}% of cells expect fewer than ${FEW_DEATHS} deaths. Their ` +
      "residuals cannot be swapped without bias: prefer the parametric bootstrap.";
    warnings.push({ code: "sparse-residuals", message });
  }
  if (fitted.model.profiled !== undefined) {
    const message = `Refits keep ${fitted.model.profiled} at its estimate, so its uncertainty is left out.`;
    warnings.push({ code: "setting-taken-as-known", message });
  }
  return warnings;
}

/**
 * Draws new deaths many times and refits the model to each set, on all cores. The parametric type
 * is equations 6 and 7 of Chen, Cairns and Kleinow (2017); the semiparametric is that of Brouhns,
 * Denuit and Van Keilegom (2005), and the residual that of Koissi, Shapiro and Högnäs (2006).
 *
 * @example
 * const refits = await bootstrap(fitted, { replicates: 1000, seed: 1, onProgress, signal });
 */
export async function bootstrap(fitted: Fit, options: BootstrapOptions = {}): Promise<Bootstrap> {
  checkOptions("bootstrap", options, [...replicateOptionNames, "type", "scale"]);
  const { replicates, seed } = checkReplicates(options);
  const type = checkChoice("type", options.type ?? "parametric", bootstrapTypes);
  const scaled = scaleFit(fitted, options.scale ?? 1);
  const bytes = 8 * parameterVector(scaled).length + REPLICATE_BYTES;
  const most = Math.floor(MOST_BYTES / bytes);
  if (replicates > most) {
    throw new InputError(
      "too-many-replicates",
      `${replicates} replicates would need about ${((replicates * bytes) / 2 ** 30).toFixed(1)} GB of memory, and the limit is 2 GB. For this model, use at most ${most}.`,
    );
  }
  const scenarios = [type === "residual" ? residualResampling(fitted, scaled) : { type }];
  const run = await runReplicates(
    { fits: [scaled], scenarios, replicates, seed, keep: "estimates" },
    options,
  );
  return deepFreeze({
    kind: "refits",
    fit: scaled,
    type,
    seed,
    ...run.counts,
    estimates: run.values[0],
    warnings: mergeWarnings(scaled.warnings, methodWarnings(fitted, scaled, type), run.warnings),
  });
}
