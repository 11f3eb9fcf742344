import { createEnvelope, type Envelope, factorise, multiplyLower, solveLower } from "@mort/core";

/** Autoregressive coefficients from partial autocorrelations: stationary if each is in (-1, 1). */
export function fromPartials(partials: readonly number[]): number[] {
  let coefficients: number[] = [];
  for (const partial of partials) {
    coefficients = coefficients.map((value, i, all) => value - partial * all[all.length - 1 - i]);
    coefficients.push(partial);
  }
  return coefficients;
}

/** The inverse of `fromPartials`. */
export function toPartials(ar: readonly number[]): number[] {
  if (ar.length === 0) return [];
  const partial = ar[ar.length - 1];
  const shorter = ar
    .slice(0, -1)
    .map((value, i, all) => (value + partial * all[all.length - 1 - i]) / (1 - partial ** 2));
  return [...toPartials(shorter), partial];
}

/** The autocovariances of an autoregression with unit innovations (Durbin-Levinson, reversed). */
function arAutocovariances(ar: readonly number[], lags: number): number[] {
  const partials = toPartials(ar);
  const covariances = [1 / partials.reduce((left, partial) => left * (1 - partial ** 2), 1)];
  for (let lag = 1; lag <= lags; lag++) {
    const predictor = lag < ar.length ? fromPartials(partials.slice(0, lag)) : ar;
    covariances.push(
      predictor.reduce((sum, value, k) => sum + value * covariances[lag - 1 - k], 0),
    );
  }
  return covariances;
}

/** A stationary ARMA process, as a map between its values and independent innovations. */
export interface ArmaFilter {
  readonly ar: readonly number[];
  /** The Cholesky factor for the leading values. Beyond it the factor is the identity. */
  readonly factor: Envelope;
}

/**
 * Ansley's (1979) transformation: keep the first p values and apply the autoregression to the rest.
 * The result has a banded covariance, whose factor gives the exact likelihood.
 */
export function armaFilter(
  ar: readonly number[],
  ma: readonly number[],
  length: number,
): ArmaFilter | undefined {
  const [p, q] = [ar.length, ma.length];
  const weights = [1, ...ma];
  const moving = weights.map((_, lag) =>
    weights.reduce((sum, weight, k) => sum + weight * (weights[k + lag] ?? 0), 0),
  );
  const pure = arAutocovariances(ar, Math.max(p - 1, q) + q);
  const whole = (lag: number): number => {
    let total = 0;
    for (let k = -q; k <= q; k++) total += moving[Math.abs(k)] * pure[Math.abs(lag + k)];
    return total;
  };
  const mixed = (lag: number): number =>
    ar.reduce((rest, value, k) => rest - value * whole(lag - k - 1), whole(lag));
  const size = q > 0 ? length : Math.min(p, length);
  const factor = createEnvelope(size, (row) => (row < p ? 0 : Math.max(row - q, 0)));
  for (let i = 0; i < size; i++) {
    for (let j = factor.first[i]; j <= i; j++) {
      const lag = i - j;
      factor.values[factor.offset[i] + j] = i < p ? whole(lag) : j < p ? mixed(lag) : moving[lag];
    }
  }
  return factorise(factor) ? { ar, factor } : undefined;
}

/** Turns values of the process into its standardised one-step errors, in place. */
export function whiten({ ar, factor }: ArmaFilter, values: Float64Array): void {
  for (let i = values.length - 1; i >= ar.length; i--) {
    for (let k = 0; k < ar.length; k++) values[i] -= ar[k] * values[i - 1 - k];
  }
  solveLower(factor, values);
}

/** The inverse of `whiten`. */
export function colour({ ar, factor }: ArmaFilter, values: Float64Array): void {
  multiplyLower(factor, values);
  for (let i = ar.length; i < values.length; i++) {
    for (let k = 0; k < ar.length; k++) values[i] += ar[k] * values[i - 1 - k];
  }
}
