import {
  agesAndYears,
  type Cell,
  createSurface,
  crudeRates,
  listSome,
  type MortalityData,
  mergeWarnings,
  type Surface,
  type Warning,
} from "@mort/core";

/** The names that `graduate` accepts as its method. */
export const graduationMethods = Object.freeze([
  "partial-smr",
  "whittaker",
  "whittaker-ratio",
  "whittaker-henderson",
  "p-spline",
] as const);

export type GraduationMethod = (typeof graduationMethods)[number];

/** Pointwise bounds on death rates. */
export interface RateInterval {
  readonly level: number;
  readonly lower: Surface<"m">;
  readonly upper: Surface<"m">;
}

/** Smoothed death rates, with the counts that they were made from. */
export interface Graduation {
  readonly kind: "graduation";
  readonly method: GraduationMethod;
  /** The real deaths and exposures at the chosen ages and years. */
  readonly data: MortalityData;
  /** Deaths over central exposure. */
  readonly crude: Surface<"m">;
  /** The graduated central death rates. */
  readonly rates: Surface<"m">;
  /** Null for the methods that have no likelihood behind them. */
  readonly interval: RateInterval | null;
  /** The number of parameters that the graduation is worth: the trace of its hat matrix. */
  readonly effectiveDf: number;
  readonly warnings: readonly Warning[];
}

/** Values by `[year][age]`, the order in which graduations work. */
export type Columns = readonly ArrayLike<number | null>[];

export function surfaceOf(data: MortalityData, columns: Columns): Surface<"m"> {
  return createSurface("m", data, (row, column) => columns[column][row]);
}

/** The cells of a surface whose value passes a test. */
export function cellsWhere(
  surface: Surface,
  test: (value: number | null, row: number, column: number) => boolean,
): Cell[] {
  return surface.years.flatMap((year, column) =>
    surface.ages
      .filter((_, row) => test(surface.values[row][column], row, column))
      .map((age) => ({ age, year })),
  );
}

/** A cell, an age or a year, for a message. */
export function placeName({ age, year }: Partial<Cell>): string {
  return age === undefined || year === undefined ? `${age ?? year}` : `age ${age} in ${year}`;
}

/** A warning about a list of cells, ages or years, or none if the list is empty. */
export function warnOf(
  code: string,
  places: readonly Partial<Cell>[],
  message: (list: string) => string,
): Warning[] {
  if (places.length === 0) return [];
  return [{ code, message: message(listSome(places.map(placeName), 3)), ...agesAndYears(places) }];
}

/** The parts that every graduation has, with warnings of any rate that cannot be used. */
export function commonParts<Method extends GraduationMethod>(
  method: Method,
  data: MortalityData,
  columns: Columns,
  warnings: readonly Warning[],
): Omit<Graduation, "interval" | "effectiveDf"> & { method: Method } {
  const rates = surfaceOf(data, columns);
  const crude = crudeRates(data);
  const negative = warnOf(
    "negative-rates",
    cellsWhere(rates, (rate) => rate !== null && rate < 0),
    (list) =>
      `The graduated rate is negative at ${list}. Use whittaker-henderson or partial-smr, ` +
      "whose rates are always positive.",
  );
  const missing = warnOf(
    "missing-rates",
    cellsWhere(rates, (rate) => rate === null),
    (list) => `There is too little exposure to give a graduated rate at ${list}.`,
  );
  const unobserved = warnOf(
    "unobserved-rates",
    cellsWhere(rates, (rate, row, column) => rate !== null && crude.values[row][column] === null),
    (list) => `Nothing was observed at ${list}, so the rates there come from the other cells.`,
  );
  const all = mergeWarnings(data.warnings, warnings, negative, missing, unobserved);
  return { kind: "graduation", method, data, crude, rates, warnings: all };
}

/** Smoothing across age 0 fails, since its rate is about ten times that of age 1. */
export function infantWarnings({ ages }: MortalityData): Warning[] {
  if (ages[0] !== 0 || ages.length === 1) return [];
  const message =
    "Mortality at age 0 does not lie on a smooth curve, and smoothing across it distorts the " +
    "rates of childhood. Start the ages after it, or smooth the ratio to a reference.";
  return [{ code: "infant-mortality-smoothed", message }];
}
