import { qFromM, sequence } from "@mort/core";
import { type Band, makeBands } from "./bands";
import { type ClosureSettings, closingAge, refuseOpenEnd } from "./closure";
import { checkTerms, groupedAges, type Life, lastAgeNeeded, type Reading } from "./following";
import { curveForce } from "./kannisto";
import { AnchoredCurve, anchoredClosure } from "./open-group";
import { groupStarts, type Schedule, scheduleOf, singleAges } from "./schedule";
import type { SortedSource } from "./source";
import { deathsBehind, thinDataWarnings } from "./thin-data";
import { checkAge, lastAgeOf, type Timeline } from "./timeline";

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

/** The schedule of a life with any young open group replaced by a curve; null if there is none. */
function pastOpenGroup(
  source: SortedSource,
  life: Life,
  timeline: Timeline | null,
): Schedule | null {
  const ages = groupStarts(source);
  const openAge =
    source.type === "data"
      ? source.data.openAge
      : source.type === "list" && source.list.openRate !== undefined;
  const closure = anchoredClosure({
    ages,
    ageWidths: ages.map((age, i) => (ages[i + 1] ?? age + 1) - age),
    openAge,
  });
  if (!closure?.fitAges || lastAgeNeeded(life) < closure.from || life.age > closure.to) return null;
  const [firstFitted] = closure.fitAges;
  const start = Math.min(life.age, firstFitted);
  const earlier =
    timeline?.basis === "cohort"
      ? { ...timeline, year: timeline.year - life.age + start }
      : timeline;
  const { bands, warnings } = scheduleOf(source, { ages: [start, Infinity], timeline: earlier });
  const below = bands.filter(({ age }) => age < closure.from);
  const fitted = below.filter(({ age }) => age >= firstFitted);
  if (!fitted.some(({ m }) => m > 0)) return null;
  const curve = new AnchoredCurve(
    fitted.map(({ age, width }) => age + width / 2),
    fitted.map((_, i) => i),
  );
  curve.fit(fitted.map(({ m }) => m));
  const forces = Float64Array.from(sequence(closure.from, closure.to), (age) =>
    curveForce(curve, age + 0.5),
  );
  const above = makeBands(
    singleAges(forces, closure.from, true),
    "constant-force",
    source.sex,
  ).bands;
  return {
    bands: [...below, ...above].filter(({ age, width }) => age + width > life.age),
    closure,
    warnings,
  };
}

/** Follows lives through data, a list or a finished table. */
export function followTable(
  source: SortedSource,
  lives: readonly Life[],
  timeline: Timeline | null,
  settings: ClosureSettings | undefined,
): Reading {
  if (source.type === "data" && !source.data.openAge) {
    checkTerms(lives, lastAgeOf(source.data), settings);
  }
  const schedules = lives.map((life) => {
    const replaced = settings ? null : pastOpenGroup(source, life, timeline);
    if (replaced) return replaced;
    const isTermOnList =
      source.type === "list" && life.years !== undefined && source.list.openRate === undefined;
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
