import { findMatrix } from "../layouts/find-matrix";
import { titlesOf } from "../layouts/label";
import { matrixLayout } from "../layouts/matrix";
import type { Measure } from "../layouts/measure";
import { hasWords, namesFor, usualNames } from "../layouts/names";
import { rowNamesAt } from "../layouts/sheets";
import { columnsNamed, findColumn, headerDepth, partMark } from "../table/header";
import { type Headed, locateHeader } from "../table/join-header";
import { looksNumeric } from "../table/numbers";
import { type Field, isBlank, type Sheet } from "../table/sheet";
import { keyOf } from "../table/words";
import {
  functionIn,
  type Heading,
  type LifeFunction,
  readHeading,
  withSexByLetter,
} from "./headings";
import type { ProbabilityColumns, ProbabilityOptions } from "./options";

/** One function of a life table: a column, or a matrix's columns. */
export interface Offer extends Heading, Pick<Measure, "name" | "columns"> {
  /** The ages that go with it: in blocks side by side, those of its own block. */
  readonly ageAt?: number;
  /** Whether the user named it. */
  readonly isNamed?: boolean;
}

export interface FoundTable extends Headed {
  readonly offers: readonly Offer[];
  readonly yearAt?: number;
  readonly cohortAt?: number;
  /** Whether a matrix's years, or those under `yearAt`, are years of birth. */
  readonly isByBirth: boolean;
}

const ageNames = [
  ...usualNames.age,
  "anb",
  "alb",
  "age x",
  "age at selection",
  "issue age",
  "age at entry",
  "vollendetes alter",
];
const yearNames = usualNames.year.filter((name) => name !== "t");
const birthWords = /\b(year of birth|birth year|cohorts?|yob|born|generation(al)?s?)\b/i;

function ageColumns(fields: readonly Field[], { age }: ProbabilityColumns): number[] {
  if (age !== undefined) return columnsNamed(fields, [age]);
  const best = columnsNamed(fields, ageNames);
  // Each block may have ages of its own, under another name.
  const isBlock = (at: number): boolean =>
    at === 0 || functionIn(fields[at - 1]) !== undefined || isBlank(fields[at - 1]);
  const others = fields.flatMap((field, at) =>
    isBlock(at) && columnsNamed([field], ageNames).length > 0 ? [at] : [],
  );
  return [...new Set([...best, ...others])].sort((a, b) => a - b);
}

/** The offers that a name picks out: by position, by a whole heading or part, or by some of its words. */
function named(offers: readonly Offer[], name: string): Offer[] {
  const tests: ((offer: Offer) => boolean)[] = [
    (offer) => name === `#${offer.columns[0].at + 1}`,
    (offer) => !name.startsWith("#") && keyOf(offer.name) === keyOf(name),
    (offer) =>
      String(offer.name)
        .split(partMark)
        .some((part) => keyOf(part) === keyOf(name)),
    (offer) => hasWords(offer.name, name),
  ];
  return tests.map((test) => offers.filter(test)).find((found) => found.length > 0) ?? [];
}

function withNames(offers: readonly Offer[], { qx, lx, mx, rate }: ProbabilityColumns): Offer[] {
  const given = Object.entries({ q: qx, l: lx, m: mx ?? rate }) as [
    LifeFunction,
    string | undefined,
  ][];
  const chosen = given.flatMap(([holds, name]) =>
    (name === undefined ? [] : named(offers, name)).map((offer) => ({ offer, holds })),
  );
  return offers.map((offer) => {
    const holds = chosen.find((one) => one.offer === offer)?.holds;
    // The m of a column called just that is its function.
    const sex = holds === "m" && keyOf(offer.name) === "m" ? undefined : offer.sex;
    return holds ? { ...offer, holds, sex, isNamed: true } : offer;
  });
}

