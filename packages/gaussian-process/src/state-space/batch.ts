import type { Loadings } from "./system";

/** How many rows the filter takes at once. The time goes in reading the covariance, which they share. */
export const batchSize = 4;

/** The loadings of neighbouring rows, which use much the same columns. */
export class Batch {
  /** The columns that any of the rows uses, ascending. Only the first `width` count. */
  readonly columns: Int32Array;
  width = 0;
  /** The rows' weights side by side: row r has `weights[batchSize * column + r]`. */
  readonly weights: Float64Array;
  private readonly isUsed: Uint8Array;

  constructor(size: number) {
    this.columns = new Int32Array(size);
    this.weights = new Float64Array(batchSize * size);
    this.isUsed = new Uint8Array(size);
  }

  /** Takes the rows from `first` up to `end`. Any place left over is a row of zeros. */
  gather({ starts, columns, weights }: Loadings, first: number, end: number): void {
    const { isUsed } = this;
    this.weights.fill(0);
    for (let row = first; row < end; row++) {
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        this.weights[batchSize * columns[k] + row - first] = weights[k];
        isUsed[columns[k]] = 1;
      }
    }
    this.width = 0;
    for (let column = 0; column < isUsed.length; column++) {
      if (isUsed[column]) this.columns[this.width++] = column;
      isUsed[column] = 0;
    }
  }
}
