import { centralExposure, type MortalityData } from "./data";
import { agePosition } from "./grid";
import { createSurface, type RateSurface, type Surface } from "./surface";

/** q = 1 - exp(-m): the force of mortality is constant within a year of age. */
export function qFromM(m: number): number {
  return -Math.expm1(-m);
}

/** m = -log(1 - q), the inverse of `qFromM`. */
export function mFromQ(q: number): number {
  return -Math.log1p(-q);
}

/** The same rates as m or as q, under a constant force within each year of age. */
export function convertRates<Measure extends "m" | "q">(
  rates: RateSurface,
  measure: Measure,
): Surface<Measure> {
  const convert = measure === "m" ? mFromQ : qFromM;
  return createSurface(measure, rates, (row, column) => {
    const rate = rates.values[row][column];
    return rate === null || rates.measure === measure ? rate : convert(rate);
  });
}

/** Deaths over central exposure; null where a cell is missing or has no exposure. */
export function crudeRates(data: MortalityData): Surface<"m"> {
  const exposures = centralExposure(data);
  return createSurface("m", data, (row, column) => {
    const deaths = data.deaths[row][column];
    const exposure = exposures[row][column];
    return deaths === null || !exposure ? null : deaths / exposure;
  });
}

/**
 * The average yearly fall in one age's rate, from its first value to its last within `count` periods.
 * @internal
 */
export function yearlyFall(surface: RateSurface, age: number, count = Infinity): number {
  const rates = surface.values[agePosition(surface, age)].slice(0, count);
  const [first, last] = [rates.findIndex(Boolean), rates.findLastIndex(Boolean)];
  if (last <= first) return 0;
  return (
    1 -
    (Number(rates[last]) / Number(rates[first])) **
      (1 / (surface.years[last] - surface.years[first]))
  );
}
