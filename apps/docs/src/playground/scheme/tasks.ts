import type { Row } from "@mort/core";
import {
  analyseScheme,
  type PreparedScheme,
  prepareScheme,
  reportSummary,
  reportTables,
  type SchemeAnalysis,
  type Summary,
} from "@mort/report";
import { fraction } from "../fields";
import { contentsOf } from "../sources/read";
import { onProgress } from "../work/progress";
import { schemeExample } from "./examples";
import type { Rates, SchemeForm } from "./form";
import { schemeOptionsOf } from "./options";

/** An analysis, with the report's own words and tables for it. */
export interface Valuation {
  readonly rates: Rates;
  readonly analysis: SchemeAnalysis;
  readonly summary: Summary;
  readonly tables: Readonly<Record<string, readonly Row[]>>;
}

export const schemeTasks = {
  schemeExample,

  async prepare(form: SchemeForm): Promise<PreparedScheme> {
    onProgress({ step: "Reading the basis", done: 0, total: 1 });
    const options = await schemeOptionsOf(form);
    return prepareScheme(await contentsOf(form.records.files[0]), { ...options, onProgress });
  },

  async value(scheme: PreparedScheme, rates: Rates): Promise<Valuation> {
    const analysis = await analyseScheme(scheme, {
      interest: fraction(rates.interest),
      longTermRate: fraction(rates.longTermRate),
      longTermShift: fraction(rates.longTermShift),
      onProgress,
    });
    return { rates, analysis, summary: reportSummary(analysis), tables: reportTables(analysis) };
  },
};
