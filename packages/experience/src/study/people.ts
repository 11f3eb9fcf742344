import type { Spells } from "./spells";

/** Rounding in decimal ages must not pass for an overlap, or for a gap before a death. */
const slack = 1e-9;

/** The records in use of each id that has several. */
function sharedIds({ records, used }: Spells): Iterable<number[]> {
  const groups = new Map<number, number[]>();
  records.person?.forEach((first, i) => {
    if (first === i || !used[i]) return;
    if (!groups.has(first)) groups.set(first, used[first] ? [first] : []);
    groups.get(first)?.push(i);
  });
  return groups.values();
}

/** Splits one id's records into lives, since a widow may carry her husband's id. */
function livesOf(spells: Spells, group: readonly number[]): Iterable<number[]> {
  const { birth, sex, calendar } = spells.records;
  const lives = new Map<string, number[]>();
  const lifeOf = (i: number): string =>
    `${sex.codes[i]} ${calendar === "years" ? birth[i].toFixed(6) : birth[i]}`;
  for (const i of group) {
    const key = lifeOf(i);
    if (!lives.has(key)) lives.set(key, []);
    lives.get(key)?.push(i);
    if (key !== lifeOf(group[0])) spells.note(i, "id-reused");
  }
  return lives.values();
}

function diesAfterExit({ records, to, died }: Spells, i: number): boolean {
  return died[i] === 1 && records.deathAge[i] > to[i] + slack;
}

/** A life dies once, at the first death that any of its records gives. */
function endAtDeath(spells: Spells, life: readonly number[]): void {
  const { from, to, died } = spells;
  const isDeath = (i: number): boolean => died[i] === 1 && !diesAfterExit(spells, i);
  const death = life.reduce((first, i) => (isDeath(i) ? Math.min(first, to[i]) : first), Infinity);
  if (death === Infinity) return;
  for (const i of life) {
    if (to[i] <= death) {
      if (diesAfterExit(spells, i)) spells.dropDeath(i, "repeated-death");
    } else if (from[i] >= death) spells.leaveOut(i, "spell-after-death");
    else {
      to[i] = death;
      spells.dropDeath(i, "spell-after-death");
    }
  }
}

/** Counts each moment of a life once. Of spells that start together, the longest stands. */
function removeOverlaps(spells: Spells, life: readonly number[]): void {
  const { from, to, died, pension, used } = spells;
  const inOrder = life
    .filter((i) => used[i])
    .sort((a, b) => from[a] - from[b] || to[b] - to[a] || died[b] - died[a]);
  let last = inOrder[0];
  let lastFrom = from[last];
  let pensions = new Set([pension[last]]);
  for (const i of inOrder.slice(1)) {
    const isTwin = from[i] === lastFrom && to[i] === to[last];
    if (isTwin && pensions.has(pension[i])) spells.leaveOut(i, "duplicate-spell");
    else if (isTwin) {
      pensions.add(pension[i]);
      pension[last] += pension[i];
      spells.leaveOut(i, "several-pensions");
    } else if (to[i] < to[last] || (to[i] === to[last] && died[i] <= died[last])) {
      spells.leaveOut(i, "overlapping-spell");
    } else {
      lastFrom = from[i];
      if (from[i] < to[last] - slack) spells.note(i, "overlapping-spell");
      from[i] = Math.max(from[i], to[last]);
      last = i;
      pensions = new Set([pension[i]]);
    }
  }
}

/** Makes the several spells of each life agree, and then drops deaths that no spell observes. */
export function reconcileSpells(spells: Spells): void {
  for (const group of sharedIds(spells)) {
    for (const life of livesOf(spells, group)) {
      endAtDeath(spells, life);
      removeOverlaps(spells, life);
    }
  }
  for (let i = 0; i < spells.records.count; i++) {
    if (diesAfterExit(spells, i)) spells.dropDeath(i, "death-after-exit");
  }
}
