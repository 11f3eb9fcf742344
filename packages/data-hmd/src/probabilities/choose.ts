// Chooses among what a life table offers: the function, the sex, the column, and the year.
import { InputError, listSome, type Sex, type Warning } from "@mort/core";
import { titlesOf } from "../layouts/label";
import { sexIn, sexInName, usualNames } from "../layouts/names";
import { errorAt, flag, option, place, quote } from "../messages";
import { columnsNamed, listFields, partMark } from "../table/header";
import { looksNumeric } from "../table/numbers";
import { keyOf, sexOf } from "../table/words";
import { captionOf } from "./find-table";
import { functionIn, type LifeFunction } from "./headings";
import type { FoundTable, Offer } from "./locate";
import type { ProbabilityOptions } from "./options";

/** The functions that give a table, the most direct first. */
const sources = ["q", "l", "m"] as const;
export type SourceFunction = (typeof sources)[number];

export interface Choice {
  readonly holds: SourceFunction;
  /** The column of rates, which in a select table is the ultimate one. */
  readonly offer: Offer;
  /** A select table's other columns, by duration. */
  readonly select: readonly Offer[];
  /** The rows to keep, where a column says what each row's numbers are. */
  readonly where?: Readonly<Record<string, string>>;
  readonly warnings: readonly Warning[];
}

export function sexRefusal(name: string, held: readonly Sex[], asked: Sex | undefined): InputError {
  const message = `${name} holds ${held.join(" and ")} rates. Set ${option("sex")} to ${held.length > 1 ? "one of them" : "that"}, as in ${flag("sex", held[0])}.`;
  return new InputError(asked ? "sex-not-found" : "sex-required", message);
}

/** The sex that a table's tab or titles give to all of it. */
export function titledSex(table: FoundTable): Sex | undefined {
  const titles = titlesOf(table);
  const isForBoth = titles.some((line) => /\b(both sexes|unisex)\b|\), total\b/i.test(line));
  const onTab = sexInName(table.sheet.tab);
  return (
    (onTab === "total" ? sexOf(table.sheet.tab) : onTab) ??
    sexIn(titles) ??
    (isForBoth ? "total" : undefined)
  );
}

function ofSex(
  { sheet }: FoundTable,
  offers: readonly Offer[],
  asked: Sex | undefined,
): readonly Offer[] {
  const sexes = [...new Set(offers.flatMap(({ sex }) => sex ?? []))];
  const groups = [asked, undefined].map((wanted) => offers.filter(({ sex }) => sex === wanted));
  const found =
    groups.find((group) => group.length > 0) ?? (!asked && sexes.length === 1 ? offers : undefined);
  if (found) return found;
  throw sexRefusal(sheet.name, sexes, asked);
}

/** The shortest name that picks out this column and no other. */
function nameFor(offer: Offer, all: readonly Offer[]): string {
  const own = String(offer.name).split(partMark);
  const isOnly = (name: string): boolean =>
    all.filter((other) =>
      [other.name, ...String(other.name).split(partMark)].some((one) => keyOf(one) === keyOf(name)),
    ).length === 1;
  return (
    [own[own.length - 1], own.join(" ")].find((name) => keyOf(name) && isOnly(name)) ??
    `#${offer.columns[0].at + 1}`
  );
}

function askForColumn(
  table: FoundTable,
  offers: readonly Offer[],
  holds: SourceFunction | undefined,
): InputError {
  const names = offers.map((offer) => nameFor(offer, table.offers));
  const shown = listSome(
    offers.map(({ name }, i) =>
      names[i].startsWith("#") ? `${quote(name)} (${names[i]})` : quote(names[i]),
    ),
    12,
  );
  const header = table.sheet.rows[table.headerAt];
  const problem = holds
    ? `${shown} could each be the ${holds}x.`
    : `expected a column for qx, lx or mx, but found ${shown}.`;
  const fix = `Name one with ${option("columns")}, as in ${flag("columns", `${holds ?? "q"}x=${names[0]}`)}.`;
  return errorAt(
    table.sheet,
    header.line,
    holds ? "ambiguous-column" : "missing-column",
    `${problem} ${fix}`,
  );
}

/** The first and last numbers of an offer, if it has nothing above 1. */
function endsOf({ sheet, headerAt }: FoundTable, { columns }: Offer): number[] | undefined {
  const numbers = sheet.rows
    .slice(headerAt + 1)
    .flatMap(({ fields }) => columns.map(({ at }) => fields[at]).filter(looksNumeric));
  const values = numbers.map((field) =>
    Number(
      String(field)
        .replace(",", ".")
        .replace(/^(.*)%$/, "0"),
    ),
  );
  return values.length > 0 && values.every((value) => value >= 0 && value <= 1)
    ? [values[0], values[values.length - 1]]
    : undefined;
}

