import { type Grid, limits, type Table, type Warning } from "@mort/core";
import { errorAt, flag, type Lined, option } from "./messages";
import { type Axis, type Span, spanLabel } from "./spans";

/** Where one value of a file belongs. */
export interface Position {
  readonly line: number;
  readonly age: Span;
  readonly year: Span;
}

/** One quantity by age and year, as read from one file or sheet. */
export interface Layer {
  readonly name: string;
  readonly grid: Grid;
  readonly values: Table;
  /** What the file's unit multiplied the values by. */
  readonly scale?: number;
  /** Whether its last age is a bare number, which may stand for all higher ages too. */
  readonly endsBare?: boolean;
  readonly warnings: readonly Warning[];
}

type Labelled = Span & { readonly line: number };

/** The different spans on an axis in order, each with the first line that has it. */
function distinctSpans(source: Lined, axis: Axis, positions: readonly Position[]): Labelled[] {
  const lines = new Map<Span, number>();
  for (const position of positions) {
    if (!lines.has(position[axis])) lines.set(position[axis], position.line);
  }
  const sorted = [...lines]
    .map(([span, line]) => ({ ...span, line }))
    .sort((a, b) => a.start - b.start);
  const spans = sorted.filter((span, i) => i === 0 || spanLabel(span) !== spanLabel(sorted[i - 1]));
  const [first, last] = [spans[0], spans[spans.length - 1]];
  if (last.start + last.width - first.start > limits.years) {
    const problem = `the years run from ${first.start} on line ${first.line} to ${spanLabel(last)}, past the limit of ${limits.years} years.`;
    throw errorAt(source, last.line, "grid-too-large", `${problem} Look for a mistyped year.`);
  }
  return spans;
}

/** Bare ages such as 60, 65, 70 may be single ages or the starts of groups. */
function widenBareAges(source: Lined, spans: Labelled[], ageWidth: number | undefined): Labelled[] {
  if (ageWidth === 1 || !spans.every(({ bare, open }) => bare || open)) return spans;
  const starts = spans.map(({ start }) => start);
  const gaps = starts.slice(1).map((start, i) => start - starts[i]);
  const isAbridged =
    starts.length > 3 && starts.every((start, i) => start === (i < 2 ? i : 5 * (i - 1)));
  if (isAbridged) return spans.map((span, i) => ({ ...span, width: gaps[i] ?? 5 }));
  if (ageWidth !== undefined) return spans.map((span) => ({ ...span, width: ageWidth }));
  const isMostlySingle = gaps.filter((gap) => gap > 1).length <= gaps.length / 2;
  if (isMostlySingle) return spans;
  throw errorAt(
    source,
    spans[1].line,
    "ambiguous-ages",
    `the ages ${starts.slice(0, 3).join(", ")} could be single ages or the starts of groups. Write ` +
      `groups as ranges, or set ${option("ageWidth")} to ${gaps.at(-1)} for groups or 1 for single ages, as in ${flag("ageWidth", gaps.at(-1))}.`,
  );
}

/** An axis with no gaps. A gap takes groups as wide as the one before it, where they fit. */
function fillGaps(
  source: Lined,
  axis: Axis,
  spans: readonly Labelled[],
): { starts: number[]; widths: number[] } {
  const starts: number[] = [];
  const widths: number[] = [];
  spans.forEach((span, i) => {
    starts.push(span.start);
    widths.push(span.open ? 1 : span.width);
    const next = spans[i + 1];
    if (!next) return;
    const end = span.start + span.width;
    if (span.open || end > next.start) {
      const problem = `${axis} ${spanLabel(next)} overlaps ${axis} ${spanLabel(span)} on ${source.lineNoun ?? "line"} ${span.line}.`;
      const fix = "Use the same groups throughout, with both ends included, and remove subtotals.";
      throw errorAt(source, next.line, "overlapping-groups", `${problem} ${fix}`);
    }
    const width = (next.start - end) % span.width === 0 ? span.width : 1;
    for (let start = end; start < next.start; start += width) {
      starts.push(start);
      widths.push(width);
    }
  });
  return { starts, widths };
}

/** Lays values out on the grid that their positions span. A cell with no value is null. */
export function layOut(
  source: Lined,
  what: string,
  positions: readonly Position[],
  valueAt: (index: number) => number | null,
  ageWidth?: number,
  explainRepeat?: (lines: readonly number[]) => string | undefined,
): Omit<Layer, "warnings"> {
  const ageSpans = widenBareAges(source, distinctSpans(source, "age", positions), ageWidth);
  const { starts: ages, widths: ageWidths } = fillGaps(source, "age", ageSpans);
  const { starts: years, widths: yearWidths } = fillGaps(
    source,
    "year",
    distinctSpans(source, "year", positions),
  );
  const rowOf = new Map(ages.map((age, row) => [age, row]));
  const columnOf = new Map(years.map((year, column) => [year, column]));
  const values = ages.map(() => years.map((): number | null => null));
  const lines = new Int32Array(ages.length * years.length);
  positions.forEach(({ line, age, year }, index) => {
    const row = rowOf.get(age.start) as number;
    const column = columnOf.get(year.start) as number;
    const earlier = lines[row * years.length + column];
    const value = valueAt(index);
    if (earlier > 0 || (value !== null && value < 0)) {
      const cell = `age ${spanLabel(age)} in ${spanLabel(year)}`;
      if (earlier === 0) {
        const problem = `the ${what} at ${cell} cannot be ${value}. Correct it, or leave it empty.`;
        throw errorAt(source, line, "negative-cell", problem);
      }
      const problem = `${cell} is already on ${source.lineNoun ?? "line"} ${earlier}.`;
      const fix =
        explainRepeat?.([earlier, line]) ??
        "Remove one, or add a column for sex or country if they are different populations.";
      throw errorAt(source, line, "duplicate-cell", `${problem} ${fix}`);
    }
    lines[row * years.length + column] = line;
    values[row][column] = value;
  });
  const { open: openAge, bare: endsBare } = ageSpans[ageSpans.length - 1];
  return {
    name: source.name,
    grid: { ages, ageWidths, openAge, years, yearWidths },
    values,
    endsBare,
  };
}
