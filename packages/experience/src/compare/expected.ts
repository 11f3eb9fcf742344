import { type ExposureType, InputError, limits, qFromM, type Sex, type Warning } from "@mort/core";
import type { Basis } from "./basis";
import type { Lives } from "./lives";
import type { Weight } from "./ratio";
import { Tally } from "./tally";

export const ageCount = limits.age + 1;

/** The lives' time and expected deaths, by spell and by cell. */
export interface Expected {
  readonly time: Float64Array;
  readonly expected: Float64Array;
  /** The sum over the deaths of the log of the expected rate. */
  readonly logRates: number;
  readonly cells: Readonly<Record<Weight, Tally>>;
  cellAt(cell: number): { readonly sex: number; readonly age: number; readonly year: number };
  readonly warnings: readonly Warning[];
}

function span(values: readonly number[]): string {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const starts = sorted.filter((value, i) => sorted[i - 1] !== value - 1);
  const ends = sorted.filter((value, i) => sorted[i + 1] !== value + 1);
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(", ");
}

/** Says what was left out: by sex, year or age if it is the whole of some, and otherwise by both. */
function describeOutside(
  lives: Lives,
  outside: Tally,
  { cells, cellAt }: Pick<Expected, "cells" | "cellAt">,
): string | undefined {
  const occupied = (tally: Tally): ReturnType<Expected["cellAt"]>[] =>
    Array.from({ length: tally.size }, (_, cell) => cell)
      .filter((cell) => tally.sums(cell))
      .map(cellAt);
  let left = occupied(outside);
  if (left.length === 0) return undefined;
  const inside = occupied(cells.lives);
  const places = (inside.length > 0 ? (["sex", "year", "age"] as const) : []).flatMap((key) => {
    const covered = new Set(inside.map((cell) => cell[key]));
    const values = left.map((cell) => cell[key]).filter((value) => !covered.has(value));
    left = left.filter((cell) => covered.has(cell[key]));
    if (values.length === 0) return [];
    if (key !== "sex") return `${key === "age" ? "at ages" : "in"} ${span(values)}`;
    const sexes = [...new Set(values)].map((code) => lives.sexes[code].replace("total", "unknown"));
    return `for lives of ${sexes.join(" or ")} sex`;
  });
  const years = lives.years ? ` in ${span(left.map(({ year }) => year))}` : "";
  if (left.length > 0) places.push(`at ages ${span(left.map(({ age }) => age))}${years}`);
  return `There is no expected rate ${places.join(", or ")}`;
}

/** Adds up the expected rate over the time lived: the force on central exposure, and q on initial. */
export function expectedOf(
  lives: Lives,
  bases: ReadonlyMap<Sex, Basis>,
  type: ExposureType,
): Expected {
  const { count, used, deaths, pension, sexes, sexCodes } = lives;
  if (!lives.years && [...bases.values()].some(({ needsYear }) => needsYear)) {
    const message =
      "The records have ages but no dates, and the expected rates change with the year. Give the year in the middle of the study as year (--year).";
    throw new InputError("year-required", message);
  }
  const [firstYear, lastYear] = lives.years ?? [0, 0];
  const yearCount = lastYear - firstYear + 1;
  const size = sexes.length * yearCount * ageCount;
  const cellAt: Expected["cellAt"] = (cell) => ({
    sex: Math.floor(cell / (ageCount * yearCount)),
    age: cell % ageCount,
    year: firstYear + (Math.floor(cell / ageCount) % yearCount),
  });
  // A rate is looked up when a life first needs it. NaN is not looked up yet, and -1 is none.
  const rates = new Float64Array(size).fill(Number.NaN);
  const lookUp = (cell: number): number => {
    const { sex, age, year } = cellAt(cell);
    const force = bases.get(sexes[sex])?.force(age, year) ?? null;
    if (force === null) return -1;
    return type === "initial" ? qFromM(force) : force;
  };
  const cells = { lives: new Tally(size), amounts: new Tally(size) };
  const outside = new Tally(size);
  const [times, expected] = [new Float64Array(count), new Float64Array(count)];
  let logRates = 0;
  const { age, year, time, split } = lives.pieces;
  for (let i = 0; i < count; i++) {
    if (!used[i]) continue;
    const last = split(i) - 1;
    const origin = sexCodes[i] * yearCount - firstYear;
    for (let piece = 0; piece <= last; piece++) {
      const cell = (origin + year[piece]) * ageCount + age[piece];
      if (Number.isNaN(rates[cell])) rates[cell] = lookUp(cell);
      const died = piece === last ? deaths[i] : 0;
      if (rates[cell] < 0) {
        outside.add(cell, 1, died, time[piece], 0);
        if (died) lives.dropDeath(i);
        continue;
      }
      const hazard = rates[cell] * time[piece];
      times[i] += time[piece];
      expected[i] += hazard;
      if (died) logRates += died * Math.log(rates[cell]);
      cells.lives.add(cell, 1, died, time[piece], hazard);
      if (pension) cells.amounts.add(cell, pension[i], died, time[piece], hazard);
    }
  }
  const where = describeOutside(lives, outside, { cells, cellAt });
  if (!expected.some(Boolean)) {
    throw new InputError(
      "no-exposure",
      `${where ?? "No death is expected"}, so there is nothing to compare.`,
    );
  }
  const lost = outside.regroup(1, () => 0).sums(0);
  const shown = (value = 0): string => value.toLocaleString("en-GB", { maximumFractionDigits: 1 });
  const message = `${where}, so ${shown(lost?.exposure)} years lived and ${shown(lost?.deaths)} of the deaths were left out.`;
  const warnings = lost ? [{ code: "outside-basis", message }] : [];
  return { time: times, expected, logRates, cells, cellAt, warnings };
}
