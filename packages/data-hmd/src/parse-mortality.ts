import {
  checkChoice,
  checkOptions,
  InputError,
  type MortalityData,
  mortalityData,
} from "@mort/core";
import { checkNotGroupNumbers, crudeByAge } from "./age-checks";
import { combine } from "./combine";
import { checkPlausible } from "./consistency";
import { decode } from "./files/decode";
import { gunzipped } from "./files/gzip";
import { baseName, checkFile, type InputFile, isZip } from "./files/input-file";
import { listZip, unpack } from "./files/zip";
import { chooseHmdFiles, isHmdPath } from "./hmd/choose-files";
import { hmdSeries } from "./hmd/series";
import { openHmd } from "./hmd/text";
import { checkWhere } from "./layouts/rows";
import { assume, checkMapping, workbookSeries } from "./layouts/sheets";
import { flag, option } from "./messages";
import { checkParseValues, type ParseOptions, parseOptionNames } from "./options";
import { addPopulations } from "./regroup";
import { choosePair, chooseSexes, type Quantity, quantities, type Series } from "./series";
import { sourceOf } from "./source";
import { isStandardFile } from "./standard-tables";
import { openSheets } from "./table/open";
import type { Sheet } from "./table/sheet";
import { isWorkbook } from "./workbook/workbook";

/** A file of mortality data. */
export interface MortalityFile extends InputFile {
  /** What it holds, for a table that does not say. A file that says otherwise is refused. */
  readonly holds?: Quantity;
}

/** The files to read, once zips are opened and an HMD collection is narrowed to two. */
async function selectFiles(
  files: readonly MortalityFile[],
  options: ParseOptions,
): Promise<{ files: readonly MortalityFile[]; isChosen: boolean }> {
  const listings = files.map((file) => (isZip(file.bytes) ? listZip(file) : undefined));
  const archives = listings
    .filter((entries) => entries !== undefined)
    .filter((entries) => !isWorkbook(entries));
  const loose = files.filter((_, i) => !archives.some((entries) => entries === listings[i]));
  const where =
    files.length > 2 ? "The list of files" : files.map(({ name }) => name).join(" with ");
  if (archives.length === 0) {
    const isCollection =
      files.some(({ name }) => isHmdPath(name)) &&
      (files.length > 2 || Boolean(options.country ?? options.resolution));
    if (!isCollection || files.some(({ holds }) => holds)) return { files, isChosen: false };
    return {
      files: chooseHmdFiles(
        where,
        files.map((file) => ({ ...file, path: file.name })),
        options,
      ),
      isChosen: true,
    };
  }
  const entries = archives.flat();
  if (loose.length > 0) {
    throw new InputError(
      "mixed-files",
      `Give zip files or plain files, not both. Unpack the zip beside ${loose[0].name}.`,
    );
  }
  const tables = entries.filter(({ path }) => /\.(csv|tsv|xlsx)$/i.test(path));
  const isTables = !entries.some(({ path }) => isHmdPath(path)) && [1, 2].includes(tables.length);
  return {
    files: await unpack(isTables ? tables : chooseHmdFiles(where, entries, options)),
    isChosen: !isTables,
  };
}

async function openFile(given: MortalityFile, options: ParseOptions): Promise<Series | Sheet[]> {
  const file = await gunzipped(given);
  checkFile(file);
  if (isStandardFile(file)) {
    const message = `${file.name} is a standard table or scale, not deaths and exposures. Give it to annuity, value, life-table or improvement.`;
    throw new InputError("unsupported-format", message);
  }
  const hmd = isZip(file.bytes) ? undefined : openHmd(decode(file, options.encoding));
  return hmd ? hmdSeries(hmd) : openSheets(file, options);
}

/**
 * Names what the files leave unnamed. Beside stated exposures or rates, that is the deaths. A file's
 * name counts only where any other reading would be refused, so no name changes a number.
 */
function guess(others: readonly Series[], stated: readonly Series[]): Series[] {
  const held = new Set([...stated, ...others].map(({ quantity }) => quantity));
  const lacksDeaths = stated.length > 0 && !held.has("deaths");
  const guessed = others.map((one): Series => {
    if (one.quantity) return one;
    const isStated = stated.some(({ quantity }) => quantity === one.namedAs);
    const named = isStated ? undefined : one.namedAs;
    return { ...one, quantity: named ?? (lacksDeaths ? "deaths" : undefined), isGuessed: true };
  });
  const all = [...stated, ...guessed];
  const doubtful = guessed.find(({ isGuessed, quantity }) => isGuessed && quantity === "exposure");
  if (
    doubtful &&
    !all.some(({ quantity }) => quantity === "deaths") &&
    all.some(({ quantity }) => quantity === "rate")
  ) {
    const message = `Only the name of ${doubtful.name} says what it holds, and beside rates it could be deaths or exposure. Say which, as in ${flag("holds", "exposure")}.`;
    throw new InputError("missing-quantity", message);
  }
  return guessed;
}

