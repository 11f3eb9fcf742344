import { logGamma } from "@mort/core";

/** exp, kept clear of 0 and infinity so that a wild trial step scores badly and not as NaN. */
export function safeExp(x: number): number {
  return Math.exp(Math.abs(x) > 300 ? Math.sign(x) * 300 : x);
}

/** log((1 + x) / (1 - x)) for |x| < 0.14, by a series that is exact to rounding there. */
function logOfRatio(x: number): number {
  const second = x * x;
  const fourth = second * second;
  const early = 1 / 3 + second * (1 / 5) + fourth * (1 / 7 + second * (1 / 9));
  const late = 1 / 11 + second * (1 / 13) + fourth * (1 / 15 + second * (1 / 17));
  return 2 * (x + x * second * (early + fourth * fourth * late));
}

/** x log(x / y), which is 0 at x = 0. The series is quicker, and loses nothing as x nears y. */
export function relativeEntropy(x: number, y: number): number {
  if (!(x > 0)) return 0;
  const gap = (x - y) / (x + y);
  return x * (Math.abs(gap) < 0.14 ? logOfRatio(gap) : Math.log(x / y));
}

/** log(x^x exp(-x) / x!), with the factorial extended to fractional deaths. */
export function peak(x: number): number {
  if (x < 15) return x > 0 ? x * Math.log(x) - x - logGamma(x + 1) : 0;
  // Stirling's series, in which the large terms have already cancelled.
  const square = 1 / (x * x);
  const tail = 1 / 1260 - square * (1 / 1680 - square * (1 / 1188));
  return -0.5 * Math.log(2 * Math.PI * x) - (1 / 12 - square * (1 / 360 - square * tail)) / x;
}
