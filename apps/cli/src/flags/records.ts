import {
  flagName,
  InputError,
  type MemberRecords,
  type MortalityData,
  type Range,
  type Sex,
} from "@mort/core";
import { type DateOrder, type RecordOptions, recordRoles } from "@mort/data-hmd";
import { holdsRecords, readRecords } from "@mort/data-hmd/node";
import { type ExposeOptions, expose, exposureData, type StudyOptions } from "@mort/experience";
import { type Command, Option } from "commander";
import { listOf } from "./parse";
import { type ReadingFlags, readingOptions } from "./reading";

export interface DateFlags {
  readonly dateOrder?: DateOrder;
  readonly deathStatus?: readonly string[];
}

/** The flags that only member records use. */
export interface RecordFlags extends DateFlags {
  readonly from?: string;
  readonly to?: string;
  readonly ageDefinition?: ExposeOptions["ageDefinition"];
  readonly ageUnit?: RecordOptions["ageUnit"];
}

export interface StudyFlags extends RecordFlags, ReadingFlags {
  readonly sex?: Sex;
  readonly ages?: Range;
  readonly years?: Range;
  readonly year?: number;
}

/** Adds the flags that records and lists of members share. A command may take both, and gets them once. */
export function addDateFlags(command: Command): void {
  if (command.options.some(({ long }) => long === "--date-order")) return;
  command
    .optionsGroup("Dates and statuses of members (needed only where the file leaves it open):")
    .addOption(
      new Option("--date-order <order>", "of day, month and year").choices(["dmy", "mdy", "ymd"]),
    )
    .option(
      "--death-status <words>",
      "the statuses that mean a death, such as Died,DIS",
      listOf(String),
    );
}

export function addRecordFlags(command: Command, { hasAgeDefinition = true } = {}): void {
  command
    .optionsGroup("Reading member records:")
    .option("--from <date>", "the study's first day, such as 2015-01-01 (default: each entry)")
    .option("--to <date>", "its last day (default: the end of the last month in the records)")
    .addOption(
      new Option("--age-unit <unit>", "of ages and times from entry (default: years)").choices([
        "years",
        "months",
        "days",
      ]),
    );
  if (hasAgeDefinition) {
    command.addOption(
      new Option(
        "--age-definition <birthday>",
        "age last or nearest birthday (default: last)",
      ).choices(["last", "nearest"]),
    );
  }
  addDateFlags(command);
}

export const recordColumnsHelp = `
Columns are found by their usual names. Name any other with --columns ROLE=NAME, where ROLE is
  birth, entry, exit, death        dates or decimal years
  entry-age, exit-age, death-age   exact ages
  time, death-time                 time from entry to exit, or to death
  died                             a status, or 1 for a death
  id, sex, pension`;

/** Refuses the first of these flags that was given. */
export function refuseFlags(flags: object, reason: string): void {
  const [given] = Object.entries(flags).find(([, value]) => value !== undefined) ?? [];
  if (given) throw new InputError("invalid-option", `${flagName(given)} ${reason}. Leave it out.`);
}

export function recordOptions(flags: StudyFlags): RecordOptions {
  const { columns, sheet, encoding, delimiter, decimal, dash, label } = flags;
  const { dateOrder, ageUnit, deathStatus } = flags;
  return {
    columns,
    sheet,
    encoding,
    delimiter,
    decimal,
    dash,
    label,
    dateOrder,
    ageUnit,
    deathStatus,
  };
}

/** Whether a path holds records, by its column names or by the roles in --columns. */
export async function isRecords(path: string, flags: StudyFlags): Promise<boolean> {
  const roles = Object.keys(flags.columns ?? {}).filter((role) => role !== "sex");
  if (roles.length > 0) return roles.some((role) => recordRoles.some((known) => known === role));
  if ((flags.exposures ?? flags.rates) !== undefined || /\.(json|zip)$/i.test(path)) return false;
  return holdsRecords(path, recordOptions(flags));
}

/** A command may ask for each sex in turn, and a large file is slow to read. */
const alreadyRead = new Map<string, Promise<MemberRecords>>();

export function loadRecords(path: string, flags: StudyFlags): Promise<MemberRecords> {
  const options = recordOptions(flags);
  const { exposureType, ...reading } = readingOptions(flags);
  const unused = Object.entries(reading).filter(([name]) => !(name in options));
  refuseFlags(Object.fromEntries(unused), "has no effect on member records");
  const key = JSON.stringify([path, options]);
  const records = alreadyRead.get(key) ?? readRecords(path, options);
  alreadyRead.set(key, records);
  return records;
}

/** --years stands for a period, or for the one year of records that have no dates. */
export function studyOptions(records: MemberRecords, flags: StudyFlags): StudyOptions {
  const { from, to, sex, ages, years, year } = flags;
  if (years && (from ?? to) !== undefined) {
    throw new InputError("invalid-option", "Give --years, or --from and --to, but not both.");
  }
  if (records.calendar === "none" && years && years[0] === years[1])
    return { sex, ages, year: years[0] };
  return { from: from ?? years?.[0], to: to ?? years?.[1], sex, ages, year };
}

/** The deaths and exposures of the records at a path, or undefined if it holds something else. */
export async function readRecordsAsData(
  path: string,
  flags: StudyFlags,
): Promise<MortalityData | undefined> {
  const { from, to, ageDefinition, ageUnit, exposureType, sex, years, year } = flags;
  if (!(await isRecords(path, flags))) {
    refuseFlags(
      { from, to, ageDefinition, ageUnit },
      `is for member records, which ${path} does not hold`,
    );
    return undefined;
  }
  const records = await loadRecords(path, flags);
  // The caller selects ages and years from the whole, as it does with any other data.
  const study = studyOptions(
    records,
    records.calendar === "none" ? { from, to, sex, years, year } : { from, to, sex },
  );
  return exposureData(expose(records, { ...study, exposureType, ageDefinition }), { sex });
}
