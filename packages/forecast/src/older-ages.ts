import {
  agePosition,
  type Cell,
  createGrid,
  createSurface,
  type Grid,
  type RatePaths,
  type Surface,
} from "@mort/core";
import { curveForce, LeastSquaresCurve } from "@mort/life-tables";

export type AgeAxis = Pick<Grid, "ages" | "ageWidths" | "openAge">;

/** The curve runs through this many of the oldest fitted ages, as a life table's closure does. */
const AGES_USED = 10;

/** The rows that the curve is fitted to, and the middle of any age's group. */
function layout(fitted: Grid, axis: AgeAxis): { rows: number[]; middle: (row: number) => number } {
  const top = fitted.ages.length - 1;
  const lowest = Math.min(fitted.ages[top] - AGES_USED + 1, fitted.ages[Math.max(top - 2, 0)]);
  return {
    rows: fitted.ages.flatMap((age, row) => (age >= lowest ? [row] : [])),
    middle: (row) => axis.ages[row] + axis.ageWidths[row] / 2,
  };
}

/** A surface carried on to older ages. A year that lacks one of the oldest rates has none above them. */
export function withOlderAges(surface: Surface<"m">, axis: AgeAxis): Surface<"m"> {
  const { rows, middle } = layout(surface, axis);
  const curves = surface.years.map((_, column) => {
    const known = rows.filter((row) => surface.values[row][column] !== null);
    if (known.length < 3) return undefined;
    const curve = new LeastSquaresCurve(known.map(middle), known);
    curve.fit(Float64Array.from(surface.values, (values) => values[column] ?? Number.NaN));
    return curve;
  });
  return createSurface("m", { ...surface, ...axis }, (row, column) => {
    if (row < surface.ages.length) return surface.values[row][column];
    const curve = curves[column];
    return curve ? curveForce(curve, middle(row)) : null;
  });
}

function extendedReader(
  paths: RatePaths,
  grid: Grid,
  cells: readonly Cell[],
): ReturnType<RatePaths["reader"]> {
  const { rows, middle } = layout(paths, grid);
  const isOlder = ({ age }: Cell): boolean => agePosition(grid, age) >= paths.ages.length;
  const needed: Cell[] = [];
  const curves = new Map<number, LeastSquaresCurve>();
  for (const year of new Set(cells.filter(isOlder).map((cell) => cell.year))) {
    const slots = rows.map((row) => needed.push({ age: paths.ages[row], year }) - 1);
    curves.set(year, new LeastSquaresCurve(rows.map(middle), slots));
  }
  if (curves.size === 0) return paths.reader(cells);
  const sources = cells.map((cell) =>
    isOlder(cell)
      ? { curve: curves.get(cell.year), at: middle(agePosition(grid, cell.age)) }
      : { curve: undefined, at: needed.push(cell) - 1 },
  );
  const read = paths.reader(needed);
  const rates = new Float64Array(needed.length);
  return (path, out) => {
    read(path, rates);
    for (const curve of curves.values()) curve.fit(rates);
    for (let i = 0; i < sources.length; i++) {
      const { curve, at } = sources[i];
      out[i] = curve ? curveForce(curve, at) : rates[at];
    }
  };
}

/** Paths carried on to older ages by Kannisto's curve, fitted in each year of each path. */
export function pathsWithOlderAges<Paths extends RatePaths>(
  paths: Paths,
  axis: AgeAxis | null,
): Paths {
  if (!axis) return paths;
  const grid = createGrid({ ...paths, ...axis });
  return {
    ...paths,
    ...grid,
    rates: withOlderAges(paths.rates, axis),
    history: withOlderAges(paths.history, axis),
    reader: (cells: readonly Cell[]) => extendedReader(paths, grid, cells),
  };
}
