import { checkChoice, InputError, listSome, type Warning } from "@mort/core";
import { type Lined, option, quote } from "../messages";
import type { Publisher } from "../publishers";

/** A cell: trimmed text, empty when blank, or a number from a workbook. */
export type Field = string | number;

export interface SheetRow {
  /** The line of the file or row of the sheet, from 1. */
  readonly line: number;
  readonly fields: readonly Field[];
  /** The letters with which its publisher flagged its values. */
  readonly flags?: string;
}

/** The rows of a text file or of one sheet of a workbook, without the blank ones. */
export interface Sheet extends Lined {
  /** The name on a workbook's tab. */
  readonly tab?: string;
  readonly isHidden?: boolean;
  readonly publisher?: Publisher;
  /** The separator of a text file. */
  readonly delimiter?: string;
  readonly rows: readonly SheetRow[];
  readonly warnings: readonly Warning[];
}

/** How a table is written. Each setting is needed only where the file leaves it in doubt. */
export interface TableFormat {
  /** The sheet of a workbook, by name. */
  readonly sheet?: string;
  /** The encoding of a text file with no byte-order mark, such as `windows-1250`. */
  readonly encoding?: string;
  /** The separator of a text file. A space stands for any run of spaces. */
  readonly delimiter?: "," | ";" | "\t" | "|" | " ";
  /** The decimal mark. The other of the two may separate thousands. */
  readonly decimal?: "." | ",";
  /** What a lone dash means where a number belongs. */
  readonly dash?: "zero" | "missing";
}

export const formatOptions = ["sheet", "encoding", "delimiter", "decimal", "dash"] as const;
export const delimiters = ["\t", ";", "|", ",", " "] as const;

export function checkText(name: string, value: unknown): void {
  if (value === undefined || (typeof value === "string" && value.trim() !== "")) return;
  throw new InputError("invalid-option", `${name} must be text, but is ${JSON.stringify(value)}.`);
}

export function checkFormat({ sheet, encoding, delimiter, decimal, dash }: TableFormat): void {
  checkText("sheet", sheet);
  checkText("encoding", encoding);
  if (delimiter !== undefined) checkChoice("delimiter", delimiter, delimiters);
  if (decimal !== undefined) checkChoice("decimal", decimal, [".", ","]);
  if (dash !== undefined) checkChoice("dash", dash, ["zero", "missing"]);
}

/** Trims text, and removes invisible characters and the guards that spreadsheets put on text. */
export function cleanText(text: string): string {
  if (!/[^\w./:-]/.test(text)) return text;
  return text
    .normalize()
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .trim()
    .replace(/^="([^"]*)"$/, "$1")
    .replace(/^'(?=[-=+@\d])/, "");
}

export function isBlank(field: Field | undefined): boolean {
  return field === "" || field === undefined;
}

export function tabNames(sheets: readonly Sheet[]): string {
  return listSome(
    sheets.flatMap(({ tab }) => (tab === undefined ? [] : [quote(tab)])),
    12,
  );
}

/** The sheets with this name, in any case. */
export function sheetsNamed(sheets: readonly Sheet[], name: string, setting: string): Sheet[] {
  const found = sheets.filter(({ tab }) => tab?.trim().toLowerCase() === name.trim().toLowerCase());
  if (found.length > 0) return found;
  const tabs = tabNames(sheets);
  throw new InputError(
    "sheet-not-found",
    tabs
      ? `There is no sheet ${quote(name)}. Set ${option(setting)} to one of ${tabs}.`
      : `${sheets[0].name} is not a workbook, so leave out ${option(setting)}.`,
  );
}

/** What `find` makes of the sheet named, or else of those on show, or failing them of the hidden. */
export function searchSheets<Found>(
  all: readonly Sheet[],
  name: string | undefined,
  find: (sheet: Sheet) => Found | undefined,
): Found[] {
  const among = (sheets: readonly Sheet[]): Found[] => sheets.flatMap((one) => find(one) ?? []);
  if (name !== undefined) return among(sheetsNamed(all, name, "sheet"));
  const shown = among(all.filter(({ isHidden }) => !isHidden));
  return shown.length > 0 ? shown : among(all.filter(({ isHidden }) => isHidden));
}
