import type { MemberSex } from "@mort/annuities";
import type { SchemeOptions } from "@mort/report";
import type { NumberField } from "../fields";
import { emptySource, type Source, type SourceKind } from "../sources/source";

/** The men's source serves for women too, if it holds both sexes and they have none of their own. */
export type SourcePair = Record<MemberSex, Source>;

/** The study and the terms of the pensions. Rates and shares are in per cent. */
export interface SchemeSettings
  extends Record<"baseYear" | "improvement" | "escalation" | "retirementAge", NumberField>,
    Record<"spouseShare" | "proportionMarried", NumberField>,
    Record<"from" | "to" | "date" | "factors", string> {
  sex: MemberSex | "";
  frequency: SchemeOptions["frequency"];
  timing: SchemeOptions["timing"];
}

export interface SchemeForm {
  readonly records: Source;
  readonly table: SourcePair;
  readonly scale: SourcePair;
  readonly reference: SourcePair;
  readonly settings: SchemeSettings;
}

/** What can change without reading or fitting again, in per cent. */
export type Rates = Record<"interest" | "longTermRate" | "longTermShift", NumberField>;

export function usualSettings(): SchemeSettings {
  return {
    baseYear: "",
    improvement: "",
    from: "",
    to: "",
    date: "",
    factors: "",
    sex: "",
    escalation: "",
    retirementAge: "",
    spouseShare: "",
    proportionMarried: "",
    frequency: 1,
    timing: "arrears",
  };
}

export function emptyForm(): SchemeForm {
  const pair = (kind: SourceKind): SourcePair => ({
    male: emptySource(kind, "male"),
    female: emptySource(kind, "female"),
  });
  return {
    records: emptySource("records"),
    table: pair("table"),
    scale: pair("scale"),
    reference: pair("population"),
    settings: usualSettings(),
  };
}

export function usualRates(): Rates {
  return { interest: 2, longTermRate: "", longTermShift: "" };
}

export function sourcesOf({ records, table, scale, reference }: SchemeForm): Source[] {
  return [records, ...[table, scale, reference].flatMap(({ male, female }) => [male, female])];
}

export function hasFiles({ male, female }: SourcePair): boolean {
  return male.files.length + female.files.length > 0;
}

/** Whether the trend is a reference's forecast, whose long-term rate can be set and not only moved. */
export function hasForecast({ scale, reference, settings }: SchemeForm): boolean {
  return hasFiles(reference) && !hasFiles(scale) && settings.improvement === "";
}

export const examples = { table: "With a table and a scale", reference: "With a reference" };

export type Example = keyof typeof examples;
