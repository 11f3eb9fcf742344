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
  const positions = new Map<Field | undefined, number>();
  const labels: Label[] = [];
  const codes = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    const field = rows[row].fields[column];
    let position = positions.get(field);
    if (position === undefined) {
      if (labels.length === most) return undefined;
      position = labels.push(labelOf(rows[row])) - 1;
      positions.set(field, position);
    }
    codes[row] = position;
  }
  const levels = [...new Set(labels)].sort(
    (a, b) => Number(a === blankLabel) - Number(b === blankLabel) || collator.compare(a, b),
  );
  const sorted = labels.map((label) => levels.indexOf(label));
  return { levels, codes: codes.map((position) => sorted[position]) };
}

export function readSexes(sheet: Sheet, rows: readonly SheetRow[], column = -1): LabelColumn<Sex> {
  const sexOf = (row: SheetRow): Sex =>
    /^(|u|x|unknown|n\/?a|\?)$/i.test(String(row.fields[column] ?? ""))
      ? "total"
      : readSex(sheet, row, column);
  const found = column < 0 ? undefined : encode(rows, column, sexOf);
  return found ?? { levels: ["total"], codes: new Int32Array(rows.length) };
}

/** The FNV-1a hash. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/**
 * Gives rows with one id one number: the position of the first. A row with no id stands alone. Sorting
 * out the few ids whose hashes repeat is several times quicker than a Map of a million.
 */
export function readPeople(rows: readonly SheetRow[], column: number): Int32Array {
  const idOf = (row: number): string => String(rows[row].fields[column] ?? "");
  const bits = Math.ceil(Math.log2(rows.length)) + 4;
  const slots = new Int32Array(rows.length).map((_, row) => hashOf(idOf(row)) >>> (32 - bits));
  const sharers = new Uint8Array(2 ** bits);
  for (const slot of slots) sharers[slot] = Math.min(sharers[slot] + 1, 2);
  const firstRows = new Map<string, number>();
  return slots.map((slot, row) => {
    const id = sharers[slot] > 1 ? idOf(row) : "";
    if (id !== "" && !firstRows.has(id)) firstRows.set(id, row);
    return firstRows.get(id) ?? row;
  });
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
