import { checkInteger, checkOptions, InputError, limits, mergeWarnings, qFromM } from "@mort/core";
import { type ClosureSettings, closedAges, readClosure, refuseHmdClosure } from "./closure";
import { followTable } from "./follow-table";
import {
  agesFollowed,
  checkTerms,
  cohortYear,
  type FollowedLives,
  type FollowOptions,
  groupedAges,
  type Life,
  lastAgeNeeded,
  type Reading,
} from "./following";
import { finalAge, firstClosedAge, modelClosure } from "./model-closure";
import { ModelRates } from "./model-rates";
import { openGroupWarnings } from "./open-group";
import { sourceWarnings } from "./schedule";
import {
  calendarOf,
  type Model,
  type MortalitySource,
  type SortedSource,
  sortSource,
} from "./source";
import { checkAge, lastAgeOf, readTimeline, type Timeline } from "./timeline";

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
  const from = firstClosedAge(model, settings, timeline.year);
  const isClosed = lives.some((life) => lastAgeNeeded(life) >= from);
  const closure = isClosed ? modelClosure(model, settings, timeline.year) : null;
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
  const ages = agesFollowed(lives);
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
      mergeWarnings(
        sourceWarnings(sorted, { ages, timeline }, reading.closure),
        reading.warnings(),
        openGroupWarnings(
          reading.closure,
          ages[1],
          lives.some(({ age }) => age > (reading.closure?.from ?? age)),
        ),
      ),
  };
}
