import {
  ComputationError,
  checkInteger,
  createEnvelope,
  deepFreeze,
  dot,
  factorise,
  InputError,
  limits,
  solveLower,
  solveUpper,
} from "@mort/core";
import type { ArimaModel } from "./arima";
import { gapColumns } from "./arima-likelihood";
import { armaFilter, colour, whiten } from "./arma";
import { bridgeGaps, checkSeries, difference, integrate, isKnown, type Series } from "./series";

/** The distribution of a series' gaps and future, given its known values. */
export interface Continuation {
  /** The position after the last known value. */
  readonly start: number;
  /** The number of nulls before `start`. */
  readonly gaps: number;
  /** The one-step errors before `start`, scaled to unit variance; null where there is none. */
  readonly residuals: Series;
  /**
   * Writes the whole series into `out`, from one standard normal for each gap and one for each
   * position from `start` on. Zeros give the conditional mean.
   */
  complete(gapShocks: ArrayLike<number>, shocks: ArrayLike<number>, out: Float64Array): void;
}

/** Prepares to fill the gaps of a series and carry it on to `length` values. */
export function continueArima(model: ArimaModel, series: Series, length: number): Continuation {
  const d = model.order[1];
  const start = series.findLastIndex(isKnown) + 1;
  const past = series.slice(0, start);
  const sd = Math.sqrt(model.variance);
  const filter = armaFilter(model.ar, model.ma, length - d);
  if (!filter) throw new InputError("not-stationary", "The autoregression is not stationary.");

  // Whitening looks only backwards, so what stands beyond `start` does not touch the past.
  const errors = new Float64Array(length);
  errors.set(bridgeGaps(past));
  const changes = difference(errors, d);
  for (let i = 0; i < changes.length; i++) changes[i] -= model.constant;
  whiten(filter, changes);
  const columns = gapColumns(past, d, length).map((column) => {
    whiten(filter, column);
    return column.subarray(0, start - d);
  });
  const precision = createEnvelope(columns.length);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++)
      precision.values[precision.offset[i] + j] = dot(column, columns[j]);
  });
  if (!factorise(precision)) {
    throw new ComputationError("arima-failed", "The series has too few values to fill its gaps.");
  }
  const pull = Float64Array.from(columns, (column) => -dot(column, changes));
  solveLower(precision, pull);
  const gaps = past.flatMap((value, position) => (value === null ? [position] : []));
  const bridged = bridgeGaps(past);
  const moves = new Float64Array(gaps.length);

  const fillPast = (gapShocks: ArrayLike<number>, out: Float64Array): void => {
    for (let i = 0; i < moves.length; i++) moves[i] = pull[i] + sd * gapShocks[i];
    solveUpper(precision, moves);
    out.set(errors);
    for (let i = 0; i < d; i++) out[i] = bridged[i];
    gaps.forEach((position, i) => {
      if (position < d) out[position] += moves[i];
      for (let t = d; t < start; t++) out[t] += moves[i] * columns[i][t - d];
    });
    if (d === 2) out[1] -= out[0];
  };
  const smoothed = new Float64Array(length);
  fillPast(new Float64Array(gaps.length), smoothed);

  return {
    start,
    gaps: gaps.length,
    residuals: past.map((value, t) => (value === null || t < d ? null : smoothed[t] / sd)),
    complete(gapShocks, shocks, out) {
      fillPast(gapShocks, out);
      for (let t = start; t < length; t++) out[t] = sd * shocks[t - start];
      colour(filter, d === 0 ? out : out.subarray(d));
      for (let t = d; t < length; t++) out[t] += model.constant;
      integrate(out, d);
    },
  };
}

export interface ArimaForecast {
  /** The expected values, from one step after the series' last entry, null or not. */
  readonly mean: readonly number[];
  /** Their standard errors, taking the model as known. */
  readonly sd: readonly number[];
}

/** The exact conditional mean and standard deviation of the next `horizon` values of a series. */
export function forecastArima(model: ArimaModel, series: Series, horizon: number): ArimaForecast {
  checkSeries(series);
  checkInteger("horizon", horizon, { min: 1, max: limits.years });
  if (series.filter(isKnown).length <= model.order[1]) {
    throw new InputError(
      "series-too-short",
      `A forecast from ARIMA(${model.order}) needs more than ${model.order[1]} known values.`,
    );
  }
  const length = series.length + horizon;
  const { start, gaps, complete } = continueArima(model, series, length);
  const respond = (shock: number): Float64Array => {
    const shocks = new Float64Array(gaps + length - start).map((_, i) => Number(i === shock));
    const out = new Float64Array(length);
    complete(shocks, shocks.subarray(gaps), out);
    return out.subarray(series.length);
  };
  // The forecast is linear in the shocks, so its variance is the sum of their squared responses.
  const mean = respond(-1);
  const variances = new Float64Array(horizon);
  for (let shock = 0; shock < gaps + length - start; shock++) {
    const response = respond(shock);
    for (let h = 0; h < horizon; h++) variances[h] += (response[h] - mean[h]) ** 2;
  }
  return deepFreeze({ mean: [...mean], sd: [...variances].map(Math.sqrt) });
}
