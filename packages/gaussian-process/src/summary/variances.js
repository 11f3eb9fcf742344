import { normalQuantile } from "@mort/core";
import { couplingOf } from "../model/dynamics";
import { scaleNames } from "../model/prior";
/** A 90% range reaches this many standard deviations each way. */
export const reach = normalQuantile(0.95);
/** A part's standard deviation in the population itself, in units of the prior's. */
export function ownScale(prior, logScales, part) {
  const { sd, share, own } = couplingOf(prior, logScales, part);
  return sd * Math.hypot(share, own);
}
/** A function of the log scales, over the range of one of them. */
function rangeOver({ logScales, scaleCovariance }, name, value) {
  const scale = scaleNames.indexOf(name);
  const [low, estimate, high] = [-reach, 0, reach].map((z) =>
    value(logScales.with(scale, logScales[scale] + z * Math.sqrt(scaleCovariance[scale][scale]))),
  );
  return { estimate, lower: Math.min(low, high), upper: Math.max(low, high) };
}
export function variancesOf(prior, estimates) {
  const usual = {
    pace: Math.hypot(prior.pace.sd, prior.localPace.sd),
    steps: prior.steps.sd,
    localSteps: prior.localSteps.sd,
    year: Math.hypot(prior.year.sd, prior.localYear.sd),
    cohort: prior.cohort.sd,
  };
  return ["pace", "steps", "localSteps", "year", "cohort"].map((part) => ({
    part,
    ...rangeOver(estimates, part, (logScales) => usual[part] * ownScale(prior, logScales, part)),
    prior: usual[part],
  }));
}
export function closenessOf(prior, estimates) {
  if (estimates.sources.length === 1) return null;
  const correlation = (part, name) =>
    rangeOver(estimates, name, (logScales) => {
      const { share, own } = couplingOf(prior, logScales, part);
      return share / Math.hypot(share, own);
    });
  return { trend: correlation("pace", "trendGap"), years: correlation("year", "shortGap") };
}
