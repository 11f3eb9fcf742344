import { deepFreeze, InputError, qFromM, type Sex, sequence, type Warning } from "@mort/core";
import { interpolateProbabilities, type SelectRates } from "@mort/life-tables";
import { checkNotGroupNumbers } from "../age-checks";
import type { InputFile } from "../files/input-file";
import { quote } from "../messages";
import { openSheets } from "../table/open";
import { chooseOffer, type SourceFunction } from "./choose";
import { type Entry, readEntries } from "./entries";
import { findTable } from "./find-table";
import { checkProbabilityOptions, type ProbabilityOptions } from "./options";
import { splitSelect } from "./select";
import { checkWidths, widthsOf } from "./widths";

/** A life table as read from a file. Life tables and prices take it as their source. */
export interface ProbabilityTable {
  /** The first age of each row. In a select table these are attained ages, and q is ultimate. */
  readonly ages: readonly number[];
  readonly q: readonly number[];
  /** The central death rate of the last group, if that is open. Its q is then 1. */
  readonly openRate?: number;
  readonly select?: SelectRates;
  readonly sex?: Sex;
  /** The year of birth, if the table is one cohort's. */
  readonly cohort?: number;
  /** Which column of which file was read, in one line. */
  readonly name: string;
  readonly warnings: readonly Warning[];
}

type Rates = Pick<ProbabilityTable, "ages" | "q" | "openRate" | "warnings">;

function checkValues(entries: readonly Entry[], holds: SourceFunction): void {
  const odd = entries.find(
    ({ value }, i) =>
      value < 0 || value > { q: 1, l: entries[i - 1]?.value ?? Infinity, m: 20 }[holds],
  );
  if (!odd) return;
  const fix =
    holds === "l"
      ? "Survivors can only fall with age."
      : `If it has a unit, put that in the column's name, as in "${holds}x per 1000".`;
  throw new InputError(
    "invalid-cell",
    `${odd.place}: the ${holds} at age ${odd.age.start} cannot be ${odd.value}. ${fix}`,
  );
}

/** q = 1 - l(next)/l, whatever the gap. The last age has no next, so it is kept only if it is open. */
function fromSurvivors(entries: readonly Entry[]): Entry[] {
  const alive = entries.filter(({ value }) => value > 0);
  return alive.flatMap((entry, i) => {
    const next = entries[i + 1];
    if (!next) return entry.age.open ? [{ ...entry, value: 1 }] : [];
    return [
      {
        ...entry,
        age: { ...entry.age, bare: true },
        width: next.age.start - entry.age.start,
        value: 1 - next.value / entry.value,
      },
    ];
  });
}

/** At a constant force, q = 1 - exp(-m n) over n years. */
function fromRates(entries: readonly Entry[], ageWidth: number | undefined): Entry[] {
  const widths = widthsOf(entries, ageWidth);
  return entries.map((entry, i) => ({
    ...entry,
    value: entry.age.open ? 1 : qFromM(entry.value * (widths[i] ?? widths[i - 1] ?? 1)),
  }));
}

/** Deaths spread evenly over a last, closed year give a rate of 2. An open group's is lower. */
const closedRate = 1.9;

/** The rows to keep, and the rate of the last if it is open. */
function settleEnd(
  rows: readonly Entry[],
  rate: number | undefined,
  openAge: boolean | undefined,
): { rows: readonly Entry[]; openRate?: number; warnings: Warning[] } {
  const { place, age, value } = rows[rows.length - 1];
  const isPlainlyOpen =
    openAge !== false && age.bare && value === 1 && (rate ?? Infinity) < closedRate;
  if (!age.open && !isPlainlyOpen) return { rows, warnings: [] };
  if (rate)
    return {
      rows: rows.with(-1, { ...rows[rows.length - 1], value: 1 }),
      openRate: rate,
      warnings: [],
    };
  const isDropped = value === 1 && rows.length > 2;
  const message = isDropped
    ? `${place}: the table does not say how long those in the open group ${age.start}+ live, so the closure sets those ages.`
    : `${place}: all die in the open group ${age.start}+, so its q of ${value} was taken as that of a closed one. The closure sets the older ages.`;
  return {
    rows: isDropped ? rows.slice(0, -1) : rows,
    warnings: [{ code: "open-group-closed", message }],
  };
}

function ratesOf(
  given: readonly Entry[],
  holds: SourceFunction,
  lastRate: number | undefined,
  { ageWidth, openAge }: ProbabilityOptions,
): Rates {
  checkValues(given, holds);
  const last = given[given.length - 1];

  const entries = openAge ? given.with(-1, { ...last, age: { ...last.age, open: true } }) : given;
  const converted =
    holds === "l" ? fromSurvivors(entries) : holds === "m" ? fromRates(entries, ageWidth) : entries;
  if (converted.length === 0)
    throw new InputError("no-rows", `${last.place}: survivors are needed at two or more ages.`);
  const isLastKept = converted[converted.length - 1].age.start === last.age.start;
  const rate = holds === "m" ? last.value : isLastKept ? lastRate : undefined;
  const { rows, ...end } = settleEnd(converted, rate, openAge);
  const widths = widthsOf(rows, ageWidth);
  const [ages, q] = [rows.map(({ age }) => age.start), rows.map(({ value }) => value)];
  const isSampled =
    widths.every((width) => (width ?? 1) === 1) &&
    rows.slice(0, -1).every(({ age }) => !age.open) &&
    ages.some((age, i) => age !== ages[0] + i);
  if (!isSampled) {
    checkWidths(rows, widths);
    return { ages, q, ...end };
  }
  const filled = interpolateProbabilities({ ages, q, warnings: end.warnings });
  return {
    ...end,
    ages: sequence(ages[0], ages[ages.length - 1]),
    q: filled.q,
    warnings: filled.warnings ?? [],
  };
}

/**
 * Reads a life table from the content of a CSV, TSV or .xlsx file, in Node or a browser: a column of
 * q, l or m by age, or a matrix of them by calendar year or year of birth, with or without select
 * rates. Where the file holds several tables, the options choose one, and nothing is guessed.
 */
export async function parseProbabilities(
  file: InputFile,
  options: ProbabilityOptions = {},
): Promise<ProbabilityTable> {
  checkProbabilityOptions(options);
  const table = findTable(await openSheets(file, options), options);
  const choice = chooseOffer(table, options);
  const read = readEntries(table, choice, options);
  const { ultimate, select } = splitSelect(table, choice, read, options.selectRows);
  const { warnings, ...rates } = ratesOf(ultimate, choice.holds, read.lastRate, options);
  const { name } = table.sheet;
  if (options.ageWidth === undefined) {
    const closed = rates.q.at(-1) === 1 ? -1 : undefined;
    checkNotGroupNumbers(name, rates.ages.slice(0, closed), rates.q.slice(0, closed));
  }
  const { sex, period, cohort } = read;
  const isOnly = table.offers.filter(({ holds }) => holds === choice.offer.holds).length === 1;
  const description = [
    `The q ${choice.holds === "q" ? "in" : `from the ${choice.holds}x in`} ${name}`,
    (!isOnly || choice.offer.isNamed) &&
      choice.offer.columns.length === 1 &&
      `under ${quote(choice.offer.name)}`,
    cohort === undefined ? period && `for ${period}` : `for those born in ${cohort}`,
  ];
  return deepFreeze({
    ...rates,
    ...(select && { select }),
    ...(sex && { sex }),
    ...(cohort !== undefined && { cohort }),
    name: description.filter(Boolean).join(", "),
    warnings: [...choice.warnings, ...read.warnings, ...warnings],
  });
}
