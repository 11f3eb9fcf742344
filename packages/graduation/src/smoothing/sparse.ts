import type { Envelope } from "@mort/core";

/** A matrix with the same few entries in each row: a basis, or a matrix of differences. */
export interface Sparse {
  readonly rows: number;
  readonly size: number;
  /** Entries in each row. */
  readonly width: number;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A matrix of `size` columns, from each row's first column and the run of values from there. */
export function fromRuns(
  size: number,
  runs: readonly { readonly first: number; readonly values: readonly number[] }[],
): Sparse {
  return {
    rows: runs.length,
    size,
    width: runs[0]?.values.length ?? 0,
    columns: Int32Array.from(runs.flatMap(({ first, values }) => values.map((_, k) => first + k))),
    values: Float64Array.from(runs.flatMap(({ values }) => values)),
  };
}

export function identity(size: number): Sparse {
  return fromRuns(
    size,
    Array.from({ length: size }, (_, first) => ({ first, values: [1] })),
  );
}

/**
 * The Kronecker product of a matrix along ages and one along years. Rows run through the ages of
 * each year in turn. Columns run through the shorter axis first, which keeps the band narrow.
 */
export function kronecker(age: Sparse, year: Sparse): Sparse {
  const [ageStride, yearStride] = age.size <= year.size ? [1, age.size] : [year.size, 1];
  const rows = age.rows * year.rows;
  const width = age.width * year.width;
  const columns = new Int32Array(rows * width);
  const values = new Float64Array(rows * width);
  let next = 0;
  for (let row = 0; row < rows; row++) {
    const ageFrom = (row % age.rows) * age.width;
    const yearFrom = Math.floor(row / age.rows) * year.width;
    for (let j = yearFrom; j < yearFrom + year.width; j++) {
      for (let i = ageFrom; i < ageFrom + age.width; i++, next++) {
        columns[next] = age.columns[i] * ageStride + year.columns[j] * yearStride;
        values[next] = age.values[i] * year.values[j];
      }
    }
  }
  return { rows, size: age.size * year.size, width, columns, values };
}

/** The bandwidth of A'A. Every row has the same pattern, so the first tells. */
export function bandwidthOf({ rows, width, columns }: Sparse): number {
  return rows === 0 ? 0 : columns[width - 1] - columns[0];
}

/** A x. */
export function multiply({ rows, width, columns, values }: Sparse, x: Float64Array): Float64Array {
  const product = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let k = row * width; k < (row + 1) * width; k++) total += values[k] * x[columns[k]];
    product[row] = total;
  }
  return product;
}

/** Adds scale A'y to `out`, and returns it. */
export function addTransposed(
  { rows, width, columns, values }: Sparse,
  y: Float64Array,
  scale: number,
  out: Float64Array,
): Float64Array {
  for (let row = 0; row < rows; row++) {
    const value = scale * y[row];
    for (let k = row * width; k < (row + 1) * width; k++) out[columns[k]] += values[k] * value;
  }
  return out;
}

/** Adds A'WA to the lower triangle of a band matrix, with one weight for each row or for all. */
export function addCrossProduct(
  band: Envelope,
  { rows, width, columns, values }: Sparse,
  weights: ArrayLike<number> | number,
): void {
  const { offset, values: entries } = band;
  for (let row = 0; row < rows; row++) {
    const weight = typeof weights === "number" ? weights : weights[row];
    const from = row * width;
    for (let i = from; i < from + width; i++) {
      const start = offset[columns[i]];
      const value = weight * values[i];
      for (let j = from; j < from + width; j++) {
        if (columns[j] <= columns[i]) entries[start + columns[j]] += value * values[j];
      }
    }
  }
}

/** The diagonal of A V A', where V is from `invertWithinBand`. */
export function quadraticForms(
  { rows, width, columns, values }: Sparse,
  band: Envelope,
): Float64Array {
  const { offset, values: entries } = band;
  const forms = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const from = row * width;
    for (let i = from; i < from + width; i++) {
      const start = offset[columns[i]];
      let total = 0;
      for (let j = from; j < from + width; j++) total += entries[start + columns[j]] * values[j];
      forms[row] += values[i] * total;
    }
  }
  return forms;
}
