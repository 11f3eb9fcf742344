// Reads the chosen column of a life table, as entries in order of age.

import { InputError, listSome, mergeWarnings, type Sex, type Warning } from "@mort/core";
import { flagWarnings, whatDiffers } from "../layouts/remarks";
import { checkWhere, sortRows } from "../layouts/rows";
import { errorAt, option, place } from "../messages";
import { halfOpen, parseSpan, type Span, spanLabel, spanReader } from "../spans";
import { applyScale, columnScale, remarkWarnings } from "../table/body";
import { columnsNamed } from "../table/header";
import { isMissing, numberReader } from "../table/numbers";
import { type Field, isBlank, type SheetRow } from "../table/sheet";
import { type Choice, sexRefusal, titledSex } from "./choose";
import type { FoundTable, Offer } from "./locate";
import type { ProbabilityOptions } from "./options";
import { chooseYear, type Dated } from "./years";

/** One age of a life table. */
export interface Entry {
  readonly place: string;
  readonly age: Span;
  readonly value: number;
  /** From a column of widths. */
  readonly width?: number;
}

export interface Entries {
  readonly entries: readonly Entry[];
  /** A select table's other columns, at each age that has any. */
  readonly select: readonly { readonly age: number; readonly values: readonly (number | null)[] }[];
  /** The death rate of the last age, from a column of m or of e beside it. */
  readonly lastRate?: number;
  readonly sex?: Sex;
  readonly period?: string;
  readonly cohort?: number;
  readonly warnings: readonly Warning[];
}

type Slot = Dated & { readonly row: SheetRow; readonly at: number; readonly age: Span };

function periodLabel(field: Field | undefined): string | undefined {
  const span = parseSpan(field ?? "");
  return span ? spanLabel(span) : isBlank(field) ? undefined : String(field);
}

function slotsOf(table: FoundTable, { columns, ageAt }: Offer, rows: readonly SheetRow[]): Slot[] {
  const readAge = spanReader(table.sheet, "age");
  return rows.flatMap((row) =>
    columns.flatMap(({ at, age, year }): Slot[] => {
      const label = row.fields[ageAt ?? -1] ?? "";
      // A longer table may stand beside this one.
      if (!age && label === "" && isMissing(row.fields[at])) return [];
      const period = year ? spanLabel(year) : periodLabel(row.fields[table.yearAt ?? -1]);
      const born = table.isByBirth ? period : periodLabel(row.fields[table.cohortAt ?? -1]);
      // The HMD's cohort tables call their years of birth Year, so either option chooses one.
      const isPeriod = !table.isByBirth || (table.yearAt !== undefined && !age);
      return [
        {
          row,
          at,
          age: age ?? readAge(label, row.line),
          born,
          period: isPeriod ? period : undefined,
        },
      ];
    }),
  );
}

function inOrder(table: FoundTable, slots: readonly Slot[]): Slot[] {
  const shorter = halfOpen(slots.map(({ age }) => age));
  const sorted = slots
    .map((slot) => ({ ...slot, age: shorter?.get(slot.age) ?? slot.age }))
    .sort((a, b) => a.age.start - b.age.start);
  const repeat = sorted.findIndex(({ age }, i) => age.start === sorted[i - 1]?.age.start);
  if (repeat < 0) return sorted;
  const rows = [sorted[repeat - 1].row, sorted[repeat].row];
  const values = table.offers.flatMap(({ columns }) => columns.map(({ at }) => at));
  const fix = whatDiffers(table.sheet.rows[table.headerAt], rows, values) ?? "Remove one.";
  throw errorAt(
    table.sheet,
    rows[1].line,
    "duplicate-cell",
    `age ${sorted[repeat].age.start} is there twice. ${fix}`,
  );
}

