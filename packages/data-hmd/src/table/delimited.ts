import { InputError, limits } from "@mort/core";
import { countOf, type TextFile } from "../files/decode";
import { checkSize, errorAt } from "../messages";
import { cleanText, delimiters, type Sheet, type SheetRow } from "./sheet";

type Papa = typeof import("papaparse");
type Visit = (fields: string[], hasStrayQuote: boolean) => void;

const sampleLength = 16_000;

function eachRow(papa: Papa, text: string, delimiter: string, visit: Visit): void {
  if (delimiter === " ") {
    for (const line of text.split("\n")) {
      const words = line.match(/"[^"]*"|\S+/g) ?? [];
      visit(
        words.map((word) => word.replace(/^"(.*)"$/, "$1")),
        false,
      );
    }
    return;
  }
  if (!text.includes('"')) {
    for (let at = 0; at <= text.length; ) {
      const next = text.indexOf("\n", at);
      const end = next < 0 ? text.length : next;
      visit(text.slice(at, end).split(delimiter), false);
      at = end + 1;
    }
    return;
  }
  papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step: ({ data, errors }) => visit(data, errors.length > 0),
  });
}

/** The right separator sets the most numbers apart, whatever the titles and decimal marks are. */
function detectDelimiter(papa: Papa, text: string): string {
  const sample = text.slice(0, sampleLength);
  // Eurostat packs several keys into one column, with commas.
  if (/,\w+\\time(_period)?\b/i.test(sample) && sample.includes("\t")) return "\t";
  const scores = delimiters.map((delimiter) => {
    if (!sample.includes(delimiter)) return 0;
    let numbers = 0;
    eachRow(papa, sample, delimiter, (fields) => {
      if (fields.length < 2) return;
      for (const field of fields) {
        if (/^[-+£$€]?\d([\d.,'’ \u00a0\u202f]*\d)?%?$/.test(cleanText(field))) numbers++;
      }
    });
    // Spaces also occur in titles, notes and numbers, so they must win clearly.
    return delimiter === " " ? numbers / 1.6 : numbers;
  });
  const best = Math.max(...scores);
  if (best > 0) return delimiters[scores.indexOf(best)];
  const firstLine = text.trimStart().split("\n", 1)[0];
  return delimiters.find((mark) => mark !== " " && firstLine.includes(mark)) ?? ",";
}

/** R leaves out the corner cell of a table with row names, which it quotes or numbers from 1. */
function withCorner(rows: SheetRow[], text: string): SheetRow[] {
  const [header] = rows;
  const isShort = rows.every((row, i) => i === 0 || row.fields.length === header.fields.length + 1);
  if (rows.length < 2 || !isShort || rows.every(({ fields }, i) => i === 0 || fields.at(-1) === ""))
    return rows;
  const areNames =
    /^"[^\n]*\n"\d+"/.test(text) ||
    (rows.length > 2 && rows.every(({ fields }, i) => i === 0 || fields[0] === `${i}`));
  const areDistinct = new Set(rows.map(({ fields }) => fields[0])).size === rows.length;
  return areNames && areDistinct
    ? rows.with(0, { ...header, fields: ["", ...header.fields] })
    : rows;
}

/** Splits CSV, TSV and the like into rows that remember their line. */
export async function parseDelimited(file: TextFile, stated?: string): Promise<Sheet> {
  const { name, warnings } = file;
  if (/^\s*(<[!?a-z]|\{|\[\s*\{)/i.test(file.text.slice(0, 1000))) {
    throw new InputError(
      "unsupported-format",
      `${name} is a web page, XML or JSON, not a table. If it is a download, the site may have ` +
        "sent its login page: log in and download it again.",
    );
  }
  const { default: papa } = await import("papaparse");
  const declared = /^"?sep=(.)"?(?=\n)/i.exec(file.text);
  const whole = file.text.slice(declared?.[0].length);
  // Some programs put a space between a separator and the quote that opens the next field.
  const text = whole.includes(' "')
    ? whole.replace(/"[^"]*"|(?<=[,;|\t]) +(?=")/g, (match) => match.trimStart())
    : whole;
  const hasQuotes = text.includes('"');
  const delimiter = stated ?? declared?.[1] ?? detectDelimiter(papa, text);
  const separators =
    delimiter === " " ? text.length / 4 : countOf(delimiter, text) + countOf("\n", text);
  checkSize(name, separators, limits.tableCells, "cells");
  const rows: SheetRow[] = [];
  let line = 1;
  eachRow(papa, text, delimiter, (raw, hasStrayQuote) => {
    if (hasStrayQuote) {
      const problem = 'a quotation mark is not closed. Close it, or double it ("") if it is text.';
      throw errorAt(file, line, "unclosed-quote", problem);
    }
    checkSize(name, raw.length, limits.tableColumns, "columns");
    // A cell like the one above it shares its text, which saves both cleaning and memory.
    const above = rows.at(-1)?.fields ?? [];
    const fields = raw.map((cell, i) => (cell === above[i] ? above[i] : cleanText(cell)));
    if (fields.some((field) => field !== "")) rows.push({ line, fields });
    line += hasQuotes ? raw.reduce((lines, field) => lines + countOf("\n", field), 1) : 1;
  });
  return { name, delimiter, rows: withCorner(rows, text), warnings };
}
