// One reader for every layout. A cell's age and year come from its row or from its column.
import { mergeWarnings, type Sex, type Warning } from "@mort/core";
import { type Cell, settleGroups } from "../groups";
import { type Layer, layOut } from "../lay-out";
import type { ParseOptions } from "../options";
import type { Series } from "../series";
import { spanReader } from "../spans";
import { applyScale, columnScale, remarkWarnings } from "../table/body";
import { columnsNamed, listFields } from "../table/header";
import type { Headed } from "../table/join-header";
import { type NumberReader, numberReader } from "../table/numbers";
import type { SheetRow } from "../table/sheet";
import { exposureTypeIn, populationDateIn, unitScale } from "../table/units";
import { wordsOf } from "../table/words";
import { addTriangles } from "./lexis";
import type { Measure } from "./measure";
import { isPopulation, quantityIn, usualNames } from "./names";
import { flagWarnings, notedYears, roundingWarnings, strayWarnings, whatDiffers } from "./remarks";
import { type SortedRows, sortRows } from "./rows";

export interface Layout extends Headed {
  readonly ageAt?: number;
  readonly yearAt?: number;
  readonly measures: readonly Measure[];
  /** What else there is to say once the rows are known. */
  check?(rows: readonly SheetRow[], read: NumberReader): Warning[];
}

/** Splits numbers that no heading names by a column that says what each row holds. */
function splitByRow(measure: Measure, header: SheetRow, rows: readonly SheetRow[]): Measure[] {
  const [at] = columnsNamed(header.fields, usualNames.measure);
  if (measure.quantity || at === undefined) return [measure];
  const parts = [...new Set(rows.map(({ fields }) => fields[at]))].flatMap((name): Measure[] => {
    const quantity = quantityIn(name);
    const only = ({ fields }: SheetRow): boolean => fields[at] === name;
    return quantity ? [{ ...measure, name, quantity, isHeadCount: isPopulation(name), only }] : [];
  });
  return parts.length > 0 ? parts : [measure];
}

/** The factor for a measure's numbers: from its name, a row of units, a column of them, or its publisher. */
function scaleOf(
  layout: Layout,
  { body }: SortedRows,
  measure: Measure,
  at: number,
  rows: readonly SheetRow[],
): { scale: number; perYear: number; warnings: Warning[] } {
  const { sheet, headerAt } = layout;
  const header = sheet.rows[headerAt];
  const named = { ...header, fields: header.fields.with(at, measure.name) };
  const applied = { exposure: measure.quantity === "exposure", sex: measure.sex !== undefined };
  const own = columnScale(sheet, named, body, at, applied);
  if (own.scale !== 1) return own;
  const [unitAt] = columnsNamed(header.fields, ["unit", "units", "unit of measure"]);
  const stated = new Set(unitAt === undefined ? [] : rows.map(({ fields }) => fields[unitAt]));
  const [unit] = stated.size === 1 ? stated : [];
  const usual = measure.quantity === "rate" ? 1 : (sheet.publisher?.unit ?? 1);
  const scale = unitScale(unit) === 1 ? usual : unitScale(unit);
  const why = scale === usual ? "its publisher's unit" : `the unit "${unit}"`;
  const message = `${sheet.name}: the numbers were multiplied by ${scale}, for ${why}.`;
  return scale === 1
    ? own
    : { ...own, scale, warnings: [...own.warnings, { code: "unit-applied", message }] };
}

/** The width of groups labelled by their first age, where a title says it. */
function titledWidth({ sheet, headerAt }: Layout): number | undefined {
  const words = sheet.rows
    .slice(0, headerAt + 1)
    .flatMap(({ fields }) => fields.map((field) => wordsOf(field).join(" ")));
  return words.some((text) => /\b(five|5) year age group/.test(text)) ? 5 : undefined;
}

