import { cholesky, dot, type MortalityData, mean, solveCholesky, sum } from "@mort/core";
import {
  fitGp,
  type GpPrior,
  type PriorScore,
  scoreAhead,
  scorePrior,
} from "@mort/gaussian-process";
import { guesses, type Name, numberOf, withNumber } from "./numbers";

/** The standard deviation of the log of each number about its guess. */
const looseness = 0.7;
/** The guessed spreads count as this many populations, since neighbours share much of their history. */
const guessWeight = 4;
const longestStep = 0.7;

/** A step that promises less log-likelihood than this moves the numbers within their standard errors. */
const enough = ({ names, tolerance }: Stage): number => tolerance ?? names.length / 2;

export interface Sample {
  /** The countries whose data it holds. */
  readonly countries: readonly string[];
  readonly data: MortalityData;
  readonly reference?: MortalityData;
  /** If given, the likelihood is that of each later cell, given the years up to this one. */
  readonly origin?: number;
  /** What its log-likelihood is multiplied by. */
  readonly weight?: number;
}

/** Some numbers of the prior, and the data that determine them. */
export interface Stage {
  readonly names: readonly Name[];
  readonly samples: readonly Sample[];
  /** The scales whose spread over populations it sets. */
  readonly spreads: readonly string[];
  /** The log-likelihood that the search may leave ungained. */
  readonly tolerance?: number;
}

type Scored = Sample & PriorScore & { readonly scatter: number };

function score({ names, samples }: Stage, prior: GpPrior): Scored[] {
  const changes = names.map(
    (name) => (from: GpPrior, factor: number) =>
      withNumber(from, name, factor * numberOf(from, name)),
  );
  return samples.map((sample) => {
    const { data, reference, origin = Infinity } = sample;
    const skipYears = data.years.filter((year) => year > origin);
    const fitted = fitGp(data, { reference, skipYears, prior });
    const scored = (skipYears.length > 0 ? scoreAhead : scorePrior)(fitted, changes);
    return { ...sample, ...scored, scatter: fitted.scatter };
  });
}

/** Levenberg's step: the diagonal grows until no number moves too far. */
function dampedSolve(information: readonly number[][], gradient: readonly number[]): Float64Array {
  for (let damping = 0; damping < 1e9; damping = 2 * damping + 1) {
    const factor = cholesky(information.map((row, a) => row.with(a, row[a] + damping)));
    const moves = factor && solveCholesky(factor, gradient);
    if (moves?.every((move) => Math.abs(move) <= longestStep)) return moves;
  }
  throw new Error("The prior's score is not finite.");
}

/** The new values of a stage's numbers, and the log-likelihood that they promise. */
interface Step {
  readonly values: ReadonlyMap<Name, number>;
  readonly promise: number;
}

/** One step of Fisher scoring in the logs of the numbers, on the sum of the samples' scores. */
function step({ names, spreads }: Stage, prior: GpPrior, scored: readonly Scored[]): Step {
  const weighted = (entry: (one: Scored) => number): number =>
    sum(scored.map((one) => (one.weight ?? 1) * entry(one)));
  const gradient = names.map(
    (name, a) =>
      weighted(({ gradient }) => gradient[a]) -
      Math.log(numberOf(prior, name) / numberOf(guesses, name)) / looseness ** 2,
  );
  const information = names.map((_, a) =>
    names.map(
      (_, b) => weighted(({ information }) => information[a][b]) + Number(a === b) / looseness ** 2,
    ),
  );
  const moves = dampedSolve(information, gradient);
  const values = new Map(
    names.map((name, a) => [name, numberOf(prior, name) * Math.exp(moves[a])]),
  );
  for (const scale of spreads) {
    const name = `spread.${scale}`;
    const total = (key: "squares" | "determined"): number =>
      sum(scored.map((one) => one.spreads[scale][key]));
    const squares = total("squares") + guessWeight * numberOf(guesses, name) ** 2;
    values.set(name, Math.sqrt(squares / (total("determined") + guessWeight)));
  }
  // The scatter is free in every fit, so its prior is the geometric mean of the estimates.
  if (names.includes("background")) {
    values.set("scatter", Math.exp(mean(scored.map(({ scatter }) => Math.log(scatter)))));
  }
  return { values, promise: dot(moves, gradient) / 2 };
}

function take(prior: GpPrior, { values }: Pick<Step, "values">): GpPrior {
  return [...values].reduce(
    (next, [name, value]) => withNumber(next, name, Number(value.toPrecision(3))),
    prior,
  );
}

/** Scoring can swing to and fro for ever, so a number whose step turns back takes half as much from then on. */
class Brakes {
  private readonly last = new Map<Name, { move: number; share: number }>();

  apply(prior: GpPrior, { values }: Step): Pick<Step, "values"> {
    const braked = [...values].map(([name, value]) => {
      const move = Math.log(value / numberOf(prior, name));
      const last = this.last.get(name) ?? { move, share: 1 };
      const share = move * last.move < 0 ? last.share / 2 : last.share;
      this.last.set(name, { move, share });
      return [name, numberOf(prior, name) * Math.exp(share * move)] as const;
    });
    return { values: new Map(braked) };
  }
}

export interface Derivation {
  readonly prior: GpPrior;
  /** The prior without one country's data, moved by what their absence does to a step of scoring. */
  without(country: string): GpPrior;
}

/** Maximises the marginal likelihood in each stage's numbers in turn. */
export function maximise(stages: readonly Stage[], start: GpPrior, mostRounds: number): Derivation {
  let prior = start;
  const ends = stages.map((stage) => {
    const brakes = new Brakes();
    for (let round = 1; ; round++) {
      const end = { stage, at: prior, scored: score(stage, prior) };
      const next = step(stage, prior, end.scored);
      console.error(
        `${stage.names.length} numbers, round ${round}: ${next.promise.toFixed(1)} to gain`,
      );
      if (next.promise < enough(stage) || round >= mostRounds) return { ...end, last: next };
      prior = take(prior, brakes.apply(prior, next));
    }
  });
  return {
    prior,
    without: (country) =>
      ends.reduce((next, { stage, at, scored, last }) => {
        const others = scored.filter(({ countries }) => !countries.includes(country));
        const moved = [...step(stage, at, others).values].map(
          ([name, value]) =>
            [name, (numberOf(at, name) * value) / Number(last.values.get(name))] as const,
        );
        return take(next, { values: new Map(moved) });
      }, prior),
  };
}
