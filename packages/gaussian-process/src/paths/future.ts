import { dotOfRuns, type Random, randomStream } from "@mort/core";
import { changingPaces } from "../model/dynamics";
import { tailDegrees } from "../model/prior";
import type { Space } from "../model/space";
import { partialCholesky } from "../state-space/factor";
import { fillQuickNormals } from "./quick-normals";
import { type Scenario, scenarioCount } from "./scenarios";

/** The parts that move the age splines. The first three are paces, in the order of the state. */
const parts = ["pace", "localPace", "lasting", "steps", "localSteps", "year"] as const;

/** √(ν / χ²), which makes a normal a t. With ν even, χ² is -2 times a sum of ν / 2 log uniforms. */
function tailScale(random: Random): number {
  let product = 1;
  for (let i = 0; i < tailDegrees / 2; i++) product *= random.uniform();
  return Math.sqrt(tailDegrees / (-2 * Math.log(product)));
}

/**
 * One future of the population's state, in room that is reused for the next. The level is linear in
 * its causes, so they are summed over the years, and only the splines that will be read are formed.
 */
export class Future {
  /** `[year ahead][spline]`: the coefficients of the age splines, the year's effect included. */
  readonly levels: Float64Array;
  /** The cohort coefficients, from `firstCohort`. */
  readonly cohorts: Float64Array;
  readonly firstCohort: number;
  readonly splineCount: number;
  private readonly state: Float64Array;
  private readonly normals: Float64Array;
  /** Where each part's factors start among the causes, and each spline's loadings on them all. */
  private readonly at: Record<(typeof parts)[number], number>;
  private readonly effects: Float64Array[];
  private readonly causes: Float64Array;
  private readonly draws: Float64Array;
  /** For each factor of a changing pace: where its part starts, and its rows of A and of √Q. */
  private readonly passages: { from: number; memory: Float64Array; root: Float64Array }[];
  private readonly paces: Float64Array;
  private readonly sds: Float64Array;

  /** `needed` has, for each year ahead, the first and last splines that will be read. */
  constructor(
    private readonly space: Space,
    private readonly needed: readonly (readonly [number, number])[],
  ) {
    const { factors, cohorts, years, passages } = space;
    this.splineCount = space.splines.peaks.length;
    this.levels = new Float64Array(needed.length * this.splineCount);
    this.firstCohort = cohorts.newest(years[1]) - cohorts.size + 1;
    this.cohorts = new Float64Array(
      cohorts.newest(years[1] + needed.length) - this.firstCohort + 1,
    );
    this.state = new Float64Array(space.blockSize);
    this.normals = new Float64Array(space.blockSize);
    const owners = parts.flatMap((part) => Array.from(factors[part][0], () => part));
    this.at = Object.fromEntries(parts.map((part) => [part, owners.indexOf(part)])) as Future["at"];
    this.effects = factors.pace.map(
      (_, i) => new Float64Array(parts.flatMap((part) => [...factors[part][i]])),
    );
    this.causes = new Float64Array(owners.length);
    this.draws = new Float64Array(4 * Math.ceil(owners.length / 4));
    this.sds = new Float64Array(owners.length);
    this.paces = new Float64Array(this.at.lasting);
    this.passages = changingPaces.flatMap((part) => {
      const { memory, renewal } = passages[part];
      const roots = partialCholesky(memory.length, (i, j) => renewal[i][j], [...memory.keys()]);
      return roots.map((root, k) => ({ from: this.at[part], memory: memory[k], root }));
    });
  }

  /** The future with no innovations. */
  expect(mean: Float64Array): void {
    this.state.set(mean);
    this.causes.fill(0);
    this.sds.fill(0);
    for (let ahead = 0; ahead < this.needed.length; ahead++) this.step(ahead, 0);
    this.runCohorts(0);
  }

  /**
   * One path. The first factor of each broad part comes from a stream that is used in the same way
   * whatever the ages, so two populations with one seed share their broad changes.
   */
  draw(scenarioAt: (index: number) => Scenario, seed: number, path: number): void {
    const { state, normals, draws, sds, at } = this;
    const broad = randomStream(seed, "gp", path);
    const local = randomStream(seed, "gp", -1 - path);
    const births = randomStream(seed, "gc", path);
    const { scales, mean, order, factor } = scenarioAt(Math.floor(scenarioCount * broad.uniform()));
    for (let i = 0; i < order.length; i++) {
      normals[i] = local.normal();
      state[order[i]] = mean[order[i]] + dotOfRuns(factor[i], 0, normals, 0, i + 1);
    }
    for (const part of parts) sds.fill(part === "lasting" ? 0 : scales[part], at[part]);
    this.causes.fill(0);
    for (let ahead = 0; ahead < this.needed.length; ahead++) {
      fillQuickNormals(local, draws);
      draws[at.pace] = broad.normal();
      draws[at.localPace] = broad.normal();
      draws[at.steps] = broad.normal();
      draws[at.year] = broad.normal();
      this.step(ahead, tailScale(broad));
    }
    this.runCohorts(scales.cohort, births);
  }

  private step(ahead: number, tail: number): void {
    const { state, causes, draws, sds, passages, paces, effects, levels } = this;
    const { steps, year } = this.at;
    const { level, pace } = this.space.starts;
    for (let k = 0; k < steps; k++) causes[k] += state[pace + k];
    for (let k = 0; k < paces.length; k++) {
      const { from, memory, root } = passages[k];
      paces[k] =
        dotOfRuns(memory, 0, state, pace + from, memory.length) +
        sds[k] * dotOfRuns(root, 0, draws, from, k - from + 1);
    }
    for (let k = 0; k < paces.length; k++) state[pace + k] = paces[k];
    for (let k = steps; k < year; k++) causes[k] += sds[k] * draws[k];
    for (let k = year; k < causes.length; k++) causes[k] = tail * sds[k] * draws[k];
    const range = this.needed[ahead];
    for (let i = range[0]; i <= range[1]; i++) {
      levels[ahead * this.splineCount + i] =
        state[level + i] + dotOfRuns(effects[i], 0, causes, 0, causes.length);
    }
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
