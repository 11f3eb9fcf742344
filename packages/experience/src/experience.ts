import {
  checkChoice,
  checkNumber,
  checkOptions,
  deepFreeze,
  type ExposureType,
  InputError,
  mergeWarnings,
  type Row,
  type Sex,
  type Warning,
} from "@mort/core";
import { assumptionOf, type SchemeAssumption } from "./assumption/assumption";
import { type BasisOptions, basesOf, otherSexWarnings } from "./compare/basis";
import type { FactorRow } from "./compare/design";
import { expectedOf } from "./compare/expected";
import { checkNames, groupingOf, nameKey } from "./compare/groupings";
import {
  type GroupOptions,
  type GroupRow,
  groupRows,
  weightReader,
  weightsOf,
} from "./compare/groups";
import { type Lives, livesOf, type SchemeData } from "./compare/lives";
import { fitRating } from "./compare/rating";
import { type Ratio, ratioOf, type Weight } from "./compare/ratio";
import type { RecordChecks } from "./study/checks";
import type { Period } from "./study/period";
import { type StudyOptions, studyOptions } from "./study/study";

export interface ExperienceOptions extends StudyOptions, BasisOptions, GroupOptions {
  /** `age`, `year`, `pension` and any column of the records. Default: the first three, as available. */
  readonly by?: readonly string[];
  /** Columns to fit rating factors for, which may include `sex` and `pension`. */
  readonly factors?: readonly string[];
  /** What the assumption rests on. Default: amounts, if there are pensions. */
  readonly weight?: Weight;
  /** A credibility from 0 to 1, in place of that which the deaths earn. */
  readonly credibility?: number;
  /** Of the intervals. Default 0.9. */
  readonly level?: number;
  /** Central, the default, is paired with the force. Initial is paired with q, and gives only ratios. */
  readonly exposureType?: ExposureType;
}

export type SexRow = { readonly sex: Sex } & Ratio;

/** A scheme's deaths against those expected, and what follows from them. */
export interface Experience {
  readonly kind: "experience";
  readonly label: string;
  readonly period: Period;
  readonly level: number;
  readonly bases: readonly { readonly sex: Sex; readonly description: string }[];
  readonly lives: readonly SexRow[];
  /** Empty if there are no pensions. */
  readonly amounts: readonly SexRow[];
  readonly groups: readonly GroupRow[];
  /** The rating factors by lives, and then by amounts. */
  readonly factors: readonly FactorRow[];
  readonly amountFactors: readonly FactorRow[];
  /** Of the lifetimes, under one multiplier and the factors by lives. Null if there is none. */
  readonly logLik: number | null;
  readonly aic: number | null;
  /** Null with initial exposure. */
  readonly assumption: SchemeAssumption | null;
  /** Null for deaths and exposures. */
  readonly checks: RecordChecks | null;
  readonly warnings: readonly Warning[];
}

function checkExperienceOptions(options: ExperienceOptions): void {
  checkOptions("experience", options, [
    ...studyOptions,
    ...(["table", "reference", "by", "factors", "ageBands", "pensionBands"] as const),
    ...(["weight", "credibility", "level", "exposureType"] as const),
  ]);
  const { level = 0.9, credibility = 1, weight = "lives", exposureType = "central" } = options;
  checkNumber("level", level, { above: 0, below: 1 });
  checkNumber("credibility", credibility, { min: 0, max: 1 });
  checkChoice("weight", weight, ["lives", "amounts"]);
  checkChoice("exposureType", exposureType, ["central", "initial"]);
  if (exposureType === "initial" && (options.factors?.length || options.weight)) {
    const message =
      "Rating factors and assumptions multiply the force of mortality, so they need central exposure.";
    throw new InputError("invalid-option", message);
  }
}

/** Refuses a setting that nothing would use. */
function checkUse(lives: Lives, options: ExperienceOptions, used: readonly string[]): void {
  const { weight, ageBands, pensionBands } = options;
  if (!lives.pension && (weight === "amounts" || pensionBands)) {
    const message = `${lives.label} has no pensions. If it has them under another name, give it (--columns pension=NAME).`;
    throw new InputError("missing-column", message);
  }
  for (const [name, bands] of Object.entries({ age: ageBands, pension: pensionBands })) {
    if (bands === undefined || used.map(nameKey).includes(name)) continue;
    throw new InputError(
      "invalid-option",
      `The ${name} bands are not used. Add ${name} to by (--by).`,
    );
  }
}

