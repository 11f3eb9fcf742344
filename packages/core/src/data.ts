import { checkChoice } from "./checks";
import { InputError } from "./errors";
import { deepFreeze } from "./freeze";
import {
  type Cell,
  createGrid,
  type Grid,
  type GridInput,
  type Selection,
  selectGrid,
} from "./grid";
import { checkShape, type Table } from "./surface";
import { agesAndYears, listSome, type Warning } from "./warnings";

export type Sex = "female" | "male" | "total";

/** Central exposure is years lived; initial exposure is lives at the start of the year. */
export type ExposureType = "central" | "initial";

/** Where data came from, for reports and credit. */
export interface DataSource {
  readonly name: string;
  /** The release date, as YYYY-MM-DD. */
  readonly release?: string;
  readonly citation?: string;
}

/** Deaths and exposures of one population, by age and calendar year. */
export interface MortalityData extends Grid {
  readonly kind: "data";
  /** The population's name, for people to read. */
  readonly label: string;
  readonly sex?: Sex;
  readonly exposureType: ExposureType;
  /** `deaths[age][year]`, by position. Deaths may be fractional; null is a missing cell. */
  readonly deaths: Table;
  readonly exposure: Table;
  readonly source?: DataSource;
  readonly warnings: readonly Warning[];
}

/** What `mortalityData` needs. Exposure is central unless stated. */
export type MortalityDataInput = GridInput &
  Pick<MortalityData, "deaths" | "exposure"> &
  Partial<Omit<MortalityData, "kind">>;

function copyCounts(name: string, table: Table, grid: Grid): Table {
  checkShape(name, table, grid);
  return grid.ages.map((age, row) =>
    grid.years.map((year, column) => {
      const value = table[row][column];
      if (value === null || (Number.isFinite(value) && value >= 0)) return value;
      throw new InputError(
        value < 0 ? "negative-cell" : "invalid-cell",
        `The ${name} at age ${age} in ${year} must be a number, 0 or more, but the cell holds ` +
          `${value}. Correct it, or mark it as missing.`,
      );
    }),
  );
}

const cellProblems = {
  "missing-cells": "missing deaths or exposure, and so no weight",
  "zero-exposure": "no exposure, and so no weight",
  "deaths-without-exposure": "deaths but no exposure, and so no weight",
  "implausible-cells": "more deaths than exposure below age 90",
};

type CellProblem = keyof typeof cellProblems;

function problemOf(
  age: number,
  deaths: number | null,
  exposure: number | null,
): CellProblem | undefined {
  if (deaths === null || exposure === null) return "missing-cells";
  if (exposure === 0) return deaths === 0 ? "zero-exposure" : "deaths-without-exposure";
  // Each death cuts its own exposure short, so a handful of lives can pass a rate of 1 by chance.
  const isBeyondChance = deaths >= 5 || (deaths >= 2 && deaths > 10 * exposure);
  return age < 90 && deaths > exposure && isBeyondChance ? "implausible-cells" : undefined;
}

/** The data with their doubtful cells reported afresh, since a selection changes which they are. */
function finish(data: MortalityData): MortalityData {
  const found = new Map<string, Cell[]>(Object.keys(cellProblems).map((code) => [code, []]));
  data.ages.forEach((age, row) => {
    const [deaths, exposure] = [data.deaths[row], data.exposure[row]];
    for (let column = 0; column < deaths.length; column++) {
      const code = problemOf(age, deaths[column], exposure[column]);
      if (code) found.get(code)?.push({ age, year: data.years[column] });
    }
  });
  const reports = Object.entries(cellProblems).flatMap(([code, problem]) => {
    const cells = found.get(code) ?? [];
    const count = cells.length === 1 ? "1 cell has" : `${cells.length} cells have`;
    const advice =
      code === "implausible-cells"
        ? " Look for a mistyped number: one such cell can change a fit or a price greatly."
        : "";
    const places = cells.map(({ age, year }) => `age ${age} in ${year}`);
    const message = `${count} ${problem}: ${listSome(places, 3)}.${advice}`;
    return cells.length > 0 ? [{ code, message, ...agesAndYears(cells) }] : [];
  });
  const others = data.warnings.filter(({ code }) => !found.has(code));
  return deepFreeze({ ...data, warnings: [...others, ...reports] });
}

/** Checks deaths and exposures and makes them into mortality data. The input is copied. */
export function mortalityData(input: MortalityDataInput): MortalityData {
  const { label = "Population", sex, source, exposureType = "central", warnings = [] } = input;
  const grid = createGrid(input);
  return finish({
    kind: "data",
    label,
    ...(sex !== undefined && { sex: checkChoice("sex", sex, ["female", "male", "total"]) }),
    exposureType: checkChoice("exposureType", exposureType, ["central", "initial"]),
    ...grid,
    deaths: copyCounts("deaths", input.deaths, grid),
    exposure: copyCounts("exposure", input.exposure, grid),
    ...(source && { source: { ...source } }),
    warnings,
  });
}

/** The part of the data within inclusive ranges of ages and years. */
export function selectData(data: MortalityData, selection: Selection): MortalityData {
  const { grid, cut } = selectGrid(data, selection);
  return finish({ ...data, ...grid, deaths: cut(data.deaths), exposure: cut(data.exposure) });
}

/** Adds a share of each cell's deaths to its exposure. An empty cell stays empty. */
function shiftExposure(data: MortalityData, share: number): Table {
  return data.exposure.map((exposures, row) =>
    [...exposures].map((exposure, column) => {
      const deaths = data.deaths[row][column];
      if (exposure === null || deaths === null) return null;
      if (exposure === 0) return 0;
      if (data.exposureType === "central" || deaths <= exposure) return exposure + share * deaths;
      throw new InputError(
        "deaths-exceed-exposure",
        `At age ${data.ages[row]} in ${data.years[column]}, ${deaths} deaths come from an initial ` +
          `exposure of ${exposure}. Correct the cell, or state that the exposure is central.`,
      );
    }),
  );
}

/** Years lived: the exposure as given, or E - D/2 when it is initial. */
export function centralExposure(data: MortalityData): Table {
  return data.exposureType === "central" ? data.exposure : shiftExposure(data, -0.5);
}

/** Lives at the start of the year: the exposure as given, or E + D/2 when it is central. */
export function initialExposure(data: MortalityData): Table {
  return data.exposureType === "initial" ? data.exposure : shiftExposure(data, 0.5);
}

/** Data as tidy rows of year, age, deaths and exposure. */
export function dataRows(
  data: MortalityData,
): { year: number; age: number; deaths: number | null; exposure: number | null }[] {
  return data.years.flatMap((year, column) =>
    data.ages.map((age, row) => ({
      year,
      age,
      deaths: data.deaths[row][column],
      exposure: data.exposure[row][column],
    })),
  );
}
