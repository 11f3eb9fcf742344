import type { Sex } from "@mort/core";
import { errorAt, flag, option } from "../messages";
import type { ColumnNames } from "../options";
import { columnsNamed, findColumn, listFields, partMark } from "../table/header";
import type { Headed } from "../table/join-header";
import type { Sheet, SheetRow } from "../table/sheet";
import { nameInYears } from "../table/units";
import { keyOf, sexOf } from "../table/words";
import type { Layout } from "./layout";
import type { Meaning } from "./measure";
import { namesFor, splitSex, usualNames } from "./names";

type ValueColumn = Meaning & { readonly at: number; readonly sex?: Sex };

/** Each kind of column of numbers, and its names. A name that the user gives replaces the usual ones. */
function meanings(columns: ColumnNames): [Meaning, readonly string[]][] {
  const exposures: [Meaning, readonly string[]][] = [
    [{ quantity: "exposure", exposureType: "central" }, usualNames.central],
    [{ quantity: "exposure", exposureType: "initial" }, usualNames.initial],
    [{ quantity: "exposure", isHeadCount: true }, usualNames.population],
  ];
  return [
    [{ quantity: "deaths" }, namesFor("deaths", columns)],
    ...(columns.exposure === undefined ? exposures : []),
    [{ quantity: "exposure" }, namesFor("exposure", columns)],
    [{ quantity: "rate" }, namesFor("rate", columns)],
  ];
}

/** The columns of numbers: named outright, or once for each sex as in `male_deaths`. */
function namedColumns(sheet: Sheet, header: SheetRow, columns: ColumnNames): ValueColumn[] {
  const split = header.fields.map(splitSex);
  const taken = new Set<number>();
  const claim = (
    row: SheetRow,
    meaning: Meaning,
    names: readonly string[],
    sex?: Sex,
  ): ValueColumn[] => {
    const isTime = meaning.quantity === "exposure" && columns.exposure === undefined;
    const fields = row.fields.map((field, at) => {
      if (taken.has(at)) return "";
      return isTime ? nameInYears(field) : field;
    });
    const at = findColumn(sheet, { ...row, fields }, meaning.quantity ?? "value", names);
    if (at === undefined) return [];
    taken.add(at);
    return [{ ...meaning, at, sex }];
  };
  return meanings(columns).flatMap(([meaning, names]) => {
    // A given name that is a column's whole name takes that column, whatever sex it mentions.
    const given = columns[meaning.quantity as keyof ColumnNames];
    const whole = header.fields.findIndex(
      (field) => given !== undefined && keyOf(field) === keyOf(given),
    );
    if (whole >= 0) {
      const sex = String(header.fields[whole]).includes(partMark) ? split[whole].sex : undefined;
      return claim(header, meaning, names, sex);
    }
    const bySex = (["female", "male", "total"] as const).flatMap((sex) => {
      const fields = split.map((name) =>
        name.sex === sex ? name.rest.replace(/ (hundreds|thousands|millions|per .*)$/, "") : "",
      );
      return claim({ ...header, fields }, meaning, names, sex);
    });
    // With no column for either sex beside it, "total deaths" does not speak of sex.
    if (bySex.length === 1 && bySex[0].sex === "total") return [{ ...bySex[0], sex: undefined }];
    if (bySex.length === 0) return claim(header, meaning, names);
    return bySex.some(({ sex }) => sex === "total")
      ? bySex
      : [...bySex, ...claim(header, meaning, names, "total")];
  });
}

/** The columns of a table of one quantity: Female, Male and Total as the HMD has them, or a value. */
function unnamedColumns(sheet: Sheet, header: SheetRow, keys: readonly number[]): ValueColumn[] {
  const bySex = header.fields.flatMap((field, at) => {
    const sex = keys.includes(at) ? undefined : sexOf(field);
    return sex ? [{ at, sex }] : [];
  });
  if (bySex.length > 0) return bySex;
  const at = findColumn(sheet, header, "value", usualNames.value);
  return at === undefined ? [] : [{ at }];
}

function valueColumns(
  sheet: Sheet,
  header: SheetRow,
  keys: readonly number[],
  columns: ColumnNames,
): ValueColumn[] {
  const has = (name: string): boolean => columnsNamed(header.fields, [name]).length > 0;
  if (has("lx") && has("dx") && !has("deaths") && columns.deaths === undefined) {
    const problem =
      "with lx and dx this looks like a life table, whose deaths are not real counts.";
    const fix = `Give the deaths and exposures behind it or, if dx is real, set ${option("columns")}, as in ${flag("columns", "deaths=dx")}.`;
    throw errorAt(sheet, header.line, "life-table-as-data", `${problem} ${fix}`);
  }
  const named = namedColumns(sheet, header, columns);
  const found = named.length > 0 ? named : unnamedColumns(sheet, header, keys);
  if (found.length > 0) return found;
  throw errorAt(
    sheet,
    header.line,
    "missing-column",
    `expected columns for deaths and exposure, but found ${listFields(header)}. Name them with ` +
      `${option("columns")}, as in deaths=Died,exposure=Lives.`,
  );
}

/** The layout of a table with one row for each age and year. `namedAgeAt` is a column of row names. */
export function tidyLayout(
  { sheet, headerAt }: Headed,
  columns: ColumnNames = {},
  namedAgeAt?: number,
): Layout {
  const header = sheet.rows[headerAt];
  const [ageAt = namedAgeAt, yearAt] = (["age", "year"] as const).map((role) =>
    findColumn(sheet, header, role, namesFor(role, columns)),
  );
  const keys = [ageAt, yearAt].filter((at) => at !== undefined);
  const measures = valueColumns(sheet, header, keys, columns).map(({ at, ...meaning }) => ({
    ...meaning,
    name: header.fields[at],
    columns: [{ at }],
  }));
  return { sheet, headerAt, ageAt, yearAt, measures };
}
