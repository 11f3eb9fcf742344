import { centralExposure, samplePoisson } from "@mort/core";
import type { Family, Kernel } from "./family";
import { logOfRatio, logOnePlus, peak, relativeEntropy, SERIES_ODDS, safeExp } from "./logarithms";

const poissonLog: Kernel = (predictor, { deaths, exposure, score, information }) => {
  let total = 0;
  for (let i = 0; i < predictor.length; i++) {
    const expected = exposure[i] * safeExp(predictor[i]);
    score[i] = deaths[i] - expected;
    information[i] = expected;
    total += deaths[i] * predictor[i] - expected;
  }
  return total;
};

// m = log(1 + odds), whose derivative by the predictor is q.
const poissonLogit: Kernel = (predictor, { deaths, exposure, score, information }) => {
  // With the calls to exp in a loop of their own, the arithmetic of neighbouring cells overlaps.
  for (let i = 0; i < predictor.length; i++) information[i] = safeExp(predictor[i]);
  let total = 0;
  for (let i = 0; i < predictor.length; i++) {
    const odds = information[i];
    const m = logOnePlus(odds);
    const logM =
      odds < SERIES_ODDS ? predictor[i] + logOfRatio((m - odds) / (m + odds)) : Math.log(m);
    const q = odds / (1 + odds);
    const ratio = q / m;
    score[i] = (deaths[i] - exposure[i] * m) * ratio;
    information[i] = exposure[i] * q * ratio;
    total += deaths[i] * logM - exposure[i] * m;
  }
  return total;
};

/** Poisson deaths, with mean E m on central exposure E. */
export const poisson: Family = {
  label: "Poisson",
  exposureType: "central",
  exposure: centralExposure,
  kernels: { log: poissonLog, logit: poissonLogit },
  mean: (exposure, m) => exposure * m,
  variance: (_, mean) => mean,
  varianceSlope: () => 1,
  mostDeaths: () => Infinity,
  deviance: (deaths, _, mean) => Math.max(2 * (relativeEntropy(deaths, mean) + (mean - deaths)), 0),
  devianceSlope: (deaths, _, mean) => 2 * Math.log(deaths / mean),
  saturatedLogLik: peak,
  sample: (random, _, mean) => samplePoisson(random, mean),
};
