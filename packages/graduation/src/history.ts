import { checkInteger, checkNumber, sum, type Warning } from "@mort/core";
import type { Experience } from "./experience";
import { warnOf } from "./graduation";

/** Wang, Yue and Chong advise pooling at least a million years of life. */
const TARGET_EXPOSURE = 1_000_000;

/** How much of a population's own history makes its reference. Give at most one. */
export interface HistoryOptions {
  /** Pool this many calendar years, ending with the year being graduated. */
  readonly history?: number;
  /** Pool years until their exposure reaches this. Default 1,000,000. */
  readonly historyExposure?: number;
}

/** The counts pooled for one year, and the positions of the first and last year pooled. */
export interface Pool extends Experience {
  readonly first: number;
  readonly last: number;
  readonly isShort: boolean;
}

/** What each year adds towards the target, and the target. */
function measure(
  years: readonly Experience[],
  yearWidths: readonly number[],
  { history, historyExposure = TARGET_EXPOSURE }: HistoryOptions,
): [amounts: readonly number[], target: number] {
  if (history !== undefined) return [yearWidths, checkInteger("history", history, { min: 2 })];
  const target = checkNumber("historyExposure", historyExposure, { above: 0 });
  return [years.map(({ exposure }) => sum(exposure)), target];
}

/**
 * For each year from position `from`, the pool of that year and those before it. Where the past runs
 * out the pool takes in later years, so that early years get as steady a reference as the rest.
 */
export function poolHistory(
  years: readonly Experience[],
  yearWidths: readonly number[],
  from: number,
  options: HistoryOptions,
): Pool[] {
  const [amounts, target] = measure(years, yearWidths, options);
  return years.slice(from).map((own, offset) => {
    let first = from + offset;
    let last = first;
    let total = amounts[first];
    while (total < target && first > 0) total += amounts[--first];
    while (total < target && last < years.length - 1) total += amounts[++last];
    const deaths = own.deaths.map(() => 0);
    const exposure = own.deaths.map(() => 0);
    for (const year of years.slice(first, last + 1)) {
      for (let i = 0; i < deaths.length; i++) {
        deaths[i] += year.deaths[i];
        exposure[i] += year.exposure[i];
      }
    }
    return { deaths, exposure, first, last, isShort: total < target };
  });
}

export function historyWarnings(
  pools: readonly Pool[],
  years: readonly number[],
  { history, historyExposure = TARGET_EXPOSURE }: HistoryOptions,
): Warning[] {
  const alone = warnOf(
    "reference-is-one-year",
    years.filter((_, i) => pools[i].first === pools[i].last).map((year) => ({ year })),
    (list) =>
      `The pooled history for ${list} is that year alone, so the rates are hardly graduated. ` +
      "Pool more years, give a reference population, or use whittaker-henderson.",
  );
  const short = pools.find(({ isShort }) => isShort);
  if (short === undefined) return alone;
  const wanted = history === undefined ? `an exposure of ${historyExposure}` : `${history} years`;
  const message =
    `The history does not reach ${wanted}: the reference pools all there is up to ` +
    `${years.at(-1)}, an exposure of ${Math.round(sum(short.exposure))}.`;
  return [{ code: "short-history", message }, ...alone];
}
