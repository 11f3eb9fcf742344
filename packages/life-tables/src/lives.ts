import {
  checkInteger,
  checkOptions,
  InputError,
  limits,
  mergeWarnings,
  qFromM,
  type Warning,
} from "@mort/core";
import type { Band } from "./bands";
import {
  type Closure,
  type ClosureSettings,
  closedAges,
  closingAge,
  closureHardlyMatters,
  readClosure,
  refuseHmdClosure,
  refuseOpenEnd,
} from "./closure";
import {
  cohortYear,
  type FollowedLives,
  type FollowOptions,
  groupedAges,
  type Life,
  lastAgeNeeded,
} from "./following";
import { finalAge, ModelRates, modelClosure } from "./model-rates";
import { scheduleOf } from "./schedule";
import {
  calendarOf,
  type Model,
  type MortalitySource,
  type SortedSource,
  sortSource,
} from "./source";
import { deathsBehind, thinDataWarnings } from "./thin-data";
import { checkAge, lastAgeOf, readTimeline, type Timeline } from "./timeline";

type Reading = Pick<FollowedLives, "closure" | "read" | "warnings">;

/** Refuses a term that outruns the source, unless a closure was asked for. */
function checkTerms(lives: readonly Life[], last: number, settings?: ClosureSettings): void {
  for (const life of lives) {
    const isAllowed = settings ? settings.method !== "none" : life.years === undefined;
    if (!isAllowed && lastAgeNeeded(life) > last) refuseOpenEnd(lastAgeNeeded(life), last);
  }
}

function followModel(
  model: Model,
  lives: readonly Life[],
  timeline: Timeline,
  settings: ClosureSettings | undefined,
): Reading {
  const { rates } = model;
  const last = lastAgeOf(closedAges(rates));
  const end = finalAge(model);
  refuseHmdClosure(settings);
  for (const { age } of lives) checkAge(age, rates.ages[0], age < rates.ages[0] ? last : end);
  if (settings || !rates.openAge) checkTerms(lives, last, settings);
  const isClosed = lives.some((life) => lastAgeNeeded(life) >= (settings?.from ?? last + 1));
  const closure = isClosed ? modelClosure(model, settings) : null;
  const spans = lives.map((life) => ({ from: life.age, to: Math.min(lastAgeNeeded(life), end) }));
  const reader = new ModelRates(model, closure, spans, timeline);
  const grouped = rates.ageWidths.some((width) => width > 1) ? [groupedAges] : [];
  return {
    closure,
    read(path) {
      const result = reader.read(path);
      for (let life = 0; life < result.length; life++) {
        const values = result[life];
        for (let i = 0; i < values.length; i++) values[i] = qFromM(values[i]);
        if (spans[life].to === end) values[values.length - 1] = 1;
      }
      return result;
    },
    warnings: () => [...reader.warnings(), ...grouped],
  };
}

/** The q of each single age, under a constant force in wide groups and in the open one. */
function singleYears(bands: readonly Band[], life: Life): Float64Array {
  const q: number[] = [];
  for (const band of bands) {
    const isOpen = band.width === Infinity;
    const end = isOpen ? Math.max(closingAge, band.age) : band.age + band.width - 1;
    if (q.length === 0) checkAge(life.age, band.age, end);
    const level = band.q === 1 ? qFromM(band.m) : -Math.expm1(Math.log1p(-band.q) / band.width);
    for (let age = Math.max(band.age, life.age); age <= Math.min(end, lastAgeNeeded(life)); age++) {
      const isGiven = band.width === 1 || (band.q === 1 && age === end);
      q.push(isGiven ? band.q : level);
    }
  }
  if (q.at(-1) !== 1 && q.length < (life.years ?? Infinity)) {
    refuseOpenEnd(lastAgeNeeded(life), life.age + q.length - 1);
  }
  return Float64Array.from(q);
}

