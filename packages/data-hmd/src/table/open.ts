import { InputError } from "@mort/core";
import { decode } from "../files/decode";
import { gunzipped } from "../files/gzip";
import { checkFile, type InputFile, isZip } from "../files/input-file";
import { listZip } from "../files/zip";
import { isWorkbook, parseWorkbook } from "../workbook/workbook";
import { applyConventions } from "./conventions";
import { parseDelimited } from "./delimited";
import { isPx, parsePx } from "./px";
import type { Sheet, TableFormat } from "./sheet";

/** The sheets of a workbook, or a text file as one sheet. Either may be gzipped. */
export async function openSheets(given: InputFile, format: TableFormat): Promise<Sheet[]> {
  const file = await gunzipped(given);
  checkFile(file);
  if (!isZip(file.bytes)) {
    const text = decode(file, format.encoding);
    return [
      applyConventions(isPx(text) ? parsePx(text) : await parseDelimited(text, format.delimiter)),
    ];
  }
  const entries = listZip(file);
  if (isWorkbook(entries)) return (await parseWorkbook(file, entries)).map(applyConventions);
  throw new InputError(
    "unsupported-format",
    `${file.name} is a zip file, but not an .xlsx workbook. Save its table as .xlsx or CSV.`,
  );
}
