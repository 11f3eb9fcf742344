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
import { baseName, checkFile, isZip } from "./files/input-file";
import { listZip, unpack } from "./files/zip";
import { findSeries, type MortalityFile } from "./find-series";
import { chooseHmdFiles, isHmdPath } from "./hmd/choose-files";
import { option } from "./messages";
import { checkParseValues, type ParseOptions, parseOptionNames } from "./options";
import { addPopulations } from "./regroup";
import { choosePair, chooseSexes, quantities } from "./series";
import { sourceOf } from "./source";
import { isWorkbook } from "./workbook/workbook";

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