function readLayer(
  layout: Layout,
  sorted: SortedRows,
  measure: Measure,
  sex: Sex | undefined,
  readNumber: NumberReader,
  options: ParseOptions,
): Layer {
  const { sheet, headerAt, ageAt, yearAt } = layout;
  const header = sheet.rows[headerAt];
  const { only = () => true, columns } = measure;
  const rows = sorted.rowsOf(sex).filter(only);
  const [readYear, readAge] = [spanReader(sheet, "year"), spanReader(sheet, "age", true)];
  const oneYear = notedYears(sheet) ?? options.defaultYear ?? "";
  const units = columns.map(({ at }) => scaleOf(layout, sorted, measure, at, rows));
  const what = measure.quantity ?? "value";
  const nouns = columns.map(({ at, age, year }) =>
    age || year ? `value under ${header.fields[at]}` : what,
  );
  const cellsOf = (row: SheetRow): Cell[] =>
    columns.map(({ at, age, year }, i) => ({
      line: row.line,
      year: year ?? readYear(yearAt === undefined ? oneYear : (row.fields[yearAt] ?? ""), row.line),
      age: age ?? readAge(row.fields[ageAt as number] ?? "", row.line),
      value: applyScale(readNumber(row, at, nouns[i]), units[i].scale / units[i].perYear, row, at),
    }));
  const summed = addTriangles(sheet, header, rows, rows.flatMap(cellsOf), measure);
  const { cells, warnings } = settleGroups(sheet, summed, what !== "rate", options.yearsWanted);
  const valuesAt = layout.measures.flatMap((one) => one.columns.map(({ at }) => at));
  const keys = [ageAt, yearAt].filter((at) => at !== undefined);
  return {
    ...layOut(
      sheet,
      what,
      cells,
      (i) => cells[i].value,
      options.ageWidth ?? titledWidth(layout),
      (lines) =>
        whatDiffers(
          header,
          rows.filter(({ line }) => lines.includes(line)),
          [...keys, ...valuesAt],
        ),
    ),
    scale: units[0].scale,
    warnings: mergeWarnings(
      sorted.body.warnings,
      ...keys
        .filter((at) => header.fields[at] !== measure.name)
        .map((at) => remarkWarnings(sheet, header, at)),
      layout.check?.(rows, readNumber) ?? [],
      ...units.map((unit) => unit.warnings),
      strayWarnings(
        sheet,
        sorted.strays.filter(({ row }) => only(row)),
        sex,
        measure,
        readNumber,
      ),
      flagWarnings(sheet, rows),
      roundingWarnings(sheet, cells, units[0].scale),
      warnings,
    ),
  };
}

/** The series in a table: one for each of its measures. */
export function layoutSeries(layout: Layout, options: ParseOptions): Series[] {
  const { sheet, headerAt, ageAt, yearAt, measures } = layout;
  const header = sheet.rows[headerAt];
  const columnsOf = (some: readonly Measure[]): number[] =>
    some.flatMap(({ columns }) => columns.map(({ at }) => at));
  const values = columnsOf(measures);
  const deaths = columnsOf(measures.filter(({ quantity }) => quantity === "deaths"));
  const keys = [ageAt, yearAt].filter((at) => at !== undefined);
  const sorted = sortRows(
    { sheet, headerAt, keys, values, deaths: deaths.length === 1 ? deaths[0] : undefined },
    options,
  );
  const { body, countries, sexes } = sorted;
  let readNumber: NumberReader | undefined;
  return measures
    .flatMap((measure) => splitByRow(measure, header, body.rows))
    .map((measure): Series => {
      const { name, quantity, isHeadCount, columns } = measure;
      const names = [name, ...body.unitRows.map(({ fields }) => fields[columns[0].at])];
      const statedType = measure.exposureType ?? names.map(exposureTypeIn).find(Boolean);
      return {
        name: sheet.name,
        table: { sheet, headerAt },
        quantity,
        isHeadCount,
        exposureType: quantity === "exposure" ? statedType : undefined,
        populationAt: [...(isHeadCount ? names : []), header.fields[yearAt ?? -1]]
          .map(populationDateIn)
          .find(Boolean),
        columns: listFields(header),
        countries,
        sexes: measure.sex ? [measure.sex] : sexes,
        read(sex, taken = quantity): Layer {
          readNumber ??= numberReader(sheet, body.rows, values, options);
          return readLayer(
            layout,
            sorted,
            { ...measure, quantity: taken },
            sex,
            readNumber,
            options,
          );
        },
      };
    });
}
