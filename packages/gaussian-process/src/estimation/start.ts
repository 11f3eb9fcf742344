import { type Grid, sequence, sum } from "@mort/core";
import type { Design } from "../model/design";
import { scaleNames, scalesAlone, yearAllowance } from "../model/prior";
import { roughDispersion } from "./dispersion";
import { type Estimates, valueIn } from "./estimates";

const none = { first: 0, values: [] };

/** The prior's values, and rates halfway between the observed and a multiple of the standard. */
export function coldStart(design: Design): Estimates {
  const { space, sources, cells } = design;
  const names = scaleNames.slice(0, sources.length > 1 ? undefined : scalesAlone);
  const ratios = sources.map((_, block) => {
    const own = cells.filter((cell) => cell.block === block);
    const expected = sum(own.map(({ exposure, standard }) => exposure * Math.exp(standard)));
    return (sum(own.map(({ deaths }) => deaths)) + 0.5) / (expected + 0.5);
  });
  return {
    logScales: names.map(() => 0),
    scaleCovariance: names.map((a) => names.map((b) => (a === b ? space.prior.spread[a] ** 2 : 0))),
    yearWeights: { first: space.years[0], values: sequence(...space.years).map(yearAllowance) },
    lastingWeight: 1,
    sources: sources.map((_, block) => ({
      dispersion: roughDispersion(design, block),
      scatter: space.prior.scatter,
      ageEffects: none,
      cohortEffects: none,
    })),
    logRates: cells.map(({ block, standard, deaths, exposure }) => {
      const rate = ratios[block] * Math.exp(standard);
      // A cell with many deaths starts at its own rate.
      const pull = (rate * exposure) / (1 + deaths / 10) + 0.5;
      return Math.log((deaths + pull) / (exposure + pull / rate));
    }),
  };
}

/** Takes whatever earlier estimates have, block by block, and the rest from a cold start. */
export function warmStart(design: Design, earlier: Design, estimates: Estimates): Estimates {
  const cold = coldStart(design);
  const key = (grids: readonly Grid[], { block, row, column }: Design["cells"][number]): number =>
    (grids[block].years[column] * 256 + grids[block].ages[row]) * 2 + block;
  const known = new Map(
    earlier.cells.map((cell, i) => [key(earlier.sources, cell), estimates.logRates[i]]),
  );
  const { first, values } = cold.yearWeights;
  return {
    logScales: cold.logScales.map((value, a) => estimates.logScales[a] ?? value),
    scaleCovariance: cold.scaleCovariance.map((row, a) =>
      row.map((value, b) => estimates.scaleCovariance[a]?.[b] ?? value),
    ),
    yearWeights: {
      first,
      values: values.map((weight, t) => valueIn(estimates.yearWeights, first + t, weight)),
    },
    lastingWeight: estimates.lastingWeight,
    sources: cold.sources.map((source, block) => estimates.sources[block] ?? source),
    logRates: design.cells.map(
      (cell, i) => known.get(key(design.sources, cell)) ?? cold.logRates[i],
    ),
  };
}
