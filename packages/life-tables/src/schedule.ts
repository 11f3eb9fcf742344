import { InputError, type Range, sequence, type Warning } from "@mort/core";
import type { Assumption } from "./assumption";
import { type AxConvention, type Band, type GivenRate, groupBands, makeBands } from "./bands";
import { type Closure, type ClosureSettings, closedAges } from "./closure";
import {
  type ClosedRates,
  dataClosure,
  dataRates,
  experienceOf,
  refuseUnfinished,
} from "./data-rates";
import type { FollowedLives } from "./following";
import { listRates, readList } from "./list-rates";
import { finalAge, modelClosure } from "./model-closure";
import { ModelRates } from "./model-rates";
import { openGroupWarnings } from "./open-group";
import type { Model, SortedSource } from "./source";
import { bandsOf, type LifeTable } from "./table";
import { checkAge, columnOf, lastAgeOf, lastYearOf, refuseYears, type Timeline } from "./timeline";
import { aboutUsedAges } from "./used-ages";

/** The age groups that one life passes through, on a source's central rates. */
export interface Schedule {
  readonly bands: readonly Band[];
  readonly closure: Closure | null;
  readonly warnings: readonly Warning[];
}

export interface ScheduleRequest {
  /** The ages needed. The last is Infinity for the whole of life. */
  readonly ages: Range;
  /** Null for a source without calendar years. */
  readonly timeline: Timeline | null;
  readonly closure?: ClosureSettings;
  readonly ax?: AxConvention;
}

/** The ages at which a source's groups start. */
export function groupStarts(source: SortedSource): readonly number[] {
  if (source.type === "data") return source.data.ages;
  if (source.type === "model") return source.model.rates.ages;
  if (source.type === "assumption")
    return sequence(source.assumption.firstAge, source.assumption.lastAge);
  return (source.type === "list" ? readList(source.list) : source.table.rows).map(({ age }) => age);
}

/** Models link q to m by a constant force. Everything else follows the HMD. */
export function usualAx(source: SortedSource): AxConvention {
  if (source.type === "table") return source.table.ax;
  if (source.type === "assumption") return source.assumption.ax;
  return source.type === "model" ? "constant-force" : "hmd";
}

/** Single-age rates from `first`, the last of them an open group if the model is closed. */
export function singleAges(rates: Float64Array, first: number, isClosed: boolean): GivenRate[] {
  return Array.from(rates, (value, i) => {
    const isOpen = isClosed && i === rates.length - 1;
    return { age: first + i, width: isOpen ? Infinity : 1, measure: "m", value };
  });
}

function modelRates(model: Model, request: ScheduleRequest, timeline: Timeline): ClosedRates {
  const [from] = request.ages;
  const closure = modelClosure(model, request.closure, timeline.year);
  const lastAge = closure ? finalAge(model) : lastAgeOf(closedAges(model.rates));
  checkAge(from, model.rates.ages[0], lastAge);
  // Without a closure, a cohort's table goes as far as the years do.
  const stopsEarly = !closure && timeline.basis === "cohort";
  const to = stopsEarly
    ? Math.min(lastAge, from + lastYearOf(model.rates) - timeline.year)
    : lastAge;
  const reader = new ModelRates(model, closure, [{ from, to }], timeline);
  const rates = singleAges(reader.read()[0], from, closure !== null);
  return {
    rates,
    closure,
    warnings: [...reader.warnings(), ...(closure?.anchored ? openGroupWarnings(closure, to) : [])],
  };
}

/** Probabilities of dying at single ages from `first`. */
export function singleProbabilities(q: Float64Array, first: number): GivenRate[] {
  return Array.from(q, (value, i) => ({ age: first + i, width: 1, measure: "q", value }));
}

/** Follows a life from the first age asked for, as far as the assumption goes. */
export function followSchedule(assumption: Assumption, request: ScheduleRequest): FollowedLives {
  const {
    ages: [age],
    timeline,
    closure,
  } = request;
  const years = closure?.method === "none" ? Math.max(assumption.lastAge - age + 1, 1) : undefined;
  return assumption.follow([{ age, years }], { ...timeline, closure });
}

