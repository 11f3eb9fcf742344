import { checkOptions, deepFreeze } from "@mort/core";
import type { InputFile } from "../files/input-file";
import { likeliestHeader } from "./header";
import { openSheets } from "./open";
import { checkFormat, formatOptions, isBlank, searchSheets, type TableFormat } from "./sheet";

/** A column's name, and its values in the first few rows. */
export interface ColumnPreview {
  readonly name: string;
  readonly preview: readonly string[];
}

const previewRows = 5;

/**
 * The named columns of a CSV, TSV or .xlsx table, for someone to pick from when they are not
 * recognised. A name that is on several sheets is given once.
 */
export async function previewColumns(
  file: InputFile,
  format: TableFormat = {},
): Promise<readonly ColumnPreview[]> {
  checkOptions("previewColumns", format, formatOptions);
  checkFormat(format);
  const columns = searchSheets(await openSheets(file, format), format.sheet, (sheet) => {
    const at = likeliestHeader(sheet);
    const [header, ...body] = sheet.rows.slice(at, at + 1 + previewRows);
    return header?.fields.flatMap((name, column) => {
      const preview = body.map(({ fields }) => String(fields[column] ?? ""));
      return isBlank(name) ? [] : [{ name: String(name), preview }];
    });
  }).flat();
  return deepFreeze(
    columns.filter(({ name }, i) => columns.findIndex((other) => other.name === name) === i),
  );
}
