import type { Family } from "@mort/fitting";

/**
 * The deaths, usually fractional, whose deviance residual about `expected` is `residual`. Past the
 * residual of no deaths it gives 0, and past that of every life dying it gives the exposure.
 */
export function deathsAtResidual(
  family: Family,
  residual: number,
  exposure: number,
  expected: number,
): number {
  const spread = Math.sqrt(family.variance(exposure, expected));
  const target = residual * residual;
  // The first two terms of the series. Where they are this good, the deviance is mostly rounding.
  let deaths =
    expected + residual * spread + (target * family.varianceSlope(exposure, expected)) / 6;
  if (Math.abs(residual) < 1e-3 * Math.min(spread, 1)) return deaths;

  const most = family.mostDeaths(exposure);
  let inner = expected;
  let outer = residual < 0 ? 0 : most;
  if (outer < Infinity && family.deviance(outer, exposure, expected) <= target) return outer;

  // Newton's method on the deviance, bisecting whenever it would leave the bracket.
  for (let iteration = 0; iteration < 100; iteration++) {
    if (!((deaths - inner) * (outer - deaths) > 0)) {
      deaths = outer < Infinity ? (inner + outer) / 2 : 2 * inner + target;
    }
    const excess = family.deviance(deaths, exposure, expected) - target;
    if (excess < 0) inner = deaths;
    else outer = deaths;
    const step = excess / family.devianceSlope(deaths, exposure, expected);
    if (Math.abs(step) < 1e-6 * spread) return Math.min(Math.max(deaths - step, 0), most);
    deaths -= step;
  }
  return (inner + outer) / 2;
}
