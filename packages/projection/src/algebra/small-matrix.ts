import { dot } from "@mort/core";

/** A small matrix, by rows. */
export type SquareMatrix = readonly (readonly number[])[];

export function squareMatrix(size: number, entry: (i: number, j: number) => number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < size; i++) {
    const row: number[] = [];
    for (let j = 0; j < size; j++) row.push(entry(i, j));
    rows.push(row);
  }
  return rows;
}

/** AA', which is symmetric to the last bit. */
export function timesTranspose(root: SquareMatrix): number[][] {
  return squareMatrix(root.length, (i, j) => dot(root[i], root[j]));
}

/**
 * The lower triangular L with LL' = V. Unlike the usual Cholesky factor it allows a singular V,
 * such as that of an effect which never moves: a direction with no variance gets a zero column.
 */
export function lowerRoot(covariance: SquareMatrix): number[][] {
  const root = squareMatrix(covariance.length, () => 0);
  root.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      row[j] = root[j][j] > 0 ? (covariance[i][j] - dot(row, root[j])) / root[j][j] : 0;
    }
    const pivot = covariance[i][i] - dot(row, row);
    row[i] = pivot > 1e-14 * covariance[i][i] ? Math.sqrt(pivot) : 0;
  });
  return root;
}

/** The inverse of a lower triangular matrix. */
export function invertLower(lower: SquareMatrix): number[][] {
  const inverse = squareMatrix(lower.length, () => 0);
  inverse.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = i === j ? 1 : 0;
      for (let k = j; k < i; k++) rest -= lower[i][k] * inverse[k][j];
      row[j] = rest / lower[i][i];
    }
  });
  return inverse;
}

export function product(a: SquareMatrix, b: SquareMatrix): number[][] {
  return squareMatrix(a.length, (i, j) => {
    let total = 0;
    for (let k = 0; k < b.length; k++) total += a[i][k] * b[k][j];
    return total;
  });
}

export function transpose(matrix: SquareMatrix): number[][] {
  return squareMatrix(matrix.length, (i, j) => matrix[j][i]);
}
