import { InputError, type Sex } from "@mort/core";
import { type Layer, layOut, type Position } from "../lay-out";
import { errorAt } from "../messages";
import type { Quantity, Series } from "../series";
import { spanReader } from "../spans";
import { type HmdText, hmdColumn, hmdNumber, splitBorder } from "./text";
import type { HmdTitle } from "./title";

/** A value, and where a cell has two lines, which of them it is on. */
interface Entry extends Position {
  readonly value: number | null;
  readonly half?: "first" | "second";
}

function readEntries(file: HmdText, sex: Sex): Entry[] {
  const [ageAt, cohortAt, valueAt] = ["age", "cohort", sex].map((name) => hmdColumn(file, name));
  const [readYear, readAge] = [spanReader(file, "year"), spanReader(file, "age")];
  const hasBorders = file.title.kind === "population";
  const entries: Entry[] = [];
  file.eachLine((row) => {
    const { line, fields } = row;
    const split = hasBorders ? splitBorder(fields[0]) : undefined;
    const year = readYear(split?.year ?? fields[0], line);
    const age = readAge(fields[ageAt], line);
    let half: Entry["half"];
    if (split?.border) half = split.border === "before" ? "first" : "second";
    if (cohortAt >= 0 && !age.open) {
      const lag = year.start - age.start - (hmdNumber(file, row, cohortAt) ?? Number.NaN);
      if (lag !== 0 && lag !== 1) {
        const problem = `cohort ${fields[cohortAt]} cannot be aged ${age.start} in ${year.start}.`;
        throw errorAt(file, line, "invalid-cell", `${problem} Download the file again.`);
      }
      half = lag === 0 ? "first" : "second";
    }
    entries.push({ line, age, year, half, value: hmdNumber(file, row, valueAt) });
  });
  return entries;
}

/** The values of one half. The other half's lines keep the grid whole, as missing cells. */
function layOutHalf(
  file: HmdText,
  entries: readonly Entry[],
  half: Entry["half"],
): Omit<Layer, "warnings"> {
  const key = ({ age, year }: Entry): string => `${age.start} ${year.start}`;
  const own = entries.filter((entry) => entry.half === undefined || entry.half === half);
  const present = new Set(own.map(key));
  const all = [...own, ...entries.filter((entry) => !present.has(key(entry)))];
  return layOut(file, file.title.kind, all, (i) => (i < own.length ? all[i].value : null));
}

function add(first: number | null, second: number | null): number | null {
  return first === null || second === null ? null : first + second;
}

/** Adds the lower and upper Lexis triangle of each cell. The open age has one line, not two. */
function sumTriangles(file: HmdText, entries: readonly Entry[]): Layer {
  const lower = layOutHalf(file, entries, "first");
  const upper = layOutHalf(file, entries, "second");
  const { openAge, ages } = lower.grid;
  const values = lower.values.map((cells, row) =>
    openAge && row === ages.length - 1
      ? cells
      : cells.map((value, column) => add(value, upper.values[row][column])),
  );
  return { ...lower, values, warnings: [] };
}

/** The mean of two 1 January counts. Across a border change, both are of the year's own territory. */
function meanPopulation(file: HmdText, entries: readonly Entry[]): Layer {
  const atEnd = layOutHalf(file, entries, "first");
  const { name, grid, values } = layOutHalf(file, entries, "second");
  if (grid.years.length < 2) {
    throw new InputError("no-rows", `${name} must count the population in two or more years.`);
  }
  const message = `The exposure is the mean of the 1 January counts in ${name}, which is rougher than the HMD's Exposures file, most of all at age 0 and the highest ages.`;
  return {
    name,
    grid: { ...grid, years: grid.years.slice(0, -1), yearWidths: grid.yearWidths.slice(0, -1) },
    values: values.map((cells, row) =>
      cells.slice(0, -1).map((value, column) => {
        const both = add(value, atEnd.values[row][column + 1]);
        return both === null ? null : both / 2;
      }),
    ),
    warnings: [{ code: "exposure-from-population", message }],
  };
}

/** What a file with this title gives a fit, or the reason that it gives nothing. */
export function hmdQuantity(name: string, { kind, basis }: HmdTitle): Quantity {
  if (kind === "births" || kind === "life-table" || kind === "life-expectancy") {
    throw new InputError(
      "wrong-hmd-file",
      `${name} is the HMD's ${kind.replace("-", " ")} file. Give two of its Deaths, Exposures and Mx files. To see its rows, use readHmd (mort data --raw).`,
    );
  }
  if (basis === "cohort") {
    throw new InputError(
      "cohort-file",
      `${name} is a cohort file: its years are years of birth, not calendar years. Give the period ` +
        "file, whose name has no c in front.",
    );
  }
  return kind === "population" ? "exposure" : kind;
}

export function hmdSeries(file: HmdText): Series {
  const { name, title } = file;
  const quantity = hmdQuantity(name, title);
  const sexes = (["female", "male", "total"] as const).filter((sex) => hmdColumn(file, sex) >= 0);
  const isLexis = hmdColumn(file, "cohort") >= 0;
  if (sexes.length === 0 || hmdColumn(file, "age") < 0 || (isLexis && quantity === "rate")) {
    const problem = `${name} has the columns ${file.columns.join(", ")}, not Year, Age, Female, Male and Total.`;
    throw new InputError("missing-column", `${problem} Download it again.`);
  }
  const read = (sex: Sex | undefined): Layer => {
    const entries = readEntries(file, sex ?? sexes[0]);
    if (title.kind === "population") return meanPopulation(file, entries);
    if (isLexis) return sumTriangles(file, entries);
    return { ...layOut(file, quantity, entries, (i) => entries[i].value, 1), warnings: [] };
  };
  return {
    name,
    quantity,
    sexes,
    title,
    isHmd: file.isHmd,
    exposureType: "central",
    isHeadCount: title.kind === "population",
    read,
  };
}
