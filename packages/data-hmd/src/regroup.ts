import {
  ageLabel,
  centralExposure,
  checkInteger,
  checkOptions,
  type DataSource,
  type Grid,
  InputError,
  type MortalityData,
  mergeWarnings,
  mortalityData,
  type Range,
  type Sex,
  selectData,
  type Table,
} from "@mort/core";
import { spanLabel } from "./spans";
import { checkText } from "./table/sheet";

/** Adds rows cell by cell. A sum with a missing part is missing, since the rest would mislead. */
export function addRows(rows: readonly Table[number][]): (number | null)[] {
  return rows[0].map((_, column) =>
    rows.reduce<number | null>((total, row) => {
      const value = row[column];
      return total === null || value === null ? null : total + value;
    }, 0),
  );
}

/** Joins the ages between each start and the next. Each start must be one that the data have. */
function joinAges(data: MortalityData, starts: readonly number[]): MortalityData {
  const last = data.ages.length - 1;
  const rows = starts.map((start) => {
    const row = data.ages.indexOf(start);
    if (row >= 0) return row;
    const within = data.ages.findLastIndex((age) => age < start);
    if (within < 0 || start >= data.ages[last] + data.ageWidths[last]) {
      const message = `A group cannot start at age ${start}: the data run from ${data.ages[0]} to ${ageLabel(data, last)}.`;
      throw new InputError("age-out-of-range", message);
    }
    const message = `A group cannot start at age ${start}, inside the data's group ${ageLabel(data, within)}.`;
    throw new InputError("split-group", message);
  });
  const join = (table: Table): Table =>
    rows.map((from, i) => addRows(table.slice(from, rows[i + 1])));
  const end = data.ages[last] + data.ageWidths[last];
  return mortalityData({
    ...data,
    ages: starts,
    ageWidths: starts.map((start, i) => (starts[i + 1] ?? end) - start),
    deaths: join(data.deaths),
    exposure: join(data.exposure),
  });
}

/** Either a width or a list of starts. */
export interface GroupOptions {
  /** Groups of this many ages, from the first age. The last may be narrower. */
  readonly width?: number;
  /** The first age of each group, ascending, such as 0, 1, 5, 10. Lower ages are left out. */
  readonly starts?: readonly number[];
}

/** Adds deaths and exposures into age groups. A group with a missing cell is missing. */
export function groupAges(data: MortalityData, options: GroupOptions): MortalityData {
  checkOptions("groupAges", options, ["width", "starts"]);
  const { width, starts } = options;
  if ((width === undefined) === (starts === undefined)) {
    throw new InputError("invalid-option", "groupAges needs either a width or a list of starts.");
  }
  if (starts === undefined) {
    const step = checkInteger("The width of age groups", width, { min: 1 });
    const count = Math.floor((data.ages[data.ages.length - 1] - data.ages[0]) / step) + 1;
    return joinAges(
      data,
      Array.from({ length: count }, (_, i) => data.ages[0] + i * step),
    );
  }
  if (!Array.isArray(starts) || starts.length === 0) {
    throw new InputError("invalid-option", "starts must be a list of one or more ages.");
  }
  return joinAges(
    data,
    starts.map((start, i) =>
      checkInteger("The start of a group", start, i > 0 ? { above: starts[i - 1] } : {}),
    ),
  );
}

/** Makes one group of this age and all above it. It is open only if the data's last age was. */
export function poolOldest(data: MortalityData, options: { readonly from: number }): MortalityData {
  checkOptions("poolOldest", options, ["from"]);
  const from = checkInteger("The age to pool from", options.from);
  return joinAges(data, [...data.ages.filter((age) => age < from), from]);
}

/** What to keep of data, and how to group it. */
export interface ReshapeOptions {
  /** A range that ends at `poolFrom` takes the whole pool. */
  readonly ages?: Range;
  readonly years?: Range;
  /** Makes one group of this age and all above it. */
  readonly poolFrom?: number;
  readonly groups?: GroupOptions;
}

