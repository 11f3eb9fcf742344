import { dot, sequence } from "@mort/core";
import { type Estimates, observationsOf, systemOf } from "./estimation/estimates";
import { irregularityErrors } from "./estimation/irregularities";
import { priorPrecision } from "./estimation/scales";
import { invert, nudge, type Score, scoreOf } from "./estimation/scoring";
import { checkedDesign, designOf } from "./fit";
import type { Design } from "./model/design";
import { type GpPrior, scaleNames, scalesAlone, tailDegrees } from "./model/prior";
import { filter, type Innovations, logMarginal } from "./state-space/filter";
import type { GpFit } from "./types";

/** Each multiplies one number of a prior by a factor. */
type Changes = readonly ((prior: GpPrior, factor: number) => GpPrior)[];

/** @internal */
export interface PriorScore extends Score {
  readonly logMarginal: number;
  /** For each scale that was free, the sums whose ratio over populations is its spread squared. */
  readonly spreads: Readonly<Record<string, { squares: number; determined: number }>>;
}

/** The positions of the scales that the population's own data set. */
function freeScales({ estimates, reference }: GpFit): number[] {
  return [...estimates.logScales.keys()].slice(reference ? scalesAlone : 0);
}

/** The innovations as they are, then with each free scale nudged, and then with each change. */
function nudgedRuns(
  fitted: GpFit,
  changes: Changes,
  run: (design: Design, estimates: Estimates) => Innovations,
): Innovations[] {
  const { estimates, prior } = fitted;
  const { logScales } = estimates;
  const design = designOf(fitted);
  return [
    run(design, estimates),
    ...freeScales(fitted).map((a) =>
      run(design, { ...estimates, logScales: logScales.with(a, logScales[a] + nudge) }),
    ),
    ...changes.map((change) =>
      run(checkedDesign({ ...fitted, prior: change(prior, Math.exp(nudge)) }), estimates),
    ),
  ];
}

/**
 * The scales are at their mode, and move with the prior. Each of the `directions` is a unit step in
 * one change, together with that move.
 */
function profile(
  fitted: GpFit,
  [base, ...nudged]: readonly Innovations[],
): { score: Score; directions: number[][]; spreads: PriorScore["spreads"] } {
  const { logScales } = fitted.estimates;
  const free = freeScales(fitted);
  const score = scoreOf(base, nudged);
  const { gradient, information } = score;
  const spreadOf = (scale: number): number => fitted.prior.spread[scaleNames[scale]];
  const precisions = free.map((scale) => priorPrecision(logScales[scale], spreadOf(scale)));
  precisions.forEach((precision, a) => {
    gradient[a] -= precision * logScales[free[a]];
    information[a][a] += precision;
  });
  const count = free.length;
  const inverse = invert(information.slice(0, count).map((row) => row.slice(0, count)));
  const rows = information.slice(count);
  const directions = rows.map((row, i) => [
    ...inverse.map((column) => -dot(column, row)),
    ...rows.map((_, j) => Number(i === j)),
  ]);
  const spreads = free.map((scale, a) => {
    const squares = precisions[a] * (spreadOf(scale) * logScales[scale]) ** 2;
    return [scaleNames[scale], { squares, determined: 1 - precisions[a] * inverse[a][a] }];
  });
  return { score, directions, spreads: Object.fromEntries(spreads) };
}

function along(directions: readonly number[][], { gradient, information }: Score): Score {
  return {
    gradient: directions.map((direction) => dot(direction, gradient)),
    information: directions.map((direction) => {
      const row = information.map((column) => dot(column, direction));
      return directions.map((other) => dot(other, row));
    }),
  };
}

/**
 * The score of one fit's marginal likelihood in the logs of some of its prior's numbers, with the
 * population's own scales profiled out.
 * @internal
 */
export function scorePrior(fitted: GpFit, changes: Changes): PriorScore {
  const runs = nudgedRuns(fitted, changes, (design, estimates) =>
    filter(systemOf(design, estimates), observationsOf(design, estimates)),
  );
  const { score, directions, spreads } = profile(fitted, runs);
  return { logMarginal: logMarginal(runs[0]), ...along(directions, score), spreads };
}

/** The fit as if it held every year, with the later ones at their observed rates and a t's variance. */
function withOutcomes(fitted: GpFit, firstHeldOut: number): GpFit {
  const { logRates, yearWeights } = fitted.estimates;
  const whole = { ...fitted, skipYears: [] };
  const observed = designOf(whole).cells.map(({ deaths, exposure }, i) =>
    i < firstHeldOut ? logRates[i] : Math.log((deaths + 0.5) / exposure),
  );
  const values = yearWeights.values.map((weight, time) =>
    yearWeights.first + time < fitted.skipYears[0]
      ? weight
      : (weight * tailDegrees) / (tailDegrees - 2),
  );
  const estimates = {
    ...fitted.estimates,
    logRates: observed,
    yearWeights: { ...yearWeights, values },
  };
  return { ...whole, estimates };
}

/**
 * The same score for a fit that skipped its last years, of the likelihood of each of their cells on
 * its own, given the years that were fitted. Ages must be single.
 * @internal
 */
export function scoreAhead(fitted: GpFit, changes: Changes): PriorScore {
  const design = designOf(fitted);
  const { cells, groups, loadings, space } = design;
  const firstHeldOut = loadings.yearStarts[fitted.skipYears[0] - space.years[0]];
  const errors = irregularityErrors(design, observationsOf(design, fitted.estimates).variances);
  const runs = nudgedRuns(withOutcomes(fitted, firstHeldOut), changes, (whole, estimates) => {
    const { values, variances } = observationsOf(whole, estimates);
    for (const i of sequence(firstHeldOut, cells.length - 1)) {
      const { block, row, born } = cells[i];
      variances[i] += errors.ofAge(groups[block][row].ages[0]) ** 2;
      if (born !== null) variances[i] += errors.ofCohort(born) ** 2;
    }
    return filter(systemOf(whole, estimates), { values, variances, firstHeldOut });
  });
  const rows = (from: number, to: number): Innovations[] =>
    runs.map((run) => ({
      errors: run.errors.subarray(from, to),
      variances: run.variances.subarray(from, to),
    }));
  const { directions, spreads } = profile(fitted, rows(0, firstHeldOut));
  const [base, ...nudged] = rows(firstHeldOut, cells.length);
  return { logMarginal: logMarginal(base), ...along(directions, scoreOf(base, nudged)), spreads };
}
