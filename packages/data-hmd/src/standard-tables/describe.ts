import { deepFreeze, mergeWarnings, type Range, type Sex, type Warning } from "@mort/core";
import type { ImprovementScale, SelectRows, StandardTable } from "@mort/life-tables";
import { baseName, type InputFile } from "../files/input-file";
import { openSheets } from "../table/open";
import { checkStandardOptions, isStandardFile, parseDocument, type StandardOptions } from "./parse";
import { choosePart, kindOf, partsOf } from "./parts";
import { namesImprovement, parseSheetScales } from "./scale-sheet";
import { scaleOf, tableOf } from "./values";

/** One table or scale in a file. */
export interface PartSummary {
  /** From 1. */
  readonly part: number;
  readonly name: string;
  readonly sex: Sex | null;
  readonly ages: Range;
  /** Null unless it is by calendar year. */
  readonly years: Range | null;
  readonly select: {
    readonly ages: Range;
    readonly years: number;
    readonly rows: SelectRows;
  } | null;
  /** The q at the last age of a table. Below 1, it needs a closure. Null for a scale. */
  readonly lastQ: number | null;
}

/** What a file of standard tables or scales holds. */
export interface StandardSummary {
  readonly kind: "standard-table" | "improvement-scale";
  readonly format: "XTbML" | "SOA export" | "table";
  readonly name: string;
  /** The publisher's number for it. */
  readonly identity: string | null;
  readonly description: string | null;
  readonly parts: readonly PartSummary[];
  readonly warnings: readonly Warning[];
}

function span(first: number, { length }: readonly unknown[]): Range {
  return [first, first + length - 1];
}

function summarise(held: StandardTable | ImprovementScale, part: number): PartSummary {
  const common = { part, name: held.name, sex: held.sex ?? null };
  if (held.kind === "improvement-scale") {
    const years = held.firstYear === null ? null : span(held.firstYear, held.rates[0]);
    return { ...common, ages: span(held.firstAge, held.rates), years, select: null, lastQ: null };
  }
  const { select, generational: later } = held;
  return {
    ...common,
    ages: span(held.firstAge, held.q),
    years: later ? [later.baseYear, later.baseYear + later.improvement.rates[0].length] : null,
    select: select
      ? { ages: span(select.firstAge, select.q), years: select.q[0].length, rows: select.rows }
      : null,
    lastQ: held.q[held.q.length - 1],
  };
}

/**
 * Says what a file of tables or scales holds, and refuses it as its reader would. Undefined for any
 * other file: a CSV file or workbook counts only if it has a column named as improvement.
 */
export async function describeStandardFile(
  file: InputFile,
  options: StandardOptions = {},
): Promise<StandardSummary | undefined> {
  const format = checkStandardOptions("describeStandardFile", file, options);
  if (!isStandardFile(file)) {
    const sheets = await openSheets(file, format).catch(() => []);
    if (!sheets.some(namesImprovement)) return undefined;
    const scales = (await parseSheetScales(file, format)).map((part) => scaleOf(file.name, part));
    return deepFreeze({
      kind: "improvement-scale",
      format: "table",
      name: baseName(file.name),
      identity: null,
      description: null,
      parts: scales.map((scale, i) => summarise(scale, i + 1)),
      warnings: mergeWarnings(...scales.map(({ warnings }) => warnings)),
    });
  }
  const document = await parseDocument(file, format);
  const isScale = kindOf(document) === "scale";
  const all = partsOf(document);
  const parts =
    options.part === undefined ? all : [choosePart(file.name, all, options.part, options.sex)];
  const held = parts.map((part) => (isScale ? scaleOf(file.name, part) : tableOf(document, part)));
  return deepFreeze({
    kind: held[0].kind,
    format: document.format,
    name: document.name || held[0].name,
    identity: document.identity || null,
    description: document.description || null,
    parts: held.map((one, i) => summarise(one, all.indexOf(parts[i]) + 1)),
    warnings: mergeWarnings(...held.map(({ warnings }) => warnings)),
  });
}
