import { deepFreeze } from "@mort/core";
import type { GpPrior } from "./prior";

/**
 * Made by `npm run study -- priors`, which maximises the marginal likelihood of real populations.
 * @internal
 */
export const gpDefaultPrior: GpPrior = deepFreeze({
  background: 0.0005,
  paceAt60: 0.018,
  shape: { sd: 0.1, length: 12, old: 1, young: 3 },
  lasting: { sd: 0.005, length: 15, old: 1, young: 2 },
  pace: { sd: 0.01, length: 40, old: 1, young: 1.5 },
  localPace: { sd: 0.003, length: 12, old: 1, young: 3 },
  paceYears: 10,
  steps: { sd: 0.004, length: 40, old: 1, young: 2 },
  localSteps: { sd: 0.004, length: 6, old: 1, young: 3 },
  year: { sd: 0.014, length: 40, old: 1.2, young: 1 },
  localYear: { sd: 0.004, length: 12, old: 1, young: 2 },
  cohort: { sd: 0.06, old: 0.9, longYears: 30, shortYears: 6 },
  scatter: 0.011,
  gap: { shape: 0.7, lasting: 0.7, pace: 0.7, steps: 0.7, localSteps: 0.7, year: 0.7, cohort: 0.7 },
  spread: {
    pace: 0.4,
    steps: 0.6,
    localSteps: 0.4,
    year: 0.3,
    cohort: 0.4,
    trendGap: 0.5,
    shortGap: 0.5,
  },
});
