import { normalQuantile } from "@mort/core";
import type { Estimates } from "../estimation/estimates";
import { couplingOf, type Part, scaleOf } from "../model/dynamics";
import { type GpPrior, type ScaleName, scaleNames } from "../model/prior";
import type { GpFit, GpRange, GpVariance } from "../types";

/** A 90% range reaches this many standard deviations each way. */
export const reach = normalQuantile(0.95);

/** A part's standard deviation in the population itself, in units of the prior's. */
export function ownScale(prior: GpPrior, logScales: readonly number[], part: Part): number {
  const { sd, share, own } = couplingOf(prior, logScales, part);
  return sd * Math.hypot(share, own);
}

/** A function of the log scales, over the range of one of them. */
function rangeOver(
  { logScales, scaleCovariance }: Estimates,
  name: ScaleName,
  value: (logScales: readonly number[]) => number,
): GpRange {
  const scale = scaleNames.indexOf(name);
  const [low, estimate, high] = [-reach, 0, reach].map((z) =>
    value(logScales.with(scale, logScales[scale] + z * Math.sqrt(scaleCovariance[scale][scale]))),
  );
  const [lower, upper] = low < high ? [low, high] : [high, low];
  return { estimate, standardError: (upper - lower) / (2 * reach), lower, upper };
}

export function variancesOf(prior: GpPrior, estimates: Estimates): GpVariance[] {
  const usual = {
    pace: prior.pace.sd,
    localPace: prior.localPace.sd,
    steps: prior.steps.sd,
    localSteps: prior.localSteps.sd,
    year: Math.hypot(prior.year.sd, prior.localYear.sd),
    cohort: prior.cohort.sd,
  };
  return (["pace", "localPace", "steps", "localSteps", "year", "cohort"] as const).map((part) => ({
    part,
    ...rangeOver(
      estimates,
      scaleOf(part),
      (logScales) => usual[part] * ownScale(prior, logScales, part),
    ),
    prior: usual[part],
  }));
}

export function closenessOf(prior: GpPrior, estimates: Estimates): GpFit["closeness"] {
  if (estimates.sources.length === 1) return null;
  const correlation = (part: Part, name: ScaleName): GpRange =>
    rangeOver(estimates, name, (logScales) => {
      const { share, own } = couplingOf(prior, logScales, part);
      return share / Math.hypot(share, own);
    });
  return { trend: correlation("pace", "trendGap"), years: correlation("year", "shortGap") };
}
