import { ageSpan, ComputationError, InputError, type MortalityData, yearSpan } from "@mort/core";
import { type Comparison, compare, type Fit, fit, fitAll } from "@mort/fitting";
import {
  type Forecast,
  type ForecastPlan,
  forecast,
  planForecast,
  skippedYears,
} from "@mort/forecast";
import { type Model, modelsByName } from "@mort/models";
import { classicalProcess } from "./future";
import type { Scope } from "./scope";
import { attempt, hasWarning, type ModelFault, type Step } from "./step";

/** The classical models on one population, and the best of them. */
export interface ModelChoice {
  readonly comparison: Comparison;
  /** The models that could not be fitted. */
  readonly rejected: readonly ModelFault[];
  /** The names of the others, from the lowest BIC. */
  readonly ranking: readonly string[];
  /** Those with a lower BIC than the chosen one, whose projections were not fit for use. */
  readonly passedOver: readonly ModelFault[];
  /** The model that was asked for, or else the best whose projection is in no doubt. */
  readonly fit: Fit;
  /** What is wrong with its own projection, if anything is. */
  readonly doubt: string | null;
}

/** A classical model that has been fitted and projected. */
export interface Entry {
  readonly model: Model;
  /** Of the population whose trend is projected. */
  readonly fit: Fit;
  readonly paths: Step<Forecast>;
  readonly doubt: string | null;
}

/** A choice, with what later steps need and a result cannot hold. */
export interface Candidates {
  readonly choice: ModelChoice;
  readonly chosen: Entry;
  /** From the lowest BIC. */
  readonly entries: readonly Entry[];
}

/** The classical models on the data alone and, where the forecast borrows, on the reference. */
export interface Classical {
  readonly scope: Scope;
  readonly own: Step<Candidates>;
  readonly borrowed: Step<Candidates> | null;
}

/** Renshaw-Haberman, M2 and M8 are left out: their fits are slow and their projections unstable. */
const USUAL_MODELS = ["m1", "m3", "m5", "m6", "m7", "plat"];
const UNUSABLE = ["not-converged", "no-finite-maximum", "not-identified", "offsetting-trends"];
const GRAVE_DOUBTS = ["absurd-projection", "trend-too-uncertain"];
/** The warnings that put a projection in doubt, from the gravest. */
export const DOUBTS = [...GRAVE_DOUBTS, "trend-break"];
/** Only the central path of these models is used, and these few paths serve for its checks. */
const PATHS = 200;

function requireUsable(fitted: Fit): Fit {
  const fault = fitted.warnings.find(({ code }) => UNUSABLE.includes(code));
  if (fault) throw new ComputationError(fault.code, fault.message);
  if (fitted.nParameters < fitted.nObservations) return fitted;
  const message = `Model ${fitted.model.name} has a parameter for every cell.`;
  throw new InputError("too-few-cells", message);
}

/** A fit that can be used, or the reason why the model gives none. */
export function usableFit(model: Model, data: MortalityData, skipYears: readonly number[]): Fit {
  return requireUsable(fit(model, data, { skipYears }));
}

function entryOf(model: Model, plan: ForecastPlan): Entry {
  const fitted = requireUsable(
    plan.fit.kind === "borrowed-fit" ? plan.fit.reference : (plan.fit as Fit),
  );
  const paths = attempt(() => forecast(plan, { ...classicalProcess, paths: PATHS, force: true }));
  const [doubt = null] = DOUBTS.flatMap(
    (code) => paths.result?.warnings.find((warning) => warning.code === code)?.message ?? [],
  );
  return { model, fit: fitted, paths, doubt: paths.reason ?? doubt };
}

/** An entry's paths, unless they are of no use. */
function usablePaths({ paths: { result } }: Entry): Forecast | null {
  return result && !hasWarning(result, ...GRAVE_DOUBTS) ? result : null;
}

/** The projection of the chosen model, or a refusal if it has none that can be used. */
export function projectionOf({ chosen }: Candidates): Forecast {
  const paths = usablePaths(chosen);
  if (paths) return paths;
  const message = `The classical model ${chosen.model.name} cannot be projected. ${chosen.doubt}`;
  throw new ComputationError("no-usable-model", message);
}

/** Fits can be ranked only on the same cells, and one may have left out a cohort or the oldest ages. */
function comparisonOf(entries: readonly Entry[]): Comparison {
  const fits = entries.map((entry) => entry.fit);
  const { result } = attempt(() => compare(fits));
  if (result) return result;
  const narrowest = fits.reduce((a, b) => (b.data.ages.length < a.data.ages.length ? b : a));
  const models = entries.map(({ model }) => model);
  return compare(fitAll(models, narrowest.data, { skipYears: skippedYears(narrowest) }));
}

/**
 * Fits and projects the usual models, and any that was given, as `forecast` does: on the data alone,
 * or on a reference from which the data borrow.
 */
export function chooseModel(
  { data, setAside }: Scope,
  given?: Model,
  reference?: MortalityData,
): Candidates {
  const cells = { ages: ageSpan(data), years: yearSpan(data) };
  const known = [...data.years, ...(reference?.years ?? [])];
  const skipYears = setAside.filter((year) => known.includes(year));
  const usual = modelsByName(USUAL_MODELS).filter(({ name }) => name !== given?.name);
  const [usable, rejected]: [Entry[], ModelFault[]] = [[], []];
  for (const model of [...usual, ...(given ? [given] : [])]) {
    const { result, reason } = attempt(() =>
      entryOf(model, planForecast(data, { model, reference, skipYears, ...cells })),
    );
    if (reason === null) usable.push(result);
    else rejected.push({ model: model.name, reason });
  }
  if (usable.length === 0) {
    const { reason } = rejected.find(({ model }) => model === "m5") ?? rejected[0];
    const message = `None of the classical models can be fitted. ${reason}`;
    throw new ComputationError("no-usable-model", message);
  }
  const comparison = comparisonOf(usable);
  const place = (entry: Entry): number =>
    comparison.models[usable.indexOf(entry)].bicRank ?? usable.length + 1;
  const entries = usable.toSorted((a, b) => place(a) - place(b));
  const chosen =
    entries.find(({ model }) => model === given) ??
    entries.find(({ doubt }) => doubt === null) ??
    entries.find(usablePaths) ??
    entries[0];
  const better = chosen.model === given ? [] : entries.slice(0, entries.indexOf(chosen));
  const choice = {
    comparison,
    rejected,
    ranking: entries.map(({ model }) => model.name),
    passedOver: better.map(({ model, doubt }) => ({ model: model.name, reason: doubt ?? "" })),
    fit: chosen.fit,
    doubt: chosen.doubt,
  };
  return { choice, chosen, entries };
}