function tidyTable(sheet: Sheet, columns: ProbabilityColumns): FoundTable | undefined {
  const byName = locateHeader(
    sheet,
    (fields) => fields.length > 1 && ageColumns(fields, columns).length > 0,
  );
  const table =
    byName ?? locateHeader(sheet, (fields) => fields.some(isBlank) && fields.some(functionIn));
  const namesAt = table && rowNamesAt(table);
  if (!table || (!byName && namesAt === undefined)) return undefined;
  const [header, ...below] = table.sheet.rows.slice(table.headerAt);
  const agesAt = byName ? ageColumns(header.fields, columns) : [namesAt as number];
  const yearAt = findColumn(sheet, header, "year", columns.year ? [columns.year] : yearNames);
  const cohortAt = findColumn(
    sheet,
    header,
    "year of birth",
    columns.cohort ? [columns.cohort] : usualNames.cohort,
  );
  const keys = [
    ...agesAt,
    yearAt,
    cohortAt,
    ...columnsNamed(header.fields, namesFor("sex", columns)),
  ];
  const ageFor = (at: number): number => {
    const covering = agesAt.filter((age) =>
      below.every(({ fields }) => !looksNumeric(fields[at]) || !isBlank(fields[age])),
    );
    const near = covering.length > 0 ? covering : agesAt;
    // Where the last block ends in its ages, so do the others.
    const areOnRight =
      agesAt.length > 1 && header.fields.slice((agesAt.at(-1) as number) + 1).every(isBlank);
    return (
      (areOnRight ? near.find((age) => age > at) : near.findLast((age) => age < at)) ?? near[0]
    );
  };
  const offers = header.fields.flatMap((name, at): Offer[] => {
    const heading = readHeading(name);
    const isFilled =
      heading.holds !== undefined || below.some(({ fields }) => looksNumeric(fields[at]));
    if (keys.includes(at) || isBlank(name) || !isFilled) return [];
    return [
      {
        ...heading,
        name,
        columns: [{ at }],
        ageAt: ageFor(at),
      },
    ];
  });
  const isByBirth =
    cohortAt === undefined && titlesOf(table).some((line) => /\(cohort/i.test(line));
  return {
    ...table,
    offers: withNames(withSexByLetter(offers), columns),
    yearAt: yearAt === cohortAt ? undefined : yearAt,
    cohortAt,
    isByBirth,
  };
}

function matrixTable(
  sheet: Sheet,
  depth: number,
  columns: ProbabilityColumns,
): FoundTable | undefined {
  const matrix = findMatrix(sheet, depth, {
    columns: { age: columns.age, year: columns.year ?? columns.cohort },
  });
  if (!matrix) return undefined;
  const { measures, ageAt, yearAt } = matrixLayout(matrix);
  const offers = measures.map(
    ({ name, columns: own }): Offer => ({
      ...readHeading(name),
      step: undefined,
      name,
      columns: own,
      ageAt,
    }),
  );
  const corner = matrix.sheet.rows[matrix.headerAt].fields[matrix.keyAt];
  const words = [corner, matrix.sheet.tab, ...offers.map(({ name }) => name), ...titlesOf(matrix)];
  const isByBirth =
    columns.cohort !== undefined || words.some((text) => birthWords.test(String(text)));
  return {
    sheet: matrix.sheet,
    headerAt: matrix.headerAt,
    offers: withNames(withSexByLetter(offers), columns),
    yearAt,
    isByBirth,
  };
}

export const givesRates = ({ holds, step }: Offer): boolean =>
  (holds !== undefined && holds !== "e") || (step !== undefined && "ultimate" in step);

export function tableOn(
  sheet: Sheet,
  { columns = {} }: ProbabilityOptions,
): FoundTable | undefined {
  const tidy = tidyTable(sheet, columns);
  const isDated = ({ name, isNamed }: Offer): boolean =>
    !isNamed && /[\s_]\d{4}$|^\d{4}\b/.test(String(name));
  if (tidy?.offers.some((offer) => givesRates(offer) && !isDated(offer))) return tidy;
  return matrixTable(sheet, tidy ? tidy.headerAt + 2 : headerDepth, columns) ?? tidy;
}
