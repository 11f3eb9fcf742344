import { sequence } from "@mort/core";
import { type Move, movesOf, type Noise, type Transition } from "../state-space/system";
import { type GpPrior, type ScaleName, scaleNames } from "./prior";
import type { Space } from "./space";

/** The error in log m of taking an open group's lives to be spread as in a stationary population. */
const openGroupSd = 0.08;

export type Part = Exclude<keyof GpPrior["gap"], "shape">;

/** Values at consecutive ages or years. */
export interface Run {
  readonly first: number;
  readonly values: readonly number[];
}

/** How large each part is in one population, beside the prior. */
export interface Sizes {
  /** The log of each scale. */
  readonly logScales: readonly number[];
  /** How many times the usual variance each year's effect has. */
  readonly yearWeights: Run;
  /** The same of the lasting pace. */
  readonly lastingWeight: number;
}

/** In units of the prior: the reference's part is `sd` u, the population's `sd` (share u + own v). */
export interface Coupling {
  readonly sd: number;
  readonly share: number;
  readonly own: number;
}

/** The scale that a part takes. The two changing paces share one. */
export function scaleOf(part: Exclude<Part, "lasting">): ScaleName {
  return part === "localPace" ? "pace" : part;
}

/** The two parts of the changing pace. */
export const changingPaces = ["pace", "localPace"] as const;

/**
 * How a part is scaled, and tied to the reference's. As the population's own part grows, its share of
 * the reference's falls.
 */
export function couplingOf(prior: GpPrior, logScales: readonly number[], part: Part): Coupling {
  const scale = (name: ScaleName): number => Math.exp(logScales[scaleNames.indexOf(name)]);
  const sd = part === "lasting" ? 1 : scale(scaleOf(part));
  if (logScales.length < scaleNames.length) return { sd, share: 1, own: 0 };
  const isTrend = part !== "steps" && part !== "localSteps" && part !== "year";
  const own = prior.gap[part] * scale(isTrend ? "trendGap" : "shortGap");
  return { sd, share: Math.exp((-prior.parting * own ** 2) / 2), own };
}

function identity(size: number): Float64Array[] {
  const indices = sequence(1, size);
  return indices.map((i) => Float64Array.from(indices, (j) => Number(i === j)));
}

/** The correlations of the cohort coefficients that are in the ring in a year, by slot. */
function ringCorrelations({ cohorts }: Space, year: number): Float64Array[] {
  const correlations = cohorts.correlations();
  const lags = sequence(0, cohorts.size - 1).map((slot) =>
    cohorts.slot(cohorts.newest(year) - slot),
  );
  return lags.map((a) => Float64Array.from(lags, (b) => correlations[Math.abs(a - b)]));
}

/** Draws a block's first state: the reference's from the prior, the population's given that. */
function entry(
  space: Space,
  { logScales, yearWeights, lastingWeight }: Sizes,
  block: number,
): Transition {
  const year = yearWeights.values[space.firstYears[block] - space.years[0]];
  const weights = { pace: 1, localPace: 1, lasting: lastingWeight, year, cohort: 1 };
  const { prior, starts, blockSize, factors, covariances } = space;
  const moves: Move[] = [];
  const noises: Noise[] = [];
  const add = (
    start: number,
    within: readonly Float64Array[],
    variance: number,
    share: number,
  ): void => {
    noises.push({ starts: [block * blockSize + start], between: [[variance]], within });
    if (block === 0) return;
    for (const source of sequence(start, start + within.length - 1)) {
      moves.push({ target: blockSize + source, sources: [source], weights: [share] });
    }
  };
  add(starts.level, block === 0 ? covariances.level : covariances.levelGap, 1, 1);
  add(starts.open, identity(1), openGroupSd ** 2, 0);
  for (const part of [...changingPaces, "lasting", "year", "cohort"] as const) {
    const { sd, share, own } = couplingOf(prior, logScales, part);
    const variance = (block === 0 ? sd : sd * own) ** 2 * weights[part];
    const within =
      part === "cohort"
        ? ringCorrelations(space, space.firstYears[block])
        : identity(factors[part][0].length);
    add(starts[part], within, variance, share);
  }
  return { size: (block + 1) * blockSize, moves, noises };
}

/** The paces move the level, the changing pace fades and travels, and last year's effect is forgotten. */
function yearlyMoves({ starts, factors, passages }: Space, base: number): Move[] {
  const run = (from: number, to: number): number[] => sequence(base + from, base + to - 1);
  const paces = run(starts.pace, starts.year);
  return [
    ...run(starts.level, starts.pace).map((target, spline) => ({
      target,
      sources: [target, ...paces],
      weights: [
        1,
        ...factors.pace[spline],
        ...factors.localPace[spline],
        ...factors.lasting[spline],
      ],
    })),
    ...changingPaces.flatMap((part) => movesOf(passages[part].memory, base + starts[part])),
    ...run(starts.year, starts.cohort).map((target) => ({ target, sources: [], weights: [] })),
  ];
}

/** Makes the transition into a year, for the blocks that start at `bases`. */
function yearly(
  space: Space,
  logScales: readonly number[],
  bases: readonly number[],
): (year: number, weight: number) => Transition {
  const { prior, starts, cohorts, factors, passages, covariances } = space;
  const noise = (part: Part, start: number, within: Noise["within"], variance = 1): Noise => {
    const { sd, share, own } = couplingOf(prior, logScales, part);
    const between = [
      [1, share],
      [share, share ** 2 + own ** 2],
    ].map((row) => row.map((value) => value * variance * sd ** 2));
    return { starts: bases.map((base) => base + start), between, within };
  };
  const size = bases.length * space.blockSize;
  const usualMoves = bases.flatMap((base) => yearlyMoves(space, base));
  const usualNoises = [
    noise("steps", starts.level, covariances.steps),
    noise("localSteps", starts.level, covariances.localSteps),
    ...changingPaces.map((part) => noise(part, starts[part], passages[part].renewal)),
  ];
  const yearFactors = identity(factors.year[0].length);
  return (year, weight) => {
    const noises = [...usualNoises, noise("year", starts.year, yearFactors, weight)];
    const newest = cohorts.newest(year);
    if (newest === cohorts.newest(year - 1)) return { size, moves: usualMoves, noises };
    const slot = (back: number): number => starts.cohort + cohorts.slot(newest - back);
    const births = bases.map((base) => ({
      target: base + slot(0),
      sources: [base + slot(1), base + slot(2)],
      weights: [...cohorts.weights],
    }));
    noises.push(noise("cohort", slot(0), identity(1), cohorts.variance));
    return { size, moves: [...usualMoves, ...births], noises };
  };
}

/** Each year's transitions. */
export function transitionsOf(space: Space, sizes: Sizes): Transition[][] {
  const { logScales, yearWeights } = sizes;
  const { firstYears, blockSize } = space;
  const bases = firstYears.map((_, block) => block * blockSize);
  const steps = bases.map((_, block) => yearly(space, logScales, bases.slice(0, block + 1)));
  return sequence(...space.years).map((year, t) => {
    const begun = firstYears.filter((first) => first < year).length;
    const entries = firstYears.flatMap((first, block) =>
      first === year ? [entry(space, sizes, block)] : [],
    );
    return begun > 0 ? [steps[begun - 1](year, yearWeights.values[t]), ...entries] : entries;
  });
}
