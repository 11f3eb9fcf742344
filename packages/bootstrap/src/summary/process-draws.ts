import {
  checkInteger,
  checkOptions,
  deepFreeze,
  defaultSeed,
  limits,
  MortError,
  mergeWarnings,
  randomStream,
  type Warning,
} from "@mort/core";
import { parameterVector, type Refits } from "@mort/fitting";
import {
  type ArimaFit,
  createProcessEstimator,
  drawRandomWalk,
  type ProcessEstimator,
  type ProcessEstimatorOptions,
  type RandomWalk,
  type RandomWalkFit,
} from "@mort/projection";
import { attempt } from "./large-sample";
import { requireRefits } from "./spread";

export interface ProcessDrawOptions extends ProcessEstimatorOptions {
  /** Draws to make from each refit's posterior for the drift and covariance. Default: 0. */
  readonly posteriorDraws?: number;
  /** For the posterior draws. */
  readonly seed?: number;
}

export const processDrawOptionNames = [
  "cohortOrder",
  "trimCohorts",
  "lookBack",
  "posteriorDraws",
  "seed",
] as const;

/** A time series model as estimated from the fit, and from each refit that allows it. */
export interface Estimated<Process> {
  readonly estimate: Process;
  readonly draws: readonly Process[];
}

export interface ProcessDraws {
  /** Null if the model has no period effects, or too few years for a random walk. */
  readonly period:
    | (Estimated<RandomWalkFit> & {
        readonly effects: readonly string[];
        readonly posterior: readonly RandomWalk[];
      })
    | null;
  readonly cohort: readonly (Estimated<ArimaFit> & { readonly effect: string })[];
  readonly warnings: readonly Warning[];
}

/** What to keep of each refit's processes. Their numbers alone take a tenth of the memory. */
interface Keep<Walk, Arima> {
  walk(fitted: RandomWalkFit): Walk;
  arima(fitted: ArimaFit): Arima;
}

/** `ProcessDraws`, with only what was kept of each draw. */
export interface KeptDraws<Walk, Arima> {
  readonly period: {
    readonly effects: readonly string[];
    readonly estimate: RandomWalkFit;
    readonly draws: readonly Walk[];
    readonly posterior: readonly RandomWalk[];
  } | null;
  readonly cohort: readonly {
    readonly effect: string;
    readonly estimate: ArimaFit;
    readonly draws: readonly Arima[];
  }[];
  readonly warnings: readonly Warning[];
}

function estimateEach<Process, Kept>(
  name: string,
  estimator: (estimates: Float64Array) => Process,
  { fit, estimates }: Refits,
  keep: (process: Process, index: number) => Kept,
): { found?: { estimate: Process; draws: Kept[] }; warnings: Warning[] } {
  const own = attempt(
    () => estimator(parameterVector(fit)),
    "no-process",
    `There is no summary of ${name}.`,
  );
  if (own.value === undefined) return own;
  const draws: Kept[] = [];
  let reason = "";
  for (const vector of estimates) {
    try {
      draws.push(keep(estimator(vector), draws.length));
    } catch (error) {
      if (!(error instanceof MortError)) throw error;
      reason = error.message;
    }
  }
  const message = `The summary of ${name} leaves out ${estimates.length - draws.length} of ${estimates.length} refits. ${reason}`;
  return {
    found: { estimate: own.value, draws },
    warnings: reason ? [{ code: "process-failed", message }] : [],
  };
}

export function drawProcesses<Walk, Arima>(
  refits: Refits,
  options: ProcessDrawOptions,
  keep: Keep<Walk, Arima>,
): { draws: KeptDraws<Walk, Arima>; estimator: ProcessEstimator } {
  const { posteriorDraws = 0, seed = defaultSeed, ...settings } = options;
  const most = Math.floor(limits.paths / Math.max(refits.estimates.length, 1));
  checkInteger("posteriorDraws", posteriorDraws, { min: 0, max: most });
  const estimator = createProcessEstimator(refits.fit, settings);
  const posterior: RandomWalk[] = [];
  const keepWalk = (walk: RandomWalkFit, index: number): Walk => {
    if (posteriorDraws > 0) {
      const random = randomStream(seed, "posterior", index);
      for (let k = 0; k < posteriorDraws; k++) posterior.push(drawRandomWalk(walk, random));
    }
    return keep.walk(walk);
  };
  const walks =
    estimator.period && estimateEach("the random walk", estimator.period, refits, keepWalk);
  const cohorts = estimator.cohort.map(({ effect, estimate }) => ({
    effect,
    ...estimateEach(`the process of ${effect}`, estimate, refits, keep.arima),
  }));
  const period = walks?.found && {
    effects: refits.fit.effects.filter(({ axis }) => axis === "period").map(({ name }) => name),
    ...walks.found,
    posterior,
  };
  const draws = {
    period: period ?? null,
    cohort: cohorts.flatMap(({ effect, found }) => (found ? [{ effect, ...found }] : [])),
    warnings: [...(walks?.warnings ?? []), ...cohorts.flatMap(({ warnings }) => warnings)],
  };
  return { draws, estimator };
}

/**
 * The random walk and the cohort process, estimated from each refit as a projection would estimate
 * them: equations 9 to 13 of Chen, Cairns and Kleinow (2017).
 */
export function processDraws(refits: Refits, options: ProcessDrawOptions = {}): ProcessDraws {
  checkOptions("processDraws", options, processDrawOptionNames);
  requireRefits(refits);
  const { draws } = drawProcesses(refits, options, {
    walk: (walk) => walk,
    arima: (arima) => arima,
  });
  return deepFreeze({ ...draws, warnings: mergeWarnings(refits.warnings, draws.warnings) });
}
