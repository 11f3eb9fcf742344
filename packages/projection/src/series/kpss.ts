import { dot, mean } from "@mort/core";
import { isKnown, type Series } from "./series";

/** The 5% point of the statistic (Kwiatkowski, Phillips, Schmidt and Shin, 1992). */
const CRITICAL = 0.463;

/** The KPSS statistic for a constant level: Σ S(t)² / (n² s²), with s² the long-run variance. */
export function kpss(values: readonly number[]): number {
  const centre = mean(values);
  const errors = values.map((value) => value - centre);
  const lags = Math.floor((3 * Math.sqrt(values.length)) / 13);
  let longRun = dot(errors, errors);
  for (let lag = 1; lag <= lags; lag++) {
    longRun += 2 * (1 - lag / (lags + 1)) * dot(errors.slice(lag), errors);
  }
  let partialSum = 0;
  let total = 0;
  for (const error of errors) {
    partialSum += error;
    total += partialSum ** 2;
  }
  return longRun > 0 ? total / (values.length * longRun) : 0;
}

/** How often, up to twice, a series must be differenced before the test accepts it as level. */
export function differencesNeeded(series: Series): number {
  let current = series;
  for (let d = 0; d < 2; d++) {
    const known = current.filter(isKnown);
    if (known.length < 3 || kpss(known) <= CRITICAL) return d;
    const earlier = current;
    current = earlier.slice(1).map((value, i) => {
      const before = earlier[i];
      return value === null || before === null ? null : value - before;
    });
  }
  return 2;
}
