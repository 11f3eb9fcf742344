import type { Cell } from "../groups";
import { errorAt, quote } from "../messages";
import { parseSpan } from "../spans";
import { columnsNamed } from "../table/header";
import type { Field, Sheet, SheetRow } from "../table/sheet";
import { keyOf } from "../table/words";
import type { Measure } from "./measure";
import { usualNames } from "./names";

/** 0 for the lower triangle of a cell and 1 for the upper, by its label or its year of birth. */
function triangleOf(label: Field, { age, year }: Cell, isCohort: boolean): number {
  if (isCohort) return year.start - age.start - (parseSpan(label)?.start ?? Number.NaN);
  return [/^(t?l|lower(triangle)?|1)$/, /^(t?u|upper(triangle)?|2|0)$/].findIndex((name) =>
    name.test(keyOf(label)),
  );
}

/**
 * Adds the two Lexis triangles of each age and year, where a column tells them apart. A cell with
 * only one is missing, since half of its deaths would mislead. An open age may have any number.
 */
export function addTriangles(
  sheet: Sheet,
  header: SheetRow,
  rows: readonly SheetRow[],
  cells: readonly Cell[],
  { quantity, isHeadCount, columns }: Measure,
): readonly Cell[] {
  const [triangleAt] = columnsNamed(header.fields, usualNames.triangle);
  const [at = triangleAt] = columnsNamed(header.fields, usualNames.cohort);
  if (at === undefined || quantity === "rate") return cells;
  const squares = new Map<string, (Cell & { label: Field })[]>();
  cells.forEach((cell, i) => {
    const key = `${cell.age.start} ${cell.year.start}`;
    const part = { ...cell, label: rows[Math.floor(i / columns.length)].fields[at] };
    if (squares.has(key)) squares.get(key)?.push(part);
    else squares.set(key, [part]);
  });
  if (squares.size === cells.length) return cells;
  return [...squares.values()].flatMap((parts): Cell[] => {
    const [first] = parts;
    // A repeat is left for the check on repeated cells to report.
    if (new Set(parts.map(({ label }) => label)).size < parts.length) return parts;
    const odd = parts.find(
      (part) => ![0, 1].includes(triangleOf(part.label, part, at !== triangleAt)),
    );
    if (odd && !first.age.open) {
      const problem = `${quote(odd.label)} is neither Lexis triangle of age ${odd.age.start} in ${odd.year.start}.`;
      throw errorAt(
        sheet,
        odd.line,
        "invalid-cell",
        `${problem} Correct it, or add the rows up by age and year.`,
      );
    }
    if (isHeadCount && parts.length > 1) {
      const problem =
        "a population cannot be added up over Lexis triangles, as deaths and exposures can.";
      throw errorAt(
        sheet,
        parts[1].line,
        "duplicate-cell",
        `${problem} Give it in a table of its own, by age and year.`,
      );
    }
    const isWhole =
      (first.age.open || parts.length === 2) && parts.every(({ value }) => value !== null);
    const negative = parts.find(({ value }) => (value ?? 0) < 0);
    return [
      negative ?? {
        ...first,
        value: isWhole ? parts.reduce((sum, { value }) => sum + (value ?? 0), 0) : null,
      },
    ];
  });
}
