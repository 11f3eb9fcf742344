import {
  checkInteger,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  mean,
  mergeWarnings,
  normalQuantile,
  quantiles,
  sum,
  variance,
  type Warning,
} from "@mort/core";
import type { Assumption } from "./assumption";
import { type GivenRate, makeBands } from "./bands";
import { closingAge } from "./closure";
import { dataClosure, dataRates, experienceOf } from "./data-rates";
import {
  checkGroupStart,
  choiceOptions,
  describeChoice,
  readChoice,
  type TableChoice,
} from "./life-table";
import { finalAge, modelClosure } from "./model-closure";
import { ModelRates } from "./model-rates";
import {
  followSchedule,
  type ScheduleRequest,
  scheduleOf,
  singleAges,
  singleProbabilities,
  sourceWarnings,
  usualAx,
} from "./schedule";
import {
  type Model,
  type MortalitySource,
  type ObservedData,
  type SortedSource,
  sortSource,
} from "./source";
import { expectations, type LifeTable } from "./table";
import type { Timeline } from "./timeline";

export interface LifeExpectancyOptions extends TableChoice {
  readonly age: number;
  /** The probability that the interval covers. Default 0.9. */
  readonly level?: number;
}

export interface LifeExpectancyInterval {
  /** `paths`: the spread of simulated futures. `sampling`: the Poisson noise in observed deaths. */
  readonly method: "paths" | "sampling";
  readonly level: number;
  readonly mean: number;
  readonly sd: number;
  readonly lower: number;
  readonly upper: number;
}

export interface LifeExpectancy extends Omit<LifeTable, "kind" | "rows"> {
  readonly kind: "life-expectancy";
  readonly age: number;
  /** The complete expectation of life on the central rates, as in their life table. */
  readonly ex: number;
  /** Null unless the source is data or simulated paths. */
  readonly interval: LifeExpectancyInterval | null;
}

type Spread = { interval: LifeExpectancyInterval | null; warnings: readonly Warning[] };

interface Task {
  readonly request: ScheduleRequest;
  readonly timeline: Timeline;
  readonly level: number;
  expectation(rates: readonly GivenRate[]): number;
}

function refuseOpenTable(): never {
  throw new InputError(
    "table-not-closed",
    "Life expectancy needs rates for the whole of life. Use the kannisto closure.",
  );
}

function pathInterval(values: Float64Array, level: number): LifeExpectancyInterval {
  checkInteger("The number of paths", values.length, { min: 2 });
  const [lower, upper] = quantiles(values, [(1 - level) / 2, (1 + level) / 2]);
  return {
    method: "paths",
    level,
    mean: mean(values),
    sd: Math.sqrt(variance(values)),
    lower,
    upper,
  };
}

function pathSpread(model: Model, count: number, task: Task): Spread {
  const { request, level } = task;
  const [from] = request.ages;
  const closure = modelClosure(model, request.closure, task.timeline.year);
  const reader = new ModelRates(model, closure, [{ from, to: finalAge(model) }], task.timeline);
  // The last group lasts 1/m years. A path whose curve is flat and low would make that centuries.
  const final = finalAge(model) - from;
  const leastRate = Math.min(reader.read()[0][final] / 2, 0.5);
  const values = new Float64Array(count).map((_, path) => {
    const [rates] = reader.read(path);
    rates[final] = Math.max(rates[final], leastRate);
    return task.expectation(singleAges(rates, from, true));
  });
  return { interval: pathInterval(values, level), warnings: reader.warnings() };
}

function assumptionSpread(
  assumption: Assumption,
  count: number,
  task: Omit<Task, "timeline">,
): Spread {
  const followed = followSchedule(assumption, task.request);
  const values = new Float64Array(count).map((_, path) =>
    task.expectation(singleProbabilities(followed.read(path)[0], task.request.ages[0])),
  );
  return { interval: pathInterval(values, task.level), warnings: followed.warnings() };
}

