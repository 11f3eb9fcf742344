import { deepFreeze } from "@mort/core";
import type { GpPrior } from "./prior";

/**
 * Made by `npm run study -- track-record`, which maximises the marginal likelihood of real populations.
 * @internal
 */
export const gpDefaultPrior: GpPrior = deepFreeze({
  background: 0.000293,
  paceAt60: 0.018,
  shape: { sd: 0.0567, length: 13.5, old: 0.761, young: 20.8 },
  lasting: { sd: 0.0046, length: 40, old: 0.62, young: 1.54 },
  localLasting: { sd: 0.00115, length: 12.7, old: 2.85, young: 1.89 },
  pace: { sd: 0.00966, length: 47.7, old: 0.923, young: 1.98, years: 10.4 },
  localPace: { sd: 0.00732, length: 9.47, old: 1.13, young: 3.43, years: 18.2, travel: 1.07 },
  steps: { sd: 0.00249, length: 50.5, old: 0.224, young: 1.91 },
  localSteps: { sd: 0.00117, length: 1.57, old: 1.85, young: 13.2 },
  year: { sd: 0.00985, length: 50.8, old: 2.01, young: 0.45 },
  localYear: { sd: 0.00303, length: 13.1, old: 1.24, young: 6.24 },
  cohort: { sd: 0.163, atFifty: 1.17, old: 0.173, longYears: 110, shortYears: 3.05 },
  scatter: 0.00299,
  gap: {
    shape: 0.554,
    lasting: 0.228,
    pace: 0.984,
    steps: 1.37,
    localSteps: 0.216,
    year: 0.736,
    cohort: 0.787,
    localPace: 0.603,
  },
  parting: 1.09,
  spread: {
    pace: 0.401,
    steps: 0.554,
    localSteps: 0.793,
    year: 0.295,
    cohort: 0.317,
    trendGap: 0.383,
    shortGap: 0.306,
  },
});
