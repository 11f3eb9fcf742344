import { dot } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { lowerRoot, squareMatrix } from "../algebra/small-matrix";
import { type ArimaModel, type ArimaOrder, fitArima } from "../series/arima";
import { continueArima, forecastArima } from "../series/arima-forecast";
import {
  completePositions,
  fitRandomWalk,
  type RandomWalk,
  walkPosterior,
} from "../series/random-walk";
import type { Series } from "../series/series";
import { type Placement, periodArimaMover, walkMover } from "./movers";
import { type EffectValues, effectsOn, type Mover, type PeriodProcess, toSeries } from "./scenario";

/** The period effects over the years that their process is estimated from. */
export interface PeriodWindow extends Placement {
  /** Null outside the look-back window, and in any year that lacks one of the effects. */
  readonly series: readonly Series[];
  /** The positions of the years that remain. */
  readonly seen: readonly number[];
  readonly names: readonly string[];
}

export function periodWindow(
  fitted: Fit,
  estimates: EffectValues,
  lookBack = Infinity,
): PeriodWindow {
  const positions = effectsOn(fitted, "period");
  const all = positions.map((position) => toSeries(estimates[position]));
  const { years } = fitted.data;
  const seen = completePositions(all).filter((t) => t >= years.length - lookBack);
  const kept = new Set(seen);
  return {
    positions,
    firstIndex: years[0],
    series: all.map((values) => values.map((value, t) => (kept.has(t) ? value : null))),
    seen,
    names: positions.map((position) => fitted.effects[position].name),
  };
}

/** The part of a period process's report that comes from its window. */
export function describeWindow({
  names,
  seen,
  firstIndex,
}: PeriodWindow): Pick<PeriodProcess, "effects" | "range"> {
  return { effects: names, range: [firstIndex + seen[0], firstIndex + seen[seen.length - 1]] };
}

export interface PeriodEstimate {
  readonly process: PeriodProcess;
  readonly mover: Mover;
}

export function estimateWalk(
  window: PeriodWindow,
  estimates: EffectValues,
  fixed: Partial<RandomWalk>,
  uncertain: boolean,
): PeriodEstimate {
  const fit = fitRandomWalk(window.series);
  const { drift = fit.drift, covariance = fit.covariance } = fixed;
  const last = window.seen[window.seen.length - 1];
  const posterior = uncertain ? walkPosterior(fit, fixed) : undefined;
  return {
    process: { process: "random-walk", ...describeWindow(window), drift, covariance, arima: [] },
    mover: walkMover(window, estimates, last, { drift, root: lowerRoot(covariance) }, posterior),
  };
}

/** Two differences would drop the drift, and carry the last few years' pace on for ever. */
export const KEEP_DRIFT = { maxDifferences: 1 } as const;

/** An ARIMA fit without its measures of fit. */
export function modelOf({ order, ar, ma, constant, variance }: ArimaModel): ArimaModel {
  return { order, ar, ma, constant, variance };
}

/** The yearly change that the central path settles to. */
function longRunDrift(model: ArimaModel, series: Series): number {
  if (model.order[1] < 2) return model.order[1] * model.constant;
  const { mean } = forecastArima(model, series, 200);
  return mean[199] - mean[198];
}

/** Each effect has its own ARIMA model, and their innovations are correlated as the residuals are. */
export function estimatePeriodArima(
  window: PeriodWindow,
  orders: readonly (ArimaOrder | "auto")[],
  horizon: number,
): PeriodEstimate {
  const { series, names } = window;
  const fits = series.map((values, i) => fitArima(values, { order: orders[i], ...KEEP_DRIFT }));
  const continuations = fits.map((fit, i) =>
    continueArima(fit, series[i], series[i].length + horizon),
  );
  const shared = completePositions(continuations.map(({ residuals }) => residuals));
  const residuals = continuations.map((one) => shared.map((t) => one.residuals[t] as number));
  const lengths = residuals.map((values) => Math.sqrt(dot(values, values)));
  const correlation = squareMatrix(
    fits.length,
    (i, j) => dot(residuals[i], residuals[j]) / (lengths[i] * lengths[j]),
  );
  const { effects, range } = describeWindow(window);
  return {
    process: {
      process: "arima",
      effects,
      range,
      drift: fits.map((fit, i) => longRunDrift(fit, series[i])),
      covariance: squareMatrix(
        fits.length,
        (i, j) => correlation[i][j] * Math.sqrt(fits[i].variance * fits[j].variance),
      ),
      arima: fits.map((fit, i) => ({
        effect: names[i],
        ...modelOf(fit),
        automatic: fit.automatic,
        range,
      })),
    },
    mover: periodArimaMover(window, continuations, lowerRoot(correlation)),
  };
}
