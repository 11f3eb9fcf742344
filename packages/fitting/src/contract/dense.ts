import { type Model, type ModelGrid, modelGrid } from "@mort/models";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { families } from "../likelihoods/families";
import type { Fit } from "../types";

/**
 * A plain second implementation, to check the solver against. It works from the declaration's own
 * functions, with a full design matrix and numerical derivatives, and shares no code with the solver.
 */
export class DenseModel {
  private readonly cells: {
    age: number;
    year: number;
    deaths: number;
    exposure: number;
    weight: number;
  }[];
  private readonly positions = new Map<string, number>();
  private readonly grid: ModelGrid;

  constructor(
    private readonly model: Model,
    private readonly fitted: Fit,
  ) {
    const { data, weights, effects, likelihood } = fitted;
    this.grid = modelGrid(data);
    const exposures = families[likelihood].exposure(data);
    this.cells = data.ages
      .flatMap((age, row) =>
        data.years.map((year, column) => {
          const deaths = data.deaths[row][column] ?? 0;
          const exposure = exposures[row][column] ?? 0;
          return { age, year, deaths, exposure, weight: weights[row][column] };
        }),
      )
      .filter(({ weight }) => weight > 0);
    for (const { name, index } of effects) {
      for (const value of index) this.positions.set(`${name} ${value}`, this.positions.size);
    }
  }

  /** The predictor in one cell, and its derivatives. */
  private linearise(
    parameters: readonly number[],
    age: number,
    year: number,
  ): { predictor: number; slopes: number[] } {
    const { grid } = this;
    const at = (name: string, index: number): number =>
      this.positions.get(`${name} ${index}`) ?? Number.NaN;
    const slopes = parameters.map(() => 0);
    let predictor = this.model.offset?.(age, grid, year) ?? 0;
    for (const { name, axis, loading } of this.model.terms) {
      const effect = at(name, { age, period: year, cohort: year - age }[axis]);
      if (typeof loading === "object") {
        slopes[effect] = parameters[at(loading.free, age)];
        slopes[at(loading.free, age)] = parameters[effect];
      } else {
        slopes[effect] = loading?.(age, grid, year) ?? 1;
      }
      predictor += slopes[effect] * parameters[effect];
    }
    return { predictor, slopes };
  }

  /** Expected deaths for each unit of exposure. */
  private mean(predictor: number): number {
    const m =
      this.fitted.model.link === "log" ? Math.exp(predictor) : Math.log(1 + Math.exp(predictor));
    return families[this.fitted.likelihood].mean(1, m);
  }

  /** Expected deaths for each unit of exposure, in any cell. */
  rate(parameters: readonly number[], age: number, year: number): number {
    return this.mean(this.linearise(parameters, age, year).predictor);
  }

  /** The model's restrictions, as rows over the parameters. */
  private restrictionRows(): number[][] {
    return this.fitted.model.restrictions.map(({ effect, weights }) =>
      this.fitted.effects.flatMap(({ name, values }) =>
        values.map((value, i) => (name === effect && value !== null ? weights[i] : 0)),
      ),
    );
  }

  /** The weighted design and residuals, whose least-squares solution is the scoring step. */
  system(parameters: readonly number[]): { design: Matrix; residuals: number[] } {
    const residuals: number[] = [];
    const rows = this.cells.map(({ age, year, deaths, exposure, weight }) => {
      const { predictor, slopes } = this.linearise(parameters, age, year);
      const rate = this.mean(predictor);
      const slope = (this.mean(predictor + 1e-5) - this.mean(predictor - 1e-5)) / 2e-5;
      const variance = families[this.fitted.likelihood].variance(exposure, exposure * rate);
      const scale = Math.sqrt(weight / variance);
      residuals.push((deaths - exposure * rate) * scale);
      return slopes.map((value) => value * exposure * slope * scale);
    });
    return { design: new Matrix(rows), residuals };
  }

  /** Fisher scoring by the pseudo-inverse, from a start that meets any restrictions. */
  solve(start: readonly number[], iterations: number): { parameters: number[]; rank: number } {
    let parameters = [...start];
    let rank = 0;
    const restrictions = this.restrictionRows();
    const allowed = Matrix.eye(start.length);
    if (restrictions.length > 0) {
      const rows = new Matrix(restrictions);
      allowed.sub(
        rows
          .transpose()
          .mmul(new SingularValueDecomposition(rows.mmul(rows.transpose())).inverse())
          .mmul(rows),
      );
    }
    for (let iteration = 0; iteration < iterations; iteration++) {
      const system = this.system(parameters);
      const design = restrictions.length > 0 ? system.design.mmul(allowed) : system.design;
      const svd = new SingularValueDecomposition(design, { autoTranspose: true });
      const along = svd.leftSingularVectors.transpose().mmul(Matrix.columnVector(system.residuals));
      rank = svd.diagonal.filter((value) => value > 1e-11 * svd.diagonal[0]).length;
      const weights = svd.diagonal.map((value, k) => (k < rank ? along.get(k, 0) / value : 0));
      const step = svd.rightSingularVectors.mmul(Matrix.columnVector(weights));
      parameters = parameters.map((value, i) => value + step.get(i, 0));
      if (weights.every((weight, k) => Math.abs(weight * svd.diagonal[k]) < 1e-7)) break;
    }
    return { parameters, rank };
  }
}
