import {
  checkChoice,
  checkInteger,
  InputError,
  type MemberRecords,
  mergeWarnings,
  outcomes,
  type Range,
  type Sex,
  sum,
  type Warning,
} from "@mort/core";
import { counted, faultWarnings, type RecordChecks } from "./checks";
import { reconcileSpells } from "./people";
import { cutToPeriod, type Period, roughBirth, startOfDeaths } from "./period";
import { reportingWarnings } from "./reporting";
import { checkedSpells, oldestAge, type Spells } from "./spells";

/** Which lives and which time to study. */
export interface StudyOptions {
  /** The first day, as `YYYY-MM-DD`, or a year for its 1 January. Default: each life's entry. */
  readonly from?: string | number;
  /** The last day, or a year for its 31 December. Default: the end of the last month in the records. */
  readonly to?: string | number;
  /** The first and last age. Default: all. */
  readonly ages?: Range;
  /** One sex alone, or `total` for both as one. Records with no column of sex are taken to be of it. */
  readonly sex?: Sex;
  /** The calendar year in which to put records that have ages but no dates. */
  readonly year?: number;
}

export const studyOptions = ["from", "to", "ages", "sex", "year"] as const;

/** Checked records, cut to a study. */
export interface Study {
  readonly spells: Spells;
  readonly period: Period;
  /** Each spell's sex, as a position among `sexes`. */
  readonly sexes: readonly Sex[];
  readonly sexCodes: Int32Array;
  /** Calendar years that hold every spell, with a margin. Null for records with no dates or year. */
  readonly years: Range | null;
  readonly warnings: readonly Warning[];
}

function chooseSex(spells: Spells, asked: Sex | undefined): Pick<Study, "sexes" | "sexCodes"> {
  const { levels, codes } = spells.records.sex;
  if (asked === undefined) return { sexes: levels, sexCodes: codes };
  const isUnstated = levels.length === 1 && levels[0] === "total";
  if (checkChoice("sex", asked, ["female", "male", "total"]) !== "total" && !isUnstated) {
    codes.forEach((code, i) => {
      if (levels[code] !== asked && spells.used[i]) spells.leaveOut(i, "other-sex");
    });
  }
  return { sexes: [asked], sexCodes: new Int32Array(codes.length) };
}

export function checkAges([first, last]: Range): Range {
  return [
    checkInteger("The first age", first, { min: 0 }),
    checkInteger("The last age", last, { min: first }),
  ];
}

/** Cuts the spells to the ages, makes the checks that concern only time in the study, and spans it. */
function cutToAges(spells: Spells, ages: Range, shift: number): Range {
  const { records, used, from, to, pension } = spells;
  let [start, end] = [Infinity, -Infinity];
  for (let i = 0; i < records.count; i++) {
    if (used[i] && to[i] >= oldestAge) spells.leaveOut(i, "impossible-age");
    if (used[i]) spells.cut(i, ages[0] - shift, ages[1] + 1 - shift, "outside-ages");
    if (!used[i]) continue;
    if (to[i] >= 111) spells.note(i, "very-old");
    if (records.pension && pension[i] === 0) spells.note(i, "missing-pension");
    start = Math.min(start, roughBirth(records, i) + from[i]);
    end = Math.max(end, roughBirth(records, i) + to[i]);
  }
  return [start, end];
}

/** Many systems clear the pension at death, which leaves few deaths by amount. */
function clearedPensionWarnings({ records, used, died, pension }: Spells): Warning[] {
  if (!records.pension) return [];
  const [all, missing] = [
    [0, 0],
    [0, 0],
  ];
  for (let i = 0; i < records.count; i++) {
    all[died[i]] += used[i];
    if (pension[i] === 0) missing[died[i]] += used[i];
  }
  if (!(missing[1] >= 3 && missing[1] / all[1] > missing[0] / Math.max(all[0], 1) + 0.03))
    return [];
  const message = `The pension is missing for ${missing[1]} of ${counted(all[1], "death")}, more often than for the living, so mortality by amounts is too low. Fill in the pensions at death, or go by lives.`;
  return [{ code: "pensions-of-deaths-missing", message }];
}

/** What became of the records so far. */
export function checksOf({ records, used, died, ledger }: Spells): RecordChecks {
  return {
    recordsRead: records.count,
    recordsUsed: sum(used),
    deathsRead: records.outcome.reduce((count, one) => count + Number(one >= outcomes.died), 0),
    deathsUsed: sum(died),
    findings: ledger.findings(),
  };
}

/** Checks records, and cuts them to the study. `shift` is 0.5 if ages are to the nearest birthday. */
export function studyOf(records: MemberRecords, options: StudyOptions, shift = 0): Study {
  if (records?.kind !== "records") {
    const message = "The records must come from readRecords, parseRecords or recordsFromRows.";
    throw new InputError("invalid-source", message);
  }
  const isDated = records.calendar !== "none";
  const { year, ages = [0, oldestAge] } = options;
  if (year !== undefined && isDated) {
    const message =
      "year (--year) is for records with no dates. Choose a period with from and to (--from, --to).";
    throw new InputError("invalid-option", message);
  }
  const spells = checkedSpells(records);
  reconcileSpells(spells);
  const { period, warnings } = cutToPeriod(spells, options);
  const sexes = chooseSex(spells, options.sex);
  const [start, end] = cutToAges(spells, checkAges(ages), shift);
  const findings = spells.ledger.findings();
  if (!spells.used.includes(1)) {
    const why = findings.map((one) => `${counted(one.records, "record")} with ${one.problem}`);
    throw new InputError("no-exposure", `No life is observed in the study: ${why.join("; ")}.`);
  }
  const onlyYear: Range | null = year === undefined ? null : [checkInteger("year", year), year];
  return {
    spells,
    period,
    ...sexes,
    years: isDated ? [Math.floor(start) - 1, Math.floor(end) + 1] : onlyYear,
    warnings: mergeWarnings(
      records.warnings,
      warnings,
      faultWarnings(findings),
      clearedPensionWarnings(spells),
      isDated ? reportingWarnings(spells, start, end) : [],
    ),
  };
}

/**
 * The study for an estimate of mortality. If the deaths start long after the lives do, the time before
 * them would lower every rate, so unless a first day is given the study starts with the deaths.
 */
export function studyFromDeaths(records: MemberRecords, options: StudyOptions): Study {
  const whole = studyOf(records, options);
  const startsLate = whole.warnings.some(({ code }) => code === "deaths-start-late");
  if (!startsLate || options.from !== undefined) return whole;
  const from = startOfDeaths(whole.spells);
  const study = studyOf(records, { ...options, from });
  const message = `The records hold no death before ${from}, long after their lives entered, so the study starts then. Give the first day from which deaths are known as from (--from).`;
  return { ...study, warnings: [{ code: "period-assumed", message }, ...study.warnings] };
}
