import { deepFreeze, InputError } from "@mort/core";
import { modelGrid } from "@mort/models";
import { requireConverged } from "../effects";
import type { Fit } from "../types";
import { cohortAt } from "./year-lines";

/** The cohorts between two kinks, and their line in each year: intercept + slope (x - mean age). */
export interface Segment {
  /** 1 for the youngest cohorts. */
  readonly segment: number;
  /** The first and last years of birth; null where no kink bounds the segment. */
  readonly bornFrom: number | null;
  readonly bornTo: number | null;
  readonly years: readonly number[];
  /** The ages with weight in each year. Where the line is continuous, a kink is on both sides. */
  readonly nAges: readonly number[];
  /** Null in a year with fewer than two ages, which do not determine a line. */
  readonly intercept: readonly (number | null)[];
  readonly slope: readonly (number | null)[];
  /** Whether each cell, `[age][year]`, is on the segment. */
  readonly cells: readonly (readonly boolean[])[];
}

/**
 * Whether a fit is a broken line in age, by its kinks and terms and whatever its name.
 * @internal
 */
export function isPiecewise({ model: { settings, terms } }: Fit): boolean {
  if (!Array.isArray(settings.kinks)) return false;
  const needed = ["kappa1", "kappa2", ...settings.kinks.map((kink) => `kink${kink}`)];
  return needed.every((name) => terms.some((term) => term.name === name));
}

function kinksOf(fitted: Fit): readonly number[] {
  requireConverged(fitted);
  const { name, settings } = fitted.model;
  if (isPiecewise(fitted)) return settings.kinks as readonly number[];
  throw new InputError(
    "not-piecewise",
    `Only piecewise-cbd has segments, and this fit is of ${name}.`,
  );
}

/** Makes a function for a year's line on the older side of the kinks given. */
function lineFinder(fitted: Fit, passed: readonly number[]): (column: number) => [number, number] {
  const { years, yearWidths, meanAge } = modelGrid(fitted.data);
  const effects = new Map(fitted.effects.map(({ name, values }) => [name, values]));
  return (column) => {
    const value = (name: string): number => effects.get(name)?.[column] ?? 0;
    const meanCohort = years[column] + (yearWidths[column] - 1) / 2 - meanAge;
    let [intercept, slope] = [value("kappa1"), value("kappa2")];
    for (const kink of passed) {
      intercept += value(`kink${kink}`) * (kink - meanCohort) + value(`jump${kink}`);
      slope += value(`kink${kink}`);
    }
    return [intercept, slope];
  };
}

/** A piecewise CBD fit as the lines of equation 7 of Zhao and Sweeting (2012), youngest first. */
export function segments(fitted: Fit): readonly Segment[] {
  const kinks = kinksOf(fitted).toReversed();
  const { ages, years } = fitted.data;
  const discontinuous = fitted.model.settings.discontinuous === true;
  const all = [...kinks, -Infinity].map((from, position): Segment => {
    const to = kinks[position - 1] ?? Infinity;
    const cells = ages.map((_, row) =>
      years.map((_, column) => {
        const cohort = cohortAt(fitted, row, column);
        return cohort >= from && (discontinuous ? cohort < to : cohort <= to);
      }),
    );
    const nAges = years.map(
      (_, column) => cells.filter((on, row) => on[column] && fitted.weights[row][column]).length,
    );
    const lineIn = lineFinder(fitted, kinks.slice(0, position));
    const lines = nAges.map((count, column) => (count < 2 ? [null, null] : lineIn(column)));
    return {
      segment: position + 1,
      bornFrom: from === -Infinity ? null : from,
      bornTo: to === Infinity ? null : to - Number(discontinuous),
      years,
      nAges,
      intercept: lines.map(([intercept]) => intercept),
      slope: lines.map(([, slope]) => slope),
      cells,
    };
  });
  return deepFreeze(all);
}

export type SegmentRow = Pick<Segment, "segment" | "bornFrom" | "bornTo"> &
  Readonly<Record<"year" | "nAges" | "intercept" | "slope", number>>;

/** A row for each segment of a piecewise CBD fit, in each year in which it has a line. */
export function segmentRows(fitted: Fit): SegmentRow[] {
  return segments(fitted).flatMap(({ segment, bornFrom, bornTo, years, nAges, ...lines }) =>
    years.flatMap((year, column) => {
      const [intercept, slope] = [lines.intercept[column], lines.slope[column]];
      if (intercept === null || slope === null) return [];
      return [{ segment, bornFrom, bornTo, year, nAges: nAges[column], intercept, slope }];
    }),
  );
}
