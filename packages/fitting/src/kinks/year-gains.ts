import type { Kernel } from "../likelihoods/family";
import { PivotedCholesky } from "../solver/pivoted-cholesky";
import { Regression } from "../solver/regression";
import { addScaled, dot, orthonormalise } from "../solver/vectors";
import type { YearLine } from "./year-lines";

/**
 * The fall in one year's deviance that some kinks bring, given by their positions in the year's
 * `kinks`. It is -Infinity if they leave that year without a finite maximum.
 */
export type YearGain = (positions: readonly number[]) => number;

/** The gain still promised is added on, so the error left is a small part of this. */
const TOLERANCE = 1e-5;

/** Gains by maximum likelihood, each starting from the year's straight line. */
export function exactGain(year: YearLine, kernel: Kernel): YearGain {
  const straight = kernel(year.predictor, year.cells);
  const bySize: Regression[] = [];
  return (positions) => {
    const columns = [...year.line];
    for (const position of positions) columns.push(...year.kinks[position]);
    bySize[columns.length] ??= new Regression(kernel, year.cells, columns.length);
    const maximum = bySize[columns.length].maximise(year.predictor, columns, TOLERANCE);
    return maximum === undefined ? -Infinity : 2 * (maximum - straight);
  };
}

/**
 * Gains in large samples, where the deviance is a weighted sum of squares. `roots` are the roots of
 * the cells' information. Returns a function of the weighted response; the products of the loadings
 * serve every response.
 */
export function quadraticGain(
  year: YearLine,
  roots: Float64Array,
): (response: Float64Array) => YearGain {
  const weigh = (column: Float64Array): Float64Array => column.map((value, i) => value * roots[i]);
  const line = orthonormalise(year.line.map(weigh));
  const columns = year.kinks.flat().map(weigh);
  const squares = columns.map((column) => dot(column, column));
  for (const column of columns) {
    for (const unit of line) addScaled(column, -dot(unit, column), unit);
  }
  const products = columns.map((one) => Float64Array.from(columns, (other) => dot(one, other)));
  const width = year.kinks[0]?.length ?? 1;
  const bySize: Workspace[] = [];
  return (response) => {
    const scores = Float64Array.from(columns, (column) => dot(column, response));
    return (positions) => {
      const size = positions.length * width;
      bySize[size] ??= workspace(size);
      const { factors, chosen, matrix, scale, gradient, step } = bySize[size];
      for (let j = 0; j < size; j++) {
        chosen[j] = positions[Math.floor(j / width)] * width + (j % width);
        for (let k = 0; k <= j; k++) matrix[j * size + k] = products[chosen[j]][chosen[k]];
        scale[j] = squares[chosen[j]];
        gradient[j] = scores[chosen[j]];
        step[j] = gradient[j];
      }
      factors.factor(matrix, scale);
      factors.solve(step);
      return dot(gradient, step);
    };
  };
}

interface Workspace extends Record<"matrix" | "scale" | "gradient" | "step", Float64Array> {
  readonly factors: PivotedCholesky;
  readonly chosen: Int32Array;
}

function workspace(size: number): Workspace {
  return {
    factors: new PivotedCholesky(size),
    chosen: new Int32Array(size),
    matrix: new Float64Array(size * size),
    scale: new Float64Array(size),
    gradient: new Float64Array(size),
    step: new Float64Array(size),
  };
}