export function readEntries(
  table: FoundTable,
  choice: Choice,
  options: ProbabilityOptions,
): Entries {
  const { sheet, headerAt } = table;
  const { offer, holds } = choice;
  const header = sheet.rows[headerAt];
  const isBeside = (other: Offer): boolean =>
    other.sex === offer.sex && other.ageAt === offer.ageAt && other.columns.length === 1;
  const [rate, expectancy] = ["m", "e"].map((one) =>
    table.offers.filter((other) => other.holds === one && isBeside(other)),
  );
  const values = [offer, ...choice.select, ...rate, ...expectancy].flatMap(({ columns }) =>
    columns.map(({ at }) => at),
  );
  const keys = [offer.ageAt, table.yearAt, table.cohortAt].filter((at) => at !== undefined);
  checkWhere([table], options.where);
  const sorted = sortRows(
    { sheet, headerAt, keys, values },
    { ...options, where: { ...choice.where, ...options.where } },
  );
  if (options.country !== undefined && sorted.countries.length === 0) {
    throw new InputError(
      "invalid-option",
      `${sheet.name} has no country to choose. Leave out ${option("country")}.`,
    );
  }
  const stated = offer.sex ?? titledSex(table);
  const held = sorted.sexes.length > 0 ? sorted.sexes : stated ? [stated] : [];
  const sex = options.sex ?? (held.length === 1 ? held[0] : undefined);
  if (held.length > 0 && !held.some((one) => one === sex)) throw sexRefusal(sheet.name, held, sex);

  const slots = inOrder(
    table,
    chooseYear(table, slotsOf(table, offer, sorted.rowsOf(sex)), options),
  );
  const readNumber = numberReader(sheet, sorted.body.rows, values, options);
  const warnings = [...sorted.body.warnings, ...remarkWarnings(sheet, header, keys[0])];
  const reader = ({
    name,
    columns,
    isNamed,
    step,
  }: Offer): ((row: SheetRow, at?: number) => number | null) => {
    // 1000qx is q per thousand, and not q in thousands.
    const unit = String(name).replace(/(^|\s)1,?000 ?[*x×·]? ?(n?[qm])(.*)/i, "$1$2$3 per 1000");
    const fields = header.fields.with(columns[0].at, unit);
    const own = columnScale(sheet, { ...header, fields }, sorted.body, columns[0].at, {
      sex: true,
    });
    warnings.push(
      ...own.warnings.filter(({ code }) => code !== "remark-not-understood" || !(isNamed || step)),
    );
    return (row, at = columns[0].at) => applyScale(readNumber(row, at, holds), own.scale, row, at);
  };
  const read = reader(offer);
  const given = slots.map(({ row, at }) => read(row, at));
  const [first, last] = [
    given.findIndex((value) => value !== null),
    given.findLastIndex((value) => value !== null),
  ];
  if (first < 0)
    throw new InputError("no-rows", `${sheet.name} has no values under "${offer.name}".`);
  const [widthAt] = columnsNamed(header.fields, ["width", "age width"]);
  const entries = slots.slice(first, last + 1).map(({ row, age }, i): Entry => {
    const value = given[first + i];
    if (value === null)
      throw errorAt(
        sheet,
        row.line,
        "missing-value",
        `the ${holds} is missing. Fill it in, or remove the row.`,
      );
    const width = widthAt === undefined ? null : readNumber(row, widthAt, "width");
    return { place: place(sheet, row.line), age, value, width: width ?? undefined };
  });
  const blank = slots.filter((_, i) => i < first || i > last).map(({ age }) => age.start);
  if (blank.length > 0 && choice.select.length === 0) {
    const message = `${sheet.name}: the table runs from age ${entries[0].age.start} to ${spanLabel(entries[entries.length - 1].age)}. Left out, with no ${holds}: ages ${listSome(blank, 3)}.`;
    warnings.push({ code: "rows-skipped", message, ages: blank });
  }
  for (const { row, label } of sorted.strays) {
    warnings.push({
      code: "rows-skipped",
      message: `${place(sheet, row.line)}: left out "${label}".`,
    });
  }
  const readSelect = choice.select.map(reader);
  const select = slots.map(({ row, age }) => ({
    age: age.start,
    values: readSelect.map((one) => one(row)),
  }));
  const [m, e] = [rate, expectancy].map((found) =>
    found.length === 1 && slots[last].age.start > 0
      ? readNumber(slots[last].row, found[0].columns[0].at, "value")
      : null,
  );
  const onlyOne = (key: "period" | "born"): string | undefined =>
    slots.every((slot) => slot[key] === slots[0][key]) ? slots[0][key] : undefined;
  const cohort = Number(onlyOne("born"));
  return {
    entries,
    select: select.filter((one) => one.values.some((value) => value !== null)),
    lastRate: (m ? reader(rate[0])(slots[last].row) : e && 1 / e) || undefined,
    sex,
    period: table.isByBirth ? undefined : onlyOne("period"),
    cohort: Number.isInteger(cohort) ? cohort : undefined,
    warnings: mergeWarnings(
      warnings,
      flagWarnings(
        sheet,
        slots.map(({ row }) => row),
      ),
    ),
  };
}
