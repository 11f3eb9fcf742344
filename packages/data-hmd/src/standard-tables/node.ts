import { open, stat } from "node:fs/promises";
import type { ImprovementScale, StandardTable } from "@mort/life-tables";
import { loadFile } from "../node/files";
import { describeStandardFile, type StandardSummary } from "./describe";
import { isStandardFile, parseScale, parseStandardTable, type StandardOptions } from "./parse";

/** Reads a table from XTbML or the Society of Actuaries' CSV export. See `parseStandardTable`. */
export async function readStandardTable(
  path: string,
  options: StandardOptions = {},
): Promise<StandardTable> {
  return parseStandardTable(await loadFile(path), options);
}

/** Reads a scale of improvement. See `parseScale`. */
export async function readScale(
  path: string,
  options: StandardOptions = {},
): Promise<ImprovementScale> {
  return parseScale(await loadFile(path), options);
}

/** The size of an ordinary file. A pipe has none here, since to look into it would use it up. */
async function sizeOf(path: string): Promise<number> {
  const status = await stat(path).catch(() => undefined);
  return status?.isFile() ? status.size : 0;
}

/**
 * Whether a path holds XTbML or the Society of Actuaries' CSV export.
 * @internal
 */
export async function holdsStandardFile(path: string): Promise<boolean> {
  const handle = (await sizeOf(path)) > 0 && (await open(path).catch(() => undefined));
  if (!handle) return false;
  try {
    const { buffer } = await handle.read(new Uint8Array(4096), 0, 4096, 0);
    return isStandardFile({ name: path, bytes: buffer });
  } finally {
    await handle.close();
  }
}

/** A scale of every age and year for both sexes is far smaller, and large data need not be read twice. */
const largestScaleBytes = 4_000_000;

/** What a file of tables or scales holds, or undefined for any other path. See `describeStandardFile`. */
export async function readStandardSummary(
  path: string,
  options: StandardOptions = {},
): Promise<StandardSummary | undefined> {
  const size = await sizeOf(path);
  if (size === 0 || (size > largestScaleBytes && !(await holdsStandardFile(path))))
    return undefined;
  return describeStandardFile(await loadFile(path), options);
}
