import { type LabelColumn, type MemberRecords, MortError, type Sex } from "@mort/core";
import { looksNumeric, numberReader } from "../table/numbers";
import { readSex } from "../table/parse-table";
import { type Field, isBlank, type Sheet, type SheetRow, type TableFormat } from "../table/sheet";
import { wordsOf } from "../table/words";
import { holdsDates, type Layout, sampleOf } from "./columns";

const blankLabel = "(blank)";
const mostLabels = 200;
const mostNumberedLabels = 12;
const collator = new Intl.Collator("en", { numeric: true });

/** Columns that could tell who a member is. They are not kept, so no result can hold them. */
const personal =
  /^((member|spouse|partner|first|last|full|given|family|middle|maiden) )?names?\b|\b(surname|forenames?|initials|address|e ?mail|phone|nino|ni|ssn|insurance|birth|birthdate|dob|born|date)\b|^((member|spouse|partner|person|employee|payroll|policy) )?(id|ref|reference|number|no)$/;

/** Numbers each row by its label. Undefined once there are more than `most` different cells. */
function encode<Label extends string>(
  rows: readonly SheetRow[],
  column: number,
  labelOf: (row: SheetRow) => Label,
  most = Infinity,
): LabelColumn<Label> | undefined {
  const labels = new Map<Field | undefined, Label>();
  for (const row of rows) {
    if (!labels.has(row.fields[column])) labels.set(row.fields[column], labelOf(row));
    if (labels.size > most) return undefined;
  }
  const levels = [...new Set(labels.values())].sort(
    (a, b) => Number(a === blankLabel) - Number(b === blankLabel) || collator.compare(a, b),
  );
  const codeOf = new Map([...labels].map(([field, label]) => [field, levels.indexOf(label)]));
  const codes = new Int32Array(rows.length);
  rows.forEach(({ fields }, row) => {
    codes[row] = codeOf.get(fields[column]) ?? 0;
  });
  return { levels, codes };
}

export function readSexes(sheet: Sheet, rows: readonly SheetRow[], column = -1): LabelColumn<Sex> {
  const sexOf = (row: SheetRow): Sex =>
    /^(|u|x|unknown|n\/?a|\?)$/i.test(String(row.fields[column] ?? ""))
      ? "total"
      : readSex(sheet, row, column);
  const found = column < 0 ? undefined : encode(rows, column, sexOf);
  return found ?? { levels: ["total"], codes: new Int32Array(rows.length) };
}

/** Gives rows with one id one number: the position of the first. A row with no id stands alone. */
export function readPeople(rows: readonly SheetRow[], column: number): Int32Array {
  const firstRows = new Map<string, number>();
  const person = new Int32Array(rows.length);
  rows.forEach(({ fields }, row) => {
    const id = String(fields[column] ?? "");
    const first = firstRows.get(id);
    if (first === undefined && id !== "") firstRows.set(id, row);
    person[row] = first ?? row;
  });
  return person;
}

function readOther(
  { sheet, headerAt }: Layout,
  rows: readonly SheetRow[],
  column: number,
  format: TableFormat,
): MemberRecords["columns"][string] | undefined {
  const sample = sampleOf(sheet, headerAt, column);
  if (sample.length === 0 || holdsDates(sample)) return undefined;
  const isNumeric = sample.every(looksNumeric);
  const labelOf = ({ fields }: SheetRow): string =>
    isBlank(fields[column]) ? blankLabel : String(fields[column]);
  const labels = encode(rows, column, labelOf, isNumeric ? mostNumberedLabels : mostLabels);
  // Text that differs on every row may be a name under some other heading.
  if (labels) return labels.levels.length < rows.length ? labels : undefined;
  if (!isNumeric) return undefined;
  try {
    const read = numberReader(sheet, rows, [column], format);
    return { values: numbersOf(rows, (row) => read(row, column, "value")) };
  } catch (error) {
    // A column that nobody has asked for must not stop the reading. Asking for it is then refused.
    if (error instanceof MortError) return undefined;
    throw error;
  }
}

export function numbersOf(
  rows: readonly SheetRow[],
  read: (row: SheetRow) => number | null,
): Float64Array {
  const values = new Float64Array(rows.length);
  rows.forEach((row, i) => {
    values[i] = read(row) ?? Number.NaN;
  });
  return values;
}

/** The named columns that have no role. The status is among them, since it may tell kinds of member. */
export function otherColumnsOf({
  sheet,
  headerAt,
  at,
}: Layout): { name: string; column: number }[] {
  const hasOwnDeaths = at.death !== undefined || at["death-age"] !== undefined;
  const used = Object.values({ ...at, ...(hasOwnDeaths && { died: undefined }) });
  return sheet.rows[headerAt].fields.flatMap((name, column) =>
    isBlank(name) || used.includes(column) ? [] : [{ name: String(name), column }],
  );
}

/** The other columns that lives can be grouped by: not dates, and nothing that identifies a member. */
export function readOthers(
  layout: Layout,
  rows: readonly SheetRow[],
  format: TableFormat,
): MemberRecords["columns"] {
  const entries = otherColumnsOf(layout).flatMap(({ name, column }) => {
    if (personal.test(wordsOf(name).join(" "))) return [];
    const values = readOther(layout, rows, column, format);
    return values ? [[name, values] as const] : [];
  });
  return Object.fromEntries(entries);
}
