import {
  checkInteger,
  checkOptions,
  defaultSeed,
  InputError,
  limits,
  listSome,
  type RatePaths,
  randomStream,
  type Sex,
  type Warning,
} from "@mort/core";
import { type Assumption, adjustRates, type MortalitySource, tableRates } from "@mort/life-tables";
import { bandOf, blankLevel, nameKey } from "../compare/groupings";
import { counted } from "../study/checks";
import type { AssumedFactor, AssumedLevel, SchemeAssumption } from "./assumption";

export interface AssumptionRatesOptions {
  /** Needed if the assumption has both. */
  readonly sex?: Sex;
  /** A forecast of the reference, or the one that improved the table, if the basis `needsTrend`. */
  readonly trend?: RatePaths;
  /** The number of paths, which with a trend is the trend's. Default 10,000. */
  readonly paths?: number;
  readonly seed?: number;
}

/** What decides a member's rating. */
export interface RatedMember {
  readonly sex?: Sex;
  readonly pension?: number;
  /** The member's value in each of `ratingColumns`. */
  readonly factors?: Readonly<Record<string, string | number | null | undefined>>;
}

/** The part of an assumption that is for one sex. One made from both together serves either. */
export function levelFor({ levels, label }: SchemeAssumption, sex?: Sex): AssumedLevel {
  if (sex === undefined && levels.length === 1) return levels[0];
  const held = `The assumption from ${label} is for ${levels.map((one) => one.sex).join(" and ")} lives`;
  if (sex === undefined) {
    throw new InputError("sex-required", `${held}. Choose one with the sex option (--sex).`);
  }
  const level = levels.find((one) => one.sex === sex) ?? levels.find((one) => one.sex === "total");
  if (level) return level;
  throw new InputError(
    "sex-not-found",
    `${held}, not ${sex}. Make it again with a table for each sex (--other-sex).`,
  );
}

function sourceOf({ basis, sex }: AssumedLevel, trend?: RatePaths): MortalitySource {
  if (!basis.needsTrend && basis.kind === "table") {
    if (!trend) return tableRates(basis.table, basis.options);
    const message = `The level was measured against "${basis.description}", so it takes no other trend. Compare the lives with the table as that trend improves it.`;
    throw new InputError("invalid-option", message);
  }
  if (trend?.kind !== "paths") {
    const message = `The level was measured against "${basis.description}". Give the paths of its forecast as trend.`;
    throw new InputError("invalid-option", message);
  }
  if (basis.kind === "table")
    return tableRates(basis.table, { ...basis.options, improvement: trend });
  const isOwn =
    !trend.sex || sex === "total" || basis.description.endsWith(trend.sex) || trend.sex === sex;
  if (isOwn) return trend;
  throw new InputError(
    "mismatched-sources",
    `The trend is for ${trend.sex} lives, but the level is for ${sex}.`,
  );
}

function levelWarnings({ sex, deaths, levelError, basis }: AssumedLevel): Warning[] {
  const warnings: Warning[] = [];
  if (levelError === 0) {
    const message = `No ${sex} life was studied, so their rates are not adjusted, and the paths carry no error in their level.`;
    warnings.push({ code: "level-not-estimated", message });
  } else if (deaths < 20) {
    const message = `The level of ${sex} mortality rests on ${counted(Math.round(deaths), "death")}, so it is nearly that of the ${basis.kind}, and its range shows little more than that.`;
    warnings.push({ code: "few-deaths", message });
  }
  if (!basis.needsTrend) {
    const message =
      "The paths carry the error in the level, but none in the trend, which is fixed. For both, compare the lives with a reference, or with a table improved by a forecast.";
    warnings.push({ code: "trend-fixed", message });
  }
  return warnings;
}

/**
 * The rates of one sex's average member, for life tables, prices and valuations. Each path draws one
 * error in the level, which it keeps at every age and year, and which is independent of its trend.
 */
export function assumptionRates(
  assumption: SchemeAssumption,
  options: AssumptionRatesOptions = {},
): Assumption {
  checkOptions("assumptionRates", options, ["sex", "trend", "paths", "seed"]);
  const level = levelFor(assumption, options.sex);
  const { trend, paths = trend?.count ?? 10_000, seed = trend?.seed ?? defaultSeed } = options;
  checkInteger("paths", paths, { min: 1, max: limits.paths });
  const logFactors = Float64Array.from(
    { length: paths },
    (_, path) => level.levelError * randomStream(seed, "level", level.sex, path).normal(),
  );
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const { label, weight, warnings } = assumption;
  const named = level.basis.kind === "reference" ? ` of ${level.basis.description}` : "";
  return adjustRates(sourceOf(level, trend), {
    force: level.multiplier,
    levelError: { logFactors, seed },
    description: `${percent(level.multiplier)} of the force of mortality${named}, from ${label} by ${weight}, with a standard error of ${percent(level.multiplier * level.levelError)}`,
    warnings: [...warnings, ...levelWarnings(level)],
  });
}

/** The columns that members need for `ratingOf`, besides their sex and pension. */
export function ratingColumns({ factors }: SchemeAssumption): string[] {
  return factors.map(({ factor }) => factor).filter((name) => name !== "pension");
}

function estimateFor({ factor, edges, levels }: AssumedFactor, member: RatedMember): number {
  const given = member.factors ?? {};
  const key = Object.hasOwn(given, factor)
    ? factor
    : Object.keys(given).find((name) => nameKey(name) === nameKey(factor));
  const value = factor === "pension" ? member.pension : given[key ?? factor];
  const label = String(value ?? "") || blankLevel;
  const row =
    edges && label !== blankLevel && !Number.isNaN(Number(value))
      ? levels[bandOf(edges, Number(value))]
      : levels.find(({ level }) => level === label);
  if (typeof row?.estimate === "number") return row.estimate;
  const known = levels.filter(({ estimate }) => estimate !== null).map(({ level }) => `"${level}"`);
  throw new InputError(
    "unknown-level",
    `The assumption rates lives by ${factor}, and has no factor for "${label}". It has ${listSome(known, 12)}.`,
  );
}

/** A member's factor on the force of mortality, relative to the `assumptionRates` of their sex. */
export function ratingOf(assumption: SchemeAssumption, member: RatedMember): number {
  let logRating = 0;
  for (const factor of assumption.factors) logRating += estimateFor(factor, member);
  return Math.exp(logRating) / levelFor(assumption, member.sex).averageRating;
}
