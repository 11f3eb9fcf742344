import { InputError, type MortalityData, type Sex } from "@mort/core";
import type { BySex } from "@mort/experience";
import type { TableRates } from "@mort/life-tables";
import { type Command, Option } from "commander";
import { loadData } from "./data";
import { addOtherTableFlags, type OtherSexFlags, otherTableFlags } from "./other-table";
import { parseInteger } from "./parse";
import { refuseFlags } from "./records";
import { addReferenceSeriesFlags } from "./reference-series";
import { addTableFlags, obtainTableRates, readAnyTable, type TableFlags } from "./standard-table";

/** The flags that say what a scheme's deaths are compared with. */
export interface BasisFlags extends TableFlags, OtherSexFlags {
  readonly table?: string;
}

export function addBasisFlags(command: Command): void {
  command
    .optionsGroup("Expected deaths:")
    .option("--table <file>", "a standard table: XTbML, an SOA export, or columns of age and q")
    .option("--reference <DATA>", "a population, whose death rates by age and year are expected")
    .option(
      "--other-sex <file>",
      "the other sex's table or reference, if the first holds only one",
    );
  addReferenceSeriesFlags(command);
  addTableFlags(command);
  command.addOption(
    new Option("--retirement-age <age>", "where --before-retirement ends").argParser(parseInteger),
  );
  addOtherTableFlags(command);
}

/** Only the table's own flags, since those for reading are meant for the scheme's file. */
export function tableFlagsOf(flags: BasisFlags): TableFlags {
  const { tablePart, baseYear, improvement, improvementSheet, multiplier, ageRating } = flags;
  const { selectedAt, selectRows, beforeRetirement, beforeRetirementPart, retirementAge } = flags;
  return {
    tablePart,
    baseYear,
    improvement,
    improvementSheet,
    multiplier,
    ageRating,
    selectedAt,
    selectRows,
    beforeRetirement,
    beforeRetirementPart,
    retirementAge,
  };
}

/** Where one sex's basis is: in which file, and as which of its series. */
export interface Place {
  readonly path: string;
  readonly sex?: Sex;
  readonly isOther: boolean;
}

type Peek = (place: Place) => Promise<{ readonly sex?: Sex }>;

async function heldAt(place: Place, peek: Peek): Promise<Sex | "several" | undefined> {
  try {
    return (await peek(place)).sex;
  } catch (error) {
    if (error instanceof InputError && error.code === "sex-required") return "several";
    throw error;
  }
}

/** A place for each sex of the scheme, and for the other sex too if there is one, since spouses need it. */
async function placesOf(
  path: string,
  otherPath: string | undefined,
  sexes: readonly Sex[],
  peek: Peek,
): Promise<Map<Sex, Place>> {
  const first: Place = { path, isOther: false };
  const held = await heldAt(first, peek);
  if (otherPath === undefined) {
    if (held === "several") {
      const wanted: Sex[] = sexes.every((sex) => sex === "total") ? ["total"] : ["female", "male"];
      return new Map(wanted.map((sex) => [sex, { ...first, sex }]));
    }
    // A file that names no sex may still be improved by a scale that has both.
    return new Map(sexes.map((sex) => [sex, held || sex === "total" ? first : { ...first, sex }]));
  }
  const second: Place = { path: otherPath, isOther: true };
  const otherHeld = await heldAt(second, peek);
  const pairs = [
    ["female", "male"],
    ["male", "female"],
  ] as const;
  const fits = pairs.filter(
    ([own, other]) => (held ?? own) === own && (otherHeld ?? other) === other,
  );
  if (fits.length !== 1) {
    const says = (sex?: string): string =>
      sex === "several" ? "both sexes" : (sex ?? "no stated sex");
    const message = `--other-sex needs a file for each sex, but ${path} is for ${says(held)} and ${otherPath} for ${says(otherHeld)}.`;
    throw new InputError("wrong-sex", message);
  }
  const [own, other] = fits[0];
  return new Map<Sex, Place>([
    [own, { ...first, sex: own }],
    [other, { ...second, sex: other }],
  ]);
}

async function readEach<Value>(
  places: ReadonlyMap<Sex, Place>,
  read: (place: Place) => Promise<Value>,
): Promise<Partial<Record<Sex, Value>>> {
  const values: Partial<Record<Sex, Value>> = {};
  for (const [sex, place] of places) values[sex] = await read(place);
  return values;
}

export interface LoadedBasis {
  readonly table?: Partial<Record<Sex, TableRates>>;
  readonly reference?: BySex<MortalityData>;
  readonly places: ReadonlyMap<Sex, Place>;
}

/** The table or the reference of each sex, or undefined if the flags name neither. */
export async function loadBasis(
  flags: BasisFlags,
  sexes: readonly Sex[],
): Promise<LoadedBasis | undefined> {
  const { table, reference, referenceSex, referenceCountry: country, otherSex } = flags;
  const { otherTablePart, otherImprovement, otherBeforeRetirement } = flags;
  const own = tableFlagsOf(flags);
  const others = { otherTablePart, otherImprovement, otherBeforeRetirement };
  if (!otherSex) refuseFlags(others, "needs --other-sex");
  if (!reference) refuseFlags({ referenceSex, referenceCountry: country }, "needs --reference");
  if (table) {
    refuseFlags(
      { reference },
      "cannot go with --table. To take the trend from it, give it as --improvement",
    );
    const other: TableFlags = { ...own, ...otherTableFlags(flags) };
    const flagsAt = ({ sex, isOther }: Place): TableFlags => ({ ...(isOther ? other : own), sex });
    const places = await placesOf(table, otherSex, sexes, (place) =>
      readAnyTable(place.path, flagsAt(place)),
    );
    const read = async (place: Place): Promise<TableRates> =>
      (await obtainTableRates(place.path, flagsAt(place))).source;
    return { table: await readEach(places, read), places };
  }
  refuseFlags({ ...own, ...others }, "needs --table");
  if (!reference) {
    refuseFlags({ otherSex }, "needs --table or --reference");
    return undefined;
  }
  const read = ({ path, sex }: Place): Promise<MortalityData> =>
    loadData(path, { sex: referenceSex ?? sex, country });
  const places = await placesOf(reference, otherSex, sexes, read);
  return { reference: await readEach(places, read), places };
}
