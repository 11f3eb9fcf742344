// What a table says beside its numbers, and what the reader says of them.
import { listSome, type Sex, sum, type Warning } from "@mort/core";
import type { Cell } from "../groups";
import { flag, option, quote } from "../messages";
import { looksNumeric, type NumberReader } from "../table/numbers";
import { isBlank, type Sheet, type SheetRow } from "../table/sheet";
import { isTotalLabel, sexOf } from "../table/words";
import type { Measure } from "./measure";
import type { StrayRow } from "./rows";

/** The year or unbroken run of years that a publisher's notes give for the whole table. */
export function notedYears({ publisher, rows }: Sheet): string | undefined {
  const note = publisher?.yearsNote;
  if (!note) return undefined;
  const list = rows
    .slice(-200)
    .flatMap(({ fields }) => fields.map((field) => note.exec(String(field))?.[1]))
    .find(Boolean);
  const years = list?.match(/\d{4}/g)?.map(Number) ?? [];
  if (years.length === 0 || years.some((year, i) => year !== years[0] + i)) return undefined;
  return years.length === 1 ? `${years[0]}` : `${years[0]}-${years.at(-1)}`;
}

/** Reports the rows of unknown age or sex, with what they held. */
export function strayWarnings(
  sheet: Sheet,
  strays: readonly StrayRow[],
  sex: Sex | undefined,
  { quantity, columns }: Measure,
  read: NumberReader,
): Warning[] {
  const own = strays.filter((stray) => stray.sex === undefined || stray.sex === sex);
  return [...new Set(own.map(({ label }) => label))].flatMap((label) => {
    const rows = own.filter((stray) => stray.label === label).map(({ row }) => row);
    const numbers = rows.flatMap((row) =>
      columns.map(({ at }) => (looksNumeric(row.fields[at]) ? (read(row, at, "value") ?? 0) : 0)),
    );
    const total = Number(sum(numbers).toPrecision(12));
    if (quantity !== "deaths" && (quantity !== "exposure" || total === 0)) return [];
    const held =
      quantity === "deaths"
        ? `${total} ${total === 1 ? "death" : "deaths"}`
        : `an exposure of ${total}`;
    const lines = `${sheet.lineNoun ?? "line"}${rows.length > 1 ? "s" : ""} ${listSome(
      rows.map(({ line }) => line),
      3,
    )}`;
    return [
      {
        code: "rows-skipped",
        message: `${sheet.name}: left out ${quote(label)} on ${lines}, which held ${held}.`,
      },
    ];
  });
}

/** Says what the flags on the rows that were read mean. */
export function flagWarnings({ name, publisher }: Sheet, rows: readonly SheetRow[]): Warning[] {
  const letters = new Set(rows.flatMap(({ flags }) => [...(flags ?? "").toLowerCase()]));
  const meanings = Object.entries(publisher?.flags ?? {}).filter(([letter]) => letters.has(letter));
  const shown = meanings.map(([letter, meaning]) => `${letter} (${meaning})`).join(", ");
  const message = `${name}: some values are flagged ${shown}. They were taken as they stand.`;
  return meanings.length > 0 ? [{ code: "values-flagged", message }] : [];
}

/** Counts published in whole thousands say little where they are small. */
export function roundingWarnings({ name }: Sheet, cells: readonly Cell[], unit: number): Warning[] {
  if (unit < 100 || cells.length < 10 || cells.some(({ value }) => (value ?? 0) % unit !== 0))
    return [];
  const small = cells.filter(({ value }) => value !== null && value < 10 * unit);
  const ages = [...new Set(small.map(({ age }) => age.start))].sort((a, b) => a - b);
  const message = `${name} is rounded to the nearest ${unit}, so cells at ages ${listSome(ages)} may be over 5% out.`;
  return small.length > 0 ? [{ code: "counts-rounded", message, ages }] : [];
}

/** The way to choose between two rows for one cell, if a column of labels tells them apart. */
export function whatDiffers(
  header: SheetRow,
  rows: readonly SheetRow[],
  read: readonly number[],
): string | undefined {
  if (rows.length < 2) return undefined;
  const [one, other] = rows.map(({ fields }) => fields);
  const differing = header.fields.flatMap((name, at) =>
    isBlank(name) || read.includes(at) || one[at] === other[at] || isBlank(one[at]) ? [] : [at],
  );
  const at = differing.find((column) => !looksNumeric(one[column])) ?? differing[0];
  if (at === undefined) return undefined;
  const name = header.fields[at];
  const choice = isTotalLabel(other[at]) ? other[at] : one[at];
  const fix =
    sexOf(one[at]) && sexOf(other[at]) && sexOf(one[at]) !== sexOf(other[at])
      ? `If that is the sex, give ${flag("columns", `sex=${name}`)}.`
      : `Keep one kind with ${option("where")}, as in ${flag("where", `${name}=${choice}`)}.`;
  return `They differ under ${quote(name)}: ${quote(one[at])} and ${quote(other[at] ?? "")}. ${fix}`;
}