function closedRates(
  source: Exclude<SortedSource, { type: "table" }>,
  request: ScheduleRequest,
): ClosedRates {
  const { ages, closure } = request;
  if (source.type === "list") return listRates(readList(source.list), ages[1], closure);
  if (source.type === "assumption") {
    const followed = followSchedule(source.assumption, request);
    const rates = singleProbabilities(followed.read()[0], ages[0]);
    return { rates, closure: followed.closure, warnings: followed.warnings() };
  }
  const timeline = request.timeline ?? refuseYears();
  if (source.type === "model") return modelRates(source.model, request, timeline);
  const experience = experienceOf(source.data, ages[0], timeline);
  if (experience.ages.length === 0) checkAge(ages[0], source.data.ages[0], lastAgeOf(source.data));
  if (experience.unfinished && !closure && ages[1] > lastAgeOf(experience)) {
    refuseUnfinished(experience);
  }
  return dataRates(experience, ages, dataClosure(source, ages[0], timeline, closure));
}

function tableSchedule(table: LifeTable, { closure, ax }: ScheduleRequest): Schedule {
  if ((closure && closure.method !== "none") || (ax && ax !== table.ax)) {
    throw new InputError(
      "invalid-option",
      "A finished life table keeps its closure and a(x). Choose them when making the table.",
    );
  }
  return { bands: bandsOf(table), closure: table.closure, warnings: [] };
}

function fullSchedule(source: SortedSource, request: ScheduleRequest): Schedule {
  if (source.type === "table") return tableSchedule(source.table, request);
  const { rates, closure, warnings } = closedRates(source, request);
  const made = makeBands(rates, request.ax ?? usualAx(source), source.sex);
  return { bands: made.bands, closure, warnings: [...warnings, ...made.warnings] };
}

/** The groups from the one that holds the first age asked for. */
export function scheduleOf(source: SortedSource, request: ScheduleRequest): Schedule {
  const [age] = request.ages;
  const starts = groupStarts(source);
  if (age < starts[0] && source.type !== "assumption") {
    throw new InputError(
      "age-out-of-range",
      `Asked for age ${age}, but the rates start at age ${starts[0]}. A closure adds only older ages.`,
    );
  }
  const schedule = fullSchedule(source, request);
  const bands = schedule.bands.filter((band) => band.age + band.width > age);
  if (bands.length > 0) return { ...schedule, bands };
  throw new InputError("age-out-of-range", `Asked for age ${age}, but the rates end before it.`);
}

/** The source's own warnings, but for those about other ages or, in data, other years. */
export function sourceWarnings(
  source: SortedSource,
  { ages, timeline }: Pick<ScheduleRequest, "ages" | "timeline">,
  closure: Closure | null,
): Warning[] {
  const warnings = aboutUsedAges(source.warnings, groupStarts(source), ages, closure);
  if (source.type !== "data" || timeline?.basis !== "period") return warnings;
  const isUsed = (year: number): boolean =>
    columnOf(source.data, year) === columnOf(source.data, timeline.year);
  return warnings.filter(({ years }) => !years?.length || years.some(isUsed));
}

/** Puts a schedule back into its source's groups, carried on at the last width through a closure. */
export function sourceGroups(source: SortedSource, { bands, closure }: Schedule): Band[] {
  if (source.type === "assumption") return [...bands];
  const starts = groupStarts(source);
  const last = starts[starts.length - 1];
  const width = last - (starts.at(-2) ?? last - 1);
  const end = closure?.to ?? bands[bands.length - 1].age;
  const added = sequence(1, (end - last) / width).map((step) => last + step * width);
  const all = [...starts, ...added, ...(closure ? [end] : [])];
  const later = bands.slice(1).filter(({ age }) => age <= end && all.includes(age));
  return groupBands(
    bands,
    [bands[0], ...later].map(({ age }) => age),
  );
}
