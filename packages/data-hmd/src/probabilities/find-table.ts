import { InputError } from "@mort/core";
import { titlesOf } from "../layouts/label";
import { quantityIn, sexInName } from "../layouts/names";
import { flag, option } from "../messages";
import { parseSpan, spanLabel } from "../spans";
import { missingColumns } from "../table/header";
import type { Headed } from "../table/join-header";
import { type Sheet, searchSheets, tabNames } from "../table/sheet";
import { functionIn, type LifeFunction } from "./headings";
import { type FoundTable, givesRates, tableOn } from "./locate";
import type { ProbabilityOptions } from "./options";

/** What a table's tab or titles say that its unnamed numbers are. Counts are no life table. */
export function captionOf(table: Headed): LifeFunction | "counts" | undefined {
  for (const line of [table.sheet.tab, ...titlesOf(table)]) {
    const said =
      functionIn(line) ??
      (["deaths", "exposure"].includes(quantityIn(line) ?? "") ? "counts" : undefined);
    if (said) return said;
  }
  return undefined;
}

/** The year or period on a tab, such as `2017-2019`. */
export function tabPeriod({ tab }: Sheet): string | undefined {
  const span = parseSpan(/\b\d{4}(\s?[-–]\s?\d{4})?\b/.exec(tab ?? "")?.[0] ?? "");
  return span && spanLabel(span);
}

/** The one table that the options leave, with sheets told apart by the sex or period on their tabs. */
export function findTable(sheets: readonly Sheet[], options: ProbabilityOptions): FoundTable {
  const { sex, years, cohort } = options;
  const wanted = years ? [...new Set(years)].join("-") : `${cohort}`;
  const preferences: ((table: FoundTable) => boolean)[] = [
    ({ offers }) => offers.some(({ isNamed }) => isNamed),
    ({ offers }) => offers.some(givesRates),
    ({ sheet }) => sex !== undefined && sexInName(sheet.tab) === sex,
    ({ sheet }) => tabPeriod(sheet) === wanted,
  ];
  const all = searchSheets(sheets, options.sheet, (sheet) => {
    const table = tableOn(sheet, options);
    return table?.offers.length ? table : undefined;
  });
  const found = preferences.reduce(
    (left, test) => (left.some(test) ? left.filter(test) : left),
    all,
  );
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    const [first] = searchSheets(sheets, options.sheet, (sheet) => sheet);
    const fix = `Put those names above the columns, or give their names with ${option("columns")}, as in age=Alter,qx=Basis.`;
    throw missingColumns(first, "age and qx, lx or mx", fix);
  }
  const tabs = found.map(({ sheet }) => sheet);
  const sexes = new Set(tabs.map(({ tab }) => sexInName(tab)));
  if (!sex && !sexes.has(undefined) && sexes.size > 1) {
    const message = `The sheets ${tabNames(tabs)} are for different sexes. Choose one with ${option("sex")}, as in ${flag("sex", [...sexes][0])}.`;
    throw new InputError("sex-required", message);
  }
  const message = `The sheets ${tabNames(tabs)} each hold a table. Choose one with ${option("sheet")}, as in ${flag("sheet", tabs[0].tab)}.`;
  throw new InputError("ambiguous-sheet", message);
}
