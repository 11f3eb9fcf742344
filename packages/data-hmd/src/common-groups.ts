// Brings two layers to the coarser of their groups, where the finer can be added up.
import type { Grid, Table } from "@mort/core";
import type { Layer } from "./lay-out";
import { addRows } from "./regroup";
import { type Axis, spanLabel } from "./spans";

/** A table that reaches this age is taken to hold everyone, though its last age has no +. */
const wholeLife = 100;

/** Where each group starts, and then where the last ends. */
function edges(grid: Grid, axis: Axis): number[] {
  const [starts, widths] =
    axis === "age" ? [grid.ages, grid.ageWidths] : [grid.years, grid.yearWidths];
  const last = starts.length - 1;
  return [...starts, axis === "age" && grid.openAge ? Infinity : starts[last] + widths[last]];
}

export function opened(layer: Layer): Layer {
  const { grid } = layer;
  return { ...layer, grid: { ...grid, openAge: true, ageWidths: grid.ageWidths.with(-1, 1) } };
}

/** One file may mark the open age that the other leaves unmarked, or runs past. */
function shareOpenAge(layer: Layer, other: Layer): Layer {
  if (layer.grid.openAge || !other.grid.openAge) return layer;
  const [last, from] = [layer, other].map(({ grid }) => grid.ages[grid.ages.length - 1]);
  const isSame = last === from && (layer.endsBare || layer.grid.ageWidths.at(-1) === 1);
  return isSame || (last >= from && edges(layer.grid, "age")[layer.grid.ages.length] > wholeLife)
    ? opened(layer)
    : layer;
}

const transposed = (table: Table): Table =>
  table[0].map((_, column) => table.map((row) => row[column]));

/** Adds up a layer's groups into the other's, wherever several make up exactly one. */
function coarsen(layer: Layer, other: Layer, axis: Axis): Layer {
  const [own, theirs] = [edges(layer.grid, axis), edges(other.grid, axis)];
  const shared = theirs.filter((edge) => own.includes(edge));
  if (shared.length < 2) return layer;
  const isInside = (edge: number): boolean => {
    const next = theirs.findIndex((one) => one >= edge);
    return (
      next > 0 &&
      theirs[next] !== edge &&
      own.includes(theirs[next]) &&
      own.includes(theirs[next - 1])
    );
  };
  if (!own.some(isInside)) return layer;
  // Part of a group at either end would match nothing.
  const [low, high] = [shared[0], shared[shared.length - 1]];
  const kept = own.filter((edge) => !isInside(edge) && edge >= low && edge <= high);
  const starts = kept.slice(0, -1);
  const widths = starts.map((start, i) => (kept[i + 1] === Infinity ? 1 : kept[i + 1] - start));
  const lines = axis === "age" ? layer.values : transposed(layer.values);
  const sums = starts.map((start, i) =>
    addRows(lines.slice(own.indexOf(start), own.indexOf(kept[i + 1]))),
  );
  const first = starts.findIndex((start, i) => own.indexOf(kept[i + 1]) - own.indexOf(start) > 1);
  const example = spanLabel({
    start: starts[first],
    width: widths[first],
    open: kept[first + 1] === Infinity,
  });
  const message = `The ${axis}s of ${layer.name} were added up into the groups of ${other.name}, such as ${example}.`;
  const grid =
    axis === "age"
      ? { ages: starts, ageWidths: widths, openAge: high === Infinity }
      : { years: starts, yearWidths: widths };
  return {
    ...layer,
    grid: { ...layer.grid, ...grid },
    values: axis === "age" ? sums : transposed(sums),
    warnings: [...layer.warnings, { code: "groups-added", message }],
  };
}

/** The two layers on common groups, as far as adding allows. Rates cannot be added. */
export function commonGroups(given: readonly Layer[], canAdd: readonly boolean[]): Layer[] {
  let layers = given.map((layer, i) => shareOpenAge(layer, given[1 - i]));
  for (const axis of ["age", "year"] as const) {
    layers = layers.map((layer, i, both) =>
      canAdd[i] ? coarsen(layer, both[1 - i], axis) : layer,
    );
  }
  return layers;
}
