import { InputError, mergeWarnings } from "@mort/core";
import type { Fit, Refits } from "@mort/fitting";
import { lowerRoot, timesTranspose } from "../algebra/small-matrix";
import type { EffectPaths, PeriodProcess } from "../effects/scenario";
import type { Settings } from "../options";
import { carriedModel } from "./carried-model";
import { describeSegment, findCarriers, segmentSource } from "./carriers";
import { driftWarnings } from "./drift-check";

interface Simulated {
  readonly fitted: Fit;
  readonly effects: EffectPaths;
}

/** The segments' processes as one. They share their standardised innovations, so V = LL'. */
function joinProcesses(parts: readonly PeriodProcess[], names: readonly string[]): PeriodProcess {
  const ranges = parts.flatMap(({ range }) => [range, range]);
  return {
    process: parts[0].process,
    effects: names,
    range: [Math.min(...ranges.map(([from]) => from)), Math.max(...ranges.map(([, to]) => to))],
    ranges,
    drift: parts.flatMap(({ drift }) => drift),
    covariance: timesTranspose(parts.flatMap(({ covariance }) => lowerRoot(covariance))),
    arima: parts.flatMap(({ arima }) => arima).map((one, i) => ({ ...one, effect: names[i] })),
  };
}

/**
 * Projects a piecewise CBD fit as Zhao and Sweeting (2012) do: each segment's intercept and slope
 * follow their own process, estimated from the years in which it has four ages. The kink effects,
 * which come and go with the cohorts, are never projected themselves. Returns the fit restated in
 * those intercepts and slopes.
 */
export function piecewiseEffects(
  fitted: Fit,
  refits: Refits | undefined,
  settings: Settings,
  simulateAlone: (source: Fit | Refits, settings: Settings) => Simulated,
): Simulated {
  if (settings.drift !== undefined || settings.covariance !== undefined) {
    throw new InputError(
      "conflicting-options",
      "Each segment of piecewise-cbd has its own drift and covariance, so neither can be fixed.",
    );
  }
  const { carriers, warnings } = findCarriers(fitted);
  const parts = carriers.map((one) => simulateAlone(segmentSource(fitted, one, refits), settings));
  const model = carriedModel(fitted, carriers, settings.horizon);
  const names = model.terms.map(({ name }) => name);
  const lines = parts.flatMap((part) => part.fitted.effects);
  const paths = parts.map(({ effects }) => effects);
  const passedOn = paths.map((one, k) =>
    one.warnings.map(({ code, message, ...cells }) => ({
      ...cells,
      code,
      message:
        code === "sampling-noise" ? `For ${describeSegment(carriers[k])}: ${message}` : message,
    })),
  );
  const drifts = carriers.map((one, k) => driftWarnings(fitted, one, paths[k].period));
  return {
    fitted: { ...fitted, model, effects: lines.map((line, i) => ({ ...line, name: names[i] })) },
    effects: {
      period: joinProcesses(
        paths.map(({ period }) => period),
        names,
      ),
      cohort: [],
      central: paths.flatMap(({ central }) => central),
      draw: (path) => paths.flatMap((one) => one.draw(path)),
      warnings: mergeWarnings(warnings, ...passedOn, ...drifts),
    },
  };
}
