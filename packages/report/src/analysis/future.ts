import { InputError, type MortalityData, MortError } from "@mort/core";
import {
  type AnyFit,
  type Forecast,
  type ForecastOptions,
  type ForecastPlan,
  forecast,
  planOf,
  populationsOf,
} from "@mort/forecast";
import { type AnalysisOptions, refuse } from "./options";
import { done, type ModelFault, type Step, skipped } from "./step";

/** The options of a forecast, with a reference that is data. */
export type Request = Omit<ForecastOptions, "reference"> & { readonly reference?: MortalityData };

/** What is forecast, and how. */
export interface Question {
  /** All the data, or those that a saved result was fitted to. */
  readonly whole: MortalityData;
  readonly reference?: MortalityData;
  /** A result that is used as it stands. */
  readonly saved?: ForecastPlan;
  readonly request: Request;
}

/** The forecast behind the figures, as plain data. */
export interface ForecastFacts
  extends Pick<Forecast, "plan" | "start" | "longRunPace" | "shocks" | "period" | "cohort"> {
  /** Whether it rests on a reference as well. */
  readonly isBorrowed: boolean;
  readonly isSaved: boolean;
  /** The model that was asked for, and why it gave no forecast, if gp has taken its place. */
  readonly replaced?: ModelFault;
  /** All the options that `forecast` was given, but for the reference. A model is given by its name. */
  readonly options: Omit<Request, "reference" | "model"> & { readonly model?: string };
}

/** Why the data have no projection of their own, and why none is borrowed. Null if there is one. */
export type Reasons = Readonly<Record<"own" | "borrowed", string | null>>;

export interface Choices {
  readonly future: Step<Forecast>;
  /** The question that it answers. */
  readonly asked: Question;
  readonly reasons: Reasons;
  readonly replaced?: ModelFault;
}

/** For a classical model: neither sampling noise nor a pandemic may set the trend, and its error is in the range. */
export const classicalProcess = { periodProcess: "auto", parameterUncertainty: true } as const;

function withValues<Options extends object>(options: Options): Options {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Options;
}

export function questionOf(source: MortalityData | AnyFit, options: AnalysisOptions): Question {
  const { reference, borrow, model, ages, years, skipYears, age } = options;
  const { longTermRate, paths, seed, force } = options;
  const given = withValues({ model, ages, years, skipYears, longTermRate, paths, seed, force });
  if (source?.kind === "data") {
    const isClassical = model !== undefined && model !== "gp";
    const request = withValues({
      ...(isClassical && { ...classicalProcess, skipYears: "pandemic" as const, youngestAge: age }),
      ...given,
      reference: borrow === false ? undefined : reference,
    });
    return { whole: source, reference, request };
  }
  if (typeof source?.kind !== "string") {
    throw new InputError(
      "not-data",
      "The first argument of analyse must be mortality data, from mortalityData() or an awaited readMortality(), or a fit or forecast.",
    );
  }
  const saved = planOf(source);
  if ((reference ?? borrow) !== undefined)
    refuse("A fit is used as it stands, so it takes no reference. Give its data instead.");
  const [whole, own] = populationsOf(saved);
  return { whole, reference: own, saved, request: given };
}

/** The same question of the data on their own. */
export function withoutReference({ whole, reference, request }: Question): Question {
  return { whole, reference, request: withValues({ ...request, reference: undefined }) };
}

/** These blame the options. Any other refusal is of the data, and the report says so and goes on. */
const BAD_OPTIONS = ["invalid-option", "not-applicable", "year-out-of-range"];

function tryForecast({ whole, saved, request }: Question): Step<Forecast> {
  try {
    return done(forecast(saved ?? whole, request));
  } catch (error) {
    if (!(error instanceof MortError) || BAD_OPTIONS.includes(error.code)) throw error;
    return skipped(error.message);
  }
}

function isBorrowed({ plan }: Forecast): boolean {
  return populationsOf(plan).length > 1;
}

/** The forecast that was asked for or, if the reference will not serve, that of the data alone. */
function withOrWithoutReference(asked: Question): Choices {
  const future = tryForecast(asked);
  if (future.result && isBorrowed(future.result))
    return { future, asked, reasons: { own: null, borrowed: null } };
  if (!asked.request.reference) {
    const borrowed = asked.reference ? "Borrowing was turned off." : "No reference was given.";
    return { future, asked, reasons: { own: future.reason, borrowed } };
  }
  const alone = withoutReference(asked);
  const own = tryForecast(alone);
  return { future: own, asked: alone, reasons: { own: own.reason, borrowed: future.reason } };
}

/** The forecast of the model that was asked for or, if the data allow it none, that of gp. */
export function chooseFuture(source: MortalityData | AnyFit, options: AnalysisOptions): Choices {
  const { model = "gp", ...others } = options;
  const first = withOrWithoutReference(questionOf(source, options));
  const { reason } = first.future;
  if (reason === null || model === "gp" || first.asked.saved) return first;
  const second = withOrWithoutReference(questionOf(source, others));
  const name = typeof model === "string" ? model : model.name;
  return second.future.result ? { ...second, replaced: { model: name, reason } } : first;
}

export function factsOf(
  paths: Forecast,
  { asked: { saved, request }, replaced }: Choices,
): ForecastFacts {
  const { plan, start, longRunPace, shocks, period, cohort } = paths;
  const { reference, model, ...options } = request;
  return withValues({
    plan,
    start,
    longRunPace,
    shocks,
    period,
    cohort,
    isBorrowed: isBorrowed(paths),
    isSaved: saved !== undefined,
    replaced,
    options: withValues({ model: typeof model === "object" ? model.name : model, ...options }),
  });
}