/** No scheme is so unlike any likely table, so the records or the table are more probably wrong. */
function implausibleWarnings(rows: readonly SexRow[]): Warning[] {
  return rows.flatMap(({ sex, ratio, lower, upper }) => {
    if ((lower ?? 1) < 2.5 && (upper ?? 1) > 0.4) return [];
    const message = `The ${sex === "total" ? "" : `${sex} `}deaths are ${Number(ratio).toPrecision(2)} times those expected. Check that the records hold both the living and the dead of the whole period, and that the expected rates suit them.`;
    return [{ code: "implausible-ratio", message }];
  });
}

/**
 * Compares a scheme's deaths with those expected on a standard table or a reference population, by
 * lives and by amounts, and adjusts the expected rates as far as the deaths justify.
 *
 * @example
 * const result = experience(records, { from: 2015, to: 2024, table: tableRates(table) });
 */
export function experience(scheme: SchemeData, options: ExperienceOptions): Experience {
  checkExperienceOptions(options);
  const { level = 0.9, exposureType = "central" } = options;
  const settings = { ...options, level };
  const lives = livesOf(scheme, options, exposureType);
  const usual = ["age", ...(lives.years ? ["year"] : []), ...(lives.pension ? ["pension"] : [])];
  const by = checkNames("by", options.by ?? usual);
  const factors = checkNames("factors", options.factors ?? []);
  checkUse(lives, options, [...by, ...factors]);
  const groupings = factors.map((name) => groupingOf(lives, name, options));
  const bases = basesOf(options, lives.sexes);
  const expected = expectedOf(lives, bases, exposureType);

  const [byLives, byAmounts] = (["lives", "amounts"] as const).map((weight) => {
    const tally = expected.cells[weight].regroup(
      lives.sexes.length,
      (cell) => expected.cellAt(cell).sex,
    );
    return lives.sexes.flatMap((sex, code) => {
      const sums = tally.sums(code);
      return sums ? { sex, ...ratioOf(sums, weight, settings) } : [];
    });
  });
  const isCentral = exposureType === "central";
  const [rating, amountRating] = weightsOf(lives).map((weight) => {
    const isWanted =
      groupings.length > 0 || (weight === "lives" && byLives.some(({ deaths }) => deaths));
    return isCentral && isWanted
      ? fitRating(lives, expected, groupings, weightReader(lives, weight), level)
      : undefined;
  });
  const logLik =
    rating && Number.isFinite(expected.logRates) ? rating.logLik + expected.logRates : null;
  const own = mergeWarnings(
    lives.warnings,
    expected.warnings,
    otherSexWarnings(bases),
    implausibleWarnings(byLives),
  );
  const weight = options.weight ?? (byAmounts.length > 0 ? "amounts" : "lives");
  const evidence = { lives, expected, bases, groupings };
  return deepFreeze({
    kind: "experience",
    label: lives.label,
    period: lives.period,
    level,
    bases: [...bases].map(([sex, { kept }]) => ({ sex, description: kept.description })),
    lives: byLives,
    amounts: byAmounts,
    groups: by
      .filter((name) => nameKey(name) !== "sex")
      .flatMap((name) => groupRows(lives, expected, name, settings)),
    factors: rating?.factors ?? [],
    amountFactors: amountRating?.factors ?? [],
    logLik,
    aic: logLik === null ? null : 2 * ((rating?.factors.length ?? 0) + 1 - logLik),
    assumption: isCentral ? { ...assumptionOf(evidence, weight, settings), warnings: own } : null,
    checks: lives.checks(),
    warnings: mergeWarnings(own, ...[...bases.values()].map(({ warnings }) => warnings)),
  });
}

/** Every ratio as a tidy row: first those of each sex, where `by` is `sex`, and then the groups. */
export function experienceRows({ lives, amounts, groups }: Experience): Row[] {
  const totals = Object.entries({ lives, amounts }).flatMap(([weight, rows]) =>
    rows.map(({ sex, ...ratio }) => ({ by: "sex", group: sex, sex, weight, ...ratio })),
  );
  return [...totals, ...groups];
}
