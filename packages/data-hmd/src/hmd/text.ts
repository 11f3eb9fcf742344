import { InputError, limits } from "@mort/core";
import type { TextFile } from "../files/decode";
import { checkSize, errorAt, quote } from "../messages";
import { type HmdTitle, isHmdTitle, parseTitle } from "./title";

export interface HmdLine {
  readonly line: number;
  readonly fields: readonly string[];
}

/** An HMD text file whose title and column names have been read. */
export interface HmdText {
  readonly name: string;
  readonly title: HmdTitle;
  /** Whether it is the HMD's own, and not another database's in the same layout. */
  readonly isHmd: boolean;
  readonly columns: readonly string[];
  /** Calls back with each line of data, so that a large file's lines are never all held. */
  eachLine(visit: (line: HmdLine) => void): void;
}

const longestLine = 1000;
const head = /^\s*([^\n]{1,400})\n\s*(Year[ \t][^\n]{1,400})(?:\n|$)/i;

/** Rows are padded to one length, so a shorter last one with no line end was cut in a number. */
function isCutShort(text: string): boolean {
  const [earlier = "", previous = "", last = ""] = text
    .slice(-3 * longestLine)
    .split("\n")
    .slice(-3);
  const isPadded = / {4}/.test(previous) && previous.length === earlier.length;
  return isPadded && last.length < previous.trimEnd().length;
}

/** Recognises the HMD's layout: a title, a blank line, column names, and space-padded rows. */
export function openHmd(file: TextFile): HmdText | undefined {
  const { name, text } = file;
  const found = head.exec(text.slice(0, 2000));
  const title = found && parseTitle(found[1]);
  if (!found || !title) return undefined;
  const columns = found[2].trim().split(/\s+/);
  const eachLine = (visit: (line: HmdLine) => void): void => {
    // One match splits a whole line in place, which halves the time to read a country.
    const wholeLine = new RegExp(
      `[^\\S\\n]*${columns.map(() => "(\\S+)").join("[^\\S\\n]+")}[^\\S\\n]*(?:\\n|$)`,
      "y",
    );
    let count = 0;
    for (let at = found[0].length, line = found[0].split("\n").length; at < text.length; line++) {
      wholeLine.lastIndex = at;
      const match = wholeLine.exec(text);
      const end = match ? wholeLine.lastIndex : text.indexOf("\n", at) + 1 || text.length;
      if (match && (end < text.length || text.endsWith("\n") || !isCutShort(text))) {
        visit({ line, fields: match.slice(1) });
        checkSize(name, ++count * columns.length, limits.tableCells, "cells or more");
      } else if (text.slice(at, end).trim() !== "") {
        const shown = quote(
          text
            .slice(at, Math.min(end, at + longestLine))
            .trim()
            .replace(/\s+/g, " "),
        );
        const problem = `expected ${columns.length} whole values (${columns.join(", ")}), but found ${shown}.`;
        const fix = "The file may be damaged or cut short: download it again.";
        throw errorAt(file, line, "wrong-field-count", `${problem} ${fix}`);
      }
      at = end;
    }
    if (count === 0)
      throw new InputError("no-rows", `${name} has column names, but no data under them.`);
  };
  return { name, title, isHmd: isHmdTitle(found[1]), columns, eachLine };
}

export function hmdColumn(file: HmdText, name: string): number {
  return file.columns.findIndex((column) => column.toLowerCase() === name);
}

/** A number, or null for the HMD's `.`. */
export function hmdNumber(file: HmdText, { line, fields }: HmdLine, column: number): number | null {
  const text = fields[column];
  if (text === ".") return null;
  if (/^-?(\d{1,20}(\.\d*)?|\.\d+)([eE][-+]?\d\d?)?$/.test(text)) return Number(text) + 0;
  const problem = `${file.columns[column]} must be a number or ".", but is ${quote(text)}.`;
  throw errorAt(file, line, "invalid-number", `${problem} Correct it, or download the file again.`);
}

/** Splits `1959-` and `1959+`, the counts before and after a border change, from their year. */
export function splitBorder(label: string): { year: string; border: "before" | "after" | null } {
  const border = label.endsWith("-") ? "before" : label.endsWith("+") ? "after" : null;
  return { year: border ? label.slice(0, -1) : label, border };
}
