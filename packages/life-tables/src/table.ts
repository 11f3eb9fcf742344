import type { Sex, Warning } from "@mort/core";
import { type AxConvention, type Band, yearsLived } from "./bands";
import type { Closure } from "./closure";
import type { Basis } from "./timeline";

/** One age, or group of ages, in a life table. */
export type LifeTableRow = {
  readonly age: number;
  /** The number of single ages in the group; null for the open group. */
  readonly width: number | null;
  /** The central death rate. */
  readonly mx: number;
  /** The probability of dying within the group. */
  readonly qx: number;
  /** The average years lived in the group by those who die in it. */
  readonly ax: number;
  /** The survivors at the start of the group. */
  readonly lx: number;
  /** The deaths in the group. */
  readonly dx: number;
  /** The years lived in the group. */
  readonly Lx: number;
  /** The years lived from this age on; null if the table is not closed. */
  readonly Tx: number | null;
  /** The complete expectation of life; null if the table is not closed. */
  readonly ex: number | null;
};

/** A life table, with the assumptions that it was made under. */
export interface LifeTable {
  readonly kind: "life-table";
  readonly sex?: Sex;
  /** The whole assumption in one line, for a standard table or adjusted rates. */
  readonly assumption?: string;
  /** Null for a table made from a list of q. */
  readonly basis: Basis | null;
  /** The calendar year of a period table. */
  readonly year: number | null;
  /** The year of birth of a cohort table. */
  readonly cohort: number | null;
  readonly ax: AxConvention;
  /** Null if nothing was filled in. */
  readonly closure: Closure | null;
  readonly rows: readonly LifeTableRow[];
  readonly warnings: readonly Warning[];
}

/** e(x) for each group, or null if some lives outlast the last one. */
export function expectations(bands: readonly Band[]): number[] | null {
  if (bands[bands.length - 1].q < 1) return null;
  // Working backwards keeps e(x) defined where l(x) has fallen to 0.
  const result = bands.map(yearsLived);
  for (let i = bands.length - 2; i >= 0; i--) result[i] += (1 - bands[i].q) * result[i + 1];
  return result;
}

export function tabulate(bands: readonly Band[], radix: number): LifeTableRow[] {
  const remaining = expectations(bands);
  let survivors = radix;
  return bands.map((band, i) => {
    const lx = survivors;
    survivors *= 1 - band.q;
    return {
      age: band.age,
      width: band.width === Infinity ? null : band.width,
      mx: band.m,
      qx: band.q,
      ax: band.a,
      lx,
      dx: lx * band.q,
      Lx: lx * yearsLived(band),
      Tx: remaining && lx * remaining[i],
      ex: remaining?.[i] ?? null,
    };
  });
}

export function bandsOf({ rows }: LifeTable): Band[] {
  return rows.map(({ age, width, mx, qx, ax }) => ({
    age,
    width: width ?? Infinity,
    m: mx,
    q: qx,
    a: ax,
  }));
}

/** A life table as tidy rows, one for each age or group. */
export function lifeTableRows(table: LifeTable): LifeTableRow[] {
  return table.rows.map((row) => ({ ...row }));
}
