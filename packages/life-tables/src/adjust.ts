import {
  checkInteger,
  checkNumber,
  checkOptions,
  InputError,
  limits,
  mergeWarnings,
  type Warning,
} from "@mort/core";
import { type Assumption, describeRating, percent } from "./assumption";
import type { FollowedLives, FollowOptions, Life } from "./following";
import { followLives } from "./lives";
import { groupStarts, usualAx } from "./schedule";
import { calendarOf, type MortalitySource, sortSource } from "./source";

/** An error in the level of mortality, which each path keeps at every age and in every year. */
export interface LevelError {
  /** For each path, the log of a factor on the force of mortality. */
  readonly logFactors: ArrayLike<number>;
  /** The seed that they were drawn from. A source with paths of its own reports its own. */
  readonly seed: number;
}

/** Changes to any rates. The force is scaled first, and then q. */
export interface Adjustment {
  /** A factor on the force of mortality, as a rating factor is: q becomes 1 - (1 - q)^force. */
  readonly force?: number;
  /** A factor on q: 0.8 is Solvency II's longevity shock. */
  readonly q?: number;
  /** Whole years added to each age, in the same calendar year: -1 is a year younger. */
  readonly ageShift?: number;
  /** Gives paths to a source that has none. Otherwise it needs one factor for each of its paths. */
  readonly levelError?: LevelError;
  /** Words for the adjustment, in place of the usual ones. */
  readonly description?: string;
  readonly warnings?: readonly Warning[];
}

/** A source with an adjustment, which can be made again on another source. */
export interface AdjustedRates extends Assumption {
  readonly source: MortalitySource;
  readonly adjustment: Adjustment;
}

function describe({ force = 1, q = 1, ageShift = 0, levelError }: Adjustment): string {
  const parts = [
    force !== 1 && `${percent(force)} of the force of mortality`,
    q !== 1 && `${percent(q)} of q`,
    ageShift !== 0 && describeRating(ageShift),
    levelError && "with the error in the level",
  ];
  return parts.filter(Boolean).join(", ");
}

function checkAdjustment(adjustment: Adjustment, pathCount: number | undefined): void {
  const known = ["force", "q", "ageShift", "levelError", "description", "warnings"] as const;
  checkOptions("adjustRates", adjustment, known);
  const { force = 1, q = 1, ageShift = 0, levelError } = adjustment;
  checkNumber("The factor on the force", force, { above: 0 });
  checkNumber("The factor on q", q, { above: 0 });
  checkInteger("ageShift", ageShift, { min: -limits.age, max: limits.age });
  if (!levelError) return;
  const count = checkInteger("The number of logFactors", levelError.logFactors?.length, { min: 1 });
  for (let path = 0; path < count; path++) checkNumber("A log factor", levelError.logFactors[path]);
  if (pathCount === undefined || pathCount === count) return;
  throw new InputError(
    "mismatched-sources",
    `The source has ${pathCount} paths, but the error in the level has ${count} factors.`,
  );
}

/** A q of 1 ends a table, and stays. */
function scale(given: Float64Array, out: Float64Array, force: number, factor: number): void {
  for (let i = 0; i < given.length; i++) {
    const q = force === 1 ? given[i] : -Math.expm1(force * Math.log1p(-given[i]));
    out[i] = given[i] === 1 ? 1 : Math.min(q * factor, 1);
  }
}

function followAdjusted(
  source: MortalitySource,
  { force = 1, q = 1, ageShift = 0, levelError }: Adjustment,
  lives: readonly Life[],
  options: FollowOptions,
): FollowedLives {
  const shifted = lives.map(({ age, years, retirementAge }) => ({
    age: Math.max(age + ageShift, 0),
    years,
    retirementAge: retirementAge && Math.max(retirementAge + ageShift, 0),
  }));
  const inner = followLives(source, shifted, options);
  const own = levelError && { count: levelError.logFactors.length, seed: levelError.seed };
  const logFactor = (path: number): number => levelError?.logFactors[path] ?? 0;
  let out: Float64Array[] | undefined;
  return {
    ...inner,
    paths: inner.paths ?? own ?? null,
    ...(levelError && { levelError: (path) => logFactor(path) + (inner.levelError?.(path) ?? 0) }),
    read(path) {
      if (own && path !== undefined) checkInteger("path", path, { min: 0, below: own.count });
      const given = inner.read(inner.paths ? path : undefined);
      const level = path === undefined ? force : force * Math.exp(logFactor(path));
      out ??= given.map(({ length }) => new Float64Array(length));
      for (let life = 0; life < given.length; life++) scale(given[life], out[life], level, q);
      return out;
    },
  };
}

/**
 * Any source of rates with its force or q multiplied, or its ages shifted. The oldest ages are
 * closed before the change, so a shock reaches them too.
 *
 * @example
 * price(contract, adjustRates(paths, { q: 0.8 }), { interest: 0.03 });
 */
export function adjustRates(source: MortalitySource, adjustment: Adjustment): AdjustedRates {
  const sorted = sortSource(source);
  const inner = sorted.type === "assumption" ? sorted.assumption : undefined;
  const innerCount = sorted.type === "model" ? sorted.model.paths?.count : inner?.pathCount;
  checkAdjustment(adjustment, innerCount);
  const { ageShift = 0, warnings = [] } = adjustment;
  const starts = groupStarts(sorted);
  const describeAll = (given?: string | null): string =>
    [given ?? "The given rates", adjustment.description ?? describe(adjustment)]
      .filter(Boolean)
      .join("; ");
  return Object.freeze<AdjustedRates>({
    kind: "assumption",
    ...(sorted.sex && { sex: sorted.sex }),
    description: describeAll(inner?.description),
    firstAge: Math.max(starts[0] - ageShift, 0),
    lastAge: starts[starts.length - 1] - ageShift,
    pathCount: innerCount ?? adjustment.levelError?.logFactors.length,
    warnings: mergeWarnings(sorted.warnings, warnings),
    source,
    adjustment,
    calendar: calendarOf(sorted),
    ax: usualAx(sorted),
    follow(lives, options) {
      const followed = followAdjusted(source, adjustment, lives, options);
      return {
        ...followed,
        assumption: describeAll(followed.assumption),
        warnings: () => mergeWarnings(followed.warnings(), warnings),
      };
    },
    shiftLongTermRate(change, year) {
      const shifted = inner?.shiftLongTermRate(change, year);
      return shifted ? adjustRates(shifted, adjustment) : null;
    },
  });
}

/**
 * The same assumption with its long-term rate of improvement moved, or null if it has no flat rate
 * or scale. A flat rate or a scale by age moves at once. In a scale by age and year the change comes
 * in as `convergeScale` would bring it, over the scale's last 20 years, or from the `year` of
 * valuation if that is sooner.
 */
export function shiftLongTermRate(
  source: MortalitySource,
  change: number,
  year?: number,
): Assumption | null {
  checkNumber("The change in the long-term rate", change, { min: -0.1, max: 0.1 });
  if (year !== undefined) checkInteger("year", year);
  const sorted = sortSource(source);
  return sorted.type === "assumption" ? sorted.assumption.shiftLongTermRate(change, year) : null;
}
