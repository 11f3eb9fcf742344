import { listSome, sum, type Warning } from "@mort/core";
import { errorAt, quote } from "../messages";
import type { ColumnNames } from "../options";
import { spanReader } from "../spans";
import { partMark } from "../table/header";
import { looksNumeric, type NumberReader } from "../table/numbers";
import type { SheetRow } from "../table/sheet";
import { isTotalLabel, isUnknownLabel, keyOf } from "../table/words";
import type { Matrix } from "./find-matrix";
import type { Layout } from "./layout";
import type { Measure } from "./measure";
import { hasWords, isPopulation, quantityIn, sexInName } from "./names";

/** Columns beside the numbers may be totals or notes. One that looks like a slip is refused. */
function otherColumns(
  { sheet, headerAt, across, columns, keyAt }: Matrix,
  rows: readonly SheetRow[],
  read: NumberReader,
): Warning[] {
  const { line, fields } = sheet.rows[headerAt];
  const labelled = new Set([...columns.map(({ at }) => at), keyAt]);
  const others = fields.flatMap((field, at) => {
    const parts = String(field).split(partMark);
    if (at < columns[0].at || labelled.has(at) || parts.some(isTotalLabel)) return [];
    if (!rows.some((row) => looksNumeric(row.fields[at]))) return [];
    const isLast = at > columns[columns.length - 1].at && !/\d/.test(String(field));
    if (parts.some(isUnknownLabel)) {
      const held = sum(
        rows.map((row) => (looksNumeric(row.fields[at]) ? (read(row, at, "value") ?? 0) : 0)),
      );
      return [`${quote(field)}, which held ${held}`];
    }
    if (isLast) return [quote(field)];
    const problem = `column ${at + 1} is headed ${quote(field)}, which is not ${across === "age" ? "an age" : "a year"}.`;
    throw errorAt(sheet, line, `invalid-${across}`, `${problem} Correct it, or remove the column.`);
  });
  const message = `${sheet.name}: left out the columns ${listSome(others)}.`;
  return others.length > 0 ? [{ code: "columns-skipped", message }] : [];
}

/** A measure for each run of columns whose headings have the same words. */
export function matrixLayout(matrix: Matrix, names: ColumnNames = {}): Layout {
  const { sheet, headerAt, across, columns, keyAt } = matrix;
  const { line, fields } = sheet.rows[headerAt];
  const readAcross = spanReader(sheet, across);
  const mapped = (["deaths", "exposure", "rate"] as const).filter(
    (role) => names[role] !== undefined,
  );
  const measures = [...new Set(columns.map(({ words }) => keyOf(words)))].map((key): Measure => {
    const own = columns.filter(({ words }) => keyOf(words) === key);
    const repeated = own.find(
      ({ label }, i) => own.findIndex((other) => `${other.label}` === `${label}`) < i,
    );
    if (repeated) {
      const problem = `${across} ${repeated.label} heads two columns. Keep one table on a sheet, or put the sex over each.`;
      throw errorAt(sheet, line, "duplicate-cell", problem);
    }
    const [{ words }] = own;
    const name =
      quantityIn(words) || !quantityIn(fields[keyAt]) ? words || fields[keyAt] : fields[keyAt];
    const usual = quantityIn(name);
    const quantity =
      mapped.find((role) => hasWords(words, names[role] as string)) ??
      (mapped.some((role) => role === usual) && words ? undefined : usual);
    return {
      name,
      quantity,
      isHeadCount: quantity === "exposure" && isPopulation(name),
      sex: sexInName(words),
      columns: own.map(({ at, label }) => ({ at, [across]: readAcross(label, line) })),
    };
  });
  const key = across === "year" ? { ageAt: keyAt } : { yearAt: keyAt };
  return {
    sheet,
    headerAt,
    ...key,
    measures,
    check: (rows, read) => otherColumns(matrix, rows, read),
  };
}
