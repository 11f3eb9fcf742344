// Makes one set of age groups and periods from labels as publishers write them.
import { listSome, type Range, type Warning } from "@mort/core";
import type { Position } from "./lay-out";
import { flag } from "./messages";
import { halfOpen, type Span, spanLabel, unbounded } from "./spans";
import type { Sheet } from "./table/sheet";

export interface Cell extends Position {
  readonly value: number | null;
}

interface Settled {
  readonly cells: readonly Cell[];
  readonly warnings: readonly Warning[];
}

const endOf = ({ start, width }: Span): number => start + width;
const openFrom = (start: number): Span => ({ start, width: 1, open: true, bare: false });

function distinct(cells: readonly Cell[], axis: "age" | "year"): Span[] {
  const spans = new Set<Span>();
  for (const cell of cells) spans.add(cell[axis]);
  return [...spans].sort((a, b) => a.start - b.start);
}

/** Periods written 1950-1955, 1955-1960 leave out their last year. */
function settlePeriods(sheet: Sheet, cells: readonly Cell[]): Settled {
  const periods = distinct(cells, "year");
  const shorter = halfOpen(periods, sheet.publisher?.periodsFromJuly);
  if (!shorter) return { cells, warnings: [] };
  const [written, taken] = [periods[0], shorter.get(periods[0]) as Span].map(spanLabel);
  const message = `${sheet.name}: each period ends where the next starts, so ${written} is taken as ${taken}.`;
  return {
    cells: cells.map((cell) => ({ ...cell, year: shorter.get(cell.year) as Span })),
    warnings: [{ code: "periods-shortened", message }],
  };
}

/** Leaves out a group, such as 0-14, whose every age is in a narrower one. */
function dropSubtotals(sheet: Sheet, cells: readonly Cell[]): Settled {
  const closed = distinct(cells, "age").filter(({ open }) => !open);
  const wide = closed.filter(({ width }) => width > 1);
  const isCovered = (group: Span, year: Span[]): boolean => {
    const parts = year.filter(
      (one) => one.width < group.width && one.start >= group.start && endOf(one) <= endOf(group),
    );
    return Array.from({ length: group.width }, (_, i) => group.start + i).every((age) =>
      parts.some((one) => one.start <= age && age < endOf(one)),
    );
  };
  const candidates = wide.filter((group) => isCovered(group, closed));
  if (candidates.length === 0) return { cells, warnings: [] };
  const dropped = new Set<Span>();
  const kept = byYear(cells).flatMap((own) => {
    const ages = own.filter(({ age }) => !age.open).map(({ age }) => age);
    const subtotals = candidates.filter((group) => ages.includes(group) && isCovered(group, ages));
    for (const group of subtotals) dropped.add(group);
    return own.filter(({ age }) => !subtotals.includes(age));
  });
  const message = `${sheet.name}: left out the subtotals for ages ${listSome([...dropped].map(spanLabel))}.`;
  return { cells: kept, warnings: dropped.size > 0 ? [{ code: "rows-skipped", message }] : [] };
}

function byYear(cells: readonly Cell[]): Cell[][] {
  const years = new Map<number, Cell[]>();
  for (const cell of cells) {
    if (years.has(cell.year.start)) years.get(cell.year.start)?.push(cell);
    else years.set(cell.year.start, [cell]);
  }
  return [...years.values()];
}

/** One year's cells with one open group: without subtotals such as 65+, or empty cells inside it. */
function withOneOpenGroup(cells: readonly Cell[]): Cell[] {
  const closed = cells.filter(({ age, value }) => !age.open && value !== null);
  const end = closed.reduce((most, { age }) => Math.max(most, endOf(age)), 0);
  const placed = cells.map((cell) =>
    cell.age === unbounded ? { ...cell, age: openFrom(end) } : cell,
  );
  const top = placed.reduce(
    (most, { age, value }) => (age.open && value !== null ? Math.max(most, age.start) : most),
    -1,
  );
  if (top < 0) return placed;
  const isSubtotal = ({ open, start }: Span): boolean =>
    open && start < top && closed.some(({ age }) => age.start === start);
  return placed.filter(({ age, value }) =>
    value === null ? !age.open && age.start < top : !isSubtotal(age),
  );
}

