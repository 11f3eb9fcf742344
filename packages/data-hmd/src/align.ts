import {
  ageLabel,
  type Grid,
  InputError,
  mergeWarnings,
  type Table,
  type Warning,
} from "@mort/core";
import type { Layer } from "./lay-out";
import { type Axis, spanLabel } from "./spans";

function axisLabels(grid: Grid, axis: Axis): string[] {
  if (axis === "age") return grid.ages.map((_, row) => ageLabel(grid, row));
  return grid.years.map((start, i) => spanLabel({ start, width: grid.yearWidths[i], open: false }));
}

/** The positions [from, to) on each layer of the groups that both cover, which must be the same. */
function overlap(
  layers: readonly Layer[],
  axis: Axis,
): { bounds: number[][]; warnings: Warning[] } {
  const starts = layers.map(({ grid }) => (axis === "age" ? grid.ages : grid.years));
  const first = Math.max(...starts.map((all) => all[0]));
  const last = Math.min(...starts.map((all) => all[all.length - 1]));
  const bounds = starts.map((all) => [
    all.findIndex((start) => start >= first),
    all.findLastIndex((start) => start <= last) + 1,
  ]);
  const labels = layers.map(({ grid }) => axisLabels(grid, axis));
  const [one, other] = labels.map((all, i) => all.slice(...bounds[i]));
  const cover = layers
    .map(({ name }, i) => `${name} has ${axis}s ${labels[i][0]} to ${labels[i].at(-1)}`)
    .join(", and ");
  if (first > last) throw new InputError("different-grids", `${cover}, so they share none.`);
  const odd = (one.length < other.length ? other : one).findIndex((_, i) => one[i] !== other[i]);
  if (odd >= 0) {
    throw new InputError(
      "different-grids",
      `${layers[0].name} has ${axis} ${one[odd] ?? one.at(-1)} where ${layers[1].name} has ${other[odd] ?? other.at(-1)}. Give two with the same groups.`,
    );
  }
  const isWhole = labels.every((all) => all.length === one.length);
  const message = `${cover}. Only the ${axis}s in both are used.`;
  return { bounds, warnings: isWhole ? [] : [{ code: "different-coverage", message }] };
}

/** Two layers cut to the ages and years that they share. */
export function align(layers: readonly Layer[]): {
  grid: Grid;
  tables: Table[];
  warnings: Warning[];
} {
  const one = layers[0].grid;
  const [ages, years] = [overlap(layers, "age"), overlap(layers, "year")];
  const [rows, columns] = [ages.bounds[0], years.bounds[0]];
  return {
    grid: {
      ages: one.ages.slice(...rows),
      ageWidths: one.ageWidths.slice(...rows),
      openAge: one.openAge && rows[1] === one.ages.length,
      years: one.years.slice(...columns),
      yearWidths: one.yearWidths.slice(...columns),
    },
    tables: layers.map(({ values }, i) =>
      values.slice(...ages.bounds[i]).map((row) => row.slice(...years.bounds[i])),
    ),
    warnings: mergeWarnings(
      ...layers.map(({ warnings }) => warnings),
      ages.warnings,
      years.warnings,
    ),
  };
}
