import { readFile } from "node:fs/promises";
import { InputError, type MortalityData, type Sex } from "@mort/core";
import { type Fit, loadFit } from "@mort/fitting";
import { type ReadingFlags, readingOptions } from "./reading";

interface SavedFlags extends ReadingFlags {
  readonly sex?: Sex;
  readonly groupAges?: readonly number[];
  readonly poolFrom?: number;
}

/** The fit saved at this path, or undefined if the path is not that of a saved fit. */
export async function readSavedFit(path: string, flags: SavedFlags): Promise<Fit | undefined> {
  if (!path.toLowerCase().endsWith(".json")) return undefined;
  const { sex, groupAges, poolFrom } = flags;
  // These three may be meant for another table, such as a list of members.
  const { encoding, delimiter, decimal, ...reading } = readingOptions(flags);
  const given = Object.entries({ ...reading, groupAges, poolFrom });
  const [unused] = given.find(([, value]) => value !== undefined) ?? [];
  if (unused) {
    const flag = `--${unused.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const fix = "Leave it out, or give the original data.";
    throw new InputError("invalid-option", `${flag} cannot change the saved fit ${path}. ${fix}`);
  }
  const text = await readFile(path, "utf8").catch((cause: Error) => {
    throw new InputError("file-not-found", `Cannot read ${path}: ${cause.message}`, { cause });
  });
  const fitted = loadFit(text);
  if (sex && fitted.data.sex && sex !== fitted.data.sex) {
    throw new InputError(
      "wrong-sex",
      `Asked for ${sex} data, but the fit in ${path} is of ${fitted.data.sex} data.`,
    );
  }
  return fitted;
}

/** The data behind a saved result, or undefined if the path is not that of one. */
export async function readSavedData(
  path: string,
  flags: SavedFlags,
): Promise<MortalityData | undefined> {
  return (await readSavedFit(path, { ...flags, groupAges: undefined, poolFrom: undefined }))?.data;
}
