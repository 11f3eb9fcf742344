import {
  InputError,
  type MortalityData,
  type Range,
  type Sex,
  selectData,
  sequence,
} from "@mort/core";
import { groupAges, poolOldest } from "@mort/data-hmd";
import type { Fit } from "@mort/fitting";
import {
  type BorrowedFit,
  type BorrowVersion,
  borrow,
  borrowVersions,
  referenceCells,
} from "@mort/multi-population";
import { type Command, Option } from "commander";
import { type DataFlags, loadData } from "./data";
import { fitFromFlags, type ModelFlags, modelFlagsOf, obtainFit } from "./model";
import { parseRange } from "./parse";
import { addReferenceSeriesFlags } from "./reference-series";
import { readSavedFit } from "./saved";

export interface BorrowFlags {
  readonly reference?: string;
  readonly referenceSex?: Sex;
  readonly referenceCountry?: string;
  readonly referenceAges?: Range;
  readonly referenceYears?: Range;
  readonly borrow?: BorrowVersion | "auto";
}

type Flags = DataFlags & ModelFlags & BorrowFlags;

export function addBorrowFlags(command: Command): void {
  command
    .optionsGroup("Model: borrowing from a large population, to which the model is then fitted:")
    .option("--reference <DATA>", "the large population, or a saved fit of it")
    .addOption(
      new Option(
        "--borrow <version>",
        "how DATA differs from it, or which effects it takes over (default: auto, the simplest that tests accept)",
      ).choices(["auto", ...borrowVersions]),
    );
  addReferenceSeriesFlags(command)
    .option("--reference-ages <range>", "its ages (default: DATA's youngest to 100)", parseRange)
    .option(
      "--reference-years <range>",
      "its years (default: its latest 50, or from DATA's first)",
      parseRange,
    );
}

/** The first ages of the population's groups, and of more like its last up to age 100. */
function groupStarts({ ages, ageWidths }: MortalityData, reference: MortalityData): number[] {
  const [last, width] = [ages[ages.length - 1], ageWidths[ages.length - 1]];
  const end = Math.min(reference.ages[reference.ages.length - 1] - Number(reference.openAge), 100);
  const further = sequence(1, Math.floor((end + 1 - last) / width) - 1);
  return [...ages, ...further.map((step) => last + step * width)];
}

/** A reference in single ages, pooled and grouped as the population is. */
function groupedLike(data: MortalityData, reference: MortalityData): MortalityData {
  const isSingle = ({ ageWidths }: MortalityData): boolean => ageWidths.every((w) => w === 1);
  const oldest = data.ages[data.ages.length - 1];
  const covers = [data.ages[0], oldest].every((age) => reference.ages.includes(age));
  if (!covers || !isSingle(reference)) return reference;
  const pooled = data.openAge ? poolOldest(reference, { from: oldest }) : reference;
  if (isSingle(data)) return pooled;
  const starts = data.openAge ? data.ages : groupStarts(data, reference);
  const end = starts[starts.length - 1] + data.ageWidths[data.ages.length - 1] - 1;
  return groupAges(selectData(pooled, { ages: [starts[0], end] }), { starts });
}

/** The skipped years that these data have. */
function skippedIn({ years }: MortalityData, { skipYears }: Flags): number[] | undefined {
  return skipYears?.filter((year) => years.includes(year));
}

function unusedYears({ data, weights }: Fit): number[] {
  return data.years.filter((_, column) => weights.every((row) => row[column] === 0));
}

/** The flags, with the years that DATA skipped if it is a saved fit. A year with no deaths was not skipped. */
async function withSavedSkips(path: string, flags: Flags): Promise<Flags> {
  const saved = await readSavedFit(path, flags);
  if (!saved || flags.skipYears) return flags;
  const { years, deaths } = saved.data;
  return {
    ...flags,
    skipYears: unusedYears(saved).filter((year) => deaths.some((row) => row[years.indexOf(year)])),
  };
}

async function fitReference(path: string, data: MortalityData, flags: Flags): Promise<Fit> {
  const { referenceAges: ages, referenceYears: years, referenceCountry: country } = flags;
  const reading = { sex: flags.referenceSex ?? data.sex, country, ages, years };
  if (path.toLowerCase().endsWith(".json") && !flags.model) {
    const saved = await obtainFit(path, {
      ...modelFlagsOf(flags),
      skipYears: undefined,
      ...reading,
    });
    const used = skippedIn(saved.data, flags)?.find((year) => !unusedYears(saved).includes(year));
    if (used === undefined) return saved;
    const message = `The reference saved in ${path} was fitted with ${used}, which is to be skipped. Add --model to fit it afresh.`;
    throw new InputError("invalid-option", message);
  }
  const whole = groupedLike(data, await loadData(path, reading));
  const usual = referenceCells(data, whole);
  const chosen = selectData(whole, {
    ages: ages ? undefined : usual.ages,
    years: years ?? usual.years,
  });
  return fitFromFlags(chosen, { ...flags, skipYears: skippedIn(chosen, flags) });
}

function refuseIdle(flags: Flags): void {
  const { borrow, referenceSex, referenceCountry, referenceAges, referenceYears } = flags;
  const others = [borrow, referenceSex, referenceCountry, referenceAges, referenceYears];
  if (others.every((value) => value === undefined)) return;
  throw new InputError(
    "invalid-option",
    "--borrow and the --reference-... flags need --reference.",
  );
}

/** DATA fitted against --reference; undefined if there is none. */
export async function obtainBorrowed(path: string, given: Flags): Promise<BorrowedFit | undefined> {
  if (given.reference === undefined) return void refuseIdle(given);
  const flags = await withSavedSkips(path, given);
  const data = await loadData(path, flags);
  const reference = await fitReference(given.reference, data, flags);
  const known = [...data.years, ...reference.data.years];
  const stray = flags.skipYears?.find((year) => !known.includes(year));
  if (stray !== undefined) {
    const message = `Cannot skip ${stray}: neither the data nor the reference have that year.`;
    throw new InputError("year-out-of-range", message);
  }
  return borrow(data, reference, { version: flags.borrow, skipYears: skippedIn(data, flags) });
}
