import { type Grid, InputError, limits, type Table } from "@mort/core";
import type { Constraint } from "./constraints";
import type { Link, Model, Settings } from "./define-model";
import { effectIndex, middles, modelGrid } from "./model-grid";
import type { Axis, CellFunction, ModelGrid, Term } from "./terms";

/**
 * A cell function as numbers. One that depends on the year runs on past the grid's last year, for
 * projection, and holds null in any future cell where the function has no finite value.
 * @internal
 */
export type Tabulated =
  | { readonly by: "age"; readonly values: readonly number[] }
  | { readonly by: "cell"; readonly values: Table };

/** @internal */
export interface CompiledTerm {
  readonly name: string;
  readonly axis: Axis;
  /** A fixed loading, or the name of the age effect that is the term's free loading. */
  readonly loading: Tabulated | { readonly by: "effect"; readonly name: string };
  readonly mayVanish: boolean;
}

/** One weighted sum of an effect that is 0. There is a weight for each value of the effect. @internal */
export interface CompiledConstraint {
  readonly effect: string;
  readonly weights: readonly number[];
  /** The power of the index, when the weights are one. */
  readonly degree?: number;
}

/** A model on one grid, as plain numbers that can be saved or sent to another thread. @internal */
export interface CompiledModel {
  readonly name: string;
  readonly link: Link;
  readonly settings: Settings;
  /** The setting that was estimated by profile likelihood, if one was. */
  readonly profiled?: string;
  readonly terms: readonly CompiledTerm[];
  readonly offset?: Tabulated;
  readonly constraints: readonly CompiledConstraint[];
  readonly restrictions: readonly CompiledConstraint[];
}

/** The value at an age's position and a year's. Columns past the grid's are the years ahead. @internal */
export function tabulatedAt(tabulated: Tabulated, row: number, column: number): number | null {
  return tabulated.by === "age" ? tabulated.values[row] : (tabulated.values[row][column] ?? null);
}

function tabulate(name: string, source: CellFunction, grid: ModelGrid): Tabulated {
  const ages = middles(grid.ages, grid.ageWidths);
  const years = middles(grid.years, grid.yearWidths);
  const past = ages.map((age) =>
    years.map((year) => {
      const value = source(age, grid, year);
      // Adding 0 turns -0, which JSON cannot hold, into 0.
      if (Number.isFinite(value)) return value + 0;
      throw new InputError(
        "invalid-model",
        `The ${name} must be a finite number, but is ${value} at age ${age} in ${year}.`,
      );
    }),
  );
  const ignoresYear = source.length < 3 && past.every((row) => row.every((v) => v === row[0]));
  if (ignoresYear) return { by: "age", values: past.map((row) => row[0]) };

  const last = years.length - 1;
  const step = grid.yearWidths[last];
  const ahead = (age: number, steps: number): number | null => {
    try {
      const value = source(age, grid, years[last] + steps * step);
      return Number.isFinite(value) ? value + 0 : null;
    } catch {
      // A look-up that ends with the data can be fitted; projecting it is refused at the null.
      return null;
    }
  };
  const future = (age: number): (number | null)[] =>
    Array.from({ length: limits.horizon }, (_, i) => ahead(age, i + 1));
  return { by: "cell", values: ages.map((age, row) => [...past[row], ...future(age)]) };
}

function compileTerm(term: Term, grid: ModelGrid): CompiledTerm {
  const { name, axis, loading, mayVanish = false } = term;
  if (loading === undefined) {
    return { name, axis, mayVanish, loading: { by: "age", values: grid.ages.map(() => 1) } };
  }
  if (typeof loading === "function") {
    return { name, axis, mayVanish, loading: tabulate(`loading of ${name}`, loading, grid) };
  }
  return { name, axis, mayVanish, loading: { by: "effect", name: loading.free } };
}

function compileConstraints(
  constraints: readonly Constraint[],
  terms: readonly Term[],
  grid: ModelGrid,
): CompiledConstraint[] {
  return terms.flatMap(({ name: effect, axis }) =>
    constraints
      .filter((constraint) => constraint.effect === effect)
      .flatMap((constraint): CompiledConstraint[] => {
        const index = effectIndex(axis, grid);
        if ("degree" in constraint) {
          // Powers of a centred, scaled index span the same polynomials, without the rounding.
          const scaled = index.map((_, i) => (2 * i + 1) / index.length - 1);
          const spread = axis === "age" ? index.map((x) => (x - grid.meanAge) / 50) : scaled;
          return Array.from({ length: constraint.degree + 1 }, (_, degree) => ({
            effect,
            degree,
            weights: spread.map((x) => x ** degree),
          }));
        }
        const weights = index.map((value) => constraint.weight(value, grid) + 0);
        if (weights.every(Number.isFinite)) return [{ effect, weights }];
        throw new InputError(
          "invalid-model",
          `A constraint on ${effect} has a weight that is not finite.`,
        );
      }),
  );
}

/** Evaluates a model's functions on a grid, once. Everything after this works on the numbers. @internal */
export function compileModel(model: Model, grid: Grid): CompiledModel {
  const { name, link, terms, offset, settings = {}, constraints = [], restrictions = [] } = model;
  const context = modelGrid(grid);
  return {
    name,
    link,
    settings,
    terms: terms.map((term) => compileTerm(term, context)),
    ...(offset && { offset: tabulate("offset", offset, context) }),
    constraints: compileConstraints(constraints, terms, context),
    restrictions: compileConstraints(restrictions, terms, context),
  };
}
