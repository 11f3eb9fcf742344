import { InputError, MortError } from "@mort/core";
import { errorAt, flag, option, quote } from "../messages";
import type { ParseOptions } from "../options";
import type { Quantity, Series } from "../series";
import { parseSpan } from "../spans";
import { columnsNamed, findHeader, headerDepth, listFields, missingColumns } from "../table/header";
import { type Headed, locateHeader } from "../table/join-header";
import { looksNumeric } from "../table/numbers";
import { type Field, isBlank, type Sheet, sheetsNamed } from "../table/sheet";
import { wordsOf } from "../table/words";
import { findMatrix } from "./find-matrix";
import { label } from "./label";
import { type Layout, layoutSeries } from "./layout";
import { matrixLayout } from "./matrix";
import { hasWords, namesFor, splitSex, usualNames } from "./names";
import { notedYears } from "./remarks";
import { tidyLayout } from "./tidy";

const hasColumn = (fields: readonly Field[], names: readonly string[]): boolean =>
  columnsNamed(fields, names).length > 0;

/** A table of ages and years, as rows or as a matrix. */
function layoutByYear(sheet: Sheet, { columns }: ParseOptions): Layout | undefined {
  const tidy = locateHeader(
    sheet,
    (fields) =>
      hasColumn(fields, namesFor("year", columns)) && hasColumn(fields, namesFor("age", columns)),
  );
  // A matrix may have "Age" and "Year" as captions in the row above its labels.
  const matrix = findMatrix(sheet, tidy ? tidy.headerAt + 2 : headerDepth, { columns });
  if (matrix) return matrixLayout(matrix, columns);
  return tidy && tidyLayout(tidy, columns);
}

/** The unnamed column of R's row names, if they are ages and not the rows' numbers. */
export function rowNamesAt({ sheet, headerAt }: Headed): number | undefined {
  const at = sheet.rows[headerAt].fields.findIndex(isBlank);
  const below = sheet.rows
    .slice(headerAt + 1, headerAt + 5)
    .filter(({ fields }) => fields.some(looksNumeric));
  const ages = below.map(({ fields }) => parseSpan(fields[at] ?? "")?.start ?? Number.NaN);
  const areAges =
    ages.length > 0 &&
    ages[0] !== 1 &&
    ages.slice(0, 2).every((age, i) => age > (ages[i - 1] ?? -1));
  return areAges ? at : undefined;
}

/** A table with ages and deaths or exposure, but no years. */
function layoutOfOneYear(sheet: Sheet, { columns, defaultYear }: ParseOptions): Layout | undefined {
  const counts = [
    ...namesFor("deaths", columns),
    ...namesFor("exposure", columns),
    ...usualNames.population,
  ];
  const ages = namesFor("age", columns);
  const isDated = (notedYears(sheet) ?? defaultYear) !== undefined;
  const hasCounts = (fields: readonly Field[]): boolean =>
    hasColumn(
      fields.map((field) => splitSex(field).rest),
      counts,
    ) || hasColumn(fields, counts);
  const named = locateHeader(
    sheet,
    (fields) => hasColumn(fields, ages) && (isDated || hasCounts(fields)),
  );
  const table = named ?? locateHeader(sheet, hasCounts);
  if (!table || (!named && rowNamesAt(table) === undefined)) return undefined;
  const header = table.sheet.rows[table.headerAt];
  // A column such as "scheme year" may hold other years than the one given.
  const known = Object.values(columns ?? {}).flatMap((name) => columnsNamed(header.fields, [name]));
  const yearly = header.fields.find(
    (field, at) =>
      !known.includes(at) &&
      /(?<!(mid|of|of the|per|single|five|ten|\d) )\b(year|yr|cohort)\b/.test(
        wordsOf(field).join(" "),
      ),
  );
  if (yearly !== undefined && !hasCounts(header.fields)) return undefined;
  const layout = tidyLayout(table, columns, rowNamesAt(table));
  if (isDated && yearly === undefined) return layout;
  const fix =
    yearly === undefined
      ? `Name it with ${option("columns")} or, if the table is of one year, give that with the defaultYear option (--years), as in ${flag("years", 2020)}.`
      : `If ${quote(yearly)} holds the calendar year, give ${flag("columns", `year=${yearly}`)}; if not, rename it.`;
  throw errorAt(
    sheet,
    header.line,
    "missing-column",
    `expected a column for the year, but found ${listFields(header)}. ${fix}`,
  );
}