/** Selects ages and years, then pools the oldest ages, then groups. */
export function reshapeData(data: MortalityData, options: ReshapeOptions): MortalityData {
  checkOptions("reshapeData", options, ["ages", "years", "poolFrom", "groups"]);
  const { ages, years, poolFrom: from, groups } = options;
  const ownAges = ages && ages[1] === from ? ([ages[0], data.ages.at(-1)] as Range) : ages;
  const selected = selectData(data, { ages: ownAges, years });
  const pooled = from === undefined ? selected : poolOldest(selected, { from });
  return groups ? groupAges(pooled, groups) : pooled;
}

function describeGrid(grid: Grid): string {
  const last = grid.years.length - 1;
  const lastYear = spanLabel({
    start: grid.years[last],
    width: grid.yearWidths[last],
    open: false,
  });
  return `ages ${ageLabel(grid, 0)} to ${ageLabel(grid, grid.ages.length - 1)} and years ${grid.years[0]} to ${lastYear}`;
}

function checkAddable(first: MortalityData, other: MortalityData): void {
  const shape = ({ ages, ageWidths, openAge, years, yearWidths }: Grid): string =>
    JSON.stringify([ages, ageWidths, openAge, years, yearWidths]);
  if (shape(first) !== shape(other)) {
    throw new InputError(
      "different-grids",
      `${first.label} has ${describeGrid(first)}, but ${other.label} has ${describeGrid(other)}. ` +
        "Select the same ages and years of each, in the same groups, before adding them.",
    );
  }
  if (
    first.label === other.label &&
    first.sex !== other.sex &&
    [first.sex, other.sex].includes("total")
  ) {
    throw new InputError("counted-twice", `The total of ${first.label} already holds each sex.`);
  }
}

function jointSex(populations: readonly MortalityData[]): Sex | undefined {
  const sexes = new Set(populations.map(({ sex }) => sex));
  if (sexes.has(undefined)) return undefined;
  return sexes.size === 1 ? populations[0].sex : "total";
}

function jointSource(populations: readonly MortalityData[]): DataSource | undefined {
  const distinct = (key: keyof DataSource): string[] => [
    ...new Set(populations.flatMap(({ source }) => source?.[key] ?? [])),
  ];
  const [name, release, citation] = [
    distinct("name").join("; "),
    distinct("release").sort().at(-1),
    distinct("citation").join(" "),
  ];
  return name ? { name, ...(release && { release }), ...(citation && { citation }) } : undefined;
}

/**
 * Adds sexes or populations on the same ages and years. A cell that one lacks is missing in the sum.
 * If central and initial exposures are mixed, the sum is central.
 */
export function addPopulations(
  populations: readonly MortalityData[],
  options: { readonly label?: string } = {},
): MortalityData {
  checkOptions("addPopulations", options, ["label"]);
  checkText("label", options.label);
  if (!Array.isArray(populations as unknown) || populations.length === 0) {
    throw new InputError(
      "invalid-option",
      "addPopulations needs a list of one or more populations.",
    );
  }
  populations.forEach((other, i) => {
    for (const earlier of populations.slice(0, i)) checkAddable(earlier, other);
  });
  const [first] = populations;
  const isMixed = populations.some(({ exposureType }) => exposureType !== first.exposureType);
  const add = (tables: Table[]): Table =>
    first.ages.map((_, row) => addRows(tables.map((table) => table[row])));
  return mortalityData({
    ...first,
    label: options.label ?? [...new Set(populations.map(({ label }) => label))].join(" + "),
    sex: jointSex(populations),
    exposureType: isMixed ? "central" : first.exposureType,
    deaths: add(populations.map(({ deaths }) => deaths)),
    exposure: add(populations.map((data) => (isMixed ? centralExposure(data) : data.exposure))),
    source: jointSource(populations),
    warnings: mergeWarnings(...populations.map(({ warnings }) => warnings)),
  });
}
