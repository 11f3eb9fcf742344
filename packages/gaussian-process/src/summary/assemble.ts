import { createSurface, deepFreeze } from "@mort/core";
import type { Solution } from "../estimation/estimate";
import { posteriorOf } from "../estimation/posterior";
import type { Design } from "../model/design";
import { projectedAges } from "../paths/ages";
import type { GpFit } from "../types";
import { goodnessOf } from "./goodness";
import { longRunPaceOf } from "./pace";
import { shocksOf } from "./shocks";
import { closenessOf, variancesOf } from "./variances";
import { warningsOf } from "./warnings";

function fittedCells(
  { sources, cells }: Design,
  { logRates }: Solution["estimates"],
  source: number,
): Pick<GpFit, "data" | "rates" | "weights"> {
  const data = sources[source];
  const rates = data.ages.map(() => data.years.map(() => 0));
  const weights = data.ages.map(() => data.years.map(() => 0));
  cells.forEach(({ block, row, column, exposure }, i) => {
    if (block !== source) return;
    rates[row][column] = Math.exp(logRates[i]);
    weights[row][column] = Number(exposure > 0);
  });
  return { data, rates: createSurface("m", data, rates), weights };
}

/** A fit, with all that follows from its estimates. */
export function assemble(design: Design, skipYears: readonly number[], solution: Solution): GpFit {
  const { space, sources } = design;
  const { estimates } = solution;
  const own = sources.length - 1;
  const posterior = posteriorOf(design, estimates);
  const { dispersion, scatter } = estimates.sources[own];
  const facts: Omit<GpFit, "warnings"> = {
    kind: "gp-fit",
    model: { name: "gp" },
    likelihood: "poisson",
    ...fittedCells(design, estimates, own),
    ...(own > 0 && { reference: sources[0], referenceFit: fittedCells(design, estimates, 0) }),
    skipYears,
    variances: variancesOf(space.prior, estimates),
    closeness: closenessOf(space.prior, estimates),
    overdispersion: dispersion,
    scatter,
    longRunPace: longRunPaceOf(space, posterior.filtered, projectedAges(design).ages),
    shocks: shocksOf(design, estimates, posterior),
    ...goodnessOf(design, estimates, posterior),
    prior: space.prior,
    ...solution,
  };
  return deepFreeze({ ...facts, warnings: warningsOf(facts) });
}
