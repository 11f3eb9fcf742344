import {
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Range,
  type Selection,
  type Sex,
  type Surface,
  selectData,
  selectSurface,
  sum,
  type Warning,
} from "@mort/core";
import { whittakerHenderson } from "./whittaker-henderson";

export interface SmoothTrendOptions extends Selection {
  /** Years that get no weight, such as those of a pandemic. */
  readonly skipYears?: readonly number[];
  /** A factor on the usual smoothing: 10 is smoother, and 0.1 rougher. Default 1. */
  readonly smoothing?: number;
}

/** Death rates smooth enough for their yearly change to be read as improvement. */
export interface SmoothTrend {
  readonly label?: string;
  readonly sex?: Sex;
  /** From the first year that has weight to the last. */
  readonly rates: Surface<"m">;
  /** Two years before the last, since a smooth is least sure of its slope at its edge. */
  readonly lastSettledYear: number;
  readonly lambda: number;
  readonly warnings: readonly Warning[];
}

const usualAges: Range = [20, 95];
const usualYears = 50;
const fewestYears = 8;
/** Lambda in units of a cell's mean deaths, which smooths over the same span in any population. */
const stiffness = 400;
/** A population with fewer deaths in a cell is smoothed as one with this many is: over a longer span. */
const leastCellDeaths = 5000;
const enoughYearlyDeaths = 5000;

function chooseCells(data: MortalityData, options: SmoothTrendOptions): MortalityData {
  const closed = data.openAge && data.ages.length > 1 ? data.ages.slice(0, -1) : data.ages;
  const inside = closed.filter((age) => age >= usualAges[0] && age <= usualAges[1]);
  const ages = inside.length > 0 ? inside : closed;
  const years = data.years.slice(-usualYears);
  return selectData(data, {
    ages: options.ages ?? [ages[0], ages[ages.length - 1]],
    years: options.years ?? [years[0], years[years.length - 1]],
  });
}

function thinWarnings(yearlyDeaths: number): Warning[] {
  const message =
    `With about ${Math.round(yearlyDeaths)} deaths a year, much of this improvement is chance. Take ` +
    "it from a national population, or use a published scale.";
  return yearlyDeaths < enoughYearlyDeaths ? [{ code: "thin-data", message }] : [];
}

/**
 * Whittaker-Henderson smoothing of order 3 along ages and years, by default at ages 20 to 95 in the
 * latest 50 years. Lambda is fixed, since REML follows the shocks of single years, which are real
 * but are no trend.
 *
 * @example
 * scaleFromRates(smoothTrend(data));
 */
export function smoothTrend(data: MortalityData, options: SmoothTrendOptions = {}): SmoothTrend {
  checkOptions("smoothTrend", options, ["ages", "years", "skipYears", "smoothing"]);
  const smoothing = checkNumber("smoothing", options.smoothing ?? 1, { min: 1e-4, max: 1e4 });
  const cells = chooseCells(data, options);
  const { skipYears } = options;
  const { label, sex } = cells;
  const used = cells.years.filter((year) => !skipYears?.includes(year));
  if (used.length < fewestYears || cells.yearWidths.some((width) => width > 1)) {
    const message = `Past improvement needs data for at least ${fewestYears} single years.`;
    throw new InputError("too-few-years", message);
  }
  const counts = cells.deaths.flat().filter((count) => count !== null);
  const lambda = smoothing * stiffness * Math.max(sum(counts) / counts.length, leastCellDeaths);
  const smooth = whittakerHenderson(cells, { order: 3, lambda, skipYears });
  const last = used[used.length - 1];
  return deepFreeze({
    ...(label !== undefined && { label }),
    ...(sex && { sex }),
    rates: selectSurface(smooth.rates, { years: [used[0], last] }),
    lastSettledYear: last - 2,
    lambda,
    warnings: mergeWarnings(smooth.warnings, thinWarnings(sum(counts) / cells.years.length)),
  });
}
