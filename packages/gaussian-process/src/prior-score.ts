import { dot } from "@mort/core";
import { type Estimates, observationsOf, systemOf } from "./estimation/estimates";
import { priorPrecision } from "./estimation/scales";
import { invert, nudge, type Score, scoreOf } from "./estimation/scoring";
import { checkedDesign, designOf } from "./fit";
import type { Design } from "./model/design";
import { type GpPrior, scaleNames, scalesAlone } from "./model/prior";
import { filter, type Innovations, logMarginal } from "./state-space/filter";
import type { GpFit } from "./types";

/** @internal */
export interface PriorScore extends Score {
  readonly logMarginal: number;
  /** For each scale that was free, the sums whose ratio over populations is its spread squared. */
  readonly spreads: Readonly<Record<string, { squares: number; determined: number }>>;
}

/**
 * The score of one fit's marginal likelihood in the logs of some of its prior's numbers, with the
 * population's own scales profiled out. Each change multiplies one number by a factor.
 * @internal
 */
export function scorePrior(
  fitted: GpFit,
  changes: readonly ((prior: GpPrior, factor: number) => GpPrior)[],
): PriorScore {
  const { estimates, prior } = fitted;
  const { logScales } = estimates;
  const design = designOf(fitted);
  const run = (on: Design, at: Estimates): Innovations =>
    filter(systemOf(on, at), observationsOf(on, at));
  const free = [...logScales.keys()].slice(fitted.reference ? scalesAlone : 0);
  const base = run(design, estimates);
  const { gradient, information } = scoreOf(base, [
    ...free.map((a) =>
      run(design, { ...estimates, logScales: logScales.with(a, logScales[a] + nudge) }),
    ),
    ...changes.map((change) =>
      run(checkedDesign({ ...fitted, prior: change(prior, Math.exp(nudge)) }), estimates),
    ),
  ]);
  const precisions = free.map((a) => priorPrecision(logScales[a], prior.spread[scaleNames[a]]));
  precisions.forEach((precision, a) => {
    gradient[a] -= precision * logScales[free[a]];
    information[a][a] += precision;
  });
  const count = free.length;
  const inverse = invert(information.slice(0, count).map((row) => row.slice(0, count)));
  const rows = information.slice(count);
  const responses = rows.map((row) => inverse.map((column) => dot(column, row)));
  const spreads = free.map((scale, a) => {
    const squares = precisions[a] * (prior.spread[scaleNames[scale]] * logScales[scale]) ** 2;
    return [scaleNames[scale], { squares, determined: 1 - precisions[a] * inverse[a][a] }];
  });
  return {
    logMarginal: logMarginal(base),
    gradient: responses.map((response, i) => gradient[count + i] - dot(response, gradient)),
    information: responses.map((response, i) =>
      rows.map((row, j) => rows[i][count + j] - dot(response, row)),
    ),
    spreads: Object.fromEntries(spreads),
  };
}
