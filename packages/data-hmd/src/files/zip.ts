// fflate inflates. The directory is read here because its unzip checks no checksum, and a damaged
// digit must not pass as data.
import { InputError, limits } from "@mort/core";
import { checkSize } from "../messages";
import type { InputFile } from "./input-file";

/** A file inside a zip archive, not yet unpacked. */
export interface ZipEntry {
  readonly archive: InputFile;
  readonly path: string;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
  readonly method: number;
  readonly encrypted: boolean;
  readonly checksum: number;
}

const inZip64 = 0xffffffff;

function damaged({ name }: InputFile): InputError {
  return new InputError("damaged-zip", `${name} is damaged or cut short. Get a fresh copy of it.`);
}

function littleEndian(archive: InputFile, at: number, length: number): number {
  if (at < 0 || at + length > archive.bytes.length) throw damaged(archive);
  return archive.bytes.subarray(at, at + length).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

function findDirectory(archive: InputFile): { count: number; start: number } {
  const read = (at: number, length: number): number => littleEndian(archive, at, length);
  let end = archive.bytes.length - 22;
  while (read(end, 4) !== 0x06054b50) {
    if (archive.bytes.length - --end > 22 + 0xffff) throw damaged(archive);
  }
  if (end < 20 || read(end - 20, 4) !== 0x07064b50) {
    return { count: read(end + 10, 2), start: read(end + 16, 4) };
  }
  const end64 = read(end - 12, 8);
  return { count: read(end64 + 32, 8), start: read(end64 + 48, 8) };
}

/** The files in an archive, from its central directory. Nothing is unpacked. */
export function listZip(archive: InputFile): ZipEntry[] {
  const read = (at: number, length: number): number => littleEndian(archive, at, length);
  const { count, start } = findDirectory(archive);
  checkSize(archive.name, count, limits.tableRows, "files");
  const decoder = new TextDecoder();
  const entries: ZipEntry[] = [];
  for (let at = start; entries.length < count; ) {
    if (read(at, 4) !== 0x02014b50) throw damaged(archive);
    const nameEnd = at + 46 + read(at + 28, 2);
    let extra = nameEnd;
    const [size, packedSize, offset] = [24, 20, 42].map((field, i, fields) => {
      if (read(at + field, 4) !== inZip64) return read(at + field, 4);
      while (read(extra, 2) !== 1) extra += 4 + read(extra + 2, 2);
      const before = fields.slice(0, i).filter((other) => read(at + other, 4) === inZip64);
      return read(extra + 4 + 8 * before.length, 8);
    });
    entries.push({
      archive,
      path: decoder.decode(archive.bytes.subarray(at + 46, nameEnd)).replaceAll("\\", "/"),
      size,
      packedSize,
      offset,
      method: read(at + 10, 2),
      encrypted: (read(at + 8, 2) & 1) === 1,
      checksum: read(at + 16, 4),
    });
    at = nameEnd + read(at + 30, 2) + read(at + 32, 2);
  }
  return entries.filter(({ path }) => !/(^|\/)(__MACOSX\/|\._)|\/$/.test(path));
}

export function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >>> 1) ^ (-(remainder & 1) & 0xedb88320);
    return remainder;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Inflates a piece at a time, so an entry that understates its size stops at that size. */
async function inflate(packed: Uint8Array, entry: ZipEntry): Promise<Uint8Array> {
  const { Inflate } = await import("fflate");
  const bytes = new Uint8Array(entry.size);
  const piece = 1 << 15;
  let filled = 0;
  try {
    const stream = new Inflate((chunk) => {
      bytes.set(chunk, filled);
      filled += chunk.length;
    });
    for (let at = 0; at < packed.length; at += piece) {
      stream.push(packed.subarray(at, at + piece), at + piece >= packed.length);
    }
  } catch {
    throw damaged(entry.archive);
  }
  return bytes;
}

async function unpackEntry(entry: ZipEntry): Promise<InputFile> {
  const { archive, offset, method } = entry;
  if (entry.encrypted || (method !== 0 && method !== 8)) {
    throw new InputError(
      "unsupported-format",
      `${archive.name} has a password or an unusual kind of compression. Unpack it first.`,
    );
  }
  const start =
    offset + 30 + littleEndian(archive, offset + 26, 2) + littleEndian(archive, offset + 28, 2);
  const packed = archive.bytes.subarray(start, start + entry.packedSize);
  const bytes = method === 0 ? packed : await inflate(packed, entry);
  if (bytes.length !== entry.size || crc32(bytes) !== entry.checksum) throw damaged(archive);
  return { name: `${archive.name}/${entry.path}`, bytes };
}

/** Unpacks just these entries, and checks each against its checksum. */
export async function unpack(entries: readonly ZipEntry[]): Promise<InputFile[]> {
  let total = 0;
  for (const { archive, size } of entries) {
    total += size;
    checkSize(archive.name, total, limits.unpackedBytes, "bytes to unpack");
  }
  const files: InputFile[] = [];
  for (const entry of entries) files.push(await unpackEntry(entry));
  return files;
}
