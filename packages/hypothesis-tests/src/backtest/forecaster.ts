import type { WorkerScript } from "@mort/bootstrap";
import { InputError, type MortalityData, type RatePaths } from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { Model } from "@mort/models";
import { simulate } from "@mort/projection";
import { fitWindow } from "../rolling/windows";
import { type BacktestSettings, forecastOptions } from "./options";

/** What a backtest asks of each forecast. */
export interface ForecastRequest {
  readonly horizon: number;
  readonly paths: number;
  readonly seed: number;
}

/** Any way of forecasting, such as a model with options of its own. It sees only its window's data. */
export interface Forecaster {
  readonly name: string;
  readonly forecast: (data: MortalityData, request: ForecastRequest) => RatePaths;
}

/** How a sibling package's forecaster is made again on a worker. */
interface PortableForm {
  /** Plain data. */
  readonly recipe: unknown;
  readonly rebuild: (recipe: never) => Forecaster;
  /** A worker that gives `rebuild` to `prepareTrials`. */
  readonly script: WorkerScript;
}

/**
 * Kept by identity, so that a copy of a forecaster with another function is not mistaken for it.
 * @internal
 */
export const portableForms = new WeakMap<object, PortableForm>();

/** A forecaster that also shows its fit, where it has one, so that jumps can be found. */
export interface Contender {
  readonly name: string;
  readonly forecast: (
    data: MortalityData,
    request: ForecastRequest,
  ) => { paths: RatePaths; fitted?: Fit };
}

function fromModel(model: Model, settings: BacktestSettings): Contender {
  return {
    name: model.name,
    forecast(data, request) {
      const fitted = fitWindow(
        model,
        data,
        [data.years[0], data.years[data.years.length - 1]],
        settings,
      );
      return { fitted, paths: simulate(fitted, { ...forecastOptions(settings), ...request }) };
    },
  };
}

function fromForecaster({ name, forecast }: Forecaster): Contender {
  return {
    name,
    forecast(data, request) {
      const paths = forecast(data, request);
      const next = data.years[data.years.length - 1] + 1;
      const fits =
        paths?.kind === "paths" &&
        data.ages.every((age) => paths.ages.includes(age)) &&
        paths.count === request.paths;
      if (fits && paths.years[0] === next && paths.years.length >= request.horizon)
        return { paths };
      throw new InputError(
        "invalid-forecast",
        `The forecaster ${name} must return ${request.paths} paths, as simulate() does, at the ` +
          `data's ages for ${request.horizon} year(s) from ${next}.`,
      );
    },
  };
}

export function contendersOf(
  models: readonly (Model | Forecaster)[],
  settings: BacktestSettings,
): Contender[] {
  const isValid = (one: Model | Forecaster): boolean =>
    typeof one?.name === "string" &&
    ("forecast" in one ? typeof one.forecast === "function" : one.kind === "model");
  if (!Array.isArray(models) || models.length === 0 || !models.every(isValid)) {
    throw new InputError(
      "not-a-model",
      "A backtest needs a list of models, such as [m1(), m7()], or of objects with a name and a forecast function.",
    );
  }
  const repeated = models.find(
    ({ name }, i) => models.findIndex((other) => other.name === name) < i,
  );
  if (repeated) {
    throw new InputError(
      "repeated-model",
      `Two of the models are named ${repeated.name}. Drop or rename one.`,
    );
  }
  return models.map((one) => ("forecast" in one ? fromForecaster(one) : fromModel(one, settings)));
}
