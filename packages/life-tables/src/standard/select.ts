import { checkChoice, checkInteger, InputError, sequence } from "@mort/core";
import type { SelectRates, SelectRows } from "../source";

/** The ways in which the rows of a select table are labelled. */
export const selectRowLabels = Object.freeze(["selection", "attained"] as const);

/** q at each single age from the first. */
export interface SingleAges {
  readonly firstAge: number;
  readonly q: readonly number[];
}

export function describeSelectRows(rows: SelectRows): string {
  return `rows by ${rows === "selection" ? "age at selection" : "attained age"}`;
}

/** The q of a life selected at an age: select rates through the select period, and then ultimate. */
export function selectedRates(ultimate: SingleAges, select: SelectRates, age: number): SingleAges {
  const rows = checkChoice("selectRows", select.rows, selectRowLabels);
  const lastRow = select.firstAge + select.q.length - 1;
  checkInteger("The age at selection, with any age rating,", age, {
    min: select.firstAge,
    max: lastRow,
  });
  const period = Math.max(...select.q.map((row) => row.length));
  const lastAge = Math.max(ultimate.firstAge + ultimate.q.length - 1, age);
  const cells = sequence(age, lastAge).map((attained) => {
    const duration = attained - age;
    if (duration >= period) return ultimate.q[attained - ultimate.firstAge] ?? null;
    return select.q[(rows === "selection" ? age : attained) - select.firstAge]?.[duration] ?? null;
  });
  // Some tables have no rates for children, or none after certain death.
  const start = Math.max(
    cells.slice(0, period).findIndex((q) => q !== null),
    0,
  );
  const used = cells.slice(start, cells.includes(1) ? cells.indexOf(1) + 1 : undefined);
  const q = used.filter((cell) => cell !== null);
  if (q.length === used.length) return { firstAge: age + start, q };
  throw new InputError(
    "missing-rate",
    `The table has no rate at age ${age + start + used.indexOf(null)} for a life selected at ${age}, ` +
      `with its ${describeSelectRows(rows)}.`,
  );
}
