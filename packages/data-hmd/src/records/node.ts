import { open, stat } from "node:fs/promises";
import { type MemberRecords, MortError } from "@mort/core";
import { type InputFile, isZip } from "../files/input-file";
import { loadFile } from "../node/files";
import { checkText } from "../table/sheet";
import { inspectRecords } from "./inspect";
import type { RecordOptions } from "./options";
import { parseRecords } from "./parse-records";

/** Reads a scheme's records from a CSV, TSV or .xlsx file. See `parseRecords`. */
export async function readRecords(
  path: string,
  options: RecordOptions = {},
): Promise<MemberRecords> {
  checkText("path", path ?? null);
  return parseRecords(await loadFile(path), options);
}

const headLength = 16_384;

/** The first lines of a text file, or the whole of a workbook. */
async function loadHead(path: string): Promise<InputFile> {
  const handle = await open(path);
  const { buffer, bytesRead } = await handle
    .read(new Uint8Array(headLength), 0, headLength, 0)
    .finally(() => handle.close());
  if (bytesRead < headLength || isZip(buffer)) return loadFile(path);
  const end = Math.max(buffer.lastIndexOf(10), buffer.lastIndexOf(13)) + 1;
  // In UTF-16 a line may end in a further zero byte.
  return { name: path, bytes: buffer.subarray(0, buffer[end] === 0 ? end + (end % 2) : end) };
}

/**
 * Whether a path is a file of member records, by its column names. A folder is not, nor a pipe, which
 * can be read only once, nor a file that cannot be read, whose own reader will say why.
 */
export async function holdsRecords(path: string, options: RecordOptions = {}): Promise<boolean> {
  try {
    if (!(await stat(path)).isFile()) return false;
    return (await inspectRecords(await loadHead(path), options)).holdsRecords;
  } catch (error) {
    if (error instanceof MortError || (error as NodeJS.ErrnoException).syscall) return false;
    throw error;
  }
}
