import { createEnvelope, dot, factorise, logDeterminant, mean } from "@mort/core";
import { armaFilter, whiten } from "./arma";
import { bridgeGaps, difference, type Series } from "./series";

/** The likelihood at given ARMA coefficients, with the constant and variance at their best. */
export interface Profile {
  readonly logLik: number;
  readonly constant: number;
  readonly variance: number;
}

/** For each null in a series, the differences of a series that is 1 there and 0 elsewhere. */
export function gapColumns(series: Series, d: number, length = series.length): Float64Array[] {
  const columns: Float64Array[] = [];
  series.forEach((value, position) => {
    if (value !== null) return;
    columns.push(difference(new Float64Array(length).fill(1, position, position + 1), d));
  });
  return columns;
}

/**
 * The exact Gaussian likelihood of an ARIMA model. Each missing value is a regression coefficient
 * that is integrated out, so differencing never meets a gap. One Cholesky factor of the whitened
 * cross products of (gaps, constant, series) gives that integral, the constant and the residual sum.
 */
export function arimaLikelihood(
  series: Series,
  d: number,
  hasConstant: boolean,
): (ar: readonly number[], ma: readonly number[]) => Profile | undefined {
  const changes = difference(bridgeGaps(series), d);
  // Centring keeps the cross products from cancelling.
  const centre = hasConstant ? mean(changes) : 0;
  const gaps = gapColumns(series, d);
  const ones = hasConstant ? [new Float64Array(changes.length).fill(1)] : [];
  const columns = [...gaps, ...ones, changes.map((value) => value - centre)];
  const work = columns.map((column) => column.slice());
  const cross = createEnvelope(columns.length);
  const entry = (i: number, j: number): number => cross.values[cross.offset[i] + j];
  const last = columns.length - 1;
  const count = changes.length - gaps.length;

  return (ar, ma) => {
    const filter = armaFilter(ar, ma, changes.length);
    if (!filter) return undefined;
    for (let i = 0; i <= last; i++) {
      work[i].set(columns[i]);
      whiten(filter, work[i]);
      for (let j = 0; j <= i; j++) cross.values[cross.offset[i] + j] = dot(work[i], work[j]);
    }
    if (!factorise(cross)) return undefined;
    const variance = entry(last, last) ** 2 / count;
    const determinants = logDeterminant(filter.factor) + logDeterminant(cross, gaps.length);
    return {
      logLik: -(count * (Math.log(2 * Math.PI * variance) + 1) + determinants) / 2,
      constant: hasConstant ? centre + entry(last, last - 1) / entry(last - 1, last - 1) : 0,
      variance,
    };
  };
}

/**
 * The same likelihood for one autoregressive term and no gaps, in closed form from a few sums.
 * That is the usual cohort process, and a bootstrap estimates it once for every refit.
 */
export function firstOrderLikelihood(
  series: Series,
  d: number,
  hasConstant: boolean,
): (ar: readonly number[]) => Profile | undefined {
  const changes = difference(bridgeGaps(series), d);
  const count = changes.length;
  const centre = hasConstant ? mean(changes) : 0;
  const first = changes[0] - centre;
  const last = changes[count - 1] - centre;
  let squares = first * first;
  let lagged = 0;
  for (let t = 1; t < count; t++) {
    squares += (changes[t] - centre) ** 2;
    lagged += (changes[t] - centre) * (changes[t - 1] - centre);
  }
  return ([ar]) => {
    const stationary = 1 - ar * ar;
    const own = squares - 2 * ar * lagged + ar * ar * (squares - first * first - last * last);
    // The whitened ones, with themselves and with the series, whose centred values sum to 0.
    const ones = stationary + (count - 1) * (1 - ar) ** 2;
    const cross = hasConstant ? ar * (1 - ar) * (first + last) : 0;
    const variance = (own - (cross * cross) / ones) / count;
    if (!(stationary > 0 && variance > 0)) return undefined;
    return {
      logLik: -(count * (Math.log(2 * Math.PI * variance) + 1) - Math.log(stationary)) / 2,
      constant: centre + cross / ones,
      variance,
    };
  };
}
