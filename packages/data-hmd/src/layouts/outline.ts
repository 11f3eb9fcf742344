// Labels that a table writes once for a run of rows.
import type { Headed } from "../table/join-header";
import { looksNumeric } from "../table/numbers";
import { type Field, isBlank, type Sheet, type SheetRow } from "../table/sheet";
import { sexOf } from "../table/words";

/**
 * Repeats a label down the blanks under it, left of the numbers, as in a pivot table. A column
 * qualifies only if every label has blanks under it, so a cell left empty by mistake is not filled.
 */
export function fillOutline({ sheet, headerAt }: Headed, values: readonly number[]): Sheet {
  const hasValue = ({ fields }: SheetRow): boolean => values.some((at) => !isBlank(fields[at]));
  const start = sheet.rows.findIndex(
    (row, i) => i > headerAt && values.some((at) => looksNumeric(row.fields[at])),
  );
  if (start < 0) return sheet;
  const data = sheet.rows.slice(start).filter(hasValue);
  const isOutline = (at: number): boolean =>
    data.length > 2 &&
    !isBlank(data[0].fields[at]) &&
    data.every(({ fields }, i) => isBlank(fields[at]) || isBlank(data[i + 1]?.fields[at]));
  const columns = Array.from({ length: Math.min(...values) }, (_, at) => at).filter(isOutline);
  if (columns.length === 0) return sheet;
  const latest = new Map<number, Field>();
  const rows = sheet.rows.map((row, i) => {
    if (i < start || !hasValue(row)) return row;
    // A new outer label, such as Total, ends the runs inside it.
    let isNew = false;
    for (const at of columns) {
      if (isNew || !isBlank(row.fields[at])) latest.set(at, row.fields[at]);
      isNew ||= !isBlank(row.fields[at]);
    }
    return { ...row, fields: row.fields.map((field, at) => latest.get(at) ?? field) };
  });
  return { ...sheet, rows };
}

function sectionLabel({ fields }: SheetRow): Field | undefined {
  const isAlone =
    fields.findIndex((field) => !isBlank(field)) ===
    fields.findLastIndex((field) => !isBlank(field));
  const label = isAlone ? fields.find((field) => !isBlank(field)) : undefined;
  return String(label).length > 2 && sexOf(label) ? label : undefined;
}

/** Turns lines such as `Males` and `Females`, each over its own rows, into a last column of sexes. */
export function sexFromSections({
  sheet,
  headerAt,
}: Headed): { sheet: Sheet; sexAt: number } | undefined {
  const header = sheet.rows[headerAt];
  const below = sheet.rows.slice(headerAt + 1);
  if (below.length === 0 || !below.some(sectionLabel)) return undefined;
  let label =
    sectionLabel(below[0]) ?? sheet.rows.slice(0, headerAt).map(sectionLabel).findLast(Boolean);
  if (label === undefined) return undefined;
  const sexAt = header.fields.length;
  const extend = (row: SheetRow, added: Field): SheetRow => {
    const own = Array.from({ length: sexAt }, (_, at) => row.fields[at] ?? "");
    const isRepeat = own.every((field, at) => field === header.fields[at]);
    const isData = own.some(looksNumeric);
    const last = isRepeat ? "sex" : isData ? added : "";
    return { ...row, fields: [...own, last, ...row.fields.slice(sexAt)] };
  };
  const rows = below.flatMap((row) => {
    const own = sectionLabel(row);
    label = own ?? label;
    return own === undefined ? [extend(row, label ?? "")] : [];
  });
  return {
    sheet: { ...sheet, rows: [...sheet.rows.slice(0, headerAt), extend(header, ""), ...rows] },
    sexAt,
  };
}
