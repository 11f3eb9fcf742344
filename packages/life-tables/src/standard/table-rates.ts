import { type Cell, checkInteger, mergeWarnings, mFromQ, sequence, type Warning } from "@mort/core";
import { type Assumption, describeRating, percent } from "../assumption";
import { readClosure, refuseOpenEnd } from "../closure";
import {
  agesFollowed,
  cohortYear,
  type FollowedLives,
  type FollowOptions,
  groupedAges,
  type Life,
  lastAgeNeeded,
} from "../following";
import { type ProbabilityList, ultimateWarnings } from "../source";
import { checkYear, readTimeline } from "../timeline";
import { aboutUsedAges } from "../used-ages";
import { BaseTable } from "./base-table";
import { shiftScale } from "./converge";
import type { Improvement } from "./improvement";
import { checkTableOptions, otherSexWarnings, readImprovement, type TableOptions } from "./options";
import { describeSelectRows } from "./select";

/** A table with its improvement and adjustments. */
export interface TableRates extends Assumption {
  /** With `options`, all that is needed to make the same rates again. */
  readonly table: ProbabilityList;
  readonly options: TableOptions;
  /** The chance of dying between exact ages `age` and `age` + 1, in a year, on the central path. */
  q(age: number, year?: number): number;
  /** The constant force that gives that q, -log(1 - q). It is infinite where the table has ended. */
  force(age: number, year?: number): number;
}

interface Parts {
  readonly table: ProbabilityList;
  readonly options: TableOptions;
  readonly base: BaseTable;
  readonly improvement: Improvement | null;
}

function describe({ table, options, base, improvement }: Parts): string {
  const { multiplier = 1, ageRating = 0, selectedAt, beforeRetirement, retirementAge } = options;
  const rows = table.select && describeSelectRows(options.selectRows ?? table.select.rows);
  const retirement = retirementAge === undefined ? "retirement" : `retirement at ${retirementAge}`;
  const parts = [
    table.name ?? "A table of q",
    rows && (selectedAt === undefined ? "ultimate rates" : `selected at ${selectedAt}, ${rows}`),
    base.retired.closure && `closed by ${base.retired.closure.description}`,
    beforeRetirement && `before ${retirement}, ${beforeRetirement.name ?? "another table"}`,
    multiplier !== 1 && `${percent(multiplier)} of q`,
    ageRating !== 0 && describeRating(ageRating),
    improvement &&
      `improved from ${(table.generational ?? options).baseYear} ${improvement.description}`,
    !improvement && table.cohort === undefined && "no improvement",
  ];
  return parts.filter(Boolean).join("; ");
}

const unusedBaseYear: Warning = {
  code: "no-improvement",
  message: "A base year was given with no improvement (--improvement), so the rates never change.",
};

function ownWarnings({ table, options, base, improvement }: Parts): Warning[] {
  const { beforeRetirement, selectedAt } = options;
  return mergeWarnings(
    table.warnings ?? [],
    selectedAt === undefined ? ultimateWarnings(table) : [],
    beforeRetirement?.warnings ?? [],
    improvement?.warnings ?? [],
    otherSexWarnings(table.sex, "the table before retirement", beforeRetirement?.sex),
    otherSexWarnings(table.sex, "the improvement", improvement?.sex),
    !improvement && options.baseYear !== undefined ? [unusedBaseYear] : [],
    base.isGrouped ? [groupedAges] : [],
  );
}

function retirementWarnings({ options, base }: Parts, lives: readonly Life[]): Warning[] {
  if (!options.beforeRetirement) return [];
  const retiresAt = (life: Life): number => life.retirementAge ?? options.retirementAge ?? 0;
  const first = base.firstRetiredAge;
  if (lives.some((life) => Math.max(life.age, retiresAt(life)) < first)) {
    const message = `The table starts at age ${first}, so below it the table before retirement was used for retired lives too.`;
    return [{ code: "before-retirement", message }];
  }
  const message =
    "The table before retirement was not used, since no life is below its retirement age.";
  return lives.some((life) => life.age < retiresAt(life))
    ? []
    : [{ code: "before-retirement", message }];
}

function thisYearWarnings({ improvement }: Parts, { year }: FollowOptions): Warning[] {
  if (!improvement || improvement.paths || year !== undefined) return [];
  const message = `No year was given, so the ages are those at the start of this year, ${improvement.calendar.usual}. Give one (--year) for a result that stays the same.`;
  return [{ code: "year-assumed", message }];
}

