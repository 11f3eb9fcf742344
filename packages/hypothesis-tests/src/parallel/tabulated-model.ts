import { createGrid, type Grid, type Range, sequence } from "@mort/core";
import {
  type CellFunction,
  type CompiledModel,
  type Constraint,
  compileModel,
  defineModel,
  effectIndex,
  type Model,
  type ModelGrid,
  type Tabulated,
  type Term,
  tabulatedAt,
} from "@mort/models";

/** A constraint by its degree, or by where its weights are among the compiled constraints. */
type ConstraintOutline =
  | { readonly effect: string; readonly degree: number }
  | { readonly effect: string; readonly position: number };

/** A model's functions evaluated on each window, which is all that a worker needs of them. */
export interface TabulatedModel {
  readonly constraints: readonly ConstraintOutline[];
  readonly restrictions: readonly ConstraintOutline[];
  /** By `windowKey`. */
  readonly windows: ReadonlyMap<string, CompiledModel>;
}

function windowKey({ years }: Grid): string {
  return `${years[0]} ${years.length}`;
}

function outline(declared: readonly Constraint[] = []): ConstraintOutline[] {
  return declared.map((one, i) => {
    if ("degree" in one) return { effect: one.effect, degree: one.degree };
    const earlier = declared
      .slice(0, i)
      .filter((other) => other.effect === one.effect && !("degree" in other));
    return { effect: one.effect, position: earlier.length };
  });
}

/** Null for a model that cannot be tabulated beforehand: a profile makes new functions as it goes. */
export function tabulateModel(
  model: Model,
  { ages, ageWidths, openAge }: Grid,
  ranges: readonly Range[],
): TabulatedModel | null {
  if (model.profile) return null;
  const grids = ranges.map((range) =>
    createGrid({ ages, ageWidths, openAge, years: sequence(...range) }),
  );
  const windows = new Map(grids.map((grid) => [windowKey(grid), compileModel(model, grid)]));
  const shapes = [...windows.values()].map(
    ({ terms, offset }) => `${terms.map(({ loading }) => loading.by)} ${offset?.by}`,
  );
  if (new Set(shapes).size > 1) return null;
  return {
    constraints: outline(model.constraints),
    restrictions: outline(model.restrictions),
    windows,
  };
}

/** A model that compiles, on those windows, to the very numbers that the original does. */
export function restoreModel({ windows, ...outlines }: TabulatedModel): Model {
  const [first] = windows.values();
  const on = (grid: Grid): CompiledModel => windows.get(windowKey(grid)) as CompiledModel;

  function lookUp(tableOf: (compiled: CompiledModel) => Tabulated): CellFunction {
    const at = (age: number, grid: ModelGrid, year: number): number => {
      const row = grid.ages.findLastIndex((start) => start <= age);
      return tabulatedAt(tableOf(on(grid)), row, year - grid.years[0]) ?? Number.NaN;
    };
    // A function is taken to depend on the year if it has a parameter for it.
    return tableOf(first).by === "cell" ? at : (age, grid) => at(age, grid, grid.years[0]);
  }

  const terms = first.terms.map(
    ({ loading, ...term }, i): Term => ({
      ...term,
      loading:
        loading.by === "effect"
          ? { free: loading.name }
          : lookUp((compiled) => compiled.terms[i].loading as Tabulated),
    }),
  );
  const restore = (list: "constraints" | "restrictions"): Constraint[] =>
    outlines[list].map((one) => {
      if ("degree" in one) return one;
      const { effect, position } = one;
      const { axis } = terms[terms.findIndex(({ name }) => name === effect)];
      const weight = (index: number, grid: ModelGrid): number => {
        const own = on(grid)[list].filter(
          (other) => other.effect === effect && other.degree === undefined,
        );
        return own[position].weights[effectIndex(axis, grid).indexOf(index)];
      };
      return { effect, weight };
    });
  return defineModel({
    name: first.name,
    link: first.link,
    settings: first.settings,
    terms,
    offset: first.offset && lookUp((compiled) => compiled.offset as Tabulated),
    constraints: restore("constraints"),
    restrictions: restore("restrictions"),
  });
}
