// The sheets are read here, since the libraries that run in a browser lose what decides a number:
// whether a formula was calculated, which cells are merged, and which sheets are hidden.
import { InputError, limits, MortError } from "@mort/core";
import type { InputFile } from "../files/input-file";
import { unpack, type ZipEntry } from "../files/zip";
import { checkSize } from "../messages";
import { cleanText, type Sheet } from "../table/sheet";
import { type Book, readCells } from "./cells";
import { type Attributes, type Walk, xmlWalker } from "./xml";

export function isWorkbook(entries: readonly ZipEntry[]): boolean {
  return entries.some(({ path }) => path === "xl/workbook.xml");
}

/** The attributes of each element with this name. */
function elements(walk: Walk, bytes: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walk(bytes, { open: (name, attributes) => name === wanted && found.push(attributes()) });
  return found;
}

function sharedStrings(walk: Walk, bytes: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let [runs, isPhonetic] = ["", false];
  walk(bytes, {
    open(name) {
      if (name === "si") [runs, isPhonetic] = ["", false];
      isPhonetic ||= name === "rPh";
    },
    close(name, text) {
      if (name === "t" && !isPhonetic) runs += text;
      if (name === "si") strings.push(cleanText(runs.replaceAll("_x000D_", "")));
    },
  });
  return strings;
}

/** The built-in number formats that show dates, from ECMA-376, part 1, 18.8.30. */
const builtInDate = /^(1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/;

function cellStyles(walk: Walk, bytes: Uint8Array | undefined): Book["styles"] {
  const codes = new Map(
    elements(walk, bytes, "numFmt").map((one) => [one.numFmtId, one.formatCode]),
  );
  const ids: string[] = [];
  let isInside = false;
  walk(bytes, {
    open(name, attributes) {
      isInside ||= name === "cellXfs";
      if (isInside && name === "xf") ids.push(attributes().numFmtId ?? "0");
    },
    close(name) {
      isInside &&= name !== "cellXfs";
    },
  });
  return ids.map((id) => {
    const code = codes.get(id)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
    if (code === undefined ? id === "9" || id === "10" : code.includes("%")) return "percent";
    const isDate =
      code === undefined
        ? builtInDate.test(id)
        : /[dy]|mmm/i.test(code) && !/[#?]|standard/i.test(code);
    return isDate ? "date" : undefined;
  });
}

function readSheets(walk: Walk, name: string, parts: ReadonlyMap<string, Uint8Array>): Sheet[] {
  const links = elements(walk, parts.get("xl/_rels/workbook.xml.rels"), "Relationship");
  const follow = (link: Attributes | undefined): Uint8Array | undefined =>
    parts.get(link?.Target?.startsWith("/") ? link.Target.slice(1) : `xl/${link?.Target}`);
  const part = (type: string): Uint8Array | undefined =>
    follow(links.find(({ Type }) => Type?.endsWith(`/${type}`))) ?? parts.get(`xl/${type}.xml`);
  const index = parts.get("xl/workbook.xml");
  const isSet = (element: string, attribute: string): boolean =>
    /^(1|true)$/.test(elements(walk, index, element)[0]?.[attribute] ?? "");
  const book: Book = {
    name,
    strings: sharedStrings(walk, part("sharedStrings")),
    styles: cellStyles(walk, part("styles")),
    from1904: isSet("workbookPr", "date1904"),
    recalculates: isSet("calcPr", "fullCalcOnLoad"),
  };
  let cells = 0;
  return elements(walk, index, "sheet").flatMap(({ name: tab = "", id, state = "visible" }) => {
    const link = links.find(({ Id }) => Id === id);
    if (link && !link.Type?.endsWith("/worksheet")) return [];
    const bytes = follow(link);
    if (!bytes) throw new Error(`The sheet ${tab} is not in the file.`);
    const rows = readCells(walk, bytes, book);
    cells += rows.length * (rows[0]?.fields.length ?? 0);
    checkSize(name, cells, limits.tableCells, "cells");
    const isHidden = state !== "visible";
    return { name: `${name}, sheet "${tab}"`, lineNoun: "row", tab, isHidden, rows, warnings: [] };
  });
}

/** Every sheet of cells in an .xlsx workbook. A formula is its saved value, and a date is YYYY-MM-DD. */
export async function parseWorkbook(
  { name }: InputFile,
  entries: readonly ZipEntry[],
): Promise<Sheet[]> {
  const wanted = entries.filter(({ path }) => /\.(xml|rels)$/.test(path));
  const parts = new Map((await unpack(wanted)).map(({ bytes }, i) => [wanted[i].path, bytes]));
  const walk = await xmlWalker();
  let sheets: Sheet[];
  try {
    sheets = readSheets(walk, name, parts);
  } catch (cause) {
    if (cause instanceof MortError) throw cause;
    const message = `${name} cannot be read as a workbook. Open it and save it again as .xlsx or CSV.`;
    throw new InputError("damaged-workbook", message, { cause });
  }
  if (sheets.length === 0) throw new InputError("empty-file", `${name} has no sheets.`);
  return sheets;
}
