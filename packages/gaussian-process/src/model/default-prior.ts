import { deepFreeze } from "@mort/core";
import type { GpPrior } from "./prior";

/**
 * Made by `npm run study -- track-record`, which maximises the marginal likelihood of real populations.
 * @internal
 */
export const gpDefaultPrior: GpPrior = deepFreeze({
  background: 0.000302,
  paceAt60: 0.018,
  shape: { sd: 0.133, length: 15.2, old: 0.721, young: 6 },
  lasting: { sd: 0.0046, length: 40, old: 0.62, young: 1.93 },
  localLasting: { sd: 0.00227, length: 13.2, old: 0.997, young: 1.79 },
  pace: { sd: 0.009, length: 41.5, old: 0.85, young: 2.13, years: 7.94 },
  localPace: { sd: 0.00474, length: 10.1, old: 1.39, young: 3.3, years: 11.1 },
  steps: { sd: 0.00219, length: 35.2, old: 0.185, young: 2.16 },
  localSteps: { sd: 0.00252, length: 2.25, old: 2.13, young: 9 },
  year: { sd: 0.00993, length: 51.1, old: 2, young: 0.938 },
  localYear: { sd: 0.00307, length: 14.4, old: 1.11, young: 2.55 },
  cohort: { sd: 0.0567, old: 0.525, longYears: 15, shortYears: 3.95 },
  scatter: 0.00463,
  gap: {
    shape: 0.562,
    lasting: 0.212,
    pace: 1.05,
    steps: 1.37,
    localSteps: 0.248,
    year: 0.729,
    cohort: 0.777,
    localPace: 0.65,
  },
  parting: 0.6,
  spread: {
    pace: 0.401,
    steps: 0.575,
    local: 0.346,
    year: 0.297,
    cohort: 0.341,
    trendGap: 0.384,
    shortGap: 0.308,
  },
});
