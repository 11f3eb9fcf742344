// Finds a table's header, and joins one of several rows into one name for each column.
import { parseSpan } from "../spans";
import { headerDepth, partMark } from "./header";
import { type Field, isBlank, type Sheet } from "./sheet";
import { keyOf, sexOf, wordsOf } from "./words";

type Fields = readonly Field[];

/** A sheet whose header is one row, and the position of that row. */
export interface Headed {
  readonly sheet: Sheet;
  readonly headerAt: number;
}

const mostRows = 4;
const mostGap = 5;

function filled(fields: Fields): number[] {
  return fields.flatMap((field, at) => (isBlank(field) ? [] : [at]));
}

function hasRepeats(fields: Fields): boolean {
  const keys = filled(fields).map((at) => keyOf(fields[at]));
  return new Set(keys).size < keys.length;
}

export function isOneSex(field: Field | undefined): boolean {
  return (sexOf(field) ?? "total") !== "total";
}

function namesSex(field: Field): boolean {
  return wordsOf(field).some((word) => word.length > 2 && isOneSex(word));
}

/** Whether a row is all words: no number, date or age. */
export function isWords(fields: Fields): boolean {
  return !fields.some(
    (field) =>
      /^[-+£$€(\s]*[\d.,]*\d(?![\d.,]*\s?\p{L})|^\d\d?[ -]?\p{L}{3}[ -]?\d/u.test(String(field)) ||
      parseSpan(field),
  );
}

/** Whether a row names groups of the columns under it, unlike a title or a header over its units. */
export function spans(upper: Fields, lower: Fields): boolean {
  const [above, below] = [filled(upper), filled(lower)];
  if (below.length < 2 || above.at(-1) === 0) return false;
  const hasGaps = below.some((at) => isBlank(upper[at]));
  const standsAlone = above.some((at) => isBlank(lower[at]) && at < below[below.length - 1]);
  const sexesAbove = above.filter((at) => namesSex(upper[at])).length;
  const isFromLeft = above.every((at, i) => at === i);
  if (isFromLeft && !standsAlone && !hasRepeats(upper) && sexesAbove < 2) return false;
  const sexesBelow = below.some(
    (at) => isOneSex(lower[at]) && !/sex|gender/i.test(String(upper[at])),
  );
  if (sexesBelow || (hasRepeats(upper) && (hasRepeats(lower) || sexesAbove > 0))) return true;
  return hasGaps && (standsAlone || sexesAbove > 0 || hasRepeats(lower));
}

/** The runs of columns in which the same names come round again, as in `mx, qx, mx, qx`. */
function repeatedBlocks(lower: Fields): number[][] {
  const columns = filled(lower);
  const keys = lower.map(String);
  const counts = new Map<string, number>();
  for (const at of columns) counts.set(keys[at], (counts.get(keys[at]) ?? 0) + 1);
  const blocks: number[][] = [];
  let seen = new Set<string>();
  for (const at of columns.filter((column) => counts.get(keys[column]) !== 1)) {
    if (blocks.length === 0 || seen.has(keys[at])) {
      blocks.push([]);
      seen = new Set();
    }
    seen.add(keys[at]);
    blocks[blocks.length - 1].push(at);
  }
  return blocks;
}

const keyName = /^(x|ages?|years?|sex|gender)$/;

/**
 * The label over each column. One label over a block belongs to all of it, wherever it was centred.
 * Otherwise a label runs right, as a merged cell does, up to the next label, gap or column of ages.
 */
function spread(upper: Fields, lower: Fields): Field[] {
  let running: Field = "";
  const labels = Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) => {
    const isBreak = isBlank(lower[at]) || keyName.test(keyOf(lower[at]));
    const label = isBlank(upper[at]) ? (isBreak ? "" : running) : upper[at];
    running = keyName.test(keyOf(label)) ? "" : label;
    return label;
  });
  const blocks = repeatedBlocks(lower);
  const over = blocks.map((block) =>
    block.filter((at) => !isBlank(upper[at]) && !keyName.test(keyOf(upper[at]))),
  );
  if (over.some((found) => found.length !== 1)) return labels;
  blocks.forEach((block, i) => {
    for (const at of block) labels[at] = upper[over[i][0]];
  });
  return labels;
}

export function joinRows(upper: Fields, lower: Fields): Field[] {
  return spread(upper, lower).map((label, at) => {
    const name = lower[at] ?? "";
    if (isBlank(label) || String(name).split(partMark)[0] === String(label)) return name;
    return isBlank(name) ? label : `${label}${partMark}${name}`;
  });
}

/**
 * The first header that `accept` passes. If it has several rows they are replaced by one, in
 * which `Males` over `qx` is `Males | qx`.
 */
export function locateHeader(
  sheet: Sheet,
  accept: (fields: Fields) => boolean,
): Headed | undefined {
  const { rows } = sheet;
  /** The row that continues a header, past any lines of one cell, or else undefined. */
  const nextPart = (at: number): number | undefined => {
    const gap = rows
      .slice(at + 1, at + 1 + mostGap)
      .findIndex(
        ({ fields }) => filled(fields).length > 1 || fields.some(isOneSex) || !isWords(fields),
      );
    const next = at + 1 + gap;
    const isPart =
      gap >= 0 && next + 1 < rows.length && isWords(rows[at].fields) && isWords(rows[next].fields);
    return isPart && spans(rows[at].fields, rows[next].fields) ? next : undefined;
  };
  for (let top = 0; top < Math.min(rows.length, headerDepth); top++) {
    const block = [rows[top].fields];
    let bottom = top;
    for (
      let next = nextPart(top);
      next !== undefined && block.length < mostRows;
      next = nextPart(next)
    ) {
      block.push(rows[next].fields);
      bottom = next;
    }
    const fields = block.reduceRight((lower, upper) => joinRows(upper, lower));
    if (!accept(fields)) continue;
    if (bottom === top) return { sheet, headerAt: top };
    const header = { line: rows[bottom].line, fields };
    return {
      sheet: { ...sheet, rows: rows.toSpliced(top, bottom - top + 1, header) },
      headerAt: top,
    };
  }
  return undefined;
}
