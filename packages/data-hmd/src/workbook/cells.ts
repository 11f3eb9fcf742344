import { limits } from "@mort/core";
import { checkSize } from "../messages";
import { looksNumeric, uncalculated } from "../table/numbers";
import { cleanText, type Field, isBlank, type SheetRow } from "../table/sheet";
import type { Attributes, Walk } from "./xml";

/** What the cells of every sheet share. */
export interface Book {
  readonly name: string;
  readonly strings: readonly string[];
  /** How each cell style shows a number. */
  readonly styles: readonly ("date" | "percent" | undefined)[];
  /** Whether dates count from 1904, as on early Macs. */
  readonly from1904: boolean;
  /** Whether the writer asked for its formulas to be calculated on opening. */
  readonly recalculates: boolean;
}

/** The line and column, from 1 and 0, of a reference such as `C12`. */
function locate(reference: string): { line: number; column: number } {
  const [, letters = "", digits] = /^([A-Z]*)(\d*)/.exec(reference.toUpperCase()) ?? [];
  const number = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { line: Number(digits), column: number - 1 };
}

/** A serial date as YYYY-MM-DD. Excel counts a 29 February 1900 that never was. */
function dateText(serial: number, from1904: boolean): string {
  const days = Math.floor(serial + 1e-8) + (from1904 ? 1462 : serial < 61 ? 1 : 0);
  return new Date(Date.UTC(1899, 11, 30 + days)).toJSON()?.slice(0, 10) ?? "an invalid date";
}

function fieldOf(book: Book, { t, s }: Attributes, saved: string, isFormula: boolean): Field {
  // A writer that does not calculate saves nothing, or saves 0 and asks for recalculation.
  const isUnsaved = saved === "" ? t !== "str" : book.recalculates && saved === "0";
  if (isFormula && isUnsaved) return uncalculated;
  if (saved === "") return "";
  if (t === "s") return book.strings[Number(saved)] ?? "#REF!";
  if (t === "b") return String(saved === "1");
  if (t === "d") return saved.slice(0, 10);
  const value = Number(saved);
  if ((t !== undefined && t !== "n") || !Number.isFinite(value)) return cleanText(saved);
  const style = book.styles[Number(s ?? 0)];
  if (style === "date") return dateText(value, book.from1904);
  // A cell shown as 2.5% holds 0.025, which "rate (%)" would divide again.
  return style === "percent" ? `${(100 * value).toExponential(14)}%` : value;
}

/** Repeats a label down the rows that it is merged over. A number is never repeated. */
function fillMerged(lines: ReadonlyMap<number, Field[]>, range: string): void {
  const [first, last = first] = range.split(":").map(locate);
  const label = lines.get(first.line)?.[first.column];
  if (label === undefined || looksNumeric(label)) return;
  for (let line = first.line + 1; line <= last.line; line++) {
    const fields = lines.get(line);
    if (!fields) return;
    fields[first.column] ??= label;
  }
}

/** A sheet's filled rows, all of one width. A cell or row with no reference follows the last. */
export function readCells(walk: Walk, bytes: Uint8Array, book: Book): SheetRow[] {
  const lines = new Map<number, Field[]>();
  let [line, column, width] = [0, -1, 0];
  let cell: Attributes = {};
  let [saved, isFormula, isPhonetic] = ["", false, false];
  const keep = (field: Field): void => {
    if (isBlank(field)) return;
    width = Math.max(width, column + 1);
    checkSize(book.name, line, limits.tableRows, "rows");
    checkSize(book.name, width, limits.tableColumns, "columns");
    checkSize(book.name, line * width, limits.tableCells, "cells");
    const fields = lines.get(line) ?? [];
    fields[column] = field;
    lines.set(line, fields);
  };
  walk(bytes, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes();
        column = cell.r ? locate(cell.r).column : column + 1;
        [saved, isFormula] = ["", false];
      } else if (name === "row") [line, column] = [Number(attributes().r) || line + 1, -1];
      else if (name === "f") isFormula = true;
      else if (name === "rPh") isPhonetic = true;
      else if (name === "mergeCell") fillMerged(lines, attributes().ref ?? "");
    },
    close(name, text) {
      if (name === "v" || (name === "t" && !isPhonetic)) saved += text;
      else if (name === "rPh") isPhonetic = false;
      else if (name === "c") keep(fieldOf(book, cell, saved.trim(), isFormula));
    },
  });
  return [...lines]
    .sort(([one], [other]) => one - other)
    .map(([at, fields]) => ({
      line: at,
      fields: Array.from({ length: width }, (_, i) => fields[i] ?? ""),
    }));
}
