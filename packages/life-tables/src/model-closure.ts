import { type Cell, InputError, mFromQ } from "@mort/core";
import {
  type AgeAxis,
  type Closure,
  type ClosureSettings,
  closedAges,
  closingAge,
  closureHardlyMatters,
  curveClosure,
  fitRows,
  leastFitAges,
  openGroupClosure,
  refuseHmdClosure,
} from "./closure";
import { anchoredClosure } from "./open-group";
import type { Model } from "./source";
import { columnOf, lastAgeOf, lastYearOf, rowOf } from "./timeline";

/** The age in which a closed model's table ends. */
export function finalAge({ rates }: Model): number {
  return Math.max(closingAge, lastAgeOf(rates) + (rates.openAge ? 0 : 1));
}

export function refuseRate({ age, year }: Cell, rate: number | null): never {
  if (rate === null) {
    throw new InputError(
      "missing-rate",
      `There is no rate at age ${age} in ${year}: the model left that cell out. Choose another ` +
        "year or starting age, or fit the model to ages that all have estimates.",
    );
  }
  throw new InputError(
    "invalid-rate",
    `The rate at age ${age} in ${year} is ${rate}, which is not a possible rate of death.`,
  );
}

/** The central m of a cell, from the fitted years or the projected ones. */
export function centralRate({ rates, history }: Model, cell: Cell): number | null {
  const surface = history && cell.year < rates.years[0] ? history : rates;
  const value = surface.values[rowOf(surface, cell.age)]?.[columnOf(surface, cell.year)] ?? null;
  if (value === null) return null;
  if (value < 0 || (surface.measure === "q" && value > 1)) refuseRate(cell, value);
  return surface.measure === "q" ? mFromQ(value) : value;
}

/** From this age a model may have too few deaths to give each age a rate of its own. */
const sparseAge = 90;

/** The first of the oldest ages whose rate is missing, above 2, or a fifth below a younger age's. */
function firstIrregularAge(model: Model, year: number): number {
  let highest = 0;
  for (const [row, age] of model.rates.ages.entries()) {
    if (age < sparseAge) continue;
    const rate = centralRate(model, { age, year });
    if (row >= leastFitAges && (!rate || rate > 2 || rate < 0.8 * highest)) return age;
    highest = Math.max(highest, rate ?? 0);
  }
  return Infinity;
}

/**
 * The ages below any that are sparse, or null if none is. The ages just under an irregular one are
 * little better, so none is kept from 100.
 */
function soundAges(model: Model, year: number): AgeAxis | null {
  const { rates, history } = model;
  const years = history ? [year, rates.years[0], lastYearOf(rates)] : [year];
  const irregular = Math.min(...years.map((one) => firstIrregularAge(model, one)));
  if (irregular === Infinity) return null;
  const below = rates.ages.filter((age) => age < Math.min(irregular, closureHardlyMatters));
  const count = Math.max(below.length, leastFitAges);
  return {
    ages: rates.ages.slice(0, count),
    ageWidths: rates.ageWidths.slice(0, count),
    openAge: false,
  };
}

/** The first age that `modelClosure` sets, which is known even where no curve can be fitted. */
export function firstClosedAge(
  model: Model,
  settings: ClosureSettings | undefined,
  year: number,
): number {
  const isLeftToUs = (settings?.method ?? "kannisto") === "kannisto" && !settings?.fitAges;
  return (
    settings?.from ??
    lastAgeOf((isLeftToUs && soundAges(model, year)) || closedAges(model.rates)) + 1
  );
}

/**
 * The closure of modelled rates from a year on. By default it is Kannisto's curve above the last
 * sound age, but an open group of 100 or more is kept if the ages up to it are sound.
 */
export function modelClosure(
  model: Model,
  settings: ClosureSettings | undefined,
  year: number,
): Closure | null {
  refuseHmdClosure(settings);
  const { rates } = model;
  if (settings?.method === "none") return null;
  if (settings?.method === "open-group") return openGroupClosure(rates);
  const sound = settings?.fitAges || settings?.from ? null : soundAges(model, year);
  if (!settings && !sound && rates.openAge)
    return anchoredClosure(rates) ?? openGroupClosure(rates);
  const axis = sound ?? closedAges(rates);
  const from = settings?.from ?? lastAgeOf(axis) + 1;
  return curveClosure("kannisto", axis, fitRows(axis, settings?.fitAges), [from, finalAge(model)]);
}
