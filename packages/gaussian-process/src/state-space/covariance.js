/** How many observations `downdate` takes at once. */
export const batch = 4;
/** The covariance P of the state. Between transitions only its lower triangle is kept up to date. */
export class Covariance {
  size;
  values;
  /** The number of leading coordinates in use. */
  used = 0;
  row;
  constructor(size) {
    this.size = size;
    this.values = new Float64Array(size * size);
    this.row = new Float64Array(size);
  }
  /** Copies the lower triangle to the upper. */
  mirror() {
    const { values, size, used } = this;
    for (let i = 1; i < used; i++) {
      for (let j = 0; j < i; j++) values[j * size + i] = values[i * size + j];
    }
  }
  /** P becomes T P T' + Q. */
  advance({ size, moves, noises }) {
    this.mirror();
    this.used = size;
    for (const move of moves) this.move(move);
    for (const noise of noises) this.add(noise);
  }
  move({ target, sources, weights }) {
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
  add({ starts, between, within }) {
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
  /** Writes P z into `out`, for one row z of the loadings. */
  times({ starts, columns, weights }, row, out) {
    const { values, size, used } = this;
    out.fill(0);
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const column = columns[k];
      const weight = weights[k];
      const from = column * size;
      for (let j = 0; j <= column; j++) out[j] += weight * values[from + j];
      for (let j = column + 1, at = from + size + column; j < used; j++, at += size) {
        out[j] += weight * values[at];
      }
    }
  }
  /** P becomes P - Σ g g'. Four vectors at once read and write P a quarter as often. */
  downdate([first, second, third, fourth]) {
    const { values, size, used } = this;
    for (let i = 0; i < used; i++) {
      const a = first[i];
      const b = second[i];
      const c = third[i];
      const d = fourth[i];
      const from = i * size;
      for (let j = 0; j <= i; j++) {
        values[from + j] -= a * first[j] + b * second[j] + (c * third[j] + d * fourth[j]);
      }
    }
  }
}
