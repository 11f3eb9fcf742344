import { logGamma } from "@mort/core";

/** exp, kept clear of 0 and infinity so that a wild trial step scores badly and not as NaN. */
export function safeExp(x: number): number {
  return Math.exp(Math.abs(x) > 300 ? Math.sign(x) * 300 : x);
}

/** Odds up to this keep the argument of `logOfRatio` within 0.14. */
export const SERIES_ODDS = 0.32;

/**
 * log((1 + x) / (1 - x)) for |x| < 0.14, by a series that is exact to rounding there. Logarithms
 * are most of the time of an iteration, and this is several times faster than Math.log.
 */
export function logOfRatio(x: number): number {
  const second = x * x;
  const fourth = second * second;
  const early = 1 / 3 + second * (1 / 5) + fourth * (1 / 7 + second * (1 / 9));
  const late = 1 / 11 + second * (1 / 13) + fourth * (1 / 15 + second * (1 / 17));
  return 2 * (x + x * second * (early + fourth * fourth * late));
}

export function logOnePlus(odds: number): number {
  return odds < SERIES_ODDS ? logOfRatio(odds / (2 + odds)) : Math.log1p(odds);
}

/** x log(x / y), which is 0 at x = 0. */
export function relativeEntropy(x: number, y: number): number {
  return x > 0 ? x * Math.log(x / y) : 0;
}

/** log(x^x exp(-x) / x!), with the factorial extended to fractional deaths. */
export function peak(x: number): number {
  return x > 0 ? x * Math.log(x) - x - logGamma(x + 1) : 0;
}
