import { requireGpFit } from "./fit";
import type { GpFit, GpRange, GpVariance } from "./types";

/** One estimate. The index is an age for the pace, a year for a shock, and otherwise null. */
export type GpEstimateRow = {
  readonly term: string;
  readonly index: number | null;
  readonly estimate: number;
  readonly standardError: number | null;
};

const terms: Record<GpVariance["part"], string> = {
  pace: "sd of the broad pace",
  localPace: "sd of the local pace",
  steps: "sd of broad steps",
  localSteps: "sd of local steps",
  year: "sd of a good or bad year",
  cohort: "sd of cohort effects",
};

/** A fit's variances, closeness to its reference, overdispersion, shocks and pace, as tidy rows. */
export function gpEstimates(fitted: GpFit): GpEstimateRow[] {
  requireGpFit(fitted);
  const { variances, closeness, overdispersion, scatter, shocks, longRunPace } = fitted;
  const row = (
    term: string,
    value: GpRange | number,
    index: number | null = null,
  ): GpEstimateRow =>
    typeof value === "number"
      ? { term, index, estimate: value, standardError: null }
      : { term, index, estimate: value.estimate, standardError: value.standardError };
  return [
    ...variances.map((variance) => row(terms[variance.part], variance)),
    row("sd of single cells", scatter),
    row("overdispersion", overdispersion),
    ...(closeness
      ? [
          row("correlation with the reference's pace", closeness.trend),
          row("correlation with the reference's years", closeness.years),
        ]
      : []),
    ...shocks.map(({ year, excess }) => row("shock", excess, year)),
    ...longRunPace.byAge.map((pace) => row("long-run improvement", pace, pace.age)),
  ];
}
