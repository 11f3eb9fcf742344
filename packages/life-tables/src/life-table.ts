import {
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  limits,
  listSome,
  mergeWarnings,
} from "@mort/core";
import { type AxConvention, axConventions, type Band, groupBands } from "./bands";
import { type ClosureOption, readClosure } from "./closure";
import {
  groupStarts,
  type ScheduleRequest,
  scheduleOf,
  sourceGroups,
  sourceWarnings,
  usualAx,
} from "./schedule";
import { calendarOf, type MortalitySource, type SortedSource, sortSource } from "./source";
import { type LifeTable, tabulate } from "./table";
import { type Calendar, checkYear, refuseYears, type Timeline } from "./timeline";

/** Which table to take from a source. */
export interface TableChoice {
  /** The year of a period table. By default the first projected year, or else the last year. */
  readonly year?: number;
  /** The year of birth of a cohort table: the cohort is aged x in year `cohort` + x. */
  readonly cohort?: number;
  /** The first age. By default the youngest there is. */
  readonly age?: number;
  /** By default `hmd` for data and `kannisto` for rates, unless they end in their own open group. */
  readonly closure?: ClosureOption;
  /** By default `constant-force` for modelled rates, and `hmd` for data and lists of q. */
  readonly ax?: AxConvention;
}

export interface LifeTableOptions extends TableChoice {
  /** The ages at which wider groups start, or `abridged` for 0, 1-4, 5-9 and so on. */
  readonly groups?: "abridged" | readonly number[];
  /** The lives at the first age. Default 100,000. */
  readonly radix?: number;
}

export const choiceOptions = ["year", "cohort", "age", "closure", "ax"] as const;

function cohortTimeline(cohort: number, age: number, { first, last }: Calendar): Timeline {
  const year = cohort + age;
  if (year >= first && year <= last) return { basis: "cohort", year };
  throw new InputError(
    "cohort-out-of-range",
    `The cohort born in ${cohort} is ${age} in ${year}, but the years available are ${first}-${last}.`,
  );
}

/** Checks a choice of table and fills in its defaults. */
export function readChoice(source: SortedSource, choice: TableChoice): ScheduleRequest {
  const { year, cohort } = choice;
  const calendar = calendarOf(source);
  if (year !== undefined && cohort !== undefined) {
    throw new InputError("invalid-option", "Give a year or a cohort, but not both.");
  }
  if (!calendar && (year ?? cohort) !== undefined) refuseYears();
  if (cohort !== undefined) checkInteger("cohort", cohort);
  const reached = calendar && cohort !== undefined ? calendar.first - cohort : 0;
  const starts = groupStarts(source);
  const youngest = starts.find((start) => start >= reached) ?? starts[starts.length - 1];
  const age = checkInteger("age", choice.age ?? youngest, { min: 0, max: limits.age });
  const timeline: Timeline | null =
    calendar &&
    (cohort === undefined
      ? { basis: "period", year: checkYear(year ?? calendar.usual, calendar) }
      : cohortTimeline(cohort, age, calendar));
  const ax = checkChoice("ax", choice.ax ?? usualAx(source), axConventions);
  return { ages: [age, Infinity], timeline, closure: readClosure(choice.closure), ax };
}

/** The basis, year and cohort that a result states. */
export function describeChoice(
  source: SortedSource,
  { timeline, ages }: ScheduleRequest,
): Pick<LifeTable, "sex" | "assumption" | "basis" | "year" | "cohort"> {
  const whose = {
    ...(source.sex !== undefined && { sex: source.sex }),
    ...(source.type === "assumption" && { assumption: source.assumption.description }),
  };
  if (source.type === "list" && source.list.cohort !== undefined) {
    return { ...whose, basis: "cohort", year: null, cohort: source.list.cohort };
  }
  if (!timeline) {
    const {
      basis = null,
      year = null,
      cohort = null,
    } = source.type === "table" ? source.table : {};
    return { ...whose, basis, year, cohort };
  }
  return timeline.basis === "period"
    ? { ...whose, basis: "period", year: timeline.year, cohort: null }
    : { ...whose, basis: "cohort", year: null, cohort: timeline.year - ages[0] };
}

/** Refuses an age that falls inside a group, where a table has no row. */
export function checkGroupStart(age: number, [first]: readonly Band[]): void {
  if (first.age === age) return;
  throw new InputError(
    "split-group",
    `Age ${age} lies inside the group that starts at ${first.age}. Ask for age ${first.age}.`,
  );
}

function regroup(bands: readonly Band[], groups: "abridged" | readonly number[]): Band[] {
  const ages = bands.map(({ age }) => age);
  if (!Array.isArray(groups)) {
    checkChoice("groups, if not a list of ages,", groups, ["abridged"]);
    const isStart = (age: number, i: number): boolean =>
      i === 0 || age === 1 || age % 5 === 0 || bands[i].width === Infinity;
    return groupBands(bands, ages.filter(isStart));
  }
  const ascends = groups.every((age, i) => ages.includes(age) && (i === 0 || age > groups[i - 1]));
  if (groups[0] === ages[0] && ascends) return groupBands(bands, groups);
  throw new InputError(
    "invalid-option",
    `groups must ascend from age ${ages[0]} through ages of the table, which ends at ` +
      `${ages.at(-1)}, but are ${listSome(groups, 30)}.`,
  );
}

/**
 * A period or cohort life table: q = n m / (1 + (n - a) m), L = n l - (n - a) d, e = T / l, and
 * L = l / m in the open group. For data the defaults are those of the Human Mortality Database
 * (Methods Protocol, version 6). For simulated paths it is the table of the central path.
 *
 * @example
 * lifeTable(data, { year: 2016 });
 * lifeTable(projection, { cohort: 1955 });
 * lifeTable({ firstAge: 100, q: [0.4, 0.5, 1] });
 */
export function lifeTable(source: MortalitySource, options: LifeTableOptions = {}): LifeTable {
  checkOptions("lifeTable", options, [...choiceOptions, "groups", "radix"]);
  const radix = checkNumber("radix", options.radix ?? 100_000, { above: 0, max: 1e15 });
  const sorted = sortSource(source);
  const request = readChoice(sorted, options);
  const schedule = scheduleOf(sorted, request);
  checkGroupStart(request.ages[0], schedule.bands);
  const { groups } = options;
  const bands =
    groups === undefined ? sourceGroups(sorted, schedule) : regroup(schedule.bands, groups);
  return deepFreeze({
    kind: "life-table",
    ...describeChoice(sorted, request),
    ax: request.ax ?? usualAx(sorted),
    closure: schedule.closure,
    rows: tabulate(bands, radix),
    warnings: mergeWarnings(sourceWarnings(sorted, request, schedule.closure), schedule.warnings),
  });
}
