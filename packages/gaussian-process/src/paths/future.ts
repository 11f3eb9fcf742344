import { dotOfRuns, type Random, randomStream } from "@mort/core";
import { paceMemory } from "../model/dynamics";
import { tailDegrees } from "../model/prior";
import type { Space } from "../model/space";
import { type Scenario, scenarioCount } from "./scenarios";

/**
 * A path's streams. `broad` gives the same number of draws each year whatever the ages, so two
 * populations with one seed share their broad changes.
 */
interface Streams {
  readonly broad: Random;
  readonly local: Random;
  readonly births: Random;
}

/** √(ν / χ²), which makes a normal a t. With ν even, χ² is -2 times a sum of ν / 2 log uniforms. */
function tailScale(random: Random): number {
  let product = 1;
  for (let i = 0; i < tailDegrees / 2; i++) product *= random.uniform();
  return Math.sqrt(tailDegrees / (-2 * Math.log(product)));
}

/** One future of the population's state, in room that is reused for the next. */
export class Future {
  /** `[year ahead][spline]`: the coefficients of the age splines, the year's effect included. */
  readonly levels: Float64Array;
  /** The cohort coefficients, from `firstCohort`. */
  readonly cohorts: Float64Array;
  readonly firstCohort: number;
  readonly splineCount: number;
  private readonly state: Float64Array;
  private readonly normals: Float64Array;
  /** A year's causes of change in the level: both paces, and the two kinds of step. */
  private readonly causes: Float64Array;
  private readonly effects: Float64Array[];
  private readonly yearFactors: Float64Array;

  /** `needed` has, for each year ahead, the first and last splines that will be read. */
  constructor(
    private readonly space: Space,
    private readonly needed: readonly (readonly [number, number])[],
  ) {
    const { factors, cohorts, years } = space;
    this.splineCount = space.splines.peaks.length;
    this.levels = new Float64Array(needed.length * this.splineCount);
    this.firstCohort = cohorts.newest(years[1]) - cohorts.size + 1;
    this.cohorts = new Float64Array(
      cohorts.newest(years[1] + needed.length) - this.firstCohort + 1,
    );
    this.state = new Float64Array(space.blockSize);
    this.normals = new Float64Array(space.blockSize);
    this.effects = factors.pace.map((pace, i) =>
      Float64Array.of(
        ...pace,
        ...factors.lasting[i],
        ...factors.steps[i],
        ...factors.localSteps[i],
      ),
    );
    this.causes = new Float64Array(this.effects[0].length);
    this.yearFactors = new Float64Array(factors.year[0].length);
  }

  /** The future with no innovations. */
  expect(mean: Float64Array): void {
    this.state.set(mean);
    this.run();
  }

  draw(scenarioAt: (index: number) => Scenario, seed: number, path: number): void {
    const { state, normals } = this;
    const [broad, local, births, start] = [0, 1, 2, 3].map((key) =>
      randomStream(seed, "gp", path, key),
    );
    const { scales, mean, order, factor } = scenarioAt(Math.floor(scenarioCount * broad.uniform()));
    for (let i = 0; i < order.length; i++) {
      normals[i] = start.normal();
      state[order[i]] = mean[order[i]] + dotOfRuns(factor[i], 0, normals, 0, i + 1);
    }
    this.run({ scales, streams: { broad, local, births } });
  }

  private run(noise?: { scales: Scenario["scales"]; streams: Streams }): void {
    const { state, causes, effects, yearFactors, levels, needed, splineCount } = this;
    const { starts, factors, prior } = this.space;
    const paces = starts.lasting - starts.pace;
    const lasting = starts.year - starts.pace;
    const steps = lasting + factors.steps[0].length;
    const memory = paceMemory(prior);
    const renewal = Math.sqrt(1 - memory ** 2);
    // The level is linear in its causes, so they are summed, and only the splines needed are formed.
    causes.fill(0);
    yearFactors.fill(0);
    for (let ahead = 0; ahead < needed.length; ahead++) {
      for (let k = 0; k < lasting; k++) causes[k] += state[starts.pace + k];
      for (let k = starts.pace; k < starts.lasting; k++) state[k] *= memory;
      if (noise) {
        const { scales, streams } = noise;
        yearFactors.fill(0);
        addNoise(state, starts.pace, starts.pace + paces, scales.pace * renewal, streams);
        addNoise(causes, lasting, steps, scales.steps, streams);
        addNoise(causes, steps, causes.length, scales.localSteps, streams);
        addNoise(
          yearFactors,
          0,
          yearFactors.length,
          scales.year * tailScale(streams.broad),
          streams,
        );
      }
      for (let i = needed[ahead][0]; i <= needed[ahead][1]; i++) {
        levels[ahead * splineCount + i] =
          state[starts.level + i] +
          dotOfRuns(effects[i], 0, causes, 0, causes.length) +
          dotOfRuns(factors.year[i], 0, yearFactors, 0, yearFactors.length);
      }
    }
    this.runCohorts(noise?.scales.cohort ?? 0, noise?.streams.births);
  }

  private runCohorts(scale: number, random?: Random): void {
    const { cohorts: values, state, firstCohort } = this;
    const { cohorts: basis, starts } = this.space;
    const sd = scale * Math.sqrt(basis.variance);
    for (let i = 0; i < basis.size; i++)
      values[i] = state[starts.cohort + basis.slot(firstCohort + i)];
    for (let i = basis.size; i < values.length; i++) {
      const expected = basis.weights[0] * values[i - 1] + basis.weights[1] * values[i - 2];
      values[i] = expected + sd * (random?.normal() ?? 0);
    }
  }
}

/** Adds normal noise to a part's factors, of which the first is the broadest. */
function addNoise(
  values: Float64Array,
  from: number,
  to: number,
  sd: number,
  streams: Streams,
): void {
  values[from] += sd * streams.broad.normal();
  for (let k = from + 1; k < to; k++) values[k] += sd * streams.local.normal();
}
