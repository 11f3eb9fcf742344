import { chiSquareQuantile, normalQuantile } from "@mort/core";
import type { Sums } from "./tally";

export type Weight = "lives" | "amounts";

/** Actual against expected deaths. By amounts, `exposure`, `actual` and `expected` are in money. */
export type Ratio = {
  /** The number of deaths, whatever the weight. */
  readonly deaths: number;
  readonly exposure: number;
  readonly actual: number;
  readonly expected: number;
  /** Null, with its error and interval, where nothing was expected. */
  readonly ratio: number | null;
  readonly standardError: number | null;
  readonly lower: number | null;
  readonly upper: number | null;
  /** The weight Z that the ratio earns, from 0 to 1. */
  readonly credibility: number;
  /** Z × ratio + 1 - Z, a factor on the force of mortality. */
  readonly multiplier: number;
};

export interface RatioSettings {
  readonly level: number;
  /** Replaces the credibility that the deaths earn. */
  readonly credibility?: number;
}

/** The deaths that put a ratio within 5% of the truth nine times in ten: (1.645 / 0.05)². */
const fullCredibility = 1082;

/** Garwood's exact interval for a Poisson mean, as a multiple of the expected count. */
export function poissonInterval(count: number, expected: number, level: number): [number, number] {
  const tail = (1 - level) / 2;
  const lower = count === 0 ? 0 : chiSquareQuantile(tail, 2 * count);
  return [lower / (2 * expected), chiSquareQuantile(1 - tail, 2 * count + 2) / (2 * expected)];
}

/**
 * The ratios r at which (A - r E1)² is within z² (2 r E2 + A2) / 3. Both r E2 and A2, the sum of w²
 * over the deaths, estimate the variance of A. With either alone the statistic is skewed, in opposite
 * ways, and this mixture cancels its third cumulant.
 */
function amountInterval({ a1, a2, e1, e2 }: Sums, level: number): [number, number] {
  const z = normalQuantile((1 + level) / 2);
  const pull = (z * z * e2) / (3 * e1);
  const halfWidth = Math.sqrt(pull * pull + 2 * a1 * pull + (z * z * a2) / 3);
  // With no deaths there is nothing to be normal, and the Poisson limit is the wider.
  const [, leastUpper] = poissonInterval(0, (e1 * e1) / e2, level);
  return [
    Math.max(a1 + pull - halfWidth, 0) / e1,
    Math.max((a1 + pull + halfWidth) / e1, leastUpper),
  ];
}

/** The ratio of a group, with its interval and its limited-fluctuation credibility. */
export function ratioOf(sums: Sums, weight: Weight, settings: RatioSettings): Ratio {
  const { deaths, exposure, a1: actual, e0, e1: expected, e2 } = sums;
  const totals = { deaths, exposure, actual, expected };
  if (expected === 0) {
    const unknown = { ratio: null, standardError: null, lower: null, upper: null };
    return { ...totals, ...unknown, credibility: 0, multiplier: 1 };
  }
  const ratio = actual / expected;
  const [lower, upper] =
    weight === "lives"
      ? poissonInterval(deaths, expected, settings.level)
      : amountInterval(sums, settings.level);
  const dispersion = (e0 * e2) / expected ** 2;
  const earned = Math.min(1, Math.sqrt(deaths / (fullCredibility * dispersion)));
  const credibility = deaths === 0 ? 0 : (settings.credibility ?? earned);
  const standardError = Math.sqrt(ratio * e2) / expected;
  const multiplier = credibility * ratio + 1 - credibility;
  return { ...totals, ratio, standardError, lower, upper, credibility, multiplier };
}

/**
 * The standard error of the log of the multiplier. The deaths put the truth at the ratio, give or take
 * its error s. A credibility below 1 moves the multiplier a gap away from there, so its mean squared
 * distance from the truth is s² + gap². That the scheme is like the table is an assumption, and cannot
 * make the level better known than its deaths do.
 */
export function levelErrorOf({ e1, e2 }: Sums, { ratio, multiplier }: Ratio): number {
  if (ratio === null) return 0;
  return Math.hypot(Math.sqrt(e2 / multiplier) / e1, ratio / multiplier - 1);
}