/** Every series on offer. What is given as the exposure or rate displaces any other. */
async function findSeries(
  files: readonly MortalityFile[],
  options: ParseOptions,
): Promise<Series[]> {
  const opened = await Promise.all(files.map((file) => openFile(file, options)));
  const sheets = opened.filter((content) => Array.isArray(content)).flat();
  checkMapping(sheets, options);
  if (sheets.length === 0 && (options.sheet ?? options.exposureSheet) !== undefined) {
    throw new InputError(
      "sheet-not-found",
      `${files[0].name} is not a workbook, so it has no sheets.`,
    );
  }
  const stated: Series[] = [];
  const others: Series[] = [];
  const hasSecondFile = files.some(({ holds }) => holds === "exposure" || holds === "rate");
  files.forEach(({ name, holds }, i) => {
    const content = opened[i];
    const on = (setting: "sheet" | "exposureSheet"): Series[] =>
      Array.isArray(content) ? workbookSeries(content, name, options, setting) : [content];
    if (holds) {
      const isFirst =
        holds === "deaths" ||
        (i === 0 && !options.exposureSheet && files.every((file) => file.holds));
      const own = on(isFirst ? "sheet" : "exposureSheet");
      // Deaths that are really exposure are refused later, so the user's word can outrank a title.
      const isMistitled = holds === "deaths" && own.length === 1 && own[0].isTitled;
      stated.push(...assume(isMistitled ? [{ ...own[0], quantity: undefined }] : own, holds));
    } else others.push(...on("sheet"));
    if (!holds && !hasSecondFile && options.exposureSheet)
      stated.push(...assume(on("exposureSheet"), "exposure"));
  });
  checkWhere(
    [...stated, ...others].flatMap(({ table }) => table ?? []),
    options.where,
  );
  const rest = others.filter(({ quantity }) => !stated.some((one) => one.quantity === quantity));
  if (rest.length === 0 && others.length > 0) return [...stated, ...assume(others, "deaths")];
  return [...stated, ...guess(rest, stated)];
}

function checkFiles(files: readonly MortalityFile[]): void {
  if (!Array.isArray(files) || files.length === 0) {
    throw new InputError(
      "invalid-option",
      "Give a list of one or more files, each { name, bytes }.",
    );
  }
  for (const file of files) {
    // Among many files from a folder, only those that are chosen need be readable.
    if (files.length <= 2 || !file?.bytes || isZip(file.bytes)) checkFile(file, true);
    if (file.holds !== undefined) checkChoice("holds", file.holds, quantities);
  }
}

/**
 * Reads deaths and exposures from the content of files, in Node or a browser: HMD text files or zips,
 * or CSV, TSV or .xlsx tables with one row for each cell or as age-by-year matrices. Any two of
 * deaths, exposure and central rate will do. What is in doubt is refused, with the line and the fix.
 */
export async function parseMortality(
  files: readonly MortalityFile[],
  options: ParseOptions = {},
): Promise<MortalityData> {
  checkOptions("parseMortality", options, parseOptionNames);
  checkParseValues(options);
  checkFiles(files);
  const selected = await selectFiles(files, options);
  const series = await findSeries(selected.files, options);
  const unused = options.resolution
    ? "resolution"
    : series.every(({ countries }) => !countries?.length) && options.country && "country";
  if (unused && !selected.isChosen) {
    throw new InputError(
      "invalid-option",
      `${files[0].name} has no ${unused} to choose. Leave out ${option(unused)}.`,
    );
  }
  const parts = chooseSexes(series, options.sex).map((sex) => {
    const pair = choosePair(series, sex, options.exposureType);
    const both = Object.values(pair);
    const fileName = baseName(files[0].name);
    const data = mortalityData({
      ...combine(pair, sex, options),
      source: sourceOf(both, files),
      label:
        options.label ??
        both[0].title?.country ??
        (both[0].countries?.[0] || fileName.replace(/(\.\w+)?\.gz$|\.\w+$/i, "")),
    });
    const names = [...new Set(both.map(({ name }) => name))].join(" and ");
    if (options.ageWidth === undefined && !both[0].title)
      checkNotGroupNumbers(names, data.ages, crudeByAge(data));
    checkPlausible(data, names);
    return data;
  });
  return parts.length === 1 ? parts[0] : addPopulations(parts);
}
