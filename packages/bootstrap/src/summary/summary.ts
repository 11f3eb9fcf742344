import { checkNumber, checkOptions, deepFreeze, mergeWarnings, type Warning } from "@mort/core";
import type { Refits } from "@mort/fitting";
import { largeSampleCovariance } from "./large-sample";
import {
  type DifferenceSpread,
  differenceSpreads,
  type ParameterSpread,
  parameterSpreads,
} from "./parameters";
import { drawProcesses, type ProcessDrawOptions, processDrawOptionNames } from "./process-draws";
import {
  arimaNumbers,
  type CohortSpreads,
  cohortSpreads,
  type PeriodSpreads,
  periodSpreads,
  type WalkSpreads,
  walkNumbers,
} from "./processes";
import { requireRefits, type Spread } from "./spread";

export interface SummaryOptions extends ProcessDrawOptions {
  /** The share of replicates between `lower` and `upper`. Default: 0.9. */
  readonly level?: number;
}

export interface BootstrapSummary {
  readonly kind: "bootstrap-summary";
  readonly level: number;
  /** Under the model's constraints. */
  readonly parameters: readonly ParameterSpread[];
  /** Each effect differenced just enough to be free of the constraints, if it can be. */
  readonly differences: readonly DifferenceSpread[];
  /** Null if the model has no period effects, or too few years for a random walk. */
  readonly period: PeriodSpreads | null;
  readonly cohort: readonly CohortSpreads[];
  readonly warnings: readonly Warning[];
}

function fewReplicatesWarnings(count: number, level: number): Warning[] {
  const needed = Math.round(10 / (1 - level));
  const message =
    `With ${count} replicates, fewer than five lie beyond each end of an interval at level ` +
    `${level}, so its ends are rough. Use at least ${needed}.`;
  return count < needed ? [{ code: "few-replicates", message }] : [];
}

/**
 * The bias, spread and quantiles of everything estimated, with large-sample values from the
 * information matrix beside them. Sections 3 and 4 of Chen, Cairns and Kleinow (2017).
 */
export function summariseBootstrap(refits: Refits, options: SummaryOptions = {}): BootstrapSummary {
  checkOptions("summariseBootstrap", options, ["level", ...processDrawOptionNames]);
  requireRefits(refits);
  const { level = 0.9, ...settings } = options;
  checkNumber("level", level, { above: 0, below: 1 });
  const { draws, estimator } = drawProcesses(refits, settings, {
    walk: walkNumbers,
    arima: arimaNumbers,
  });
  const large = largeSampleCovariance(refits.fit);
  const context = { refits, fit: refits.fit, level, estimator, covariance: large.value };
  return deepFreeze({
    kind: "bootstrap-summary",
    level,
    parameters: parameterSpreads(context),
    differences: differenceSpreads(context),
    period: draws.period && periodSpreads(context, draws.period),
    cohort: draws.cohort.map((process) => cohortSpreads(context, process)),
    warnings: mergeWarnings(
      refits.warnings,
      large.warnings,
      draws.warnings,
      fewReplicatesWarnings(refits.estimates.length, level),
    ),
  });
}

/** One summarised quantity, such as `parameter`, `difference3`, `drift`, `covariance` or `ar1`. */
export type BootstrapRow = {
  readonly quantity: string;
  readonly term: string;
  readonly index: number | null;
} & Spread;

function row(quantity: string, term: string, spread: Spread): BootstrapRow {
  return { quantity, term, index: null, ...spread };
}

function walkRows(
  prefix: string,
  effects: readonly string[],
  { drift, covariance }: WalkSpreads,
): BootstrapRow[] {
  return [
    ...drift.map((spread, i) => row(`${prefix}drift`, effects[i], spread)),
    ...covariance.flatMap((spreads, i) =>
      spreads
        .slice(0, i + 1)
        .map((spread, j) => row(`${prefix}covariance`, `${effects[j]}:${effects[i]}`, spread)),
    ),
  ];
}

function cohortRows({
  effect,
  order,
  ar,
  ma,
  constant,
  innovationSd,
}: CohortSpreads): BootstrapRow[] {
  return [
    ...ar.map((spread, i) => row(`ar${i + 1}`, effect, spread)),
    ...ma.map((spread, i) => row(`ma${i + 1}`, effect, spread)),
    ...(order[1] < 2 ? [row(order[1] === 0 ? "mean" : "drift", effect, constant)] : []),
    row("innovation-sd", effect, innovationSd),
  ];
}

/** A summary as tidy rows: the processes, then the parameters, then their differences. */
export function bootstrapRows({
  parameters,
  differences,
  period,
  cohort,
}: BootstrapSummary): BootstrapRow[] {
  return [
    ...(period ? walkRows("", period.effects, period) : []),
    ...(period?.posterior ? walkRows("posterior-", period.effects, period.posterior) : []),
    ...cohort.flatMap(cohortRows),
    ...parameters.map((spread) => ({ quantity: "parameter", ...spread })),
    ...differences.map(({ order, ...spread }) => ({ quantity: `difference${order}`, ...spread })),
  ];
}
