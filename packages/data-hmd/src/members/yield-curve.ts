import { deepFreeze, type Warning } from "@mort/core";
import type { InputFile } from "../files/input-file";
import { parseTable } from "../table/parse-table";
import type { TableFormat } from "../table/sheet";

/** A yield curve, in the form that prices take as `interest`. */
export interface ParsedYieldCurve {
  readonly interest: { readonly terms: readonly number[]; readonly rates: readonly number[] };
  readonly warnings: readonly Warning[];
}

/** Reads a table with columns of term, in years, and spot rate, such as 0.04 or 4%. */
export async function parseYieldCurve(
  file: InputFile,
  format: TableFormat = {},
): Promise<ParsedYieldCurve> {
  const columns = {
    term: { type: "number", names: ["term", "maturity", "tenor", "years", "year"] },
    rate: { type: "number", names: ["rate", "spot rate", "spot", "yield", "interest"] },
  } as const;
  const { rows, warnings } = await parseTable(file, columns, format);
  const points = rows.map(({ values }) => values).sort((a, b) => a.term - b.term);
  const interest = { terms: points.map(({ term }) => term), rates: points.map(({ rate }) => rate) };
  return deepFreeze({ interest, warnings });
}
