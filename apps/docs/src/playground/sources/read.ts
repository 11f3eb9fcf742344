import { type MortalityData, MortError, type Sex } from "@mort/core";
import {
  describeStandardFile,
  type InputFile,
  isStandardFile,
  parseMortality,
  parseProbabilities,
  parseScale,
  parseStandardTable,
  type RecordOptions,
  recordRoles,
  type TableFormat,
} from "@mort/data-hmd";
import type { ImprovementScale, ProbabilityList } from "@mort/life-tables";
import { given, itemsOf } from "../fields";
import type { Source } from "./source";

export type Reader<Value> = (source: Source, sex?: Sex) => Promise<Value>;

export async function contentsOf(file: File): Promise<InputFile> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export function formatOf({ sheet, decimal }: Source): TableFormat {
  return { sheet: given(sheet), decimal: given(decimal) };
}

/** The picked columns that the records need, and those that only a valuation does. */
export function splitColumns({ columns }: Source): Record<string, string>[] {
  const isOfRecords = (role: string): boolean => recordRoles.some((own) => own === role);
  return [true, false].map((wanted) =>
    Object.fromEntries(Object.entries(columns).filter(([role]) => isOfRecords(role) === wanted)),
  );
}

export function recordOptionsOf(source: Source): RecordOptions {
  return {
    ...formatOf(source),
    columns: splitColumns(source)[0],
    dateOrder: given(source.dateOrder),
    deathStatus: itemsOf(source.deathStatus),
  };
}

export const readPopulation: Reader<MortalityData> = async (source, sex) =>
  parseMortality(await Promise.all(source.files.map(contentsOf)), {
    ...formatOf(source),
    sex,
    columns: Object.keys(source.columns).length > 0 ? source.columns : undefined,
    country: given(source.country),
    exposureType: given(source.exposureType),
  });

export const readTable: Reader<ProbabilityList> = async (source, sex) => {
  const [file, format] = [await contentsOf(source.files[0]), formatOf(source)];
  return isStandardFile(file) || source.part
    ? parseStandardTable(file, { ...format, sex, part: given(source.part) })
    : parseProbabilities(file, { ...format, sex, columns: source.columns });
};

export const readScale: Reader<ImprovementScale> = async (source, sex) =>
  parseScale(await contentsOf(source.files[0]), {
    ...formatOf(source),
    sex,
    part: given(source.part),
  });

/** Whether a file sets the sexes apart. One that names no sex does not, and serves only the sex it is given for. */
export async function holdsBothSexes(source: Source, read: Reader<unknown>): Promise<boolean> {
  const file = await contentsOf(source.files[0]);
  if (isStandardFile(file)) {
    const parts = (await describeStandardFile(file))?.parts ?? [];
    return !source.part && ["female", "male"].every((sex) => parts.some((one) => one.sex === sex));
  }
  return read(source).then(
    () => false,
    (error) => error instanceof MortError && error.code === "sex-required",
  );
}
