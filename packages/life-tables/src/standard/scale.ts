import {
  checkInteger,
  checkNumber,
  createSurface,
  InputError,
  limits,
  type Sex,
  type Surface,
  sequence,
  type Warning,
} from "@mort/core";

/**
 * Yearly rates of improvement, f(x, y) = 1 - q(x, y) / q(x, y - 1), at single ages. The first and
 * last ages, and the last year, carry on.
 */
export interface ImprovementScale {
  readonly kind: "improvement-scale";
  readonly name: string;
  readonly sex?: Sex;
  readonly firstAge: number;
  /** Null for a scale by age alone, which has one rate in each row. */
  readonly firstYear: number | null;
  /** By position, `[age][year]`. 0.01 is a fall of 1%. */
  readonly rates: readonly (readonly number[])[];
  /** In a scale from `convergeScale`, the last year that kept its own improvement. */
  readonly convergesFrom?: number;
  readonly warnings: readonly Warning[];
}

/** The age by which improvement has died away, as in the Society of Actuaries' MP scales. */
export const endOfImprovement = 115;

export function checkScale(scale: ImprovementScale): ImprovementScale {
  if (scale?.kind !== "improvement-scale") {
    throw new InputError(
      "not-a-scale",
      "The improvement must be a yearly rate, a scale or simulated paths. A table of q is not one.",
    );
  }
  const { firstAge, firstYear, rates } = scale;
  checkInteger("The scale's firstAge", firstAge, { min: 0, max: limits.age });
  if (firstYear !== null) checkInteger("The scale's firstYear", firstYear, { min: 1 });
  const width = firstYear === null ? 1 : rates?.[0]?.length;
  if (!Array.isArray(rates) || !rates[0]?.length || rates.some((row) => row?.length !== width)) {
    throw new InputError(
      "wrong-shape",
      "A scale's rates must be one row for each age, of one value for each year.",
    );
  }
  for (const [row, values] of rates.entries()) {
    const name = `The improvement at age ${firstAge + row}`;
    for (const value of values) checkNumber(name, value, { below: 1 });
  }
  return scale;
}

export function lastAgeOfScale({ firstAge, rates }: ImprovementScale): number {
  return firstAge + rates.length - 1;
}

export function lastYearOfScale({ firstYear, rates }: ImprovementScale): number | null {
  return firstYear === null ? null : firstYear + rates[0].length - 1;
}

/** f(x, y), with the scale's edges carried on. */
export function improvementAt(scale: ImprovementScale, age: number, year: number): number {
  const nearest = <Item>(items: readonly Item[], position: number): Item =>
    items[Math.min(Math.max(position, 0), items.length - 1)];
  return nearest(nearest(scale.rates, age - scale.firstAge), year - (scale.firstYear ?? year));
}

/** A scale as tidy rows, which read back as the same scale. The year is null in a scale by age. */
export function scaleRows({
  firstAge,
  firstYear,
  rates,
}: ImprovementScale): { age: number; year: number | null; improvement: number }[] {
  return rates.flatMap((values, row) =>
    values.map((improvement, column) => ({
      age: firstAge + row,
      year: firstYear === null ? null : firstYear + column,
      improvement,
    })),
  );
}

/** A scale by age and year as a surface, for a heat map. */
export function scaleSurface(scale: ImprovementScale): Surface<"improvement"> {
  const { firstAge, firstYear, rates } = checkScale(scale);
  if (firstYear === null) {
    throw new InputError("no-calendar-years", `${scale.name} is by age alone, and has no years.`);
  }
  const ages = sequence(firstAge, lastAgeOfScale(scale));
  const years = sequence(firstYear, firstYear + rates[0].length - 1);
  return createSurface("improvement", { ages, years }, rates);
}
