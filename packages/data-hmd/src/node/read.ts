import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { checkOptions, InputError, type MortalityData } from "@mort/core";
import { gunzipped } from "../files/gzip";
import type { MortalityFile } from "../find-series";
import { chooseHmdFiles, countryCode, isHmdPath } from "../hmd/choose-files";
import { type HmdFile, parseHmd } from "../hmd/parse-hmd";
import { option } from "../messages";
import { checkParseValues, type ParseOptions, parseOptionNames } from "../options";
import { parseMortality } from "../parse-mortality";
import type { ProbabilityOptions } from "../probabilities/options";
import { type ProbabilityTable, parseProbabilities } from "../probabilities/parse-probabilities";
import { type ParsedTable, parseTable, type TableColumns } from "../table/parse-table";
import { checkText, type TableFormat } from "../table/sheet";
import { fileError, loadFile } from "./files";

export interface ReadOptions extends ParseOptions {
  /** The path of the exposures, when they are in a file, zip or folder of their own. */
  readonly exposures?: string;
  /** The path of a file of central death rates, in place of the exposures or the deaths. */
  readonly rates?: string;
  /** What the first file holds, where nothing in it says. Default: deaths. */
  readonly holds?: MortalityFile["holds"];
}

/** An unpacked HMD zip has its files up to four levels down, in a few hundred folders. */
const searchDepth = 4;
const mostFolders = 2000;

async function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (status) => status.isDirectory(),
    () => false,
  );
}

/** A folder's HMD files, with those in its STATS folder, and its other folders. */
async function listFolder(folder: string): Promise<{ files: string[]; folders: string[] }> {
  const [files, folders]: string[][] = [[], []];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".")) continue;
    if (isHmdPath(path)) files.push(path);
    else if (entry.isDirectory() || (entry.isSymbolicLink() && (await isFolder(path))))
      folders.push(path);
  }
  const stats = folders.find((path) => basename(path).toUpperCase() === "STATS");
  if (!stats || files.length > 0) return { files, folders };
  const inside = await readdir(stats).catch(() => []);
  return { files: inside.map((name) => join(stats, name)).filter(isHmdPath), folders };
}

/**
 * Each country's HMD files, from as near the top of a folder as they are. A country's own files end
 * the search of its folder, but not of the others, and not if another country is wanted.
 */
async function findHmdPaths(top: string, country: string | undefined): Promise<string[]> {
  const found: string[] = [];
  const codeOf = (path: string): string | undefined => countryCode(resolve(path));
  let folders = [top];
  for (let depth = 0; depth < searchDepth && folders.length <= mostFolders; depth++) {
    const nearer = new Set(found.map(codeOf));
    const deeper: string[] = [];
    for (const folder of folders) {
      const listed = await listFolder(folder).catch((error: unknown) => {
        if (folder === top) throw fileError("read", top, error);
        return { files: [], folders: [] };
      });
      found.push(...listed.files.filter((path) => !nearer.has(codeOf(path))));
      const isAnswer = listed.files.some(
        (path) => !country || depth > 0 || codeOf(path) === country.toUpperCase(),
      );
      if (!isAnswer) deeper.push(...listed.folders);
    }
    folders = deeper;
  }
  return found;
}

async function readFolders(
  folders: readonly string[],
  options: ParseOptions,
): Promise<MortalityData> {
  const paths = (
    await Promise.all(folders.map((folder) => findHmdPaths(folder, options.country)))
  ).flat();
  // The whole path, because the folder "." also has a country's code for its name.
  const named = paths.map((given) => ({ given, path: resolve(given) }));
  const chosen = chooseHmdFiles(folders.join(" with "), named, options);
  const files = await Promise.all(chosen.map(({ given }) => loadFile(given)));
  return parseMortality(files, { ...options, country: undefined, resolution: undefined });
}

/**
 * Reads deaths and exposures from an HMD country folder, an HMD zip or text file, or a CSV, TSV or
 * .xlsx table. See `parseMortality`, which does the same from bytes.
 */
export async function readMortality(
  path: string,
  options: ReadOptions = {},
): Promise<MortalityData> {
  checkOptions("readMortality", options, [...parseOptionNames, "exposures", "rates", "holds"]);
  const { exposures, rates, holds, ...parsing } = options;
  for (const [name, value] of Object.entries({ path: path ?? null, exposures, rates }))
    checkText(name, value);
  checkParseValues(parsing);
  if (exposures !== undefined && rates !== undefined) {
    throw new InputError("invalid-option", "Give exposures or rates, not both.");
  }
  const second = exposures ?? rates;
  if (holds !== undefined && (second === undefined || (await isFolder(path)))) {
    const message = `Set ${option("holds")} only for a file given with ${option("exposures")} or ${option("rates")}.`;
    throw new InputError("invalid-option", message);
  }
  if (await isFolder(path)) {
    if (second === undefined) return readFolders([path], parsing);
    if (await isFolder(second)) return readFolders([path, second], parsing);
    throw new InputError(
      "mixed-files",
      `To read ${second}, give the deaths as a file too, not as the folder ${path}.`,
    );
  }
  const files: MortalityFile[] = [{ ...(await loadFile(path)), holds }];
  if (second !== undefined)
    files.push({ ...(await loadFile(second)), holds: exposures ? "exposure" : "rate" });
  return parseMortality(files, parsing);
}

/** Reads any one HMD text file as it stands. See `parseHmd`. */
export async function readHmd(path: string): Promise<HmdFile> {
  return parseHmd(await gunzipped(await loadFile(path)));
}

/** Reads a table of q, l or m from a CSV, TSV or .xlsx file. See `parseProbabilities`. */
export async function readProbabilities(
  path: string,
  options: ProbabilityOptions = {},
): Promise<ProbabilityTable> {
  return parseProbabilities(await loadFile(path), options);
}

/** Reads the named columns of a CSV, TSV or .xlsx file. See `parseTable`. */
export async function readTable<const Columns extends TableColumns>(
  path: string,
  columns: Columns,
  format: TableFormat = {},
): Promise<ParsedTable<Columns>> {
  return parseTable(await loadFile(path), columns, format);
}
