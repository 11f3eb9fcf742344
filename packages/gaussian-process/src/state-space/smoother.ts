import { dotOfRuns } from "@mort/core";
import type { Innovations, Trace } from "./filter";
import { type Move, moveState, type Noise, type System } from "./system";

/** r becomes T' r. */
function moveBack(moves: readonly Move[], pull: Float64Array): void {
  for (let i = moves.length - 1; i >= 0; i--) {
    const { target, sources, weights } = moves[i];
    const value = pull[target];
    pull[target] = 0;
    for (let k = 0; k < sources.length; k++) pull[sources[k]] += weights[k] * value;
  }
}

/** Adds Q r, the posterior mean of the noise. */
function addNoise(
  { starts, between, within }: Noise,
  pull: Float64Array,
  state: Float64Array,
): void {
  for (let b = 0; b < starts.length; b++) {
    for (let i = 0; i < within.length; i++) {
      const total = dotOfRuns(within[i], 0, pull, starts[b], within.length);
      for (let a = 0; a < starts.length; a++) state[starts[a] + i] += between[a][b] * total;
    }
  }
}

/**
 * The posterior mean of each year's state, by the fast state smoother: a pass back gathers the pull
 * r of the later innovations, and a pass forward adds the noise that it implies.
 */
export function smooth(system: System, innovations: Innovations, { gains }: Trace): Float64Array[] {
  const { size, transitions } = system;
  const { yearStarts, starts, columns, weights } = system.loadings;
  const pull = new Float64Array(size);
  const pulls: Float64Array[] = [];
  for (let year = transitions.length - 1; year >= 0; year--) {
    for (let row = yearStarts[year + 1] - 1; row >= yearStarts[year]; row--) {
      if (innovations.variances[row] === Infinity) continue;
      const scale = 1 / Math.sqrt(innovations.variances[row]);
      const explained = dotOfRuns(gains, row * size, pull, 0, size);
      const left = (innovations.errors[row] * scale - explained) * scale;
      for (let k = starts[row]; k < starts[row + 1]; k++) pull[columns[k]] += weights[k] * left;
    }
    for (const { moves } of transitions[year].toReversed()) {
      pulls.push(pull.slice());
      moveBack(moves, pull);
    }
  }
  const state = new Float64Array(size);
  let next = pulls.length;
  return transitions.map((ofYear) => {
    for (const { moves, noises } of ofYear) {
      next--;
      moveState(moves, state);
      for (const noise of noises) addNoise(noise, pulls[next], state);
    }
    return state.slice();
  });
}
