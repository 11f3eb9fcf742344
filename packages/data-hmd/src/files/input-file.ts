import { InputError, limits } from "@mort/core";
import { checkSize } from "../messages";

/** A file's content, from a disk, a download or a browser's file picker. */
export interface InputFile {
  /** The name used in messages. The format is told from the content. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

const otherFormats: readonly (readonly [signature: string, description: string])[] = [
  ["\xd0\xcf\x11\xe0", "an old .xls or password-protected workbook. Save it as .xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
  ["%PDF", "a PDF. Export its table as CSV or .xlsx"],
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

/** Whether the bytes are a zip archive, as an .xlsx workbook also is. */
export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "PK\x05\x06");
}

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, "\x1f\x8b");
}

/** Refuses a file by its size and first four bytes, so that a large one need not be read. */
export function checkFileSize(name: string, size: number, head: Uint8Array): void {
  checkSize(name, size, isZip(head) ? limits.fileBytes : limits.textBytes, "bytes");
}

/** `mayBeGzip` is for a caller that goes on to unpack it. */
export function checkFile(file: InputFile, mayBeGzip = false): void {
  if (typeof file?.name !== "string" || !ArrayBuffer.isView(file.bytes)) {
    throw new InputError("invalid-option", "A file must be { name: string, bytes: Uint8Array }.");
  }
  const { name, bytes } = file;
  if (bytes.length === 0) throw new InputError("empty-file", `${name} is empty.`);
  checkFileSize(name, bytes.length, bytes);
  if (mayBeGzip && isGzip(bytes)) return;
  const other = otherFormats.find(([signature]) => startsWith(bytes, signature));
  if (other) throw new InputError("unsupported-format", `${name} is ${other[1]}.`);
}

/** The last part of a path, with either kind of slash. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
