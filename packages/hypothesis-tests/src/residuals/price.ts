import { type Contract, type PriceOptions, price as priceOf } from "@mort/annuities";
import {
  createGrid,
  crudeRates,
  InputError,
  type MortalityData,
  mean,
  type Surface,
  selectSurface,
  variance,
  type Warning,
} from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { Simulation } from "@mort/projection";
import { allowForEstimation } from "./scores";

/** The price of a contract on one year's death rates. The surface has the data's ages and that year. */
export type PriceFunction = (rates: Surface<"m">) => number;

/** A contract with the options of its price. Unlike a function, it can be sent to a worker. */
export interface PricedContract extends PriceOptions {
  readonly contract: Contract;
}

export function priceFunction(given: PriceFunction | PricedContract): PriceFunction {
  if (typeof given === "function") return given;
  const { contract, ...options } = given;
  return (rates) => priceOf(contract, rates, options).mean;
}

/** What the price of a contract has to say on the crude rates of the first year that can be priced. */
export function contractWarnings(
  { contract, ...options }: PricedContract,
  tested: MortalityData,
): readonly Warning[] {
  const crude = crudeRates(tested);
  for (const year of tested.years) {
    try {
      return priceOf(contract, selectSurface(crude, { years: [year, year] }), options).warnings;
    } catch (error) {
      // The year's own window reports why it has no price.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [];
}

/** One year's price on the crude rates, against its forecast from the years before. */
export interface PriceForecast {
  readonly crude: number;
  readonly mean: number;
  readonly sd: number;
  /** (crude - mean) / sd. */
  readonly residual: number;
}

function checkedPrice(price: PriceFunction, rates: Surface<"m">): number {
  const value = price(rates);
  if (Number.isFinite(value)) return value;
  throw new InputError(
    "invalid-price",
    `The price function must return a finite number, but returned ${value} for ${rates.years[0]}.`,
  );
}

/** The price, or null if it cannot be had from rates with gaps. The gaps may be at ages it ignores. */
function priceDespiteGaps(price: PriceFunction, rates: Surface<"m">): number | null {
  try {
    return checkedPrice(price, rates);
  } catch (error) {
    if (error instanceof InputError && rates.values.some(([m]) => m === null)) return null;
    throw error;
  }
}

function simulatedPrices(price: PriceFunction, simulation: Simulation): Float64Array {
  const { rates, count } = simulation;
  const cells = rates.ages.flatMap((age, row) =>
    rates.values[row][0] === null ? [] : [{ age, year: rates.years[0] }],
  );
  const read = simulation.reader(cells);
  // Frozen arrays are slow to search, and a price searches the grid for every age on every path.
  const grid = createGrid(rates);
  const drawn = new Float64Array(cells.length);
  return new Float64Array(count).map((_, path) => {
    read(path, drawn);
    let next = 0;
    const values = rates.values.map(([m]) => [m === null ? null : drawn[next++]]);
    return checkedPrice(price, { measure: "m", ...grid, values });
  });
}

/** Section 6 of Dowd et al. (2010). A string says why there is no residual. */
export function priceForecast(
  price: PriceFunction,
  simulation: Simulation,
  later: Fit,
  adjust: boolean,
): PriceForecast | string {
  const [year] = simulation.years;
  const crude = priceDespiteGaps(
    price,
    selectSurface(crudeRates(later.data), { years: [year, year] }),
  );
  if (crude === null || priceDespiteGaps(price, simulation.rates) === null) {
    return "it needs a rate at an age that has none";
  }
  const prices = simulatedPrices(price, simulation);
  if (prices.every((value) => value === prices[0])) return "its forecast has no spread";
  const [centre, sd] = [mean(prices), Math.sqrt(variance(prices))];
  const z = (crude - centre) / sd;
  // The price is nearly linear in the period effects, and so nearly a random walk itself.
  const steps =
    later.data.years.filter((_, column) => later.weights.some((row) => row[column] > 0)).length - 2;
  return {
    crude,
    mean: centre,
    sd,
    residual: adjust ? allowForEstimation(z, steps, 1, 1 / steps) : z,
  };
}
