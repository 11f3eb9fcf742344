import {
  type Cell,
  mean,
  quantiles,
  type RatePaths,
  randomStream,
  samplePoisson,
  sequence,
} from "@mort/core";
import type { Case } from "./cases";
import { Outcomes } from "./outcomes";

export const PATHS = 400;
const INTEREST = 0.02;
/** A classical model's path can run to absurd rates, which are held to this. */
const HIGHEST_RATE = 3;

/** Annuities run between these ages. */
const [YOUNGEST_ANNUITANT, OLDEST_ANNUITANT] = [60, 90];

export function yearsAhead(horizon: number): number[] {
  return [1, horizon / 3, (2 * horizon) / 3, horizon];
}

/** One forecast against its outcome, on the log scale. */
export interface Verdict {
  readonly crps: number;
  readonly isCovered: boolean;
  readonly forecast: number;
  readonly outcome: number;
  readonly lower: number;
  readonly upper: number;
}

/** The rates by band and horizon, and the annuities from ages 60, 65 and on. */
export type Verdicts = Readonly<Record<"rates" | "annuities", readonly Verdict[]>>;

/** The continuous ranked probability score is E|X - y| - E|X - X'| / 2, here without bias. */
function judge(draws: readonly number[], outcome: number): Verdict {
  const sorted = draws.toSorted((a, b) => a - b);
  const count = sorted.length;
  const halfGap = mean(sorted.map((draw, rank) => draw * ((2 * rank) / (count - 1) - 1)));
  const [lower, upper] = quantiles(sorted, [0.05, 0.95]);
  return {
    crps: mean(sorted.map((draw) => Math.abs(draw - outcome))) - halfGap,
    isCovered: outcome >= lower && outcome <= upper,
    forecast: mean(sorted),
    outcome,
    lower,
    upper,
  };
}

export function bandRate(deaths: readonly number[], exposure: readonly number[]): number {
  return Math.log((mean(deaths) + 0.5 / deaths.length) / mean(exposure));
}

export function annuityValue(deaths: readonly number[], exposure: readonly number[]): number {
  const fromHere = (later: number, count: number, year: number): number =>
    ((1 + later) * Math.exp(-count / exposure[year])) / (1 + INTEREST);
  return Math.log(deaths.reduceRight(fromHere, 0));
}

/** Scores paths on what happened. Each path gets Poisson deaths on the exposure that came to pass. */
export function score(paths: RatePaths, { population: { data }, origin, group }: Case): Verdicts {
  const { horizon, rounding = 1 } = group;
  const bands = yearsAhead(horizon).flatMap((ahead) =>
    group.bands.map((first) =>
      sequence(first, first + 4).map((age) => ({ age, year: origin + ahead })),
    ),
  );
  const end = Math.min(OLDEST_ANNUITANT, group.ages[1] + 1);
  const cohorts = group.bands
    .filter((first) => first >= YOUNGEST_ANNUITANT && first + horizon <= end)
    .map((first) =>
      sequence(0, horizon - 1).map((k) => ({ age: first + k, year: origin + 1 + k })),
    );
  const outcomes = new Outcomes(data, [...bands, ...cohorts].flat());
  const ratesOf = outcomes.reader(paths);
  const random = randomStream(paths.seed, "outcomes");
  const futures = sequence(0, paths.count - 1).map((path) =>
    ratesOf(path).map((rate, i) => {
      const deaths = samplePoisson(random, outcomes.exposure[i] * Math.min(rate, HIGHEST_RATE));
      return rounding * Math.round(deaths / rounding);
    }),
  );
  const verdict = (figure: typeof bandRate) => (part: readonly Cell[]) => {
    const positions = outcomes.positions(part);
    const within = (counts: readonly number[]): number[] => positions.map((i) => counts[i]);
    const lived = within(outcomes.exposure);
    const of = (deaths: readonly number[]): number => figure(within(deaths), lived);
    return judge(futures.map(of), of(outcomes.deaths));
  };
  return { rates: bands.map(verdict(bandRate)), annuities: cohorts.map(verdict(annuityValue)) };
}