function followTable(
  source: SortedSource,
  lives: readonly Life[],
  timeline: Timeline | null,
  settings: ClosureSettings | undefined,
): Reading {
  if (source.type === "data" && !source.data.openAge) {
    checkTerms(lives, lastAgeOf(source.data), settings);
  }
  const schedules = lives.map((life) => {
    const isTermOnList = source.type === "list" && life.years !== undefined;
    const closure = settings ?? (isTermOnList ? { method: "none" } : undefined);
    return scheduleOf(source, { ages: [life.age, lastAgeNeeded(life)], timeline, closure });
  });
  const q = schedules.map(({ bands }, i) => singleYears(bands, lives[i]));
  const isWide = ({ width }: Band): boolean => width > 1 && width < Infinity;
  const grouped = schedules.some(({ bands }) => bands.some(isWide)) ? [groupedAges] : [];
  const closed = schedules.find(
    ({ closure }, i) => closure && lastAgeNeeded(lives[i]) >= closure.from,
  );
  const deathsOf = (life: Life, i: number): number =>
    source.type === "data" && timeline
      ? deathsBehind(source.data, [life.age, lastAgeNeeded(life)], timeline, schedules[i].closure)
      : Infinity;
  // The oldest lives of any portfolio meet few deaths, so it is judged by its best-supported life.
  const thin = thinDataWarnings(Math.max(...lives.map(deathsOf)));
  return {
    closure: closed?.closure ?? null,
    read: () => q,
    warnings: () => [...schedules.flatMap(({ warnings }) => warnings), ...grouped, ...thin],
  };
}

/** An open group's rate is its members' average, and too light for anyone older than the youngest. */
function openGroupWarnings(closure: Closure | null, lives: readonly Life[]): Warning[] {
  if (closure?.method !== "open-group" || closure.from >= closureHardlyMatters) return [];
  const message =
    `A life older than ${closure.from} is given the average rate of the open group ${closure.from}+, ` +
    "which can overstate its lifetime greatly. Use the kannisto closure.";
  return lives.some(({ age }) => age > closure.from)
    ? [{ code: "inside-open-group", message }]
    : [];
}

/** What a list or a finished table says of its own place in time. */
function statedTimeline(
  source: SortedSource,
  lives: readonly Life[],
): Pick<FollowedLives, "basis" | "year"> | null {
  const table = source.type === "table" ? source.table : null;
  const cohort = source.type === "list" ? source.list.cohort : table?.cohort;
  return typeof cohort === "number" ? { basis: "cohort", year: cohortYear(cohort, lives) } : table;
}

/**
 * Follows lives through any source, giving the same q as its life tables. This is what prices are
 * built on; use it to value a benefit of your own on each simulated path.
 */
export function followLives(
  source: MortalitySource,
  lives: readonly Life[],
  options: FollowOptions = {},
): FollowedLives {
  checkOptions("followLives", options, ["basis", "year", "closure"]);
  if (!Array.isArray(lives) || lives.length === 0) {
    throw new InputError("no-lives", "There must be at least one life to follow.");
  }
  for (const { age, years, retirementAge } of lives) {
    checkInteger("age", age, { min: 0, max: limits.age });
    if (years !== undefined) checkInteger("years", years, { min: 1 });
    if (retirementAge !== undefined) checkInteger("retirementAge", retirementAge, { min: 0 });
  }
  const sorted = sortSource(source);
  if (sorted.type === "assumption") return sorted.assumption.follow(lives, options);
  const settings = readClosure(options.closure);
  const timeline = readTimeline(calendarOf(sorted), options);
  const reading =
    sorted.type === "model" && timeline
      ? followModel(sorted.model, lives, timeline, settings)
      : followTable(sorted, lives, timeline, settings);
  const paths = sorted.type === "model" ? sorted.model.paths : undefined;
  const stated = timeline ?? statedTimeline(sorted, lives);
  return {
    ...(sorted.sex !== undefined && { sex: sorted.sex }),
    basis: stated?.basis ?? null,
    year: stated?.year ?? null,
    closure: reading.closure,
    paths: paths ? { count: paths.count, seed: paths.seed } : null,
    assumption: null,
    read: reading.read,
    warnings: () =>
      mergeWarnings(sorted.warnings, reading.warnings(), openGroupWarnings(reading.closure, lives)),
  };
}
