import {
  agesAndYears,
  type Cell,
  InputError,
  initialExposure,
  listSome,
  type MortalityData,
  mergeWarnings,
  type Warning,
} from "@mort/core";
import { selectCells, type TestedCells } from "../select";

/** The cells that can be read as binomial, by age and then by year. */
export interface BinomialCells {
  readonly data: MortalityData;
  /** The positions of the ages that have cells. */
  readonly usedRows: readonly number[];
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly deaths: Float64Array;
  /** N = E + D/2, or the exposure itself if it is initial. */
  readonly lives: Float64Array;
  readonly warnings: readonly Warning[];
}

/** A line through two points leaves no residual. */
const FEWEST_YEARS = 3;

/** D / N, with half a death and half a survivor added where the logit would not be finite. */
export function crudeProbability(deaths: number, lives: number): number {
  if (deaths > 0 && deaths < lives) return deaths / lives;
  return (Math.min(deaths, lives) + 0.5) / (lives + 1);
}

export function logit(q: number): number {
  return Math.log(q / (1 - q));
}

function warn(code: string, places: readonly Partial<Cell>[], message: string): Warning[] {
  return places.length > 0 ? [{ code, message, ...agesAndYears(places) }] : [];
}

export function binomialCells(whole: MortalityData, selection: TestedCells): BinomialCells {
  const { data, skipped } = selectCells(whole, selection);
  const exposure = initialExposure(data);
  const present = data.ages.map((_, row) =>
    data.years.flatMap((_, column) => {
      const [deaths, lives] = [data.deaths[row][column], exposure[row][column]];
      return deaths === null || !lives || skipped.has(column)
        ? []
        : [{ row, column, deaths, lives }];
    }),
  );
  const isInterior = ({ deaths, lives }: { deaths: number; lives: number }): boolean =>
    deaths > 0 && deaths < lives;
  const usable = present.map((cells) => cells.filter(isInterior).length >= FEWEST_YEARS);
  if (!usable.includes(true)) {
    throw new InputError(
      "too-few-years",
      `A trend needs deaths in at least ${FEWEST_YEARS} years at one age, but no age has that in ` +
        `these ${data.years.length - skipped.size} year(s). Use more years, or group the ages.`,
    );
  }
  const kept = present.filter((_, row) => usable[row]).flat();
  const cells = kept.filter(({ deaths, lives }) => deaths <= lives);
  const sparse = data.ages.filter((_, row) => !usable[row]);
  const impossible = kept
    .filter(({ deaths, lives }) => deaths > lives)
    .map(({ row, column }) => ({ age: data.ages[row], year: data.years[column] }));
  return {
    data,
    usedRows: usable.flatMap((isUsable, row) => (isUsable ? [row] : [])),
    rows: cells.map(({ row }) => row),
    columns: cells.map(({ column }) => column),
    deaths: Float64Array.from(cells, ({ deaths }) => deaths),
    lives: Float64Array.from(cells, ({ lives }) => lives),
    warnings: mergeWarnings(
      data.warnings,
      warn(
        "sparse-ages",
        sparse.map((age) => ({ age })),
        `Left out age ${listSome(sparse)}: a trend needs deaths in at least ${FEWEST_YEARS} years.`,
      ),
      warn(
        "deaths-exceed-exposure",
        impossible,
        `Left out ${impossible.length} cell(s) with more deaths than lives, which no binomial can give.`,
      ),
    ),
  };
}

/** States the correction that `crudeProbability` makes, if any cell needs it. */
export function halfCountWarnings({
  data,
  rows,
  columns,
  deaths,
  lives,
}: BinomialCells): Warning[] {
  const corrected = rows.flatMap((row, i) =>
    deaths[i] === 0 || deaths[i] === lives[i]
      ? [{ age: data.ages[row], year: data.years[columns[i]] }]
      : [],
  );
  return warn(
    "half-count-correction",
    corrected,
    `${corrected.length} of ${deaths.length} cells have no deaths or no survivors, and so no logit. ` +
      "Their rate was taken as (D + 1/2) / (N + 1).",
  );
}

/** Lays values of some of the cells on the data's grid, `[age][year]`. */
export function onGrid(
  { data, rows, columns }: BinomialCells,
  positions: readonly number[],
  value: (i: number) => number,
): (number | null)[][] {
  const table = data.ages.map(() => data.years.map((): number | null => null));
  positions.forEach((cell, i) => {
    table[rows[cell]][columns[cell]] = value(i);
  });
  return table;
}

/** The cells that follow one of the same age in the year before. */
export function followingCells({ rows, columns }: BinomialCells): number[] {
  return rows.flatMap((row, i) =>
    row === rows[i - 1] && columns[i] === columns[i - 1] + 1 ? [i] : [],
  );
}
