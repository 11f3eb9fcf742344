import { deepFreeze } from "@mort/core";
import type { GpPrior } from "./prior";

/**
 * Made by `npm run study -- track-record`, which maximises the marginal likelihood of real populations.
 * @internal
 */
export const gpDefaultPrior: GpPrior = deepFreeze({
  background: 0.000302,
  paceAt60: 0.018,
  shape: { sd: 0.133, length: 15.2, old: 0.721, young: 12.4 },
  lasting: { sd: 0.0046, length: 40, old: 0.62, young: 1.46 },
  localLasting: { sd: 0.00227, length: 13.2, old: 0.997, young: 0.971 },
  pace: { sd: 0.009, length: 41.5, old: 0.85, young: 2.29, years: 15.2 },
  localPace: { sd: 0.00474, length: 10.1, old: 1.39, young: 3.92, years: 11.1 },
  steps: { sd: 0.00219, length: 35.2, old: 0.185, young: 1.69 },
  localSteps: { sd: 0.00252, length: 2.25, old: 2.13, young: 17.1 },
  year: { sd: 0.00993, length: 51.1, old: 2, young: 0.641 },
  localYear: { sd: 0.00307, length: 14.4, old: 1.11, young: 4.4 },
  cohort: { sd: 0.0567, old: 0.525, longYears: 15, shortYears: 3.95 },
  scatter: 0.00463,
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
    steps: 0.575,
    local: 0.346,
    year: 0.297,
    cohort: 0.341,
    trendGap: 0.383,
    shortGap: 0.306,
  },
});
