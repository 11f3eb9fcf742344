import { limits } from "@mort/core";
import { errorAt, type Lined, quote } from "./messages";
import type { Field } from "./table/sheet";

export type Axis = "age" | "year";

/** A single age or year, or a group of them. */
export interface Span {
  readonly start: number;
  readonly width: number;
  /** Whether it holds all higher ages too. */
  readonly open: boolean;
  /** Whether it was written as a bare number, which may stand for the group that starts there. */
  readonly bare: boolean;
}

export const latestYear = 9999;

export function spanLabel({ start, width, open }: Omit<Span, "bare">): string {
  if (open) return `${start}+`;
  return width > 1 ? `${start}-${start + width - 1}` : `${start}`;
}

function closed(first: number, last: number): Span | undefined {
  return last < first
    ? undefined
    : { start: first, width: last - first + 1, open: false, bare: false };
}

/** An open group that does not say where it starts, which is after its year's last closed one. */
export const unbounded: Span = { start: Infinity, width: 1, open: true, bare: false };

/**
 * Ranges that each end where the next starts, as in 0-1, 1-2, leave out their ends. This gives
 * each its true width, or nothing if they are not like that. `isKnown` settles a lone range.
 */
export function halfOpen(spans: readonly Span[], isKnown = false): Map<Span, Span> | undefined {
  const sorted = spans.toSorted((a, b) => a.start - b.start);
  const meets = ({ start, width, open }: Span, i: number): boolean =>
    open ||
    (width > 1 &&
      (sorted.find((next, j) => j > i && next.start > start)?.start ?? start + width - 1) ===
        start + width - 1);
  const starts = new Set(sorted.map(({ start }) => start));
  if ((starts.size < 2 && !isKnown) || !sorted.every(meets)) return undefined;
  return new Map(
    sorted.map((span) => [span, span.open ? span : { ...span, width: span.width - 1 }]),
  );
}

const andOver =
  /^(\d+) ?(?:\+|-|plus|(?:and|or|&) (?:over|older|above|more|up)|(?:eller|og|och) (?:eldre|over|derover|mer|äldre)|und (?:mehr|älter)|(?:et|ou) plus|y más|of ouder)$|^(?:>=|≥|ge) ?(\d+)$/;

/** Reads `65`, `65-69`, `65 to 69`, `[65,70)`, `90+`, `90 and over`, `<1`, `Y65`, `X1961` and so on. */
export function parseSpan(field: Field): Span | undefined {
  const text = String(field)
    .slice(0, 60)
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/(?<=\d) ?(\*+|\((p|r|provisional|preliminary)\b[^)]*\))$/, "")
    .replace(/^(ages|aged?|year|from|[xy])[ _]?| ?\b(years?|yrs?)( old| of age)?\b/g, "")
    .replace(/(?<=[\d+]) (år|jahre?n?|ans?|años?|anni|jaar)(?!\p{L})/gu, "")
    .replace(/^([12])[,. '’](\d{3})(?![\de])/, (whole, thousands, rest) =>
      rest === "000" && thousands === "1" ? whole : thousands + rest,
    )
    .trim();
  const single = /^\d+([.,]\d+)?(e\+\d\d?)?$/.test(text)
    ? Number(text.replace(",", "."))
    : Number.NaN;
  if (Number.isInteger(single)) return { start: single, width: 1, open: false, bare: true };
  const open = andOver.exec(text);
  if (open) return { start: Number(open[1] ?? open[2]), width: 1, open: true, bare: false };
  const range = /^(\d+) ?(?:[-‐‑–—−]|to) ?(\d+)$/.exec(text);
  if (range) return closed(Number(range[1]), Number(range[2]));
  const below = /^\[(\d+), ?(\d+)\)$|^(?:<|under|less than|lt|unter) ?(\d+)$/.exec(text);
  return below ? closed(Number(below[1] ?? 0), Number(below[2] ?? below[3]) - 1) : undefined;
}

function whyNot(axis: Axis, field: Field): string {
  if (field === "")
    return `the ${axis} is missing. Fill it in on every row, and unmerge any cells.`;
  const examples = axis === "age" ? "65, 65-69 or 90+" : "2010 or 2010-2014";
  const isDate = /^\d{1,4}([-/.])\d\d?\1\d|^\d\d?[-. ]+[a-z]{3}\b|^[a-z]{3}-\d/i.test(
    String(field),
  );
  const fix = isDate
    ? "A spreadsheet may have turned it into a date: format the column as text and type it again."
    : "Correct it, or remove the row.";
  return `the ${axis} must be whole, as in ${examples}, but the cell holds ${quote(field)}. ${fix}`;
}

/** Reads labels of one axis. Equal labels give the same object, and each is parsed only once. */
export function spanReader(
  source: Lined,
  axis: Axis,
  mayBeUnbounded = false,
): (field: Field, line: number) => Span {
  const known = new Map<Field, Span>();
  const highest = axis === "age" ? limits.age : latestYear;
  return (field, line) => {
    const seen = known.get(field);
    if (seen) return seen;
    if (mayBeUnbounded && /^(y_open|open-ended age class)$/i.test(String(field))) return unbounded;
    const span = parseSpan(field);
    if (!span || (span.open && axis === "year")) {
      throw errorAt(source, line, `invalid-${axis}`, whyNot(axis, field));
    }
    if (span.start + span.width - 1 > highest) {
      const problem = `the ${axis} ${quote(field)} is past the limit of ${highest}.`;
      throw errorAt(source, line, "grid-too-large", `${problem} Look for a mistyped ${axis}.`);
    }
    known.set(field, span);
    return span;
  };
}
