import { InputError, type MortalityData, type Range, type Sex } from "@mort/core";
import { type BorrowVersion, borrowVersions } from "@mort/multi-population";
import { type Command, Option } from "commander";
import { loadData } from "./data";
import { parseRange } from "./parse";
import { addReferenceSeriesFlags } from "./reference-series";

export interface ReferenceFlags {
  readonly reference?: string;
  readonly referenceSex?: Sex;
  readonly referenceCountry?: string;
}

export interface BorrowFlags extends ReferenceFlags {
  readonly referenceAges?: Range;
  readonly referenceYears?: Range;
  readonly borrow?: BorrowVersion | "auto";
}

export function addBorrowFlags(command: Command): void {
  command
    .optionsGroup("Model: leaning on a large population:")
    .option("--reference <DATA>", "the large population, or a saved fit of it")
    .addOption(
      new Option(
        "--borrow <version>",
        "for a classical model: how DATA differs from it, or which effects it takes over (default: auto, the simplest that tests accept)",
      ).choices(["auto", ...borrowVersions]),
    );
  addReferenceSeriesFlags(command)
    .option(
      "--reference-ages <range>",
      "its ages (default: DATA's youngest to 100; for gp, all adult ages)",
      parseRange,
    )
    .option(
      "--reference-years <range>",
      "its years (default: its latest 50, or from DATA's first)",
      parseRange,
    );
}

/** All of the population that --reference names, for the sex of DATA; undefined if there is none. */
export async function loadReference(
  data: MortalityData,
  flags: ReferenceFlags,
): Promise<MortalityData | undefined> {
  const { reference, referenceSex, referenceCountry: country } = flags;
  if (reference !== undefined)
    return loadData(reference, { sex: referenceSex ?? data.sex, country });
  if ((referenceSex ?? country) === undefined) return undefined;
  throw new InputError(
    "invalid-option",
    "--borrow and the --reference-... flags need --reference.",
  );
}
