import type { WarningCode } from "./codes/warning-codes";
import type { Cell } from "./grid";

/** Something to know before trusting a result. Libraries never print: warnings travel in results. */
export interface Warning {
  /** One of `warningCodes`, such as `cohort-without-deaths`, unless your own code made it. */
  readonly code: WarningCode | (string & {});
  readonly message: string;
  /** The ages that it concerns, if only some. A result that uses none of them can drop it. */
  readonly ages?: readonly number[];
  /** The calendar years that it concerns, if only some. */
  readonly years?: readonly number[];
}

/**
 * Joins lists of warnings, keeping the first of any that repeat.
 * @internal
 */
export function mergeWarnings(...lists: readonly (readonly Warning[])[]): Warning[] {
  const byText = new Map(lists.flat().map((item) => [`${item.code} ${item.message}`, item]));
  return [...byText.values()];
}

/**
 * The distinct ages and years of some cells, in order, for a warning about them.
 * @internal
 */
export function agesAndYears(cells: readonly Partial<Cell>[]): Pick<Warning, "ages" | "years"> {
  const distinct = (axis: keyof Cell): number[] =>
    [...new Set(cells.flatMap((cell) => cell[axis] ?? []))].sort((a, b) => a - b);
  const [ages, years] = [distinct("age"), distinct("year")];
  return { ...(ages.length > 0 && { ages }), ...(years.length > 0 && { years }) };
}

/**
 * The first few items for a message: "1, 2, 3 and 7 more".
 * @internal
 */
export function listSome(items: readonly (string | number)[], most = 5, separator = ", "): string {
  const shown = items.slice(0, most).join(separator);
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
