import { readFile } from "node:fs/promises";
import { InputError, type MortalityData, type Sex } from "@mort/core";
import type { InputFile } from "@mort/data-hmd";
import type { SchemeOptions } from "@mort/report";
import { Command } from "commander";
import { define as defineExperience } from "../commands/experience";
import { define as defineValue } from "../commands/value";
import { type BasisFlags, type LoadedBasis, loadBasis } from "./basis";
import type { MemberFlags } from "./members";
import { interestFrom, type PricingFlags } from "./pricing";
import { loadRecords, recordOptions, refuseFlags, type StudyFlags, studyOptions } from "./records";

export interface SchemeFlags
  extends StudyFlags,
    BasisFlags,
    PricingFlags,
    Partial<MemberFlags>,
    Pick<SchemeOptions, "by" | "factors" | "pensionBands" | "weight" | "credibility"> {
  readonly ageBands?: readonly number[];
  readonly trendCorrelation?: number;
  readonly otherReference?: string;
}

const flagsOf = (names: string): string[] => names.split(" ").map((name) => `--${name}`);

/** The flags of `mort experience` and of `mort value` that a scheme's report takes, by their group in the help. */
export const schemeFlags = {
  reading: flagsOf("from to year age-unit date-order death-status"),
  table: [
    ...flagsOf("table other-sex table-part base-year improvement improvement-sheet multiplier"),
    ...flagsOf("age-rating selected-at select-rows before-retirement before-retirement-part"),
    ...flagsOf("other-table-part other-improvement other-before-retirement"),
  ],
  experience: flagsOf("by age-bands pension-bands factors weight credibility"),
  value: [
    ...flagsOf("members members-sheet members-columns date retirement-age spouse-share"),
    ...flagsOf("proportion-married spouse-age-gap timing frequency escalation yield-curve"),
    ...flagsOf("fractional-age trend-correlation"),
  ],
};

/** Takes flags from another command, so that each is defined, parsed and described once. */
function takeFlags(
  command: Command,
  define: (other: Command) => void,
  names: readonly string[],
  group: string,
): void {
  const other = new Command();
  define(other);
  for (const option of other.options) {
    const isNew = !command.options.some(({ long }) => long === option.long);
    if (isNew && names.includes(option.long ?? ""))
      command.addOption(option.makeOptionMandatory(false).helpGroup(group));
  }
}

export function addSchemeFlags(command: Command): void {
  const { reading, table, experience, value } = schemeFlags;
  takeFlags(command, defineExperience, [...reading, ...experience], "Member records:");
  takeFlags(command, defineExperience, table, "Standard table, for member records:");
  takeFlags(
    command,
    defineValue,
    value,
    "Pensions, for member records (--members is needed only for a second file):",
  );
  command
    .optionsGroup("Reference:")
    .option(
      "--other-reference <DATA>",
      "for member records: the other sex's, if --reference holds only one",
    );
}

async function inputFile(name: string): Promise<InputFile> {
  const bytes = await readFile(name).catch((cause: Error) => {
    throw new InputError("file-not-found", `Cannot read ${name}: ${cause.message}`, { cause });
  });
  return { name, bytes };
}

export interface LoadedScheme {
  readonly file: InputFile;
  readonly options: SchemeOptions;
  readonly table?: LoadedBasis;
  readonly reference?: LoadedBasis;
}

/** Beside a table, --other-sex is the table's. */
async function loadBases(
  flags: SchemeFlags,
  sexes: readonly Sex[],
): Promise<Pick<LoadedScheme, "table" | "reference">> {
  const { table, reference, referenceSex, referenceCountry, otherReference, otherSex } = flags;
  const own = { ...flags, retirementAge: flags.beforeRetirement ? flags.retirementAge : undefined };
  if (!reference) refuseFlags({ otherReference }, "needs --reference");
  if (!table && otherSex) refuseFlags({ otherReference }, "repeats --other-sex");
  if (!table)
    return { reference: await loadBasis({ ...own, otherSex: otherSex ?? otherReference }, sexes) };
  if (!reference) return { table: await loadBasis(own, sexes) };
  const unset = { reference: undefined, referenceSex: undefined, referenceCountry: undefined };
  return {
    table: await loadBasis({ ...own, ...unset }, sexes),
    reference: await loadBasis(
      { reference, referenceSex, referenceCountry, otherSex: otherReference },
      sexes,
    ),
  };
}

/** The arguments of `analyseScheme` that the flags describe. */
export async function loadScheme(path: string, flags: SchemeFlags): Promise<LoadedScheme> {
  const { members, membersSheet, membersColumns, sex, ageBands } = flags;
  if (!members) refuseFlags({ membersSheet }, "needs --members");
  const records = await loadRecords(path, flags);
  const bases = await loadBases(flags, sex ? [sex] : records.sex.levels);
  const curve = await interestFrom(flags);
  for (const { message } of curve.warnings) console.error(`warning: ${message}`);
  const { by, factors, pensionBands, weight, credibility, level, paths, seed, longTermRate } =
    flags;
  const { date, timing, frequency, escalation, fractionalAge, trendCorrelation } = flags;
  const { retirementAge, spouseShare, proportionMarried, spouseAgeGap } = flags;
  const options: SchemeOptions = {
    ...studyOptions(records, flags),
    by,
    factors,
    pensionBands,
    weight,
    credibility,
    level,
    paths,
    seed,
    longTermRate,
    date,
    timing,
    frequency,
    escalation,
    fractionalAge,
    trendCorrelation,
    retirementAge,
    spouseShare,
    proportionMarried,
    spouseAgeGap,
    ageBands: ageBands?.length === 1 ? ageBands[0] : ageBands,
    interest: curve.interest,
    reading: recordOptions(flags),
    members: members === undefined ? undefined : await inputFile(members),
    memberColumns: membersColumns,
    memberSheet: membersSheet,
    table: bases.table?.table,
    reference: bases.reference?.reference as Partial<Record<Sex, MortalityData>> | undefined,
  };
  return { file: await inputFile(path), options, ...bases };
}
