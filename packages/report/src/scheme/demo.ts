import { type MortalityData, mortalityData, selectData } from "@mort/core";
import {
  type InputFile,
  syntheticNational,
  syntheticRecords,
  syntheticTable,
  toCsv,
} from "@mort/data-hmd";
import type { SchemeOptions } from "./options";

/** Women's death rates as a share of men's. */
const WOMEN = 0.68;

function nations(): Record<"female" | "male", MortalityData> {
  const male = selectData(syntheticNational(), { ages: [35, 100] });
  const exposure = male.exposure.map((row) => row.map((years) => years && years / WOMEN));
  return { male, female: mortalityData({ ...male, sex: "female", exposure }) };
}

/**
 * Invented members, tables and a nation, as `mort demo --records` reports on them.
 *
 * @example
 * const { file, options } = demoScheme();
 * const html = reportHtml(await analyseScheme(file, options));
 */
export function demoScheme(): { file: InputFile; options: SchemeOptions } {
  const { rows, from, to } = syntheticRecords({ multiplier: 0.92 });
  const [female, male] = (["female", "male"] as const).map((sex) => ({
    table: syntheticTable({ sex }),
    options: { baseYear: 2015 },
  }));
  return {
    file: { name: "synthetic-members.csv", bytes: new TextEncoder().encode(toCsv(rows)) },
    options: {
      reading: { label: "Synthetic pension scheme" },
      table: { female, male },
      reference: nations(),
      from,
      to,
      factors: ["pension", "region"],
      interest: 0.04,
      frequency: 12,
      timing: "advance",
      paths: 1000,
    },
  };
}
