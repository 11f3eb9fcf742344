import type { Loadings, Move, Noise, Transition } from "./system";

/** How many observations `downdate` takes at once. */
export const batch = 4;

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
    for (let k = 0; k < sources.length; k++) {
      const from = sources[k] * size;
      const weight = weights[k];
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

  /** Writes P z into `out`, for one row z of the loadings, two of its columns at a time. */
  times({ starts, columns, weights }: Loadings, row: number, out: Float64Array): void {
    const { values, size, used } = this;
    const end = starts[row + 1];
    for (let j = 0; j < size; j++) out[j] = 0;
    for (let k = starts[row]; k < end; k += 2) {
      const left = columns[k];
      const right = k + 1 < end ? columns[k + 1] : left;
      const a = weights[k];
      const b = k + 1 < end ? weights[k + 1] : 0;
      const leftRow = left * size;
      const rightRow = right * size;
      let j = 0;
      for (; j <= left; j++) out[j] += a * values[leftRow + j] + b * values[rightRow + j];
      for (; j <= right; j++) out[j] += a * values[j * size + left] + b * values[rightRow + j];
      for (let at = j * size; j < used; j++, at += size) {
        out[j] += a * values[at + left] + b * values[at + right];
      }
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
      const a = first[i - 1];
      const b = second[i - 1];
      const c = third[i - 1];
      const d = fourth[i - 1];
      const e = first[i];
      const f = second[i];
      const g = third[i];
      const h = fourth[i];
      const lower = i * size;
      const upper = lower - size;
      for (let j = 0; j <= i; j++) {
        const w = first[j];
        const x = second[j];
        const y = third[j];
        const z = fourth[j];
        values[upper + j] -= a * w + b * x + (c * y + d * z);
        values[lower + j] -= e * w + f * x + (g * y + h * z);
      }
    }
  }
}
