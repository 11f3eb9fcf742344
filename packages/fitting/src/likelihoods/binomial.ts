import { initialExposure, sampleBinomial } from "@mort/core";
import type { Family, Kernel } from "./family";
import { peak, relativeEntropy, safeExp } from "./logarithms";
import { knotOf, softplusTable, tableSlope, tableValue } from "./taylor-tables";

const binomialLogit: Kernel = (predictor, { deaths, exposure, score, information }) => {
  const rates = softplusTable;
  let total = 0;
  for (let i = 0; i < predictor.length; i++) {
    const eta = predictor[i];
    const knot = knotOf(eta);
    let m = 0;
    let q = 0;
    let survival = 0;
    if (knot >= 0) {
      m = tableValue(rates, knot, eta);
      q = tableSlope(rates, knot, eta);
      survival = 1 - q;
    } else {
      const odds = safeExp(eta);
      m = Math.log1p(odds);
      survival = 1 / (1 + odds);
      q = odds * survival;
    }
    const expected = exposure[i] * q;
    score[i] = deaths[i] - expected;
    information[i] = expected * survival;
    total += deaths[i] * Math.min(eta, 300) - exposure[i] * m;
  }
  return total;
};

// q = 1 - exp(-m), whose derivative by the predictor is m (1 - q).
const binomialLog: Kernel = (predictor, { deaths, exposure, score, information }) => {
  let total = 0;
  for (let i = 0; i < predictor.length; i++) {
    const m = safeExp(predictor[i]);
    const q = -Math.expm1(-m);
    const ratio = m / q;
    score[i] = (deaths[i] - exposure[i] * q) * ratio;
    information[i] = exposure[i] * m * (1 - q) * ratio;
    total += deaths[i] * Math.log(q) - (exposure[i] - deaths[i]) * m;
  }
  return total;
};

/** Binomial deaths among E lives, the initial exposure, each with chance q = 1 - exp(-m). */
export const binomial: Family = {
  label: "binomial",
  exposureType: "initial",
  exposure: initialExposure,
  kernels: { log: binomialLog, logit: binomialLogit },
  mean: (exposure, m) => exposure * -Math.expm1(-m),
  variance: (exposure, mean) => mean * (1 - mean / exposure),
  varianceSlope: (exposure, mean) => 1 - (2 * mean) / exposure,
  mostDeaths: (exposure) => exposure,
  deviance(deaths, exposure, mean) {
    const survivors = relativeEntropy(exposure - deaths, exposure - mean);
    return Math.max(2 * (relativeEntropy(deaths, mean) + survivors), 0);
  },
  devianceSlope: (deaths, exposure, mean) =>
    2 * Math.log((deaths * (exposure - mean)) / (mean * (exposure - deaths))),
  saturatedLogLik: (deaths, exposure) => peak(deaths) + peak(exposure - deaths) - peak(exposure),
  // If all die, the part of a life in a fractional exposure is only part of a death.
  sample: (random, exposure, mean) =>
    Math.min(sampleBinomial(random, exposure, exposure > 0 ? mean / exposure : 0), exposure),
};
