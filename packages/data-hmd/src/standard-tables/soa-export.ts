import type { InputFile } from "../files/input-file";
import { errorAt, place } from "../messages";
import { numberReader } from "../table/numbers";
import { openSheets } from "../table/open";
import { isBlank, type Sheet, type SheetRow, type TableFormat } from "../table/sheet";
import { type Block, oneLine, readLabel, type StandardDocument } from "./document";

function fieldsAfter(rows: readonly SheetRow[], label: RegExp): string[] {
  const row = rows.find(({ fields }) => label.test(String(fields[0])));
  return (row?.fields.slice(1) ?? []).filter((field) => !isBlank(field)).map(oneLine);
}

function readBlock(sheet: Sheet, rows: readonly SheetRow[], format: TableFormat): Block {
  const start = rows.findIndex(({ fields }) => /^Row\\Column/i.test(String(fields[0])));
  if (start < 0) {
    throw errorAt(
      sheet,
      rows[0].line,
      "missing-column",
      "this table has no Row\\Column grid. Download it again.",
    );
  }
  const [names, mins, maxes] = [/->AxisName:/i, /->MinScaleValue:/i, /->MaxScaleValue:/i].map(
    (label) => fieldsAfter(rows, label),
  );
  const header = rows[start];
  const columns = header.fields.flatMap((field, column) =>
    column > 0 && !isBlank(field) ? [column] : [],
  );
  const body = rows.slice(start + 1);
  const readNumber = numberReader(sheet, body, columns, format);
  const labelAt = ({ line, fields }: SheetRow, column: number): number =>
    readLabel(place(sheet, line), String(fields[column]));
  // A table by age alone has one column, headed 1.
  const hasColumns = columns.length > 1;
  return {
    description: fieldsAfter(rows, /^Table Description:/i)[0] ?? "",
    scalingFactor: fieldsAfter(rows, /^Scaling Factor:/i)[0] ?? "",
    axes: names.map((name, i) => ({ name, min: mins[i] ?? "", max: maxes[i] ?? "" })),
    entries: body.flatMap((row) =>
      columns.map((column) => ({
        age: labelAt(row, 0),
        column: hasColumns ? labelAt(header, column) : null,
        value: readNumber(row, column, "rate"),
      })),
    ),
  };
}

/** The CSV that the Society of Actuaries exports: labelled lines, and a grid after each `Table #`. */
export async function parseSoaExport(
  file: InputFile,
  format: TableFormat,
): Promise<StandardDocument> {
  const [sheet] = await openSheets(file, format);
  const starts = sheet.rows.flatMap(({ fields }, i) =>
    /^Table #/i.test(String(fields[0])) ? [i] : [],
  );
  const text = (label: RegExp): string =>
    fieldsAfter(sheet.rows.slice(0, starts[0]), label)[0] ?? "";
  return {
    file: file.name,
    format: "SOA export",
    name: text(/^Table Name:/i),
    identity: text(/^Table Identity:/i),
    contentType: text(/^Content Type:/i),
    description: text(/^Table Description:/i),
    keywords: text(/^Keywords:/i).split(","),
    blocks: starts.map((start, i) =>
      readBlock(sheet, sheet.rows.slice(start, starts[i + 1]), format),
    ),
  };
}
