import { InputError, sum, type Warning } from "@mort/core";
import { memberWarnings } from "./member-warnings";
import { placeOf, type SchemeMember } from "./members";
import {
  type Entry,
  type PensionTerms,
  type Rules,
  type Standing,
  standingOf,
  termsOf,
} from "./terms";

/** The records that were not valued, by cause. With the members valued, they add up to those given. */
export type NotValued = {
  readonly dead: number;
  readonly left: number;
  /** Those who enter after the date of valuation. */
  readonly notJoined: number;
  /** Earlier or later spells of a person who is counted once, under their id. */
  readonly otherSpells: number;
};

/** The spouses' pensions in a portfolio. */
export interface SpouseSummary {
  /** The members whose spouse's age was given, and those for whom one was assumed. */
  readonly given: number;
  readonly assumed: number;
  /** What was assumed where a member did not say. Null if no spouse was assumed. */
  readonly proportionMarried: number | null;
  readonly ageGap: number | null;
  /** Their part of the mean. */
  readonly value: number;
}

/** The members who differ only in the size of their pensions. */
export interface Holding extends PensionTerms {
  /** From the largest to the smallest. */
  readonly pensions: readonly number[];
  /** The positions of their members in the list given. */
  readonly positions: readonly number[];
  readonly pension: number;
  /** The sum of the pensions' squares. */
  readonly squares: number;
}

export interface Membership {
  /** In an order that does not depend on the members'. */
  readonly holdings: readonly Holding[];
  readonly count: number;
  readonly notValued: NotValued;
  readonly deferred: number;
  readonly ownEscalation: number;
  readonly spouses: Omit<SpouseSummary, "value">;
  readonly warnings: readonly Warning[];
}

function atMember<Result>(member: SchemeMember, position: number, read: () => Result): Result {
  try {
    if (typeof member === "object" && member !== null) return read();
    throw new InputError(
      "invalid-member",
      "it must be an object with an age, a sex and a pension.",
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `${placeOf(member, position)}: ${error.message}`;
    if (error.code === "missing-date") throw new InputError("missing-date", message);
    throw new InputError("invalid-member", message);
  }
}

function compareTerms(a: PensionTerms, b: PensionTerms): number {
  const [x, y] = [a.spouse, b.spouse];
  return (
    Number(a.member.sex === "male") - Number(b.member.sex === "male") ||
    a.member.age - b.member.age ||
    a.deferral - b.deferral ||
    a.escalation - b.escalation ||
    a.guarantee - b.guarantee ||
    a.member.rating - b.member.rating ||
    (x && y
      ? x.age - y.age ||
        x.share - y.share ||
        x.married - y.married ||
        Number(x.sex === "male") - Number(y.sex === "male")
      : Number(x !== null) - Number(y !== null))
  );
}

function groupEntries(entries: readonly Entry[]): Holding[] {
  const sorted = entries.toSorted(
    (a, b) => compareTerms(a.terms, b.terms) || b.pension - a.pension,
  );
  const holdings: Holding[] = [];
  for (let first = 0, end = 1; first < sorted.length; first = end++) {
    const { member, spouse, deferral, guarantee, escalation } = sorted[first].terms;
    while (end < sorted.length && compareTerms(sorted[first].terms, sorted[end].terms) === 0) end++;
    const alike = sorted.slice(first, end);
    const pensions = alike.map(({ pension }) => pension);
    holdings.push({
      member,
      spouse,
      deferral,
      guarantee,
      escalation,
      pensions,
      positions: alike.map(({ position }) => position),
      pension: sum(pensions),
      squares: sum(pensions.map((pension) => pension * pension)),
    });
  }
  return holdings;
}

/** Counts each person once, by the spell that says most: in force, dead, yet to start, or left. */
function countNotValued(members: readonly SchemeMember[], standings: Standing[]): NotValued {
  const counts = { dead: 0, left: 0, notJoined: 0, otherSpells: 0 };
  const seen = new Set<string | number>();
  for (const standing of ["valued", "dead", "left", "notJoined"] as const) {
    for (const [position, { id }] of members.entries()) {
      if (standings[position] !== standing) continue;
      if (standing !== "valued")
        counts[id !== undefined && seen.has(id) ? "otherSpells" : standing]++;
      if (id !== undefined) seen.add(id);
    }
  }
  return counts;
}

/** Checks the members, leaves out those not in the scheme on the day, and groups the rest. */
export function readMembership(members: readonly SchemeMember[], rules: Rules): Membership {
  if (!Array.isArray(members) || members.length === 0) {
    throw new InputError("no-members", "A portfolio needs a list of at least one member.");
  }
  const entries: Entry[] = [];
  const standings = Array.from(members, (member: SchemeMember, position) =>
    atMember(member, position, () => {
      const standing = standingOf(member, rules);
      if (standing === "valued") {
        entries.push({ terms: termsOf(member, rules), position, pension: member.pension });
      }
      return standing;
    }),
  );
  const notValued = countNotValued(members, standings);
  if (entries.length === 0) {
    throw new InputError(
      "no-members",
      `Nobody is in the scheme at the date of valuation: ${notValued.dead} have died, ` +
        `${notValued.left} have left and ${notValued.notJoined} have yet to join.`,
    );
  }
  const warnings = memberWarnings(members, entries, rules);
  const count = (test: (terms: PensionTerms) => boolean): number =>
    entries.filter(({ terms }) => test(terms)).length;
  const assumed = count(({ spouse }) => spouse?.isAssumed === true);
  return {
    holdings: groupEntries(entries),
    count: entries.length,
    notValued,
    deferred: count(({ deferral }) => deferral > 0),
    ownEscalation: count(({ escalation }) => escalation !== rules.escalation),
    spouses: {
      given: count(({ spouse }) => spouse?.isAssumed === false),
      assumed,
      proportionMarried: assumed > 0 ? rules.proportionMarried : null,
      ageGap: assumed > 0 ? rules.spouseAgeGap : null,
    },
    warnings,
  };
}
