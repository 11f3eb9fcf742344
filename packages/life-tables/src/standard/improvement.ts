import { type Cell, InputError, limits, type RatePaths, type Sex, type Warning } from "@mort/core";
import { percent } from "../assumption";
import { closureHardlyMatters } from "../closure";
import type { Calendar } from "../timeline";
import { type ImprovementScale, improvementAt, lastAgeOfScale } from "./scale";

/** How a table's q changes from its base year. */
export interface Improvement {
  /** Follows "improved from 2012". */
  readonly description: string;
  readonly sex?: Sex;
  readonly calendar: Calendar;
  readonly warnings: readonly Warning[];
  /** q(x, year) over q(x, base year), on the central path. */
  factor(age: number, year: number): number;
  /** What to know about the factors at these cells. */
  cautions(cells: readonly Cell[]): Warning[];
  readonly paths?: Pick<RatePaths, "count" | "seed"> & {
    /** Makes a function that writes one path's factors at these cells into `out`. */
    reader(cells: readonly Cell[]): (path: number, out: Float64Array) => void;
  };
}

export function refuseBaseYear(baseYear: number, earliest: number, source: string): never {
  throw new InputError(
    "year-out-of-range",
    `The base year is ${baseYear}, but ${source} gives the improvement only since ${earliest}.`,
  );
}

export function youngAgeWarnings(
  cells: readonly Cell[],
  firstAge: number,
  source: string,
): Warning[] {
  // Published scales start at 20 and mean that row for all below it.
  if (firstAge <= 20 || cells.every(({ age }) => age >= firstAge)) return [];
  const message = `${source} starts at age ${firstAge}, whose improvement was used for younger ages.`;
  return [{ code: "improvement-extended", message }];
}

function oldAgeWarnings(cells: readonly Cell[], scale: ImprovementScale): Warning[] {
  const last = lastAgeOfScale(scale);
  const isCarried = ({ age, year }: Cell): boolean =>
    age > last && improvementAt(scale, age, year) !== 0;
  if (last >= closureHardlyMatters || !cells.some(isCarried)) return [];
  const message =
    `${scale.name} ends at age ${last}, whose improvement was used for all older ages. ` +
    "Improvement usually fades with age, so lifetimes may be overstated.";
  return [{ code: "improvement-extended", message }];
}

/** The product of 1 - f(x, y) for y from the year after the base, or its inverse going back. */
export function scaleImprovement(scale: ImprovementScale, baseYear: number): Improvement {
  const first = scale.firstYear === null ? baseYear - limits.horizon : scale.firstYear - 1;
  if (baseYear < first) refuseBaseYear(baseYear, first, scale.name);
  const last = baseYear + 3 * limits.horizon;
  const rows = new Map<number, Float64Array>();
  const cumulate = (age: number): Float64Array => {
    const factors = new Float64Array(last - first + 1).fill(1);
    for (let year = baseYear + 1; year <= last; year++) {
      factors[year - first] = factors[year - first - 1] * (1 - improvementAt(scale, age, year));
    }
    for (let year = baseYear; year > first; year--) {
      factors[year - first - 1] = factors[year - first] / (1 - improvementAt(scale, age, year));
    }
    rows.set(age, factors);
    return factors;
  };
  const usual = Math.min(Math.max(new Date().getUTCFullYear(), first), last - limits.age);
  return {
    description: `by ${scale.name}`,
    sex: scale.sex,
    calendar: { first, last: last - limits.age, usual, projected: true },
    warnings: scale.warnings ?? [],
    factor: (age, year) => (rows.get(age) ?? cumulate(age))[year - first],
    cautions: (cells) => [
      ...youngAgeWarnings(cells, scale.firstAge, scale.name),
      ...oldAgeWarnings(cells, scale),
    ],
  };
}

export function flatImprovement(rate: number, baseYear: number): Improvement {
  const name = `${percent(rate)} a year`;
  const scale = {
    kind: "improvement-scale",
    name,
    firstAge: 0,
    firstYear: null,
    rates: [[rate]],
    warnings: [],
  } as const;
  return { ...scaleImprovement(scale, baseYear), cautions: () => [] };
}
