import type { CellArrays, Kernel } from "../likelihoods/family";
import { PivotedCholesky } from "./pivoted-cholesky";
import { addScaled, dot } from "./vectors";

const MOST_ITERATIONS = 60;
/** Coefficients on their way to infinity keep taking steps of about 1, while gaining nothing. */
const SETTLED_STEP = 0.01;

/** Fisher scoring for a few dense columns: predictor = offset + the sum of coefficient × column. */
export class Regression {
  readonly coefficients: Float64Array;
  readonly predictor: Float64Array;
  /** The factors of the information matrix at the last point. */
  readonly factors: PivotedCholesky;
  private readonly matrix: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly gradient: Float64Array;
  private readonly step: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    private readonly cells: CellArrays,
    private readonly size: number,
  ) {
    this.coefficients = new Float64Array(size);
    this.predictor = new Float64Array(cells.deaths.length);
    this.factors = new PivotedCholesky(size);
    this.matrix = new Float64Array(size * size);
    this.diagonal = new Float64Array(size);
    this.gradient = new Float64Array(size);
    this.step = new Float64Array(size);
    this.weighted = new Float64Array(cells.deaths.length);
  }

  /**
   * Iterates from the offset until less than `tolerance` of deviance remains to be gained. Returns
   * the maximum of the log-likelihood less its constant, or undefined if there is no finite one.
   */
  maximise(
    offset: Float64Array,
    columns: readonly Float64Array[],
    tolerance: number,
  ): number | undefined {
    this.coefficients.fill(0);
    this.predictor.set(offset);
    let objective = this.kernel(this.predictor, this.cells);
    let rank = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const decrement = this.findStep(columns);
      if (this.factors.rank < rank || !Number.isFinite(decrement)) return undefined;
      rank = this.factors.rank;
      if (decrement < tolerance && this.isSettled()) return objective + decrement / 2;
      objective = this.advance(columns, objective);
    }
    return undefined;
  }

  private isSettled(): boolean {
    for (let j = 0; j < this.size; j++) if (Math.abs(this.step[j]) > SETTLED_STEP) return false;
    return true;
  }

  /** Solves for the scoring step, and returns the fall in deviance that it promises. */
  private findStep(columns: readonly Float64Array[]): number {
    const { size, matrix, gradient, step, weighted } = this;
    const { score, information } = this.cells;
    for (let j = 0; j < size; j++) {
      const column = columns[j];
      for (let i = 0; i < weighted.length; i++) weighted[i] = information[i] * column[i];
      for (let k = 0; k <= j; k++) matrix[j * size + k] = dot(weighted, columns[k]);
      this.diagonal[j] = matrix[j * size + j];
      gradient[j] = dot(score, column);
      step[j] = gradient[j];
    }
    this.factors.factor(matrix, this.diagonal);
    this.factors.solve(step);
    return dot(gradient, step);
  }

  /** Takes the step, and retreats by halves while the likelihood is lower than it was. */
  private advance(columns: readonly Float64Array[], before: number): number {
    const floor = before - 1e-11 - 2e-14 * Math.abs(before);
    let objective = this.move(columns, 1);
    for (let length = 0.5; !(objective >= floor) && length > 1e-12; length /= 2) {
      objective = this.move(columns, -length);
    }
    return objective;
  }

  private move(columns: readonly Float64Array[], length: number): number {
    const { predictor, step } = this;
    addScaled(this.coefficients, length, step);
    for (let j = 0; j < this.size; j++) addScaled(predictor, length * step[j], columns[j]);
    return this.kernel(predictor, this.cells);
  }
}

/** The arrays that a kernel needs, with the weights multiplied in. */
export function cellArrays({
  deaths,
  exposure,
  weights,
}: Readonly<Record<"deaths" | "exposure" | "weights", Float64Array>>): CellArrays {
  return {
    deaths: deaths.map((value, i) => value * weights[i]),
    exposure: exposure.map((value, i) => value * weights[i]),
    score: new Float64Array(deaths.length),
    information: new Float64Array(deaths.length),
  };
}
