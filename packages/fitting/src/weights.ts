import {
  checkInteger,
  checkNumber,
  InputError,
  type MortalityData,
  type Surface,
  valueAt,
  yearPosition,
} from "@mort/core";
import { effectIndex } from "@mort/models";
import { axisPosition } from "./solver/design";

/** Numbers by real age and year: a surface that covers the cells fitted, or a function. */
export type CellValues = Surface | ((age: number, year: number) => number | null);

/** Which cells count, and how much. */
export interface WeightOptions {
  /** Each cell's weight in the likelihood. 0 or null leaves it out. */
  readonly weights?: CellValues;
  /** Gives no weight to this many of the oldest cohorts, and of the youngest. */
  readonly clip?: number;
  /** Years that get no weight, such as those of a pandemic. */
  readonly skipYears?: readonly number[];
}

function givenWeight(weights: CellValues, age: number, year: number): number {
  const weight = cellValue(weights, age, year);
  if (weight === null || weight === 1) return weight ?? 0;
  return checkNumber(`The weight at age ${age} in ${year}`, weight, { min: 0 });
}

export function cellValue(source: CellValues, age: number, year: number): number | null {
  return typeof source === "function" ? source(age, year) : valueAt(source, age, year);
}

/**
 * Each cell's weight. A missing cell, or one with no exposure, gets none.
 * @internal
 */
export function cellWeights(data: MortalityData, options: WeightOptions): number[][] {
  const { weights, skipYears = [] } = options;
  const clip = checkInteger("clip", options.clip ?? 0, { min: 0 });
  const cohorts = clip > 0 ? effectIndex("cohort", data).length : Infinity;
  if (!Array.isArray(skipYears))
    throw new InputError("invalid-option", "skipYears must be a list of years.");
  const skipped = new Set(
    skipYears.map((year) => yearPosition(data, checkInteger("A skipped year", year))),
  );
  const isSkipped = data.years.map((_, column) => skipped.has(column));
  return data.ages.map((age, row) => {
    const [deaths, exposure] = [data.deaths[row], data.exposure[row]];
    const firstCohort = axisPosition("cohort", data, row, 0);
    const values = new Array<number>(isSkipped.length).fill(0);
    for (let column = 0; column < values.length; column++) {
      const cohort = firstCohort + column;
      const isClipped = cohort < clip || cohort >= cohorts - clip;
      if (isClipped || isSkipped[column] || deaths[column] === null || !exposure[column]) continue;
      values[column] = weights ? givenWeight(weights, age, data.years[column]) : 1;
    }
    return values;
  });
}
