import { type Batch, batchSize } from "./batch";
import type { Move, Noise, Transition } from "./system";

/** The covariance P of the state. Between transitions only its lower triangle is kept up to date. */
export class Covariance {
  readonly values: Float64Array;
  /** The number of leading coordinates in use. */
  private used = 0;
  private readonly row: Float64Array;

  constructor(readonly size: number) {
    this.values = new Float64Array(size * size);
    this.row = new Float64Array(size);
  }

  /** Copies the lower triangle to the upper. */
  mirror(): void {
    const { values, size, used } = this;
    for (let i = 1; i < used; i++) {
      for (let j = 0; j < i; j++) values[j * size + i] = values[i * size + j];
    }
  }

  /** P becomes T P T' + Q. */
  advance({ size, moves, noises }: Transition): void {
    this.mirror();
    this.used = size;
    for (const move of moves) this.move(move);
    for (const noise of noises) this.add(noise);
  }

  private move({ target, sources, weights }: Move): void {
    const { values, size, used, row } = this;
    row.fill(0);
    let next = 0;
    for (; next + 3 < sources.length; next += 4) this.addFourRows(sources, weights, next);
    for (; next < sources.length; next++) {
      const from = sources[next] * size;
      const weight = weights[next];
      for (let j = 0; j < used; j++) row[j] += weight * values[from + j];
    }
    let variance = 0;
    for (let k = 0; k < sources.length; k++) variance += weights[k] * row[sources[k]];
    row[target] = variance;
    for (let j = 0; j < used; j++) {
      values[target * size + j] = row[j];
      values[j * size + target] = row[j];
    }
  }

  /** Four terms of a move, from `k` on, in one pass over the row. */
  private addFourRows(sources: Move["sources"], weights: Move["weights"], k: number): void {
    const { values, size, used, row } = this;
    const first = sources[k] * size;
    const second = sources[k + 1] * size;
    const third = sources[k + 2] * size;
    const fourth = sources[k + 3] * size;
    const firstWeight = weights[k];
    const secondWeight = weights[k + 1];
    const thirdWeight = weights[k + 2];
    const fourthWeight = weights[k + 3];
    for (let j = 0; j < used; j++) {
      const left = firstWeight * values[first + j] + secondWeight * values[second + j];
      row[j] += left + (thirdWeight * values[third + j] + fourthWeight * values[fourth + j]);
    }
  }

  private add({ starts, between, within }: Noise): void {
    const { values, size } = this;
    for (let a = 0; a < starts.length; a++) {
      for (let b = 0; b <= a; b++) {
        const scale = between[a][b];
        for (let i = 0; i < within.length; i++) {
          const to = (starts[a] + i) * size + starts[b];
          const entries = within[i];
          for (let j = 0; j < entries.length; j++) values[to + j] += scale * entries[j];
        }
      }
    }
  }

  /** Writes P z for each row z of a batch, two coordinates at a time. */
  times({ columns, width, weights }: Batch, out: readonly Float64Array[]): void {
    const { values, size, used } = this;
    const [first, second, third, fourth] = out;
    for (let i = 0; i < used; i += 2) {
      const j = Math.min(i + 1, used - 1);
      let firstAtI = 0;
      let secondAtI = 0;
      let thirdAtI = 0;
      let fourthAtI = 0;
      let firstAtJ = 0;
      let secondAtJ = 0;
      let thirdAtJ = 0;
      let fourthAtJ = 0;
      for (let k = 0; k < width; k++) {
        const column = columns[k];
        const isBelow = column <= i;
        const ofI = values[isBelow ? i * size + column : column * size + i];
        const ofJ = values[isBelow ? j * size + column : column * size + j];
        const at = batchSize * column;
        const firstWeight = weights[at];
        const secondWeight = weights[at + 1];
        const thirdWeight = weights[at + 2];
        const fourthWeight = weights[at + 3];
        firstAtI += ofI * firstWeight;
        secondAtI += ofI * secondWeight;
        thirdAtI += ofI * thirdWeight;
        fourthAtI += ofI * fourthWeight;
        firstAtJ += ofJ * firstWeight;
        secondAtJ += ofJ * secondWeight;
        thirdAtJ += ofJ * thirdWeight;
        fourthAtJ += ofJ * fourthWeight;
      }
      first[i] = firstAtI;
      second[i] = secondAtI;
      third[i] = thirdAtI;
      fourth[i] = fourthAtI;
      first[j] = firstAtJ;
      second[j] = secondAtJ;
      third[j] = thirdAtJ;
      fourth[j] = fourthAtJ;
    }
  }

  /**
   * P becomes P - Σ g g'. Four vectors and two rows at once, since the time goes in reading memory.
   * The upper row of a pair spills one entry above the diagonal, where nothing is read.
   */
  downdate(gains: readonly Float64Array[]): void {
    const { values, size, used } = this;
    const first = gains[0];
    const second = gains[1];
    const third = gains[2];
    const fourth = gains[3];
    if (used % 2 === 1)
      values[0] -= first[0] ** 2 + second[0] ** 2 + third[0] ** 2 + fourth[0] ** 2;
    for (let i = (used % 2) + 1; i < used; i += 2) {
      const firstUpper = first[i - 1];
      const secondUpper = second[i - 1];
      const thirdUpper = third[i - 1];
      const fourthUpper = fourth[i - 1];
      const firstLower = first[i];
      const secondLower = second[i];
      const thirdLower = third[i];
      const fourthLower = fourth[i];
      const lower = i * size;
      const upper = lower - size;
      for (let j = 0; j <= i; j++) {
        const firstGain = first[j];
        const secondGain = second[j];
        const thirdGain = third[j];
        const fourthGain = fourth[j];
        values[upper + j] -=
          firstUpper * firstGain +
          secondUpper * secondGain +
          (thirdUpper * thirdGain + fourthUpper * fourthGain);
        values[lower + j] -=
          firstLower * firstGain +
          secondLower * secondGain +
          (thirdLower * thirdGain + fourthLower * fourthGain);
      }
    }
  }
}
