import { createSurface, deepFreeze } from "@mort/core";
import { posteriorOf } from "../estimation/posterior";
import { projectedAges } from "../paths/ages";
import { goodnessOf } from "./goodness";
import { longRunPaceOf } from "./pace";
import { closenessOf, variancesOf } from "./variances";
import { warningsOf } from "./warnings";
import { shocksOf, startOf, yearTotals } from "./years";
/** A fit, with all that follows from its estimates. */
export function assemble(design, skipYears, solution) {
  const { space, sources, cells } = design;
  const { estimates } = solution;
  const own = sources.length - 1;
  const data = sources[own];
  const posterior = posteriorOf(design, estimates);
  const rates = data.ages.map(() => data.years.map(() => 0));
  const weights = data.ages.map(() => data.years.map(() => 0));
  cells.forEach(({ block, row, column, exposure }, i) => {
    if (block !== own) return;
    rates[row][column] = Math.exp(estimates.logRates[i]);
    weights[row][column] = Number(exposure > 0);
  });
  const totals = yearTotals(design, estimates, posterior);
  const { dispersion, scatter } = estimates.sources[own];
  const facts = {
    kind: "gp-fit",
    model: { name: "gp" },
    likelihood: "poisson",
    data,
    ...(own > 0 && { reference: sources[0] }),
    skipYears,
    rates: createSurface("m", data, rates),
    weights,
    variances: variancesOf(space.prior, estimates),
    closeness: closenessOf(space.prior, estimates),
    overdispersion: dispersion,
    scatter,
    longRunPace: longRunPaceOf(space, posterior.filtered, projectedAges(design).ages),
    start: startOf(totals, dispersion),
    shocks: shocksOf(totals),
    ...goodnessOf(design, estimates, posterior),
    prior: space.prior,
    ...solution,
  };
  return deepFreeze({ ...facts, warnings: warningsOf(facts) });
}
