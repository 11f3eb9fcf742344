import { InputError, type Sex, sequence, type Warning } from "@mort/core";
import { baseName, type InputFile } from "../files/input-file";
import { errorAt, option, quote } from "../messages";
import { columnsNamed, findHeader, headerDepth, missingColumns } from "../table/header";
import { looksNumeric, numberReader } from "../table/numbers";
import { openSheets } from "../table/open";
import { parseTable } from "../table/parse-table";
import { type Field, type Sheet, sheetsNamed, type TableFormat, tabNames } from "../table/sheet";
import { sexOf } from "../table/words";
import { type Entry, readLabel } from "./document";
import { type Matrix, matrixOf } from "./matrix";
import { sexNamed } from "./parts";

/** The scale of one sex in a sheet, or of whichever it is used for. */
export interface SheetScale {
  readonly name: string;
  readonly sex?: Sex;
  readonly main: Matrix;
  readonly warnings: readonly Warning[];
}

type Found = { sex?: Sex; entries: Entry[]; warnings: readonly Warning[] };

const ageNames = ["age", "x", "attained age", "age group"];
const plainNames = [
  "improvement",
  "improvement rate",
  "mortality improvement",
  "rate of improvement",
  "scale",
];
const sexNames = { female: ["female", "females", "women"], male: ["male", "males", "men"] };

/** A bare number, or an edge that carries on, as in `≤ 20` and `2037+`. */
function edgeLabel(field: Field | undefined): number | undefined {
  const digits = /^(?:≤|<=|≥|>=|X)?\s*(\d{1,4})\s*\+?$/.exec(String(field))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function isYear(label: number | undefined): boolean {
  return label !== undefined && label >= 1700;
}

/** The first row whose cells after the first are consecutive years, or ages above a column of years. */
function findMatrixHeader({ rows }: Sheet): number {
  return rows.slice(0, headerDepth).findIndex(({ fields }, i) => {
    const labels = fields
      .slice(1)
      .filter((field) => field !== "")
      .map(edgeLabel);
    const below = edgeLabel(rows[i + 1]?.fields[0]);
    const isRun = labels.length > 1 && labels.every((label, j) => label === Number(labels[0]) + j);
    return (
      isRun &&
      !looksNumeric(fields[0]) &&
      below !== undefined &&
      isYear(labels[0]) !== isYear(below)
    );
  });
}

function readMatrix(sheet: Sheet, start: number, format: TableFormat): Found {
  const header = sheet.rows[start].fields.map(edgeLabel);
  const columns = header.flatMap((label, column) =>
    column > 0 && label !== undefined ? [column] : [],
  );
  // Notes under the grid have no numbers beside them.
  const body = sheet.rows
    .slice(start + 1)
    .filter(({ fields }) => columns.some((column) => looksNumeric(fields[column])));
  const readNumber = numberReader(sheet, body, columns, format);
  const entries = body.flatMap((row) => {
    const label = edgeLabel(row.fields[0]);
    if (label === undefined) {
      throw errorAt(
        sheet,
        row.line,
        "invalid-age",
        `expected an age or a year, but found ${quote(row.fields[0])}.`,
      );
    }
    return columns.map((at): Entry => {
      const [age, column] = isYear(label)
        ? [Number(header[at]), label]
        : [label, Number(header[at])];
      return { age, column, value: readNumber(row, at, "improvement") };
    });
  });
  const titles = sheet.rows.slice(0, start + 1).flatMap(({ fields }) => fields.map(String));
  return {
    sex: sexOf(sheet.tab) ?? sexNamed(sheet.tab ?? "", titles.join(" ")),
    entries,
    warnings: [],
  };
}

async function readTidy(
  file: InputFile,
  sheet: Sheet,
  format: TableFormat,
  names: readonly string[],
  own?: Sex,
): Promise<Found[]> {
  const columns = {
    age: { type: "ages", names: ageNames },
    improvement: { type: "number", names },
    year: { type: "text", names: ["year", "calendar year"], optional: true },
    sex: { type: "sex", names: ["sex", "gender"], optional: true },
  } as const;
  const { rows, warnings } = await parseTable(file, columns, { ...format, sheet: sheet.tab });
  return [...new Set(rows.map(({ values }) => values.sex))].map((sex) => ({
    sex: sex ?? own ?? sexOf(sheet.tab),
    warnings,
    entries: rows
      .filter(({ values }) => values.sex === sex)
      .flatMap(({ place, values: { age, year, improvement } }) => {
        const column = year === null ? null : readLabel(place, year.replace(/\+$/, ""));
        return sequence(age.start, age.start + age.width - 1).map((single) => ({
          age: single,
          column,
          value: improvement,
        }));
      }),
  }));
}

async function readSheet(file: InputFile, sheet: Sheet, format: TableFormat): Promise<Found[]> {
  const has = (names: readonly string[]): boolean => findHeader(sheet, [ageNames, names]) >= 0;
  const names = [...plainNames, "rate", "value"];
  if (has(names)) return readTidy(file, sheet, format, names);
  const start = findMatrixHeader(sheet);
  if (start >= 0) return [readMatrix(sheet, start, format)];
  const sexes = (["female", "male"] as const).filter((sex) => has(sexNames[sex]));
  return (
    await Promise.all(sexes.map((sex) => readTidy(file, sheet, format, sexNames[sex], sex)))
  ).flat();
}

/** Whether a sheet names a column as improvement. A bare matrix could be of anything. */
export function namesImprovement(sheet: Sheet): boolean {
  const start = findHeader(sheet, [ageNames, plainNames]);
  return start >= 0 && columnsNamed(sheet.rows[start].fields, ["deaths", "qx", "q"]).length === 0;
}

function refuseSheet(sheet: Sheet): never {
  if (findHeader(sheet, [ageNames, ["qx", "q", "lx", "mx"]]) >= 0) {
    throw new InputError(
      "not-a-scale",
      `${sheet.name} is a table of mortality, not a scale of improvement.`,
    );
  }
  throw missingColumns(
    sheet,
    "age and improvement",
    "A scale may also be a matrix of ages by years.",
  );
}

/** Every scale in a CSV file or workbook: tidy, with a column for each sex, or a matrix. */
export async function parseSheetScales(
  file: InputFile,
  format: TableFormat,
): Promise<SheetScale[]> {
  const all = await openSheets(file, format);
  const sheets = format.sheet ? sheetsNamed(all, format.sheet, "sheet") : all;
  const found = (await Promise.all(sheets.map((sheet) => readSheet(file, sheet, format)))).flat();
  if (found.length === 0) refuseSheet(sheets[0]);
  if (
    found.length > 1 &&
    (found.some(({ sex }) => !sex) || new Set(found.map(({ sex }) => sex)).size < found.length)
  ) {
    throw sheets.length > 1
      ? new InputError(
          "ambiguous-sheet",
          `Several of the sheets ${tabNames(sheets)} hold a scale. Choose one with ${option("sheet")}.`,
        )
      : new InputError(
          "missing-value",
          `${file.name} gives the sex of some rows and not of others.`,
        );
  }
  return found.map(({ sex, entries, warnings }) => ({
    name: found.length > 1 ? `${baseName(file.name)} (${sex})` : baseName(file.name),
    ...(sex && { sex }),
    main: matrixOf(file.name, entries),
    warnings,
  }));
}