function improve(q: number, factor: number): number {
  return q === 1 ? 1 : Math.min(q * factor, 1);
}

function follow(parts: Parts, lives: readonly Life[], options: FollowOptions): FollowedLives {
  const { table, base, improvement } = parts;
  const timeline = readTimeline(improvement?.calendar ?? null, options);
  const [youngest, oldest] = agesFollowed(lives);
  if (!base.isClosed && oldest > base.finalAge) refuseOpenEnd(oldest, base.finalAge);
  const spans = lives.map((life) =>
    sequence(life.age, Math.max(Math.min(lastAgeNeeded(life), base.finalAge), life.age)),
  );
  const cells = spans.flatMap((ages) =>
    ages.map(
      (age, i): Cell => ({
        age,
        year: (timeline?.year ?? 0) + (timeline?.basis === "cohort" ? i : 0),
      }),
    ),
  );
  const baseQ = Float64Array.from(
    spans.flatMap((ages, i) => ages.map((age) => base.q(age, lives[i].retirementAge))),
  );
  const central = baseQ.map((q, i) =>
    improve(q, improvement?.factor(cells[i].age, cells[i].year) ?? 1),
  );
  const values = new Float64Array(cells.length);
  let end = 0;
  const views = spans.map(({ length }) => {
    end += length;
    return values.subarray(end - length, end);
  });
  const paths = improvement?.paths;
  let readFactors: ((path: number, out: Float64Array) => void) | undefined;
  const { closure, warnings } = base.ending(oldest);
  const stated =
    table.cohort === undefined
      ? timeline
      : ({ basis: "cohort", year: cohortYear(table.cohort, lives) } as const);
  return {
    ...(table.sex && { sex: table.sex }),
    basis: stated?.basis ?? null,
    year: stated?.year ?? null,
    closure,
    paths: paths ? { count: paths.count, seed: paths.seed } : null,
    assumption: describe(parts),
    hasTableBeforeRetirement: parts.options.beforeRetirement !== undefined,
    read(path) {
      if (!paths || path === undefined) values.set(central);
      else {
        readFactors ??= paths.reader(cells);
        readFactors(path, values);
        for (let i = 0; i < values.length; i++) values[i] = improve(baseQ[i], values[i]);
      }
      return views;
    },
    warnings: () =>
      mergeWarnings(
        aboutUsedAges(ownWarnings(parts), [], [youngest, oldest], null),
        warnings,
        improvement?.cautions(cells) ?? [],
        retirementWarnings(parts, lives),
        thisYearWarnings(parts, options),
      ),
  };
}

/**
 * A standard table as a source of rates. With base year B and improvement f,
 * q(x, Y) = multiplier × q(x + rating, B) × the product of 1 - f(x, y) for y from B + 1 to Y.
 *
 * @example
 * const rates = tableRates(table, { baseYear: 2012, improvement: scale, multiplier: 0.9 });
 * price(annuity({ age: 65 }), rates, { year: 2027, interest: 0.04 });
 */
export function tableRates(table: ProbabilityList, options: TableOptions = {}): TableRates {
  checkTableOptions(table, options);
  const improvement = readImprovement(table, options);
  const base = new BaseTable(table, options, readClosure(options.closure));
  const parts = { table, options, base, improvement };
  const q = (age: number, year?: number): number => {
    if (checkInteger("age", age) > base.finalAge && base.isClosed) return 1;
    if (!improvement) return improve(base.q(age), 1);
    return improve(
      base.q(age),
      improvement.factor(age, checkYear(checkInteger("year", year), improvement.calendar)),
    );
  };
  return Object.freeze<TableRates>({
    kind: "assumption",
    ...(table.sex && { sex: table.sex }),
    description: describe(parts),
    firstAge: base.firstAge,
    lastAge: base.lastAge,
    pathCount: improvement?.paths?.count,
    warnings: ownWarnings(parts),
    table,
    options: Object.freeze({ ...options }),
    q,
    force: (age, year) => mFromQ(q(age, year)),
    calendar: improvement?.calendar ?? null,
    ax: "hmd",
    follow(lives, given) {
      const settings = readClosure(given.closure);
      return follow(
        settings ? { ...parts, base: new BaseTable(table, options, settings) } : parts,
        lives,
        given,
      );
    },
    shiftLongTermRate(change, year) {
      const given = options.improvement;
      if (typeof given === "number")
        return tableRates(table, { ...options, improvement: given + change });
      if (given?.kind !== "improvement-scale") return null;
      return tableRates(table, { ...options, improvement: shiftScale(given, change, year) });
    },
  });
}
