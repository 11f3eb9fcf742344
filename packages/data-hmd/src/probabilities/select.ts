import { qFromM, sequence } from "@mort/core";
import type { SelectRates, SelectRows } from "@mort/life-tables";
import { errorAt, flag, option } from "../messages";
import type { Choice } from "./choose";
import type { Entries, Entry } from "./entries";
import type { FoundTable } from "./locate";

function rowsOf(
  { sheet, headerAt }: FoundTable,
  { offer, select }: Choice,
  asked: SelectRows | undefined,
): SelectRows {
  const header = sheet.rows[headerAt];
  const ahead = offer.step && "ultimate" in offer.step ? offer.step.ahead : 0;
  const [stated] = select.flatMap(({ step }) => (step && "rows" in step && step.rows) || []);
  const isAtEntry = /selection|issue|entry|\[x\]/i.test(String(header.fields[offer.ageAt ?? -1]));
  const rows =
    stated ??
    (ahead || isAtEntry
      ? "selection"
      : ahead === 0 && select.length === 1
        ? "attained"
        : undefined);
  if (rows && asked && rows !== asked && select.length > 1) {
    const problem = `the headings show that the select table's rows are by ${rows} age. Leave out ${option("selectRows")}.`;
    throw errorAt(sheet, header.line, "invalid-option", problem);
  }
  const known = rows ?? asked;
  if (known) return known;
  const problem = `this is a select table, and its ages could be those at selection or those attained. Say which with ${flag("selectRows", "selection")} or ${flag("selectRows", "attained")}.`;
  throw errorAt(sheet, header.line, "ambiguous-ages", problem);
}

/** A select table as its ultimate column by attained age, and its select rates. */
export function splitSelect(
  table: FoundTable,
  choice: Choice,
  { entries, select }: Entries,
  asked: SelectRows | undefined,
): { ultimate: readonly Entry[]; select?: SelectRates } {
  if (select.length === 0) return { ultimate: entries };
  const rows = rowsOf(table, choice, asked);
  const { step } = choice.offer;
  const period = choice.select.length;
  const ahead =
    step && "ultimate" in step ? (step.ahead ?? (rows === "selection" ? period : 0)) : 0;
  const ultimate = entries.map((entry) => ({
    ...entry,
    age: { ...entry.age, start: entry.age.start + ahead },
  }));
  const valueAt = (row: number, duration: number): number | null =>
    duration < period
      ? (select.find(({ age }) => age === row)?.values[duration] ?? null)
      : (ultimate.find(({ age }) => age.start === (rows === "selection" ? row + period : row))
          ?.value ?? null);
  const rateAt = (row: number, duration: number): number | null => {
    const value = valueAt(row, duration);
    if (choice.holds === "q" || value === null) return value;
    if (choice.holds === "m") return qFromM(value);
    const next = valueAt(rows === "selection" ? row : row + 1, duration + 1);
    return next === null || value === 0 ? null : 1 - next / value;
  };
  const firstAge = select[0].age;
  const q = sequence(firstAge, select[select.length - 1].age).map((row) =>
    sequence(0, period - 1).map((duration) => rateAt(row, duration)),
  );
  return { ultimate, select: { firstAge, rows, q } };
}
