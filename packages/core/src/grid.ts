import { InputError } from "./errors";
import { limits } from "./limits";

/** An inclusive range of ages or years. */
export type Range = readonly [first: number, last: number];

/** One age in one calendar year. */
export interface Cell {
  readonly age: number;
  readonly year: number;
}

/** Ages by calendar years. Both ascend without gaps, and a group goes by its first age or year. */
export interface Grid {
  readonly ages: readonly number[];
  /** The number of single ages in each group. An open group counts as 1. */
  readonly ageWidths: readonly number[];
  /** Whether the last group holds all higher ages too, as in `110+`. */
  readonly openAge: boolean;
  readonly years: readonly number[];
  readonly yearWidths: readonly number[];
}

/** A grid whose widths may be left to follow from the spacing of its ages and years. */
export type GridInput = Pick<Grid, "ages" | "years"> & Partial<Grid>;

/** The part of a grid to use. Each range defaults to all there is. */
export interface Selection {
  readonly ages?: Range;
  readonly years?: Range;
}

/** The whole numbers from first to last. */
export function sequence(first: number, last: number): number[] {
  const numbers: number[] = [];
  for (let value = first; value <= last; value++) numbers.push(value);
  return numbers;
}

function axisWidths(noun: string, starts: readonly number[], given?: readonly number[]): number[] {
  const refuse = (problem: string): never => {
    throw new InputError("invalid-grid", problem);
  };
  if (!Array.isArray(starts) || starts.length === 0) refuse(`There must be at least one ${noun}.`);
  const gaps = starts.slice(1).map((start, i) => start - starts[i]);
  const widths = given ? [...given] : [...gaps, gaps.at(-1) ?? 1];
  if (widths.length !== starts.length) refuse(`There must be one width for each ${noun}.`);
  starts.forEach((start, i) => {
    if (!Number.isInteger(start) || start < 0) {
      refuse(`Each ${noun} must be a whole number, 0 or more, but one is ${start}.`);
    }
    if (gaps[i] <= 0) refuse(`The ${noun}s must ascend, but ${starts[i + 1]} follows ${start}.`);
  });
  widths.forEach((width, i) => {
    if (!Number.isInteger(width) || width < 1 || (i < gaps.length && width !== gaps[i])) {
      refuse(`The group at ${noun} ${starts[i]} has width ${width}, leaving a gap or an overlap.`);
    }
  });
  return widths;
}

/** Checks a grid and fills in its widths. Also takes just the grid from data or a surface. */
export function createGrid(input: GridInput): Grid {
  const { ages, years, openAge = false } = input;
  const ageWidths = axisWidths("age", ages, input.ageWidths);
  const yearWidths = axisWidths("year", years, input.yearWidths);
  if (openAge) ageWidths[ages.length - 1] = 1;
  const grid = { ages: [...ages], ageWidths, openAge, years: [...years], yearWidths };
  const [, oldest] = span(ages, ageWidths);
  const [firstYear, lastYear] = span(years, yearWidths);
  if (oldest > limits.age || lastYear - firstYear >= limits.years) {
    throw new InputError(
      "grid-too-large",
      `The data reach age ${oldest} and run from ${firstYear} to ${lastYear}, past the limits of ` +
        `age ${limits.age} and ${limits.years} years. Look for a mistyped age or year.`,
    );
  }
  return grid;
}

function span(starts: readonly number[], widths: readonly number[]): Range {
  const last = starts.length - 1;
  return [starts[0], starts[last] + widths[last] - 1];
}

/**
 * The youngest and oldest single ages. An open group counts as its first age.
 * @internal
 */
export function ageSpan({ ages, ageWidths }: Grid): Range {
  return span(ages, ageWidths);
}

/**
 * The first and last calendar years.
 * @internal
 */
export function yearSpan({ years, yearWidths }: Grid): Range {
  return span(years, yearWidths);
}

/** The label of an age group: `65`, `65-69` or `110+`. */
export function ageLabel(grid: Grid, position: number): string {
  const age = grid.ages[position];
  if (grid.openAge && position === grid.ages.length - 1) return `${age}+`;
  return grid.ageWidths[position] > 1 ? `${age}-${age + grid.ageWidths[position] - 1}` : `${age}`;
}

/** The positions [from, to) of a range. Its end may name the last group's first or last value. */
function locate(
  noun: string,
  starts: readonly number[],
  widths: readonly number[],
  range: Range | undefined,
): [from: number, to: number] {
  if (range === undefined) return [0, starts.length];
  if (!Array.isArray(range) || range.length !== 2 || !range.every(Number.isInteger)) {
    throw new InputError(
      "invalid-range",
      `The ${noun}s must be two whole numbers, [first, last], but are ${JSON.stringify(range)}.`,
    );
  }
  const [first, last] = range;
  if (first > last) {
    throw new InputError("invalid-range", `The ${noun}s ${first}-${last} run backwards.`);
  }
  const [lowest, highest] = span(starts, widths);
  if (first < lowest || last > highest) {
    const asked = first === last ? `${noun} ${first}` : `${noun}s ${first}-${last}`;
    throw new InputError(
      `${noun}-out-of-range`,
      `Asked for ${asked}, but the ${noun}s available are ${lowest}-${highest}.`,
    );
  }
  const from = starts.indexOf(first);
  const end = starts.findIndex((start, i) => last === start || last === start + widths[i] - 1);
  if (from < 0 || end < 0) {
    throw new InputError(
      "split-group",
      `The ${noun}s ${first}-${last} cut through a group. Groups start at ${starts.join(", ")}.`,
    );
  }
  return [from, end + 1];
}

/**
 * The position of an age in a grid, or an error that names the ages available.
 * @internal
 */
export function agePosition(grid: Grid, age: number): number {
  return locate("age", grid.ages, grid.ageWidths, [age, age])[0];
}

/**
 * The position of a year in a grid, or an error that names the years available.
 * @internal
 */
export function yearPosition(grid: Grid, year: number): number {
  return locate("year", grid.years, grid.yearWidths, [year, year])[0];
}

/** A part of a grid, and a function that cuts the same part from a table laid on that grid. */
export function selectGrid(
  whole: Grid,
  selection: Selection,
): { grid: Grid; cut: <Value>(table: readonly (readonly Value[])[]) => (readonly Value[])[] } {
  const rows = locate("age", whole.ages, whole.ageWidths, selection.ages);
  const columns = locate("year", whole.years, whole.yearWidths, selection.years);
  const hasAllYears = columns[1] - columns[0] === whole.years.length;
  return {
    grid: {
      ages: whole.ages.slice(...rows),
      ageWidths: whole.ageWidths.slice(...rows),
      openAge: whole.openAge && rows[1] === whole.ages.length,
      years: whole.years.slice(...columns),
      yearWidths: whole.yearWidths.slice(...columns),
    },
    // A frozen row can be shared whole. Slicing one is far slower than slicing its copy.
    cut: (table) =>
      table
        .slice(...rows)
        .map((row) => (hasAllYears && Object.isFrozen(row) ? row : [...row].slice(...columns))),
  };
}
