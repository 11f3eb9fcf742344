import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  dateOf,
  dayOf,
  deepFreeze,
  defaultSeed,
  formatDay,
  InputError,
  limits,
  mergeWarnings,
  sum,
  variance,
} from "@mort/core";
import type { FollowedLives } from "@mort/life-tables";
import { bookWarnings, openBooks } from "./book";
import { ROUNDING } from "./curve-moments";
import {
  checkFinite,
  checkPathCount,
  type DistributionOptions,
  distributionOptions,
  pathCountWarnings,
  readDistribution,
  summarise,
} from "./distribution";
import { interestWarnings } from "./interest";
import type { SchemeMember } from "./members";
import { valueHoldings, workIn } from "./passes";
import {
  listGroups,
  listMembers,
  type MemberValue,
  type PortfolioValue,
  type RiskPart,
} from "./portfolio-value";
import { addSexes, centred, type Pairing, pathsTaken, type SexScenarios } from "./scenarios";
import { readScheme, type SchemeOptions, type SourcesBySex, schemeOptions } from "./scheme";
import { finish, finishInSlices, type ProgressOptions, type Work } from "./work";

export interface PortfolioOptions extends SchemeOptions, DistributionOptions {
  /**
   * The correlation of the two sexes' trends, from 0 to 1. The default, 1, pairs their paths rank
   * for rank, which gives the most risk. `as-simulated` pairs paths that were simulated together.
   */
  readonly trendCorrelation?: number | "as-simulated";
  /** The outcomes to draw when the sources have no paths. Default 10,000. */
  readonly simulations?: number;
  /** The seed of the lifetimes. */
  readonly seed?: number;
  /** Whether to list each member's value, as `memberValues`. Default false. */
  readonly keepMembers?: boolean;
}

/** A portfolio's value, with each member's. */
export interface SchemeValue extends PortfolioValue {
  readonly memberValues: readonly MemberValue[];
}

export const portfolioOptions = [
  ...schemeOptions,
  ...(["trendCorrelation", "simulations", "seed", "keepMembers"] as const),
  ...distributionOptions,
];

function scenarioCount({ paths }: FollowedLives, simulations: number | undefined): number {
  if (!paths) {
    return checkInteger("simulations", simulations ?? 10_000, { min: 2, max: limits.paths });
  }
  if (simulations === undefined) return checkPathCount(paths.count);
  throw new InputError(
    "invalid-option",
    "On paths there is one outcome for each: omit simulations.",
  );
}

export function readCorrelation({
  trendCorrelation = 1,
}: PortfolioOptions): number | "as-simulated" {
  return typeof trendCorrelation === "string"
    ? checkChoice("trendCorrelation, if not a number,", trendCorrelation, ["as-simulated"])
    : checkNumber("trendCorrelation", trendCorrelation, { min: 0, max: 1 });
}

/** One outcome in each scenario, and var L = var E[L | path] + E var[L | path], with the first in two. */
function combineRisks(
  mean: number,
  sexes: readonly SexScenarios[],
  pairing: Pairing,
): { outcomes: Float64Array; risk: PortfolioValue["risk"] } {
  const trends = sexes.map(({ trend }) => trend.values);
  const taken = pathsTaken(trends, trends[0].length, pairing);
  const trend = centred(addSexes(taken, sexes, (sex, path) => sex.trend.values[path]));
  // Errors in the level keep their order, in which the sources have drawn them together.
  const level = centred(addSexes(taken, sexes, (sex, _, own) => sex.level?.values[own] ?? 0));
  const surprises = addSexes(taken, sexes, (sex, path) => sex.surprises[path]);
  const ofTrend = variance(trend) > (ROUNDING * mean) ** 2 ? variance(trend) : 0;
  const ofLifetimes = sum(sexes.map((sex) => sex.lifetimeVariance));
  const total = ofTrend + variance(level) + ofLifetimes;
  const part = (own: number): RiskPart => ({
    variance: own,
    sd: Math.sqrt(own),
    share: own > 0 ? own / total : 0,
  });
  return {
    outcomes: trend.map((own, i) => Math.max(checkFinite(mean + own + level[i] + surprises[i]), 0)),
    risk: {
      trend: part(ofTrend),
      level: sexes.some((sex) => sex.level) ? part(variance(level)) : null,
      lifetimes: part(ofLifetimes),
    },
  };
}

