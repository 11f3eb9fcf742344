import { logGamma, sum } from "@mort/core";
import type { Estimates } from "../estimation/estimates";
import { irregularityCount } from "../estimation/irregularities";
import type { Posterior } from "../estimation/posterior";
import { nudge } from "../estimation/scoring";
import type { Design } from "../model/design";
import { filter } from "../state-space/filter";
import type { GpFit } from "../types";

type Goodness = Pick<
  GpFit,
  "logLik" | "deviance" | "nParameters" | "nObservations" | "aic" | "bic"
>;

/**
 * The sum of the leverages of the population's cells. With V the covariance of the observations and
 * R their noise, it is n - tr(R V⁻¹), and that trace is the derivative of log |V| in log R.
 */
export function leverage(design: Design, { system, observations, filtered }: Posterior): number {
  const isOwn = design.cells.map(
    ({ block, exposure }) => block === design.sources.length - 1 && exposure > 0,
  );
  const variances = observations.variances.map((value, i) =>
    isOwn[i] ? value * (1 + nudge) : value,
  );
  const noisier = filter(system, { ...observations, variances });
  const changes = noisier.variances.map((value, i) =>
    value === Infinity ? 0 : Math.log(value / filtered.variances[i]),
  );
  return sum(isOwn.map(Number)) - sum(changes) / Math.log1p(nudge);
}

/** The measures by which the fit is compared with others of the same cells. */
export function goodnessOf(design: Design, estimates: Estimates, posterior: Posterior): Goodness {
  const own = design.sources.length - 1;
  let [logLik, deviance, nObservations] = [0, 0, 0];
  design.cells.forEach(({ block, deaths, exposure }, i) => {
    if (block !== own || exposure === 0) return;
    const expected = exposure * Math.exp(estimates.logRates[i]);
    logLik += deaths * Math.log(expected) - expected - logGamma(deaths + 1);
    deviance += 2 * ((deaths > 0 ? deaths * Math.log(deaths / expected) : 0) - deaths + expected);
    nObservations++;
  });
  const smooth = leverage(design, posterior);
  // The single ages and cohorts can take only the freedom that the smooth parts leave.
  const rough = irregularityCount(design, own, posterior.observations.variances);
  const nParameters = smooth + Math.min(rough, nObservations) * (1 - smooth / nObservations);
  return {
    logLik,
    deviance,
    nParameters,
    nObservations,
    aic: 2 * nParameters - 2 * logLik,
    bic: nParameters * Math.log(nObservations) - 2 * logLik,
  };
}
