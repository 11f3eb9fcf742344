import { InputError } from "@mort/core";
import { decode } from "./files/decode";
import { gunzipped } from "./files/gzip";
import { checkFile, type InputFile, isZip } from "./files/input-file";
import { hmdSeries } from "./hmd/series";
import { openHmd } from "./hmd/text";
import { checkWhere } from "./layouts/rows";
import { assume, checkMapping, workbookSeries } from "./layouts/sheets";
import type { ParseOptions } from "./options";
import type { Quantity, Series } from "./series";
import { isStandardFile } from "./standard-tables";
import { openSheets } from "./table/open";
import type { Sheet } from "./table/sheet";

/** A file of mortality data. */
export interface MortalityFile extends InputFile {
  /** What it holds, for a table that does not say. A file that says otherwise is refused. */
  readonly holds?: Quantity;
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
 * name counts only where any other reading would be refused, but for exposures beside rates, which
 * released commands rely on and which draw a warning.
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
  const has = (wanted: Quantity): boolean => all.some(({ quantity }) => quantity === wanted);
  const couldBeDeaths = has("rate") && !has("deaths");
  return guessed.map((one) =>
    couldBeDeaths && one.isGuessed && one.quantity === "exposure"
      ? { ...one, restsOnName: true }
      : one,
  );
}

/** Every series on offer. What is given as the exposure or rate displaces any other. */
export async function findSeries(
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