function planValuation(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: PortfolioOptions,
): { work: Work<PortfolioValue>; total: number } {
  const summary = readDistribution(options);
  const correlation = readCorrelation(options);
  const seed = checkInteger("seed", options.seed ?? defaultSeed);
  const keepMembers = checkBoolean("keepMembers", options.keepMembers ?? false);
  const scheme = readScheme(members, options);
  const books = openBooks(scheme, sources);
  const { followed } = books[0].cohorts;
  const { basis, year, paths } = followed;
  const count = scenarioCount(followed, options.simulations);
  const pairing = { correlation: paths && books.length > 1 ? correlation : null, seed };
  const day = scheme.day ?? (basis === "cohort" && year !== null ? dayOf(year, 1, 1) : null);
  const bySex = <Value>(read: (lives: FollowedLives) => Value): Record<string, Value> =>
    Object.fromEntries(books.map(({ sex, cohorts }) => [sex, read(cohorts.followed)]));

  function* work(): Work<PortfolioValue> {
    const { holdings, interest, timing, frequency, escalation } = scheme;
    const findings = yield* valueHoldings(scheme, books, { count, ...pairing });
    const { flows, sexes } = findings;
    const total = (values: Float64Array): number =>
      sum(holdings.map(({ pension }, i) => pension * values[i]));
    const mean = total(findings.values);
    const { outcomes, risk } = combineRisks(mean, sexes, pairing);
    const shared = risk.trend.variance + (risk.level?.variance ?? 0);
    const firstYear = day === null ? null : dateOf(day).year;
    return deepFreeze({
      kind: "portfolio",
      members: scheme.count,
      notValued: scheme.notValued,
      deferred: scheme.deferred,
      ownEscalation: scheme.ownEscalation,
      spouses: { ...scheme.spouses, value: total(findings.spouseValues) },
      pension: sum(holdings.map(({ pension }) => pension)),
      interest,
      timing,
      frequency,
      escalation,
      basis,
      year,
      date: day === null ? null : formatDay(day),
      fractionalAge: scheme.fractionalAge,
      closures: bySex((lives) => lives.closure),
      assumptions: bySex((lives) => lives.assumption),
      paths: paths?.count ?? null,
      simulations: count,
      seed,
      trendCorrelation: pairing.correlation,
      central: findings.central,
      ...summarise(outcomes, summary),
      mean,
      sd: Math.sqrt(shared + risk.lifetimes.variance),
      monteCarloError: Math.sqrt(shared / count),
      risk,
      duration: flows.duration(),
      cashFlows: flows.rows(sexes, { ...pairing, level: summary.level, firstYear }),
      groups: listGroups(scheme, findings),
      ...(keepMembers && { memberValues: listMembers(scheme, findings) }),
      warnings: mergeWarnings(
        scheme.warnings,
        ...books.map(bookWarnings),
        interestWarnings(interest, flows.lastPayment),
        pathCountWarnings(count),
      ),
    });
  }
  return { work: work(), total: workIn(scheme, books, count) };
}

/**
 * Values pensions paid for life, and those of spouses, every member on the same paths. It splits the
 * variance into the trend, the error in the level and individual lifetimes, and gives the cash flows.
 *
 * @example
 * valuePortfolio(members, { female: femalePaths, male: malePaths }, { interest: 0.02 }).risk;
 */
export function valuePortfolio(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: PortfolioOptions,
): PortfolioValue {
  checkOptions("valuePortfolio", options, portfolioOptions);
  return finish(planValuation(members, sources, options).work);
}

/**
 * `valuePortfolio` with each member's value, done in slices so that it can show progress and be stopped.
 *
 * @example
 * await valueScheme(members, sources, { date: "2027-01-01", interest: 0.04, onProgress, signal });
 */
export async function valueScheme(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: Omit<PortfolioOptions, "keepMembers"> & ProgressOptions,
): Promise<SchemeValue> {
  const known = portfolioOptions.filter((name) => name !== "keepMembers");
  checkOptions("valueScheme", options, [...known, "onProgress", "signal"]);
  const { work, total } = planValuation(members, sources, { ...options, keepMembers: true });
  return (await finishInSlices(work, total, options)) as SchemeValue;
}
