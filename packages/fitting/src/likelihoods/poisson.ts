import { centralExposure, samplePoisson } from "@mort/core";
import type { Family, Kernel } from "./family";
import { peak, relativeEntropy, safeExp } from "./logarithms";
import {
  expTable,
  knotOf,
  logSoftplusTable,
  softplusTable,
  tableSlope,
  tableValue,
} from "./taylor-tables";

const poissonLog: Kernel = (predictor, { deaths, exposure, score, information }) => {
  const rates = expTable;
  let total = 0;
  for (let i = 0; i < predictor.length; i++) {
    const eta = predictor[i];
    const knot = knotOf(eta);
    const expected = exposure[i] * (knot < 0 ? safeExp(eta) : tableValue(rates, knot, eta));
    score[i] = deaths[i] - expected;
    information[i] = expected;
    total += deaths[i] * eta - expected;
  }
  return total;
};

// m = log(1 + odds). The derivative of log m by the predictor is the ratio q / m.
const poissonLogit: Kernel = (predictor, { deaths, exposure, score, information }) => {
  const rates = softplusTable;
  const logRates = logSoftplusTable;
  let total = 0;
  for (let i = 0; i < predictor.length; i++) {
    const eta = predictor[i];
    const knot = knotOf(eta);
    let m = 0;
    let logM = 0;
    let ratio = 0;
    if (knot >= 0) {
      m = tableValue(rates, knot, eta);
      logM = tableValue(logRates, knot, eta);
      ratio = tableSlope(logRates, knot, eta);
    } else {
      const odds = safeExp(eta);
      m = Math.log1p(odds);
      logM = Math.log(m);
      ratio = odds / (1 + odds) / m;
    }
    const expected = exposure[i] * m;
    score[i] = (deaths[i] - expected) * ratio;
    information[i] = expected * ratio * ratio;
    total += deaths[i] * logM - expected;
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
