import { checkChoice, checkOptions, InputError, type Sex } from "@mort/core";
import type { ImprovementScale, StandardTable } from "@mort/life-tables";
import { checkFile, type InputFile } from "../files/input-file";
import { option } from "../messages";
import { checkFormat, formatOptions, type TableFormat } from "../table/sheet";
import type { StandardDocument } from "./document";
import { choosePart, kindOf, partsOf } from "./parts";
import { parseSheetScales } from "./scale-sheet";
import { parseSoaExport } from "./soa-export";
import { scaleOf, tableOf } from "./values";
import { parseXtbml } from "./xtbml";

export interface StandardOptions extends TableFormat {
  /** In a file of several tables, the one to read: its number from 1, or words of its name. */
  readonly part?: number | string;
  /** The sex that the rates are for. It chooses within a file of both, and a file of the other warns. */
  readonly sex?: Sex;
}

function formatOf({ bytes }: InputFile): StandardDocument["format"] | undefined {
  // Dropping all but plain characters sees through any byte-order mark, and UTF-16.
  const head = String.fromCharCode(...bytes.subarray(0, 4096))
    .replace(/[^ -~]/g, "")
    .trimStart();
  if (head.startsWith("<") && /<(\w+:)?XTbML\b/i.test(head)) return "XTbML";
  return /^"?Table Name:/i.test(head) && /Table Identity:/i.test(head) ? "SOA export" : undefined;
}

/** Whether a file is XTbML or the Society of Actuaries' CSV export, by its first 4,096 bytes. */
export function isStandardFile(file: InputFile): boolean {
  return formatOf(file) !== undefined;
}

export function parseDocument(file: InputFile, format: TableFormat): Promise<StandardDocument> {
  const found = formatOf(file);
  if (found && format.sheet !== undefined) {
    throw new InputError(
      "sheet-not-found",
      `${file.name} is not a workbook, so leave out ${option("sheet")}.`,
    );
  }
  if (found)
    return found === "XTbML" ? parseXtbml(file, format.encoding) : parseSoaExport(file, format);
  throw new InputError(
    "unsupported-format",
    `${file.name} is neither XTbML nor the Society of Actuaries' CSV export.`,
  );
}

export function checkStandardOptions(
  owner: string,
  file: InputFile,
  options: StandardOptions,
): TableFormat {
  checkOptions(owner, options, [...formatOptions, "part", "sex"]);
  const { part, sex, ...format } = options;
  if (sex !== undefined) checkChoice("sex", sex, ["female", "male", "total"]);
  checkFormat(format);
  checkFile(file);
  return format;
}

/**
 * Reads a table of mortality from XTbML or from the Society of Actuaries' CSV export: by age, select
 * and ultimate, or by age and year. Give it to `tableRates`.
 */
export async function parseStandardTable(
  file: InputFile,
  options: StandardOptions = {},
): Promise<StandardTable> {
  const document = await parseDocument(
    file,
    checkStandardOptions("parseStandardTable", file, options),
  );
  if (kindOf(document) === "scale") {
    throw new InputError(
      "not-a-table",
      `${file.name} is a scale of improvement, not a table of mortality. Apply it to a table (--improvement).`,
    );
  }
  return tableOf(
    document,
    choosePart(file.name, partsOf(document), options.part, options.sex),
    options.sex,
  );
}

/**
 * Reads a scale of improvement from XTbML, the Society of Actuaries' CSV export, or a CSV or .xlsx
 * table. A table has columns of age and improvement, with year and sex if it needs them; or a column
 * for each sex; or is a matrix of ages by years, with a sheet for each sex.
 */
export async function parseScale(
  file: InputFile,
  options: StandardOptions = {},
): Promise<ImprovementScale> {
  const format = checkStandardOptions("parseScale", file, options);
  const { part, sex } = options;
  if (isStandardFile(file)) {
    const document = await parseDocument(file, format);
    if (kindOf(document) === "scale")
      return scaleOf(file.name, choosePart(file.name, partsOf(document), part, sex), sex);
    throw new InputError(
      "not-a-scale",
      `${file.name} is a table of mortality, not a scale of improvement.`,
    );
  }
  if (part !== undefined) {
    throw new InputError(
      "part-not-found",
      `${file.name} has no parts. Choose within it by sex or sheet.`,
    );
  }
  const scales = await parseSheetScales(file, format);
  const chosen = scales.length === 1 ? scales[0] : scales.find((scale) => scale.sex === sex);
  if (chosen) return scaleOf(file.name, chosen, sex);
  throw new InputError(
    sex ? "sex-not-found" : "sex-required",
    `${file.name} holds ${scales.map((scale) => scale.sex).join(" and ")} scales. Set ${option("sex")} to one of them.`,
  );
}
