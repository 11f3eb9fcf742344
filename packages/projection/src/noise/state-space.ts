import { createEnvelope, type Envelope } from "@mort/core";

/** The parameters of a block's process, in coordinates that only the block understands. */
export type Setting = readonly number[];

/** A run of states that follow one Gaussian process, with the process's drift or mean last. */
export interface Block {
  readonly from: number;
  readonly size: number;
  /** The first state, counted within the block, that the process ties to this one. */
  reach(row: number): number;
  readonly start: Setting;
  /** The number of free parameters. */
  readonly dimension: number;
  /** -2 log prior density, in the coordinates of `move`. */
  penalty(setting: Setting): number;
  /** Takes a step, which the opposite step undoes if it is along one coordinate. */
  move(setting: Setting, step: readonly number[]): Setting;
  /**
   * Adds the process's precision Q to `matrix` and subtracts Qx from `pull`, both from position
   * `at`. Returns -2 log density at x, the block's own states.
   */
  add(setting: Setting, x: Float64Array, matrix: Envelope, pull: Float64Array, at: number): number;
}

/** One cell's predictor, as a linear function of the states near their starting values. */
export interface Observation {
  readonly states: readonly number[];
  readonly slopes: readonly number[];
  /** The predictor at the starting values. */
  readonly predictor: number;
  /** The log-likelihood's slope, and the expected information, at any predictor. */
  weigh(predictor: number): { score: number; information: number };
}

/** For each effect, the state of each of its values, or -1 for a value that is not a state. */
export type StateMap = readonly Int32Array[];

/** Holds Σ weight (state - its start) at zero, over consecutive states. */
export interface Anchor {
  readonly from: number;
  readonly weights: readonly number[];
}

/** Hidden states, the processes that they follow, and the cells through which they are seen. */
export interface StateSpace {
  readonly start: Float64Array;
  readonly blocks: readonly Block[];
  readonly observations: readonly Observation[];
  readonly anchors: readonly Anchor[];
}

/** The log-likelihood near a point: score'δ - δ'Hδ / 2, with H the information. */
export interface Expansion {
  readonly point: Float64Array;
  readonly information: Envelope;
  readonly score: Float64Array;
}

/** Room for the information, the processes and the anchors. */
function emptyInformation({ start, blocks, observations, anchors }: StateSpace): Envelope {
  const first = Int32Array.from(start, (_, row) => row);
  const extend = (row: number, column: number): void => {
    first[row] = Math.min(first[row], column);
  };
  for (const { from, size, reach } of blocks) {
    for (let row = 0; row < size; row++) extend(from + row, from + reach(row));
  }
  for (const { states } of observations) {
    const lowest = Math.min(...states);
    for (const state of states) extend(state, lowest);
  }
  for (const { from, weights } of anchors) {
    for (let row = 0; row < weights.length; row++) extend(from + row, from);
  }
  return createEnvelope(start.length, (row) => first[row]);
}

export function expand(space: StateSpace, point: Float64Array): Expansion {
  const information = emptyInformation(space);
  const { offset, values } = information;
  const score = new Float64Array(point.length);
  for (const { states, slopes, predictor, weigh } of space.observations) {
    let moved = predictor;
    for (let i = 0; i < states.length; i++) {
      moved += slopes[i] * (point[states[i]] - space.start[states[i]]);
    }
    const cell = weigh(moved);
    for (let i = 0; i < states.length; i++) {
      score[states[i]] += slopes[i] * cell.score;
      for (let j = 0; j < states.length; j++) {
        if (states[j] > states[i]) continue;
        values[offset[states[i]] + states[j]] += slopes[i] * slopes[j] * cell.information;
      }
    }
  }
  return { point, information, score };
}

/** An anchor weighs this many times what the data say of the same sum. */
const STIFFNESS = 1e4;

/** The expansion with each anchor added as a stiff penalty. */
export function anchored(space: StateSpace, expansion: Expansion): Expansion {
  const { point, information } = expansion;
  const { offset } = information;
  const values = information.values.slice();
  const score = expansion.score.slice();
  for (const { from, weights } of space.anchors) {
    let variance = 0;
    let strain = 0;
    weights.forEach((weight, i) => {
      if (weight === 0) return;
      variance += weight ** 2 / information.values[offset[from + i] + from + i];
      strain += weight * (point[from + i] - space.start[from + i]);
    });
    weights.forEach((weight, i) => {
      const force = (STIFFNESS * weight) / variance;
      score[from + i] -= force * strain;
      for (let j = 0; j <= i; j++) values[offset[from + i] + from + j] += force * weights[j];
    });
  }
  return { point, information: { ...information, values }, score };
}
