import { errorAt, option, quote } from "../messages";
import type { Field, Sheet, SheetRow, TableFormat } from "./sheet";

type Mark = "." | ",";

/** What a workbook's cell reads as when its formula has no saved result. */
export const uncalculated = "a formula that was never calculated";

const missing =
  /^(|\.{1,6}|…|:|#?n\/?a|nan|null|none|missing|suppressed|unreliable|not (applicable|available))$/i;
const dash = /^[-–—−]$/;
const plain = /^\d+$/;

/** Digits grouped in threes, or in twos and a three as in India, by one kind of separator. */
function numberPattern(decimal: string, other: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${other}\\s'’])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)+)\\d{3}`;
  return new RegExp(
    `^[-+]?(?:(?:\\d+|${grouped})(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`,
    "i",
  );
}

const patterns = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };

/** The number that text stands for under a decimal mark, or NaN. */
function parseNumber(text: string, mark: Mark): number {
  if (text.length > 100) return Number.NaN;
  if (/^\d+(\.(\d\d?|\d{4,}))?$/.test(text)) {
    return mark === "." || !text.includes(".") ? Number(text) : Number.NaN;
  }
  const bare = text
    .normalize("NFKC")
    .replace(/−/g, "-")
    .replace(/^(-?)[£$€]\s?|\s?[£$€%]$/g, "$1");
  if (!patterns[mark].test(bare)) return Number.NaN;
  const digits = bare.replace(mark === "." ? /[,\s'’]/g : /[.\s'’]/g, "").replace(",", ".");
  return text.endsWith("%") ? Number(digits) / 100 : Number(digits);
}

/** Whether a cell is empty, or marked as having no value. */
export function isMissing(field: Field | undefined): boolean {
  return missing.test(String(field ?? ""));
}

export function looksNumeric(field: Field | undefined): boolean {
  if (typeof field !== "string") return field !== undefined;
  return !Number.isNaN(parseNumber(field, ".")) || !Number.isNaN(parseNumber(field, ","));
}

interface Example {
  readonly line: number;
  readonly text: string;
}

interface Evidence {
  /** The first value that only a decimal point can explain, and likewise a comma. */
  "."?: Example;
  ","?: Example;
  /** The first value, such as 1,234, that has a different meaning under each. */
  doubtful?: Example;
  /** Whether the separator in such values shows itself to mark thousands. */
  thousands?: boolean;
}

function gatherEvidence(rows: readonly SheetRow[], columns: readonly number[]): Evidence {
  const found: Evidence = {};
  for (const column of columns) {
    let [hasWhole, hasPadded] = [false, false];
    for (const { line, fields } of rows) {
      const text = fields[column];
      if (typeof text !== "string") continue;
      if (plain.test(text)) {
        hasWhole ||= text.length <= 3 && text !== "0";
        continue;
      }
      const [point, comma] = [parseNumber(text, "."), parseNumber(text, ",")];
      if (Object.is(point, comma)) continue;
      const kind = Number.isNaN(comma) ? "." : Number.isNaN(point) ? "," : "doubtful";
      found[kind] ??= { line, text };
      hasPadded ||= kind === "doubtful" && text.endsWith("0");
    }
    // A format that pads 9,980 to three decimals would not leave 665 bare in the same column.
    found.thousands ||= hasWhole && hasPadded;
  }
  return found;
}

/** The decimal mark that all of a table's numbers agree on. It is never a guess. */
function inferMark(sheet: Sheet, rows: readonly SheetRow[], columns: readonly number[]): Mark {
  const { ".": point, ",": comma, doubtful, thousands } = gatherEvidence(rows, columns);
  if (point && comma) {
    const [first, second] = [point, comma].sort((a, b) => a.line - b.line);
    throw errorAt(
      sheet,
      second.line,
      "mixed-decimal-marks",
      `${quote(second.text)} has a different decimal mark from ${quote(first.text)} on ` +
        `${sheet.lineNoun ?? "line"} ${first.line}. Write all numbers the same way.`,
    );
  }
  if (comma) return ",";
  if (point || !doubtful) return ".";
  if (sheet.publisher?.countsAreWhole) return doubtful.text.includes(".") ? "," : ".";
  // Between commas, a point is decimal unless the column suggests otherwise.
  if (doubtful.text.includes(".") ? sheet.delimiter === "," && !thousands : thousands) return ".";
  throw errorAt(
    sheet,
    doubtful.line,
    "ambiguous-number",
    `${quote(doubtful.text)} could be ${parseNumber(doubtful.text, ".")} or ` +
      `${parseNumber(doubtful.text, ",")}. Set ${option("decimal")} to "." for the first or "," ` +
      "for the second.",
  );
}

/** Reads one cell as a finite number, or as null where it is marked as missing. */
export type NumberReader = (row: SheetRow, column: number, what: string) => number | null;

/** A reader for these columns, with the decimal mark as stated or as their numbers show it. */
export function numberReader(
  sheet: Sheet,
  rows: readonly SheetRow[],
  columns: readonly number[],
  format: TableFormat,
): NumberReader {
  const mark = format.decimal ?? inferMark(sheet, rows, columns);
  return ({ line, fields }, column, what) => {
    const field = fields[column] ?? "";
    const isSimple = typeof field === "number" || plain.test(field);
    const value = isSimple ? Number(field) : parseNumber(field, mark);
    if (Number.isFinite(value)) return value + 0;
    if (isMissing(field)) return null;
    if (field === uncalculated) {
      const fix = "Open the workbook in a spreadsheet program, recalculate it and save it.";
      throw errorAt(sheet, line, "invalid-number", `the ${what} is ${uncalculated}. ${fix}`);
    }
    if (!dash.test(String(field))) {
      const rule = looksNumeric(field) ? ` with the decimal mark "${mark}"` : "";
      const problem = `the ${what} must be a number${rule}, but the cell holds ${quote(field)}.`;
      throw errorAt(sheet, line, "invalid-number", `${problem} Correct it, or leave it empty.`);
    }
    if (format.dash) return format.dash === "zero" ? 0 : null;
    const problem = `a dash for the ${what} could mean none or not known.`;
    throw errorAt(
      sheet,
      line,
      "ambiguous-dash",
      `${problem} Set ${option("dash")} to zero or missing.`,
    );
  };
}
