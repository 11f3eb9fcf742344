import { InputError, mergeWarnings, type Warning } from "@mort/core";
import { type Fit, isPiecewise, type Refits, requireConverged } from "@mort/fitting";
import type { CompiledModel, Model } from "@mort/models";
import { plainEffects } from "./effects/plain";
import { type EffectPaths, effectsOn } from "./effects/scenario";
import { noiseCorrectedEffects } from "./noise/noise-corrected";
import {
  checkSettings,
  type ProcessOptions,
  type Settings,
  type SimulateOptions,
  TRIMMED,
} from "./options";
import { piecewiseEffects } from "./piecewise/piecewise-effects";
import { ratePaths, type Simulation } from "./rate-paths";
import { scopeWarnings } from "./scope-warnings";

/** Refuses a fit whose effects do not form yearly series. */
function requireProjectable(fitted: Fit): void {
  requireConverged(fitted);
  if (fitted.data.yearWidths.some((width) => width !== 1)) {
    throw new InputError(
      "grouped-years",
      "A projection needs single calendar years, but these data group them. Ages may be grouped.",
    );
  }
  const vanishing = fitted.model.terms.find(({ mayVanish }) => mayVanish);
  if (vanishing && !isPiecewise(fitted)) {
    throw new InputError(
      "vanishing-effect",
      `The effect ${vanishing.name} exists only in some years, so no time series can carry it forward.`,
    );
  }
}

/** Says so when an option has nothing to act on, or the paths have nothing to vary. */
function idleWarnings(fitted: Fit, settings: Settings, hasRefits: boolean): Warning[] {
  if (effectsOn(fitted, "period").length > 0) return [];
  const { name } = fitted.model;
  if (
    settings.periodProcess !== "random-walk" ||
    settings.parameterUncertainty ||
    settings.lookBack
  ) {
    throw new InputError(
      "no-period-effect",
      `Model ${name} has no period effect, so a period process, a look-back window or parameter ` +
        "uncertainty has nothing to act on. For the uncertainty of its estimates, simulate from a bootstrap.",
    );
  }
  const spread =
    hasRefits || effectsOn(fitted, "cohort").length > 0
      ? "its intervals leave out any change in the trend"
      : "every path is the same and its intervals have no width";
  return [
    { code: "no-period-effect", message: `Model ${name} has no period effect, so ${spread}.` },
  ];
}

/** Says so when an option of the cohort effect is set and the model has none. @internal */
export function idleCohortWarnings(
  { model }: { readonly model: Pick<Model | CompiledModel, "name" | "terms"> },
  { cohortOrder, trimCohorts = TRIMMED }: ProcessOptions,
): Warning[] {
  const isSet = cohortOrder !== undefined || trimCohorts !== TRIMMED;
  if (!isSet || model.terms.some(({ axis }) => axis === "cohort")) return [];
  const flag = cohortOrder === undefined ? "--trim-cohorts" : "--cohort-order";
  return [
    {
      code: "no-cohort-effect",
      message: `Model ${model.name} has no cohort effect, so ${flag} changes nothing.`,
    },
  ];
}

/** The fit behind a source, and its effects carried into the future. */
export function simulateEffects(
  source: Fit | Refits,
  settings: Settings,
): { fitted: Fit; effects: EffectPaths } {
  const [fitted, refits] = source?.kind === "refits" ? [source.fit, source] : [source, undefined];
  requireProjectable(fitted);
  if (fitted.model.terms.some(({ mayVanish }) => mayVanish)) {
    return piecewiseEffects(fitted, refits, settings, simulateEffects);
  }
  const idle = idleWarnings(fitted, settings, refits !== undefined);
  const corrected = settings.periodProcess === "noise-corrected";
  if (corrected && refits) {
    throw new InputError(
      "conflicting-options",
      "The noise-corrected process already carries the sampling error of the fit, and refits would " +
        "count it twice. Give it the fit itself.",
    );
  }
  const effects = corrected
    ? noiseCorrectedEffects(fitted, settings)
    : plainEffects(fitted, settings, refits);
  const warnings = mergeWarnings(
    refits?.warnings ?? [],
    effects.warnings,
    idle,
    idleCohortWarnings(fitted, settings),
    scopeWarnings(fitted, effects),
  );
  return { fitted, effects: { ...effects, warnings } };
}

/**
 * Simulates future death rates from a fit, or from a bootstrap's refits. By default the period
 * effects follow a multivariate random walk with drift, κ(t) = κ(t-1) + μ + e(t), and each cohort
 * effect an autoregression (Chen, Cairns and Kleinow, 2017, section 4).
 *
 * No path is held: each is made when it is read. With the same seed, two populations get the same
 * standardised innovations in the same year.
 *
 * @example
 * const paths = simulate(fitted, { horizon: 25, paths: 10_000, seed: 2 });
 */
export function simulate(source: Fit | Refits, options: SimulateOptions = {}): Simulation {
  const settings = checkSettings("simulate", options);
  const { fitted, effects } = simulateEffects(source, settings);
  return ratePaths(fitted, effects, settings);
}
