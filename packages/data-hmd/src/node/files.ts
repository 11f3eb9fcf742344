import { rmSync } from "node:fs";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { InputError, MortError, type Row } from "@mort/core";
import { checkFileSize, type InputFile } from "../files/input-file";
import { toCsv, toXlsx } from "../write";

const reasons: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** A failure of the file system as an InputError that names the path. */
export function fileError(verb: "read" | "write", path: string, cause: unknown): MortError {
  if (cause instanceof MortError) return cause;
  const { code = "", message } = cause as NodeJS.ErrnoException;
  const kind = verb === "read" && code === "ENOENT" ? "file-not-found" : `cannot-${verb}`;
  return new InputError(kind, `Cannot ${verb} ${path}: ${reasons[code] ?? message}.`, { cause });
}

/** Reads a file or a pipe, and stops as soon as it is known to be too large. */
export async function loadFile(path: string): Promise<InputFile> {
  try {
    const handle = await open(path);
    try {
      const status = await handle.stat();
      if (status.isDirectory()) throw new Error("it is a folder, not a file");
      if (status.isFile()) {
        const { buffer } = await handle.read(new Uint8Array(4), 0, 4, 0);
        checkFileSize(path, status.size, buffer);
        return { name: path, bytes: await handle.readFile() };
      }
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of handle.createReadStream({ autoClose: false })) {
        chunks.push(chunk);
        size += chunk.length;
        checkFileSize(path, size, chunks[0]);
      }
      return { name: path, bytes: Buffer.concat(chunks) };
    } finally {
      await handle.close();
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
}

const drafts = new Set<string>();
const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

/** Stops as the signal would have, unless the program has a handler of its own and may go on. */
function onStop(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeDrafts();
  process.off(signal, onStop).kill(process.pid, signal);
}

/** Has a draft removed if the process ends, until the function returned is called. */
function watchDraft(draft: string): () => void {
  const listen = (change: "on" | "off"): void => {
    if (drafts.size > 0) return;
    process[change]("exit", removeDrafts);
    for (const signal of stopSignals) process[change](signal, onStop);
  };
  listen("on");
  drafts.add(draft);
  return () => {
    drafts.delete(draft);
    listen("off");
  };
}

/**
 * Writes a file whole or not at all, by writing beside it and renaming. A file that is replaced
 * keeps its permissions, and a symbolic link keeps pointing to it.
 * @internal
 */
export async function writeFileAtomic(path: string, content: string | Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const draft = join(dirname(target), `.${basename(target).slice(0, 60)}.${unique}.tmp`);
  const forget = watchDraft(draft);
  try {
    const existing = await stat(target).catch(() => undefined);
    if (existing && !existing.isFile()) throw new Error("it is not an ordinary file");
    if (existing && (existing.mode & 0o222) === 0) throw new Error("it is read-only");
    const handle = await open(draft, "wx");
    try {
      if (existing) await handle.chmod(existing.mode);
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError("write", path, error);
  } finally {
    forget();
  }
}

/** Writes tidy rows as .csv or .xlsx, by the path's ending, whole or not at all. */
export async function writeRows(path: string, rows: readonly Row[]): Promise<void> {
  const ending = extname(path).toLowerCase();
  if (ending === ".xlsx") return writeFileAtomic(path, await toXlsx(rows));
  if (ending !== ".csv") {
    throw new InputError("unsupported-format", `${path} must end in .csv or .xlsx.`);
  }
  const text = toCsv(rows);
  // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
  return writeFileAtomic(path, /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}
