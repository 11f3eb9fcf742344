// PC-Axis, the .px files of PxWeb: keywords that name the dimensions, then one number for each cell.
import { InputError, limits } from "@mort/core";
import { countOf, type TextFile } from "../files/decode";
import { checkSize } from "../messages";
import { cleanText, type Field, type Sheet, type SheetRow } from "./sheet";
import { unitScale } from "./units";

/** Whether text starts with one of the keywords that a .px file may start with. */
export function isPx({ text }: TextFile): boolean {
  return /^\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGE|MATRIX|DECIMALS)\s*=[^\n]*;/.test(
    text.slice(0, 200),
  );
}

/** Each keyword's list of texts. A long text is written in pieces, with no comma between them. */
function keywords(head: string): Map<string, string[]> {
  const found = new Map<string, string[]>();
  let [key, isValue, isJoined] = ["", false, false];
  let texts: string[] = [];
  for (const [token] of head.matchAll(/"[^"]*"|[=;,]|[^"=;,\s]+/g)) {
    if (token === ";") {
      found.set(key, texts);
      [key, isValue, texts] = ["", false, []];
    } else if (!isValue) [key, isValue] = token === "=" ? [key, true] : [key + token, false];
    else if (token.startsWith('"')) texts.push((isJoined ? texts.pop() : "") + token.slice(1, -1));
    isJoined = isValue && token.startsWith('"');
  }
  return found;
}

/** Dots are missing values, and in this format a dash is none. */
function fieldOf(token: string): Field {
  const text = token.replaceAll('"', "");
  if (text === "-") return 0;
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

/** A .px file as a tidy table under its title, in English if it has that among its languages. */
export function parsePx({ name, text, warnings }: TextFile): Sheet {
  const start = /^\s*DATA\s*=/m.exec(text);
  const words = keywords(text.slice(0, start?.index));
  const language = words.has("STUB[en]") || words.has("HEADING[en]") ? "[en]" : "";
  const get = (keyword: string, of?: string): string[] =>
    words.get(`${keyword}${language}${of === undefined ? "" : `("${of}")`}`) ?? [];
  const variables = [...get("STUB"), ...get("HEADING")];
  const values = variables.map((variable) => get("VALUES", variable).map(cleanText));
  const count = values.reduce((product, labels) => product * labels.length, 1);
  checkSize(name, count, limits.tableRows, "values");
  checkSize(name, count * variables.length, limits.tableCells, "cells");
  const refusal = (found: string): InputError =>
    new InputError(
      "unsupported-format",
      `${name} is a PC-Axis file with ${found}. Download it again, or as CSV.`,
    );
  if (!start || count === 0 || variables.length === 0) throw refusal("no data or no labels");
  const header = variables.map((variable) => {
    if (variable === get("CONTVARIABLE")[0]) return "contents";
    return words.has(`TIMEVAL${language}("${variable}")`) ? "year" : variable;
  });
  const dataAt = start.index + start[0].length;
  let line = countOf("\n", text.slice(0, dataAt)) + 1;
  const rows: SheetRow[] = [
    ...[...get("TITLE"), ...get("CONTENTS")].map((title) => ({ line: 1, fields: [title] })),
    {
      line,
      fields: [
        ...header,
        `value${get("UNITS").map((unit) => (unitScale(unit) === 1 ? "" : ` (${unit})`))[0] ?? ""}`,
      ],
    },
  ];
  let cell = 0;
  for (const [token] of text.slice(dataAt).matchAll(/\n|[^\s;,]+/g)) {
    if (token === "\n") line++;
    else if (cell++ < count) {
      // The last variable changes fastest.
      let stride = count;
      const labels = values.map((own) => {
        stride /= own.length;
        return own[Math.floor((cell - 1) / stride) % own.length];
      });
      rows.push({ line, fields: [...labels, fieldOf(token)] });
    }
  }
  if (cell !== count) throw refusal(`${cell} values where its labels need ${count}`);
  return { name, rows, warnings };
}
