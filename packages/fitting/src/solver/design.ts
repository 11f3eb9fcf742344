import type { Grid } from "@mort/core";
import {
  type Axis,
  type CompiledConstraint,
  type CompiledModel,
  effectIndex,
  type Tabulated,
  tabulatedAt,
} from "@mort/models";
import { CellGroups } from "./cell-groups";
import { orthonormalise } from "./vectors";

/** Cells by position in a grid. */
export interface CellList {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** One effect's place in the parameter vector, and its column of the design for every cell. */
export interface Factor {
  readonly name: string;
  readonly axis: Axis;
  readonly index: readonly number[];
  /** Where the effect starts in the parameter vector. */
  readonly start: number;
  /** For each cell, the parameter that it uses. */
  readonly parameter: Int32Array;
  /** For each cell, the derivative of the predictor by that parameter. */
  readonly derivative: Float64Array;
  readonly isLoading: boolean;
  readonly mayVanish: boolean;
  /** The other half of a product of two estimated effects. */
  partner?: Factor;
}

/** The position of a cell along an axis. */
export function axisPosition(axis: Axis, grid: Grid, row: number, column: number): number {
  if (axis === "cohort") return column + grid.ages.length - 1 - row;
  return axis === "age" ? row : column;
}

/** The cells along one axis that the model uses. */
interface AxisCells {
  readonly index: readonly number[];
  readonly positions: Int32Array;
  readonly groups: CellGroups;
  /** The effects that carry a term into the predictor: all but the free loadings. */
  readonly terms: Factor[];
}

/** A model's design on a list of cells. A cell uses one value of each effect, so that is all we store. */
export class Design {
  readonly factors: Factor[] = [];
  readonly offset: Float64Array;
  /** The length of the parameter vector. */
  size = 0;
  private readonly axes = new Map<Axis, AxisCells>();

  constructor(
    readonly model: CompiledModel,
    readonly grid: Grid,
    readonly cells: CellList,
  ) {
    this.offset = this.onCells(model.offset);
    for (const { name, axis, loading, mayVanish } of model.terms) {
      if (loading.by === "effect") {
        const loadings = this.add({ name: loading.name, axis: "age", isLoading: true, mayVanish });
        loadings.partner = this.add({ name, axis, isLoading: false, mayVanish });
        loadings.partner.partner = loadings;
      } else {
        this.add({ name, axis, isLoading: false, mayVanish }, loading);
      }
    }
  }

  private onCells(tabulated?: Tabulated): Float64Array {
    const { rows, columns } = this.cells;
    const values = new Float64Array(rows.length);
    if (!tabulated) return values;
    if (tabulated.by === "age") {
      const byAge = Float64Array.from(tabulated.values);
      for (let i = 0; i < rows.length; i++) values[i] = byAge[rows[i]];
    } else {
      for (let i = 0; i < rows.length; i++)
        values[i] = tabulatedAt(tabulated, rows[i], columns[i]) ?? Number.NaN;
    }
    return values;
  }

  private along(axis: Axis): AxisCells {
    const known = this.axes.get(axis);
    if (known) return known;
    const { rows, columns } = this.cells;
    const index = effectIndex(axis, this.grid);
    const positions = (axis === "age" ? rows : columns).slice();
    if (axis === "cohort") {
      for (let i = 0; i < rows.length; i++)
        positions[i] = axisPosition(axis, this.grid, rows[i], columns[i]);
    }
    const cells = { index, positions, groups: new CellGroups(positions, index.length), terms: [] };
    this.axes.set(axis, cells);
    return cells;
  }

  private add(
    effect: Pick<Factor, "name" | "axis" | "isLoading" | "mayVanish">,
    loading?: Tabulated,
  ): Factor {
    const start = this.size;
    const { index, positions, terms } = this.along(effect.axis);
    const parameter = new Int32Array(positions.length);
    for (let i = 0; i < positions.length; i++) parameter[i] = start + positions[i];
    const { name, axis, isLoading, mayVanish } = effect;
    const derivative = this.onCells(loading);
    const factor = {
      name,
      axis,
      index,
      start,
      parameter,
      derivative,
      isLoading,
      mayVanish,
      partner: undefined,
    };
    this.factors.push(factor);
    if (!isLoading) terms.push(factor);
    this.size += index.length;
    return factor;
  }

  /** Writes the predictor at these parameters, and moves the derivatives of products to them. */
  predict(parameters: Float64Array, predictor: Float64Array): void {
    predictor.set(this.offset);
    for (const { derivative, partner } of this.factors) {
      if (!partner) continue;
      const other = partner.parameter;
      for (let i = 0; i < other.length; i++) derivative[i] = parameters[other[i]];
    }
    for (const { groups, terms } of this.axes.values())
      groups.addEffects(terms, parameters, predictor);
  }

  /** Writes the derivative of the log-likelihood by each parameter of these factors; 0 elsewhere. */
  gradient(factors: readonly Factor[], score: Float64Array, gradient: Float64Array): void {
    gradient.fill(0);
    for (const [axis, { groups }] of this.axes) {
      groups.sumScores(
        factors.filter((factor) => factor.axis === axis),
        score,
        gradient,
      );
    }
  }

  /** The constraints on these factors as orthonormal rows, over the parameters that have an estimate. */
  constraintRows(
    constraints: readonly CompiledConstraint[],
    factors: readonly Factor[],
    isEstimated: (parameter: number) => boolean,
  ): Float64Array[] {
    const rows = constraints.flatMap(({ effect, weights }) => {
      const factor = factors.find(({ name }) => name === effect);
      if (!factor) return [];
      const row = new Float64Array(this.size);
      weights.forEach((weight, i) => {
        if (isEstimated(factor.start + i)) row[factor.start + i] = weight;
      });
      return [row];
    });
    return orthonormalise(rows);
  }
}

/** One effect's part of a parameter vector, as a view. */
export function valuesOf(factor: Factor, parameters: Float64Array): Float64Array {
  return parameters.subarray(factor.start, factor.start + factor.index.length);
}