/** Names the numbers that no heading does: by a column of indicators, by a title, or by their look. */
function nameUnnamed(
  table: FoundTable,
  options: ProbabilityOptions,
): Pick<Choice, "holds" | "where" | "warnings"> & { offers: readonly Offer[] } {
  const { sheet, headerAt } = table;
  const header = sheet.rows[headerAt];
  const isBare = ({ name, columns, step }: Offer): boolean =>
    step !== undefined ||
    (columns[0].age ?? columns[0].year) !== undefined ||
    sexOf(name) !== undefined ||
    columnsNamed([name], usualNames.value).length > 0;
  const offers = table.offers.filter(isBare);
  const [at] = columnsNamed(header.fields, usualNames.measure);
  const given = Object.entries(options.where ?? {}).find(
    ([name]) => keyOf(name) === keyOf(header.fields[at]),
  )?.[1];
  const labels = given
    ? [given]
    : at === undefined
      ? []
      : [...new Set(sheet.rows.slice(headerAt + 1).map(({ fields }) => String(fields[at])))];
  for (const holds of offers.length > 0 ? sources : []) {
    const label = labels.find((one) => functionIn(one) === holds);
    if (label) return { holds, offers, where: { [header.fields[at]]: label }, warnings: [] };
  }
  const caption = captionOf(table);
  const holds = sources.find((one) => one === caption);
  if (holds && offers.length > 0) return { holds, offers, warnings: [] };
  const likely = table.offers.filter((offer) => endsOf(table, offer));
  const rising = offers.filter((offer) => {
    const [first, last] = endsOf(table, offer) ?? [];
    return last > first;
  });
  if (caption !== "counts" && offers.length > 0 && rising.length === offers.length) {
    const message = `${place(sheet, header.line)}: nothing says what the numbers are, so they were taken as q. If they are central rates, put mx in a title above them.`;
    return { holds: "q", offers, warnings: [{ code: "q-assumed", message }] };
  }
  if (likely.length > 0)
    throw askForColumn(table, options.sex ? ofSex(table, likely, options.sex) : likely, undefined);
  const problem = `expected a column for qx, lx or mx, but found ${listFields(header)}. Name it with ${option("columns")}.`;
  throw errorAt(sheet, header.line, "missing-column", problem);
}

function checkNames(table: FoundTable, { columns = {} }: ProbabilityOptions): void {
  const header = table.sheet.rows[table.headerAt];
  const functions: Record<string, LifeFunction> = { qx: "q", lx: "l", mx: "m", rate: "m" };
  for (const [role, name] of Object.entries(columns)) {
    const isFound = functions[role]
      ? table.offers.some(({ isNamed, holds }) => isNamed && holds === functions[role])
      : columnsNamed(header.fields, [name ?? ""]).length > 0;
    if (name === undefined || isFound) continue;
    const problem = `there is no column ${quote(name)} for the ${role}, only ${listFields(header)}. Correct ${option("columns")}.`;
    throw errorAt(table.sheet, header.line, "missing-column", problem);
  }
}

/** The one column of rates that the options leave, or the columns of one select table. */
export function chooseOffer(table: FoundTable, options: ProbabilityOptions): Choice {
  checkNames(table, options);
  const pool = table.offers.some(({ isNamed }) => isNamed)
    ? table.offers.filter(({ isNamed }) => isNamed)
    : table.offers;
  const own = sources.find((one) => pool.some(({ holds }) => holds === one));
  const { offers: all, ...said } = own
    ? {
        holds: own,
        offers: pool.filter(({ holds, step }) => (holds ?? (step && own)) === own),
        warnings: [],
      }
    : nameUnnamed(table, options);
  const offers = ofSex(table, all, options.sex);
  const durationOf = ({ step }: Offer): number => (step && "duration" in step ? step.duration : -1);
  const select = offers
    .filter((offer) => durationOf(offer) >= 0)
    .sort((a, b) => durationOf(a) - durationOf(b));
  const others = offers.filter((offer) => !select.includes(offer));
  const isInTurn = select.every((offer, i) => durationOf(offer) === durationOf(select[0]) + i);
  if (select.length > 0 && others.length === 1 && isInTurn)
    return { ...said, offer: others[0], select };
  if (select.length > 1 && others.length === 0 && isInTurn) {
    const problem = `this is a select table, but none of ${listSome(select.map(({ name }) => quote(name)))} is its ultimate column. Head that "ultimate".`;
    throw errorAt(table.sheet, table.sheet.rows[table.headerAt].line, "missing-column", problem);
  }
  // Beside "qx", a column such as "qx lower" is something else, unless they are under different labels.
  const plain = offers.filter(({ name }) => /^[qlm][xy]?$/.test(keyOf(name)));
  const isPlain = plain.length === 1 && !offers.some(({ name }) => String(name).includes(partMark));
  if (offers.length > 1 && !isPlain) throw askForColumn(table, offers, own);
  return { ...said, offer: isPlain ? plain[0] : offers[0], select: [] };
}