/** The delta method, var e = sum of D (de/dD)^2. Differences carry it through the closure too. */
function samplingSpread(source: ObservedData, task: Task): Spread {
  const { request, timeline, level } = task;
  const [age] = request.ages;
  const experience = experienceOf(source.data, age, timeline);
  const closure = dataClosure(source, age, timeline, request.closure);
  const from = (deaths: readonly (number | null)[]): number =>
    task.expectation(dataRates({ ...experience, deaths }, request.ages, closure).rates);
  const centre = from(experience.deaths);
  const step = 1e-3;
  const shares = experience.deaths.map((deaths, row) => {
    if (!deaths) return 0;
    const moved = from(experience.deaths.with(row, deaths + step * Math.sqrt(deaths)));
    return ((moved - centre) / step) ** 2;
  });
  const sd = Math.sqrt(sum(shares));
  const margin = normalQuantile((1 + level) / 2) * sd;
  const longest = Math.max(closingAge - age, 2 * centre);
  const [lower, upper] = [Math.max(centre - margin, 0), Math.min(centre + margin, longest)];
  return { interval: { method: "sampling", level, mean: centre, sd, lower, upper }, warnings: [] };
}

function spreadOf(source: SortedSource, request: ScheduleRequest, level: number): Spread {
  const none = { interval: null, warnings: [] };
  const { timeline, ax = usualAx(source) } = request;
  const expectation = (rates: readonly GivenRate[]): number =>
    expectations(makeBands(rates, ax, source.sex).bands)?.[0] ?? refuseOpenTable();
  if (source.type === "assumption" && source.assumption.pathCount) {
    return assumptionSpread(source.assumption, source.assumption.pathCount, {
      request,
      level,
      expectation,
    });
  }
  if (!timeline) return none;
  const task = { request, timeline, level, expectation };
  if (source.type === "data") return samplingSpread(source, task);
  if (source.type !== "model" || !source.model.paths) return none;
  const isPast = timeline.basis === "period" && timeline.year < source.model.rates.years[0];
  return isPast ? none : pathSpread(source.model, source.model.paths.count, task);
}

/**
 * The complete expectation of life, e(x) = T(x) / l(x), for a period or a cohort. On simulated paths
 * the interval is a prediction interval, with each path closed by its own curve. On data it is the
 * confidence interval that comes of Poisson deaths.
 *
 * @example
 * lifeExpectancy(paths, { age: 65, cohort: 1960 }).interval;
 */
export function lifeExpectancy(
  source: MortalitySource,
  options: LifeExpectancyOptions,
): LifeExpectancy {
  checkOptions("lifeExpectancy", options, [...choiceOptions, "level"]);
  const age = checkInteger("age", options.age);
  const level = checkNumber("level", options.level ?? 0.9, { above: 0, below: 1 });
  const sorted = sortSource(source);
  const request = readChoice(sorted, options);
  const { bands, closure, warnings } = scheduleOf(sorted, request);
  checkGroupStart(age, bands);
  const ex = expectations(bands)?.[0] ?? refuseOpenTable();
  const spread = spreadOf(sorted, request, level);
  return deepFreeze({
    kind: "life-expectancy",
    ...describeChoice(sorted, request),
    ax: request.ax ?? usualAx(sorted),
    closure,
    age,
    ex,
    interval: spread.interval,
    warnings: mergeWarnings(sourceWarnings(sorted, request, closure), warnings, spread.warnings),
  });
}

/** A life expectancy as one tidy row. */
export function lifeExpectancyRows(
  result: LifeExpectancy,
): Record<"age" | "year" | "cohort" | "ex" | "sd" | "level" | "lower" | "upper", number | null>[] {
  const { age, year, cohort, ex, interval } = result;
  const { sd = null, level = null, lower = null, upper = null } = interval ?? {};
  return [{ age, year, cohort, ex, sd, level, lower, upper }];
}
