import {
  checkChoice,
  checkOptions,
  InputError,
  type MortalityData,
  mortalityData,
} from "@mort/core";
import { combine } from "./combine";
import { checkPlausible } from "./consistency";
import { decode } from "./files/decode";
import { baseName, checkFile, type InputFile, isZip } from "./files/input-file";
import { listZip, unpack } from "./files/zip";
import { chooseHmdFiles, isHmdPath } from "./hmd/choose-files";
import { hmdSeries } from "./hmd/series";
import { openHmd } from "./hmd/text";
import { assume, checkMapping, workbookSeries } from "./layouts/sheets";
import { option } from "./messages";
import { checkParseValues, type ParseOptions, parseOptionNames } from "./options";
import { addPopulations } from "./regroup";
import { choosePair, chooseSexes, type Quantity, quantities, type Series } from "./series";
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

async function openFile(file: MortalityFile, options: ParseOptions): Promise<Series | Sheet[]> {
  checkFile(file);
  const hmd = isZip(file.bytes) ? undefined : openHmd(decode(file, options.encoding));
  return hmd ? hmdSeries(hmd) : openSheets(file, options);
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
    if (holds) stated.push(...assume(on(holds === "deaths" ? "sheet" : "exposureSheet"), holds));
    else others.push(...on("sheet"));
    if (!holds && !hasSecondFile && options.exposureSheet)
      stated.push(...assume(on("exposureSheet"), "exposure"));
  });
  if (stated.length === 0 || others.length === 0) return [...stated, ...others];
  const rest = others.filter(({ quantity }) => !stated.some((one) => one.quantity === quantity));
  if (rest.length === 0) return [...stated, ...assume(others, "deaths")];
  const isNamed =
    rest.some(({ quantity }) => quantity === "deaths") ||
    stated.some(({ quantity }) => quantity === "deaths");
  return [
    ...stated,
    ...rest.map((one) => (isNamed ? one : { ...one, quantity: one.quantity ?? "deaths" })),
  ];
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
    if (files.length <= 2 || !file?.bytes || isZip(file.bytes)) checkFile(file);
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
    : series.every(({ country }) => country === undefined) && options.country && "country";
  if (unused && !selected.isChosen) {
    throw new InputError(
      "invalid-option",
      `${files[0].name} has no ${unused} to choose. Leave out ${option(unused)}.`,
    );
  }
  const parts = chooseSexes(series, options.sex).map((sex) => {
    const pair = choosePair(series, sex, options.exposureType);
    const both = Object.values(pair);
    const input = combine(pair, sex, options.exposureType);
    const fileName = baseName(files[0].name);
    const data = mortalityData({
      source: { name: [...new Set(files.map(({ name }) => baseName(name)))].join(" and ") },
      ...input,
      label:
        options.label ??
        both[0].title?.country ??
        (both[0].country || fileName.replace(/\.\w+$/, "")),
      openAge: input.openAge || options.openAge,
    });
    checkPlausible(data, [...new Set(both.map(({ name }) => name))].join(" and "));
    return data;
  });
  return parts.length === 1 ? parts[0] : addPopulations(parts);
}