/** The series on these sheets. One that only looks like a table, such as a page of notes, is passed over. */
function seriesOn(sheets: readonly Sheet[], fileName: string, options: ParseOptions): Series[] {
  let refusal: MortError | undefined;
  for (const find of [layoutByYear, layoutOfOneYear]) {
    const series = sheets.flatMap((sheet) => {
      try {
        const layout = find(sheet, options);
        return layout
          ? layoutSeries(layout, options).map((one) => label(one, layout, fileName))
          : [];
      } catch (error) {
        const isEmpty =
          error instanceof MortError &&
          (sheet.isHidden || error.code === "missing-column" || error.code === "no-rows");
        if (!isEmpty) throw error;
        refusal ??= sheet.isHidden && sheets.length > 1 ? undefined : error;
        return [];
      }
    });
    if (series.length > 0) return series;
    if (refusal) throw refusal;
  }
  return [];
}

/** The series on a file's sheets, or on the sheet named. A hidden sheet gives only what the others lack. */
export function workbookSeries(
  all: readonly Sheet[],
  fileName: string,
  options: ParseOptions,
  setting: "sheet" | "exposureSheet",
): Series[] {
  const name = options[setting];
  const sheets =
    name === undefined
      ? all
      : sheetsNamed(all, name, setting).map((one) => ({ ...one, isHidden: false }));
  // A file's name cannot tell its sheets apart.
  const hint =
    all.filter(({ rows }) => rows.length > 0).length > 1 && options.exposureSheet ? "" : fileName;
  const found = seriesOn(sheets, hint, options);
  const shown = found.filter(({ table }) => !table?.sheet.isHidden);
  const held = new Set(shown.map(({ quantity }) => quantity));
  const isNeeded = ({ quantity }: Series): boolean =>
    held.size === 0 || (held.size === 1 && quantity !== undefined && !held.has(quantity));
  const series = found.filter((one) => shown.includes(one) || isNeeded(one));
  if (series.length > 0) return series;
  throw missingColumns(
    sheets.reduce((most, sheet) => (sheet.rows.length > most.rows.length ? sheet : most)),
    "year, age, deaths and exposure",
    `Put those names above the columns, or give their names with ${option("columns")}. A matrix needs years along one side and ages along the other.`,
  );
}

/** Whether a name is a heading without its sex or its year, as Died is of "Died (male)". */
function isPartOf(heading: Field, name: string): boolean {
  const isQualified = splitSex(heading).sex !== undefined || /\b\d{4}\b/.test(String(heading));
  return isQualified && hasWords(heading, name);
}

/** Refuses a mapped name that no table has, since the usual column might be read in its place. */
export function checkMapping(sheets: readonly Sheet[], { columns = {} }: ParseOptions): void {
  for (const [role, name] of Object.entries(columns)) {
    if (name === undefined) continue;
    const isIn = (sheet: Sheet): boolean =>
      locateHeader(
        sheet,
        (fields) => hasColumn(fields, [name]) || fields.some((field) => isPartOf(field, name)),
      ) !== undefined;
    if (sheets.some(isIn)) continue;
    const sheet = sheets.find(({ rows }) => rows.length > 0);
    if (!sheet)
      throw new InputError(
        "missing-column",
        `HMD files have fixed columns. Leave out ${option("columns")}.`,
      );
    const row = sheet.rows[Math.max(findHeader(sheet, [namesFor("age", columns)]), 0)];
    const problem = `there is no column ${quote(name)} for the ${role}, only ${listFields(row)}.`;
    throw errorAt(sheet, row.line, "missing-column", `${problem} Correct ${option("columns")}.`);
  }
}

/** Takes a file or sheet as the user says it is, unless it says otherwise itself. */
export function assume(series: readonly Series[], quantity: Quantity): Series[] {
  const kept = series.filter((one) => (one.quantity ?? quantity) === quantity);
  if (kept.length > 0) return kept.map((one) => ({ ...one, quantity }));
  const [{ name, quantity: held, isTitled }] = series;
  const fix = held === "rate" ? `Give rates with ${option("rates")}.` : "The two may be swapped.";
  const insist =
    isTitled && quantity === "deaths"
      ? ` If its title misleads, give ${flag("holds", "deaths")}.`
      : "";
  throw new InputError(
    "swapped-files",
    `${name} was given as the ${quantity}, but holds the ${held}. ${fix}${insist}`,
  );
}
