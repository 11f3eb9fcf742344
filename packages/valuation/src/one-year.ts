import {
  type PortfolioOptions,
  pairPaths,
  type Revaluation,
  revaluation,
  revalue,
  type SchemeMember,
  type SourcesBySex,
  type StatisticRow,
} from "@mort/annuities";
import { type PoolOptions, runPool, type WorkerScript } from "@mort/bootstrap";
import {
  checkInteger,
  deepFreeze,
  defaultSeed,
  InputError,
  limits,
  mean,
  mergeWarnings,
  quantiles,
  variance,
  type Warning,
} from "@mort/core";
import type { MortalitySource } from "@mort/life-tables";
import { type Job, prepare, type SexJob } from "./job";
import { nextYear, observedIn } from "./next-year";
import { trendOf } from "./trend";

export interface OneYearOptions extends PortfolioOptions, PoolOptions {
  /** The number of simulated years, each refitted. Default 1,000. */
  readonly refits?: number;
}

/** How far one more year of deaths can move a portfolio's value. Tell the two apart by `measured`. */
export type OneYearRisk = {
  readonly kind: "one-year-risk";
  /** The value on today's central rates. */
  readonly central: number;
  readonly warnings: readonly Warning[];
} & (
  | {
      readonly measured: true;
      /** The year whose deaths were simulated: the first after the data. */
      readonly year: number;
      /** Whether those were the deaths of a reference population. */
      readonly ofReference: boolean;
      /** The refits that count, and those left out because they reached no maximum. */
      readonly refits: number;
      readonly failed: number;
      readonly seed: number;
      /** The mean, standard deviation and 99.5% quantile of the value after refitting. */
      readonly mean: number;
      readonly sd: number;
      readonly oneIn200: number;
      /** `oneIn200` over `mean`, less 1. */
      readonly capital: number;
      /** The standard error of `capital` that comes from making only so many refits. */
      readonly monteCarloError: number;
    }
  | { readonly measured: false; readonly reason: string }
);

const CONFIDENCE = 0.995;
/** With more failures than this share, the tail is too likely to be among them. */
const MOST_FAILED = 0.02;

const script: WorkerScript = {
  name: "@mort/valuation",
  url: () => new URL("./worker.js", import.meta.url),
  start: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};

function sexJob(weights: SexJob["weights"], source: MortalitySource): SexJob {
  const trend = trendOf(source);
  if (!trend) {
    throw new InputError(
      "not-applicable",
      "The rates have no forecast in them, so there is no model to refit.",
    );
  }
  const { plan, years } = trend.forecast;
  return { plan, horizon: years.length, observed: observedIn(plan), layers: trend.layers, weights };
}

/** The portfolio's value in each replicate, from each sex's change. */
function addSexes(
  changes: readonly Float64Array[],
  { central, correlation }: Revaluation,
  seed: number,
): Float64Array {
  const [first, second] = changes;
  const isPaired = second && typeof correlation === "number";
  const partners = isPaired ? pairPaths(first, second, correlation, seed) : undefined;
  return first.map((change, i) => central + change + (second?.[partners?.[i] ?? i] ?? 0));
}

/** The quantile, with the half-distance between those one binomial standard error to each side. */
function tailOf(values: Float64Array): { oneIn200: number; error: number } {
  const step = Math.sqrt((CONFIDENCE * (1 - CONFIDENCE)) / values.length);
  const above = Math.min(CONFIDENCE + step, 1);
  const [lower, oneIn200, upper] = quantiles(values, [CONFIDENCE - step, CONFIDENCE, above]);
  return { oneIn200, error: ((upper - lower) * step) / (above - CONFIDENCE + step) };
}

function countWarnings(refits: number, failed: number): Warning[] {
  const few = `With only ${refits} refits the one-year capital is rough. Use 1000 or more.`;
  const lost = `${failed} of the one-year refits reached no maximum, and are left out.`;
  return [
    ...(refits < 1000 ? [{ code: "few-paths", message: few }] : []),
    ...(failed > 0 ? [{ code: "replicates-failed", message: lost }] : []),
  ];
}

/**
 * The one-year value at risk of the trend. Each replicate simulates the next year of deaths, refits the
 * model, and values the same members at the same date on its central rates. It takes the options of
 * `valueScheme`, and sources that rest on a `forecast`.
 *
 * @example
 * const risk = await oneYearRisk(members, { male: forecast(data) }, { interest: 0.03 });
 */
export async function oneYearRisk(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: OneYearOptions,
): Promise<OneYearRisk> {
  const { refits: asked = 1000, workers, onProgress, signal, ...valuing } = options ?? {};
  const count = checkInteger("refits", asked, { min: 20, max: limits.paths });
  const seed = checkInteger("seed", options?.seed ?? defaultSeed);
  const portfolio = revaluation(members, sources, valuing);
  const stated = { kind: "one-year-risk", central: portfolio.central } as const;
  const unmeasured = (reason: string): OneYearRisk =>
    deepFreeze({ ...stated, measured: false, reason, warnings: portfolio.warnings });
  const today = portfolio.sexes.map(({ sex }) => sources[sex] as MortalitySource);
  if (portfolio.central === 0) return unmeasured("Nothing is paid.");
  let job: Job;
  try {
    job = { sexes: portfolio.sexes.map((weights, i) => sexJob(weights, today[i])), count, seed };
    // One trial here finds a model that cannot take another year, before any worker starts.
    prepare(job)(0);
  } catch (error) {
    if (error instanceof InputError) return unmeasured(error.message);
    throw error;
  }
  const { results, warnings } = await runPool(
    { job, count, prepare, script },
    { workers, onProgress, signal },
  );
  const kept = results.filter((result) => result !== null);
  const failed = count - kept.length;
  if (failed > MOST_FAILED * count) {
    return unmeasured(`${failed} of ${count} refits reached no maximum. Try a simpler model.`);
  }
  const changes = portfolio.sexes.map((weights, i) => {
    const now = revalue(weights, today[i]);
    return Float64Array.from(kept, (values) => values[i] - now);
  });
  const values = addSexes(changes, portfolio, seed);
  const { oneIn200, error } = tailOf(values);
  const average = mean(values);
  const observed = job.sexes.map((sex) => sex.observed[0]);
  return deepFreeze({
    ...stated,
    measured: true,
    year: Math.max(...observed.map(nextYear)),
    ofReference: observed.some(({ position }) => position > 0),
    refits: kept.length,
    failed,
    seed,
    mean: average,
    sd: Math.sqrt(variance(values)),
    oneIn200,
    capital: oneIn200 / average - 1,
    monteCarloError: error / average,
    warnings: mergeWarnings(portfolio.warnings, warnings, countWarnings(count, failed)),
  });
}

/** The one-year view as tidy rows. There are none if it was not measured. */
export function oneYearRows(risk: OneYearRisk): StatisticRow[] {
  if (!risk.measured) return [];
  const names = [
    "refits",
    "central",
    "mean",
    "sd",
    "oneIn200",
    "capital",
    "monteCarloError",
  ] as const;
  return names.map((statistic) => ({
    statistic,
    probability: statistic === "oneIn200" || statistic === "capital" ? CONFIDENCE : null,
    value: risk[statistic],
  }));
}
