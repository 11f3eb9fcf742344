import { sequence, type Warning } from "@mort/core";
import { type Closure, type ClosureSettings, closingAge } from "../closure";
import { listRates, readList } from "../list-rates";
import type { ProbabilityList } from "../source";
import type { SingleAges } from "./select";

/** A table's q at each single age, with its oldest ages filled in. */
export interface BaseRates extends SingleAges {
  readonly closure: Closure | null;
  /** Those of the closure, which matter only to a life that reaches the table's end. */
  readonly warnings: readonly Warning[];
}

/** Published tables that reach this age have levelled off, and a curve would add nothing. */
const plateauAge = 110;

/** A list at single ages, with a constant force within any wider group, up to its first q of 1. */
export function singleAgesOf(list: ProbabilityList): SingleAges & { readonly isGrouped: boolean } {
  // An open group has no q for a year. The table is closed from there as any other is.
  const groups = readList(list).filter(({ width }) => width < Infinity);
  const q = groups.flatMap(({ width, value }) =>
    sequence(1, width).map(() => (width === 1 ? value : -Math.expm1(Math.log1p(-value) / width))),
  );
  return {
    firstAge: groups[0].age,
    q: q.includes(1) ? q.slice(0, q.indexOf(1) + 1) : q,
    isGrouped: groups.some(({ width }) => width > 1),
  };
}

function carryOn({ firstAge, q }: SingleAges): BaseRates {
  const from = firstAge + q.length;
  const to = Math.max(closingAge, from);
  const carried = sequence(from, to - 1).map(() => q[q.length - 1]);
  const start = carried.length > 0 ? `the q of age ${from - 1} carried on, and ` : "";
  const description = `${start}a q of 1 at age ${to}`;
  const closure: Closure = { method: "open-group", from, to, fitAges: null, description };
  return { firstAge, q: [...q, ...carried, 1], closure, warnings: [] };
}

/** Ends a table in a q of 1: by its last rate if it reaches 110, and otherwise by Kannisto's curve. */
export function closeTable({ firstAge, q }: SingleAges, settings?: ClosureSettings): BaseRates {
  const isOpen = q[q.length - 1] < 1;
  if (!settings && isOpen && firstAge + q.length > plateauAge) return carryOn({ firstAge, q });
  const { rates, closure, warnings } = listRates(readList({ firstAge, q }), Infinity, settings);
  const closed = rates.map(({ width, value }) => (width === Infinity ? 1 : value));
  return { firstAge, q: closed, closure, warnings };
}
