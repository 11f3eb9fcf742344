import {
  agePosition,
  type Cell,
  type MortalityData,
  mean,
  quantiles,
  type RatePaths,
  randomStream,
  samplePoisson,
  sequence,
  yearPosition,
} from "@mort/core";
import type { Case } from "./cases";

export const PATHS = 400;
const INTEREST = 0.02;
/** A classical model's path can run to absurd rates, which are held to this. */
const HIGHEST_RATE = 3;

/** The first ages of the bands of five, and of the annuities. */
export const firstAges = [60, 65, 70, 75, 80, 85];

export function yearsAhead(horizon: number): number[] {
  return [1, horizon / 3, (2 * horizon) / 3, horizon];
}

export function observed(
  data: MortalityData,
  count: "deaths" | "exposure",
  cells: readonly Cell[],
): number[] {
  return cells.map(
    ({ age, year }) => data[count][agePosition(data, age)][yearPosition(data, year)] ?? 0,
  );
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
  const { horizon } = group;
  const bands = yearsAhead(horizon).flatMap((ahead) =>
    firstAges.map((first) =>
      sequence(first, first + 4).map((age) => ({ age, year: origin + ahead })),
    ),
  );
  const cohorts = firstAges
    .filter((first) => first + horizon <= 90)
    .map((first) =>
      sequence(0, horizon - 1).map((k) => ({ age: first + k, year: origin + 1 + k })),
    );
  const cells = [...bands, ...cohorts].flat();
  const exposure = observed(data, "exposure", cells);
  const read = paths.reader(cells);
  const rates = new Float64Array(cells.length);
  const random = randomStream(paths.seed, "outcomes");
  const futures = sequence(0, paths.count - 1).map((path) => {
    read(path, rates);
    return exposure.map((lived, i) =>
      samplePoisson(random, lived * Math.min(rates[i], HIGHEST_RATE)),
    );
  });
  const actual = observed(data, "deaths", cells);
  const verdict = (figure: typeof bandRate) => (part: readonly Cell[]) => {
    const from = cells.indexOf(part[0]);
    const lived = exposure.slice(from, from + part.length);
    const of = (deaths: readonly number[]): number =>
      figure(deaths.slice(from, from + part.length), lived);
    return judge(futures.map(of), of(actual));
  };
  return { rates: bands.map(verdict(bandRate)), annuities: cohorts.map(verdict(annuityValue)) };
}
