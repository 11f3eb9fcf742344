import { InputError, limits, type Range, sequence } from "@mort/core";
import type { Entry } from "./document";

/** Values by position, `[age][column]`, at consecutive ages and columns. */
export interface Matrix<Value = number | null> {
  readonly firstAge: number;
  /** Null in one dimension. */
  readonly firstColumn: number | null;
  readonly values: readonly (readonly Value[])[];
}

export function rangeOf(numbers: readonly number[]): Range {
  return [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
}

/** Lays entries out. Empty ones are left out, so they neither start nor end the range. */
export function matrixOf(file: string, entries: readonly Entry[]): Matrix {
  const given = entries.filter(({ value }) => value !== null);
  if (given.length === 0) throw new InputError("empty-file", `${file} has a table with no values.`);
  const [firstAge, lastAge] = rangeOf(given.map(({ age }) => age));
  const [first, last] = rangeOf(entries.map(({ column }) => column ?? 0));
  if (lastAge > limits.age || last - first >= limits.years) {
    throw new InputError(
      "grid-too-large",
      `${file} reaches age ${lastAge} and spans ${last - first + 1} columns, past the limits of age ` +
        `${limits.age} and ${limits.years} years. Look for a mistyped or missing age or year.`,
    );
  }
  const values = sequence(firstAge, lastAge).map(() =>
    new Array<number | null>(last - first + 1).fill(null),
  );
  for (const { age, column, value } of given) {
    const [row, at] = [values[age - firstAge], (column ?? 0) - first];
    if (row[at] !== null) {
      const where = column === null ? "" : ` in ${column}`;
      throw new InputError(
        "duplicate-cell",
        `${file} has two values for age ${age}${where}. Remove one.`,
      );
    }
    row[at] = value;
  }
  return { firstAge, firstColumn: given[0].column === null ? null : first, values };
}

/** Refuses a hole. */
export function completeMatrix(file: string, matrix: Matrix): Matrix<number> {
  const { firstAge, firstColumn } = matrix;
  const refuse = (row: number, column: number): never => {
    const year = firstColumn === null ? "" : ` in ${firstColumn + column}`;
    const message = `${file} has no value at age ${firstAge + row}${year}. Every single age${year && " and year"} needs one.`;
    throw new InputError("missing-value", message);
  };
  const values = matrix.values.map((cells, row) =>
    cells.map((value, column) => value ?? refuse(row, column)),
  );
  return { ...matrix, values };
}
