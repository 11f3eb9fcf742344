import { type Factor, valuesOf } from "./design";
import type { Information } from "./information";
import type { Problem } from "./problem";
import { addScaled, dot, orthonormalise } from "./vectors";

/** A constraint's row, and a direction that changes it by 1 without changing any rate. */
interface Move {
  readonly row: Float64Array;
  readonly direction: Float64Array;
}

/**
 * Identification. Many parameter vectors give the same rates; they differ by the null vectors of
 * the information matrix. This finds the combination of those that meets each declared constraint,
 * so a model states its constraints and never the algebra that reaches them.
 */
export class Identification {
  /** The number of directions that no constraint settles. */
  readonly unidentified: number;
  /** The rows of the declared constraints, each of which should be 0 at the parameters. */
  readonly rows: Float64Array[];
  private readonly sums: Move[];
  private readonly moves: Move[];
  /** Each parameter's natural unit, in which alone lengths of vectors mean anything. */
  private readonly units: Float64Array;
  /** The directions still free, in natural units. */
  private readonly basis: Float64Array[];

  /** The information must have been factored at the problem's loadings and effects, if it has products. */
  constructor(problem: Problem, information: Information) {
    const { design, factors, products } = problem;
    const isEstimated = (parameter: number): boolean => information.isEstimated(parameter);
    this.units = new Float64Array(design.size).map((_, i) =>
      isEstimated(i) ? 1 / Math.sqrt(information.diagonal(i)) : 0,
    );
    this.basis = orthonormalise(
      information
        .nullVectors()
        .map((vector) => vector.map((value, i) => (this.units[i] > 0 ? value / this.units[i] : 0))),
    );
    const indicator = (parameters: readonly number[]): Float64Array => {
      const row = new Float64Array(design.size);
      for (const parameter of parameters) row[parameter] = 1;
      return row;
    };
    const loadings = products.map(({ start, index }) =>
      index.map((_, i) => start + i).filter(isEstimated),
    );
    this.sums = loadings.flatMap((parameters) => this.settle(indicator(parameters)));
    // A straight move is exact only if it leaves the loadings alone. Two can rotate into each other.
    for (const parameter of loadings.flat()) {
      const mayMove = this.basis.some((vector) => Math.abs(vector[parameter]) > 1e-9);
      if (mayMove) this.settle(indicator([parameter]));
    }
    this.rows = design.constraintRows(design.model.constraints, factors, isEstimated);
    this.moves = this.rows.flatMap((row) => this.settle(row));
    this.unidentified = this.basis.length - this.sums.length - this.moves.length;
  }

  /** Spends the free direction that changes this row most, if any changes it. */
  private settle(row: Float64Array): Move[] {
    const scaled = row.map((value, i) => value * this.units[i]);
    const effects = this.basis.map((vector) => dot(scaled, vector));
    const reach = effects.reduce((total, effect) => total + effect * effect, 0);
    if (!(reach > 1e-13 * dot(scaled, scaled))) return [];
    const direction = new Float64Array(row.length);
    this.basis.forEach((vector, k) => {
      addScaled(direction, effects[k] / reach, vector);
    });
    this.basis.forEach((vector, k) => {
      addScaled(vector, -effects[k], direction);
    });
    return [{ row, direction: direction.map((value, i) => value * this.units[i]) }];
  }

  /** Moves parameters to meet the constraints. */
  apply(parameters: Float64Array): void {
    for (const { row, direction } of this.moves)
      addScaled(parameters, -dot(row, parameters), direction);
  }

  /** Turns a small change of the parameters into the equivalent one that keeps every constraint. */
  applyToChange(change: Float64Array): void {
    for (const { row, direction } of this.sums) addScaled(change, -dot(row, change), direction);
    this.apply(change);
  }
}

/** Scales a free loading to sum to 1 over its estimated ages, and its effect to match. */
export function scaleLoading(
  loading: Factor,
  parameters: Float64Array,
  isEstimated: (parameter: number) => boolean,
): void {
  const values = valuesOf(loading, parameters);
  const total = values.reduce(
    (sum, value, i) => (isEstimated(loading.start + i) ? sum + value : sum),
    0,
  );
  if (total === 0 || !loading.partner) return;
  const effect = valuesOf(loading.partner, parameters);
  for (let i = 0; i < values.length; i++) values[i] /= total;
  for (let i = 0; i < effect.length; i++) effect[i] *= total;
}
