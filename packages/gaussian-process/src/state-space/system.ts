/** One coordinate of the state becomes a weighted sum of coordinates. */
export interface Move {
  readonly target: number;
  readonly sources: readonly number[];
  readonly weights: readonly number[];
}

/** Noise with covariance `between` ⊗ `within`, on runs of the state that begin at `starts`. */
export interface Noise {
  readonly starts: readonly number[];
  readonly between: readonly (readonly number[])[];
  readonly within: readonly Float64Array[];
}

/** Moves made one after another, and then noise. Only the first `size` coordinates are in use. */
export interface Transition {
  readonly size: number;
  readonly moves: readonly Move[];
  readonly noises: readonly Noise[];
}

/** Sparse rows, with ascending columns: row i has `weights[k]` at `columns[k]`, for k from `starts[i]` to `starts[i + 1]`. */
export interface Loadings {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  /** The rows of year t run from `yearStarts[t]` to `yearStarts[t + 1]`. */
  readonly yearStarts: Int32Array;
}

/** A linear Gaussian model whose state starts at zero. Each year has its transitions, then its rows. */
export interface System {
  readonly size: number;
  readonly transitions: readonly (readonly Transition[])[];
  readonly loadings: Loadings;
}

/** One value for each row. A row that was not observed has infinite variance. */
export interface Observations {
  readonly values: Float64Array;
  readonly variances: Float64Array;
  /** From this row on, each is predicted from the rows before this one, and teaches the filter nothing. */
  readonly firstHeldOut?: number;
}

/** One row of the loadings times a state. */
export function load(loadings: Loadings, row: number, state: Float64Array): number {
  const { starts, columns, weights } = loadings;
  let total = 0;
  for (let k = starts[row]; k < starts[row + 1]; k++) total += weights[k] * state[columns[k]];
  return total;
}

export function moveState(moves: readonly Move[], state: Float64Array): void {
  for (const { target, sources, weights } of moves) {
    let total = 0;
    for (let k = 0; k < sources.length; k++) total += weights[k] * state[sources[k]];
    state[target] = total;
  }
}

/**
 * Moves that multiply the run of the state at `start` by a matrix near a multiple of the identity.
 * Moves are made in place, so it is split into L U: U is applied downwards, and then L upwards.
 */
export function movesOf(matrix: readonly Float64Array[], start: number): Move[] {
  const upper = matrix.map((row) => row.slice());
  const lower = matrix.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let i = 1; i < upper.length; i++) {
    for (let k = 0; k < i; k++) {
      const multiple = upper[i][k] / upper[k][k];
      lower[i][k] = multiple;
      upper[i] = upper[i].map((value, j) => (j > k ? value - multiple * upper[k][j] : 0));
    }
  }
  const move = (row: Float64Array, i: number): Move => {
    const used = [...row.keys()].filter((j) => row[j] !== 0);
    return {
      target: start + i,
      sources: used.map((j) => start + j),
      weights: used.map((j) => row[j]),
    };
  };
  const changing = lower.map(move).filter(({ sources }) => sources.length > 1);
  return [...upper.map(move), ...changing.toReversed()];
}
