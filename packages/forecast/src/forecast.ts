import {
  ComputationError,
  checkBoolean,
  checkOptions,
  deepFreeze,
  InputError,
  type MortalityData,
  mergeWarnings,
  type RatePaths,
} from "@mort/core";
import type { Refits } from "@mort/fitting";
import type { GpPaths } from "@mort/gaussian-process";
import { closingAge } from "@mort/life-tables";
import type { LiLeeSimulation } from "@mort/multi-population";
import type { Processes } from "@mort/projection";
import { absurdityWarnings, rangeWarnings } from "./checks/plausible";
import { type StartGap, startGaps, startWarnings } from "./checks/start";
import { chooseProcess } from "./choices/process";
import { kindOf, type PopulationOption } from "./kinds/fitted";
import { notApplicable, type PathOptions } from "./kinds/kind";
import { pathsWithOlderAges } from "./older-ages";
import {
  type PlanOptions,
  pathOptionNames,
  pick,
  planOptionNames,
  processOptionNames,
  refuseOptions,
} from "./options";
import type { ForecastPlan } from "./plan/plan";
import { planForecast } from "./plan/plan-forecast";
import { type AnyFit, planOf } from "./source";

/** The options of paths from anything that was fitted. */
export interface SimulationOptions extends PathOptions, PopulationOption {
  /** From `bootstrap`. Each path then follows one refit of the fit that carries the trend. */
  readonly refits?: Refits | { readonly trend: Refits | null };
  /** Gives the paths, with a warning, even where the projection is absurd. */
  readonly force?: boolean;
}

export interface ForecastOptions extends PlanOptions, SimulationOptions {}

/** Simulated futures, with all that went into them. A classical model's have `period` and `cohort`, and gp's `longRunPace` and `shocks`. */
export interface Forecast
  extends RatePaths,
    Partial<Processes>,
    Partial<Pick<LiLeeSimulation, "own">>,
    Partial<Pick<GpPaths, "longRunPace" | "shocks">> {
  readonly plan: ForecastPlan;
  /** How far the forecast starts from the latest observed rates, by band of ages. */
  readonly start: readonly StartGap[];
}

export const simulationOptionNames = [...pathOptionNames, "population", "refits", "force"] as const;

function refitsOf({ fit }: ForecastPlan, given: SimulationOptions["refits"]): Refits | undefined {
  if (given === undefined) return undefined;
  const [trend, refits] = [kindOf(fit).trend(fit), "trend" in given ? given.trend : given];
  if (!trend || !refits) {
    throw notApplicable(
      `The paths of ${fit.model.name} already carry the error of its estimates, and refits would count it twice.`,
    );
  }
  const identity = ({ model, data }: Refits["fit"]): string =>
    `${model.name} ${data.label} ${data.sex} ${data.ages} ${data.years}`;
  if (identity(refits.fit) === identity(trend)) return refits;
  throw new InputError(
    "invalid-option",
    "The refits are of another fit than the one that is projected.",
  );
}

/** The paths of a plan before they are checked, with the options that made them. */
export function drawPaths(
  plan: ForecastPlan,
  given: SimulationOptions,
): { paths: Omit<Forecast, "start">; options: PathOptions; refits?: Refits } {
  const { fit } = plan;
  const kind = kindOf(fit);
  const trend = kind.trend(fit);
  const refits = refitsOf(plan, given.refits);
  const youngest = Math.min(...kind.populations(fit).map(({ data }) => data.ages[0]));
  const horizon = Math.max(closingAge - youngest, 1);
  const asked = { horizon, ...plan.options, ...pick(given, pathOptionNames) };
  // Refits carry the sampling error themselves, so it is not taken out as well.
  const open =
    refits && asked.periodProcess === "auto" ? { ...asked, periodProcess: undefined } : asked;
  const { options, warnings } = trend
    ? chooseProcess(trend, open, plan.periodWidth)
    : { options: asked, warnings: [] };
  const paths = pathsWithOlderAges(kind.simulate(fit, options, refits), plan.ages);
  const kept = { ...plan, options: pick(asked, ["paths", "seed", ...processOptionNames]) };
  return {
    paths: {
      ...paths,
      plan: kept,
      warnings: mergeWarnings(plan.warnings, warnings, paths.warnings),
    },
    options,
    refits,
  };
}

/** The paths with the checks that every model gets. */
export function checked(paths: Omit<Forecast, "start">, force: boolean): Forecast {
  const absurd = absurdityWarnings(paths);
  if (absurd.length > 0 && !checkBoolean("force", force)) {
    const advice =
      "Use another model, or other ages or years. mort project shows the rates, and --force prices on them all the same.";
    throw new ComputationError("absurd-projection", `${absurd[0].message} ${advice}`);
  }
  const start = startGaps(paths.plan.fit, paths);
  const warnings = mergeWarnings(
    absurd,
    startWarnings(start, paths.shocks?.map(({ year }) => year) ?? []),
    paths.warnings,
    rangeWarnings(paths),
  );
  return deepFreeze({ ...paths, start, warnings });
}

/** The plan of data, made now, or that of anything fitted before. */
export function obtainPlan(source: MortalityData | AnyFit, options: ForecastOptions): ForecastPlan {
  if (source?.kind === "data")
    return planOf(
      planForecast(source, pick(options, [...planOptionNames, ...processOptionNames])),
      options.population,
    );
  const plan = planOf(source, options.population);
  refuseOptions(options, planOptionNames, "cannot change what is fitted already. Give the data.");
  return plan;
}

/**
 * The one call from deaths and exposures to simulated futures, ready to price. It chooses the ages
 * and years, aligns any reference, fits, chooses the process and checks the projection. It also takes
 * anything that was fitted or loaded. By default the horizon takes every age to 120.
 *
 * @example
 * const paths = forecast(scheme, { reference: nation });
 * price(annuity({ age: 65 }), paths, { interest: 0.02 });
 */
export function forecast(source: MortalityData | AnyFit, options: ForecastOptions = {}): Forecast {
  checkOptions("forecast", options, [...planOptionNames, ...simulationOptionNames]);
  return checked(drawPaths(obtainPlan(source, options), options).paths, options.force ?? false);
}

/** The paths of anything that was fitted: `forecast` without the fitting. */
export function simulate(fitted: AnyFit, options: SimulationOptions = {}): Forecast {
  checkOptions("simulate", options, simulationOptionNames);
  return forecast(planOf(fitted, options.population), options);
}