/** Gives every year the same open group, the lowest among the years wanted, by adding up what is above it. */
function settleOpenGroups(
  sheet: Sheet,
  cells: readonly Cell[],
  canAdd: boolean,
  wanted?: Range,
): Settled {
  const ages = distinct(cells, "age");
  const lowest = ages.find(({ open }) => open);
  if (
    !lowest ||
    (lowest !== unbounded &&
      ages.every((age) => age.start < lowest.start || (age.open && age.start === lowest.start)))
  ) {
    return { cells, warnings: [] };
  }
  const years = byYear(cells).map(withOneOpenGroup);
  const opens = years.flat().filter(({ age, value }) => age.open && value !== null);
  const chosen = opens.filter(
    ({ year }) => !wanted || (endOf(year) > wanted[0] && year.start <= wanted[1]),
  );
  const starts = (chosen.length > 0 ? chosen : opens).map(({ age }) => age.start);
  if (starts.length === 0) return { cells: cells.filter(({ age }) => !age.open), warnings: [] };
  const open = openFrom(starts.reduce((least, start) => Math.min(least, start)));
  const closedStarts = new Set(years.flat().flatMap(({ age }) => (age.open ? [] : age.start)));
  const settled = years.flatMap((own): Cell[] => {
    const above = own.filter(({ age }) => age.open || age.start >= open.start);
    const tops = above.filter(({ age }) => age.open);
    const below = own.filter((cell) => !above.includes(cell));
    if (tops.length > 0 && tops.every(({ value }) => value === null))
      return [...below, { ...tops[0], age: open }];
    const [top] = tops;
    // What still overlaps, repeats or is negative is left for the checks on the grid to report.
    const isSound = above.every(
      (cell) =>
        (cell.value ?? 0) >= 0 &&
        (cell === top ||
          (cell.age.start < top?.age.start &&
            above.filter(({ age }) => age.start === cell.age.start).length === 1)),
    );
    if (!top || !isSound) return own;
    const needed = [...closedStarts].filter(
      (start) => start >= open.start && start < top.age.start,
    );
    const isWhole =
      top.age.start >= open.start &&
      above.length === needed.length + 1 &&
      (canAdd || above.length === 1) &&
      above.every(({ value }) => value !== null);
    return [
      ...below,
      {
        ...top,
        age: open,
        value: isWhole ? above.reduce((sum, { value }) => sum + (value ?? 0), 0) : null,
      },
    ];
  });
  const last = chosen.findLast(({ age }) => age.start === open.start);
  const later = chosen.filter(({ year }) => year.start > (last?.year.start ?? Infinity));
  if (new Set(starts).size === 1) return { cells: settled, warnings: [] };
  const fix =
    later.length > 0
      ? ` To keep the older ages, choose years from ${later[0].year.start} with ${flag("years")}.`
      : "";
  const message = `${sheet.name}: the open group starts at different ages in different years, so all years were pooled at ${spanLabel(open)}.${fix}`;
  return { cells: settled, warnings: [{ code: "ages-pooled", message, ages: [open.start] }] };
}

/** `canAdd` is false for rates. `wanted` is the years whose open groups matter. */
export function settleGroups(
  sheet: Sheet,
  cells: readonly Cell[],
  canAdd: boolean,
  wanted?: Range,
): Settled {
  const periods = settlePeriods(sheet, cells);
  const finest = dropSubtotals(sheet, periods.cells);
  const open = settleOpenGroups(sheet, finest.cells, canAdd, wanted);
  return {
    cells: open.cells,
    warnings: [...periods.warnings, ...finest.warnings, ...open.warnings],
  };
}
