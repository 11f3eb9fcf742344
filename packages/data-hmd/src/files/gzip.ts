import { InputError, limits, MortError } from "@mort/core";
import { checkSize } from "../messages";
import { checkFile, type InputFile, isGzip } from "./input-file";
import { crc32 } from "./zip";

/** Joining through a Blob would detach a buffer, after which V8 slows every loop over typed arrays. */
function joined(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

/** A file's content, unpacked if it is gzipped, a piece at a time so that it stops at the limit. */
export async function gunzipped<File extends InputFile>(file: File): Promise<File> {
  if (!ArrayBuffer.isView(file?.bytes) || !isGzip(file.bytes)) return file;
  const { Gunzip } = await import("fflate");
  const { name, bytes: packed } = file;
  const damaged = `${name} is damaged or cut short. Get a fresh copy of it.`;
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Where each member of the file ends, packed and unpacked.
  const ends: [packed: number, unpacked: number][] = [];
  try {
    const stream = new Gunzip((chunk) => {
      size += chunk.length;
      checkSize(name, size, limits.textBytes, "bytes or more when unpacked");
      chunks.push(chunk);
    });
    stream.onmember = (offset) => ends.push([offset, size]);
    const piece = 1 << 15;
    for (let at = 0; at < packed.length; at += piece) {
      stream.push(packed.subarray(at, at + piece), at + piece >= packed.length);
    }
  } catch (cause) {
    throw cause instanceof MortError ? cause : new InputError("damaged-zip", damaged, { cause });
  }
  const bytes = joined(chunks, size);
  // A member ends in its checksum and size, which fflate does not check.
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  ends.push([packed.length, size]);
  const isWhole = ends.every(
    ([end, to], i) =>
      end >= 18 && view.getUint32(end - 8, true) === crc32(bytes.subarray(ends[i - 1]?.[1], to)),
  );
  if (!isWhole) throw new InputError("damaged-zip", damaged);
  const unpacked = { ...file, name: name.replace(/\.gz$/i, ""), bytes };
  checkFile(unpacked);
  return unpacked;
}
