import type { MemberSex } from "@mort/annuities";
import { InputError } from "@mort/core";
import type { SchemeOptions } from "@mort/report";
import { fraction, given, itemsOf } from "../fields";
import {
  holdsBothSexes,
  type Reader,
  readPopulation,
  readScale,
  readTable,
  recordOptionsOf,
  splitColumns,
} from "../sources/read";
import { hasFiles, type SchemeForm, type SourcePair } from "./form";

type BySex<Value> = Partial<Record<MemberSex, Value>>;

const PEOPLE = { female: "women", male: "men" };

function refuse(message: string): never {
  throw new InputError("invalid-option", message);
}

async function readPair<Value>(
  { male, female }: SourcePair,
  read: Reader<Value>,
): Promise<BySex<Value>> {
  const each: BySex<Value> = {};
  if (male.files.length > 0) each.male = await read(male, "male");
  if (female.files.length > 0) each.female = await read(female, "female");
  else if (each.male && (await holdsBothSexes(male, read)))
    each.female = await read(male, "female");
  return each;
}

async function tablesOf(form: SchemeForm): Promise<SchemeOptions["table"]> {
  const [baseYear, flatRate] = [given(form.settings.baseYear), fraction(form.settings.improvement)];
  const hasScale = hasFiles(form.scale);
  if (!hasFiles(form.table)) {
    if (hasScale || (baseYear ?? flatRate) !== undefined)
      refuse("A scale, a base year or a flat improvement needs a table. Give one, or remove them.");
    return undefined;
  }
  if (hasScale && flatRate !== undefined) refuse("Give a scale or a flat improvement, not both.");
  const tables = await readPair(form.table, readTable);
  const scales = await readPair(form.scale, readScale);
  const pairs = (Object.keys(tables) as MemberSex[]).map((sex) => {
    if (hasScale && !scales[sex])
      refuse(`The table for ${PEOPLE[sex]} has no scale. Give one for them too.`);
    return [
      sex,
      { table: tables[sex], options: { baseYear, improvement: scales[sex] ?? flatRate } },
    ];
  });
  return Object.fromEntries(pairs);
}

/** The options of `prepareScheme` that the form describes. */
export async function schemeOptionsOf(form: SchemeForm): Promise<SchemeOptions> {
  const { records, settings } = form;
  return {
    reading: recordOptionsOf(records),
    memberColumns: splitColumns(records)[1],
    table: await tablesOf(form),
    reference: hasFiles(form.reference)
      ? await readPair(form.reference, readPopulation)
      : undefined,
    from: given(settings.from),
    to: given(settings.to),
    date: given(settings.date),
    sex: given(settings.sex),
    factors: itemsOf(settings.factors),
    frequency: settings.frequency,
    timing: settings.timing,
    escalation: fraction(settings.escalation),
    retirementAge: given(settings.retirementAge),
    spouseShare: fraction(settings.spouseShare),
    proportionMarried: fraction(settings.proportionMarried),
  };
}
