import type { ForecastOptions } from "@mort/forecast";
import type { NumberField } from "../fields";
import { emptySource, type Source } from "../sources/source";

/** What to fit. An empty field is left to `forecast`. */
export interface PopulationForm
  extends Record<"firstAge" | "lastAge" | "firstYear" | "lastYear", NumberField> {
  data: Source;
  reference: Source;
  model: string;
  periodProcess: NonNullable<ForecastOptions["periodProcess"]> | "";
  skipYears: string;
}

/** What can change without fitting again. Interest and the long-term rate are in per cent. */
export type Pricing = Record<"age" | "term" | "interest" | "longTermRate", NumberField>;

export function emptyForm(): PopulationForm {
  return {
    data: emptySource("population"),
    reference: emptySource("population"),
    model: "gp",
    periodProcess: "",
    skipYears: "",
    firstAge: "",
    lastAge: "",
    firstYear: "",
    lastYear: "",
  };
}

export function usualPricing(): Pricing {
  return { age: "", term: "", interest: 2, longTermRate: "" };
}

export const models: Readonly<Record<string, string>> = {
  gp: "Gaussian process (gp)",
  m1: "Lee-Carter (m1)",
  m3: "Age-period-cohort (m3)",
  m5: "CBD (m5)",
  m6: "CBD with cohort (m6)",
  m7: "Quadratic CBD with cohort (m7)",
  plat: "Plat",
  rh: "Renshaw-Haberman",
};

export const examples = { nation: "A nation", scheme: "A scheme with a reference" };

export type Example = keyof typeof examples;
