import type { Sex, Warning } from "@mort/core";
import type { AxConvention } from "./bands";
import type { FollowedLives, FollowOptions, Life } from "./following";
import type { Calendar } from "./timeline";

/**
 * Rates made on demand from something else: a standard table with its improvement, or any source
 * adjusted. Every life table, price and portfolio takes one.
 */
export interface Assumption {
  readonly kind: "assumption";
  readonly sex?: Sex;
  /** The whole assumption in one line. */
  readonly description: string;
  readonly firstAge: number;
  /** The oldest age with a rate of its own, before any closure. */
  readonly lastAge: number;
  /** The number of paths, if it has any. */
  readonly pathCount?: number;
  readonly warnings: readonly Warning[];
  /** @internal */
  readonly calendar: Calendar | null;
  /** @internal */
  readonly ax: AxConvention;
  /** @internal */
  follow(lives: readonly Life[], options: FollowOptions): FollowedLives;
  /** @internal */
  shiftLongTermRate(change: number, year?: number): Assumption | null;
}

/** A number for a description, without the noise of binary fractions. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(4))}%`;
}

export function describeRating(years: number): string {
  const size = Math.abs(years);
  return `rated ${size} year${size === 1 ? "" : "s"} ${years < 0 ? "younger" : "older"}`;
}
