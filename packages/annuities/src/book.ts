import { dateOf, decimalYear, InputError, type Warning } from "@mort/core";
import type { FollowOptions, MortalitySource } from "@mort/life-tables";
import { Cohorts } from "./cohorts";
import { type MemberSex, memberSexes, placeOf } from "./members";
import { checkSameBasis } from "./same-basis";
import { livesOf, type Scheme, type SourcesBySex } from "./scheme";
import type { RatedLife } from "./terms";

/** The rates that the lives of one sex meet. */
export interface Book {
  readonly sex: MemberSex;
  readonly lives: readonly RatedLife[];
  readonly cohorts: Cohorts;
}

export function hasCode(error: unknown, ...codes: string[]): error is InputError {
  return error instanceof InputError && codes.includes(error.code);
}

/** A date sets the year of the rates, unless they have no years, or are of one period that is past. */
function followingOn(scheme: Scheme, source: MortalitySource, life: RatedLife): FollowOptions {
  const { day, following } = scheme;
  if (day === null) return following;
  const basisOf = (options: FollowOptions): unknown =>
    new Cohorts(source, [life], options).followed.basis;
  const dated = { ...following, year: dateOf(day).year };
  if (following.year !== undefined) {
    if (following.year === dated.year || basisOf(following) === "period") return following;
    const problem = `On a cohort basis the year is that of the date, ${dated.year}. Leave out the year.`;
    throw new InputError("invalid-option", problem);
  }
  try {
    basisOf(dated);
    return dated;
  } catch (error) {
    if (hasCode(error, "no-calendar-years")) return following;
    if (hasCode(error, "year-out-of-range") && basisOf(following) === "period") return following;
    throw error;
  }
}

/** Names the first member whose age, or whose spouse's, the rates do not reach. */
function refuseUncovered(scheme: Scheme, sex: MemberSex, follow: (life: RatedLife) => void): void {
  const tried = new Set<string>();
  for (const holding of scheme.holdings.toSorted((a, b) => a.positions[0] - b.positions[0])) {
    const { member, spouse, positions } = holding;
    for (const life of livesOf([holding], sex)) {
      const key = `${Math.floor(life.age)} ${life.retirementAge}`;
      if (tried.has(key)) continue;
      tried.add(key);
      try {
        follow(life);
      } catch (error) {
        if (!hasCode(error, "age-out-of-range")) continue;
        const whom = life === member ? "" : `'s ${spouse?.isAssumed ? "assumed " : ""}spouse`;
        const place = placeOf(scheme.members[positions[0]], positions[0]);
        const problem = `there are no ${sex} rates for this member${whom}. ${error.message}`;
        throw new InputError("age-out-of-range", `${place}: ${problem}`);
      }
    }
  }
}

export function openBook(scheme: Scheme, sex: MemberSex, source: MortalitySource): Book {
  const lives = livesOf(scheme.holdings, sex);
  const elapsed = scheme.day === null ? 0 : decimalYear(scheme.day) % 1;
  const follow = (some: readonly RatedLife[]): Cohorts =>
    new Cohorts(source, some, followingOn(scheme, source, some[0]), elapsed);
  let cohorts: Cohorts;
  try {
    cohorts = follow(lives);
  } catch (error) {
    if (hasCode(error, "age-out-of-range")) refuseUncovered(scheme, sex, (life) => follow([life]));
    throw error;
  }
  const held = cohorts.followed.sex;
  if (held === undefined || held === "total" || held === sex) return { sex, lives, cohorts };
  throw new InputError("wrong-sex", `The rates given for ${sex} members are ${held} rates.`);
}

export function openBooks(scheme: Scheme, sources: SourcesBySex): Book[] {
  const isBySex = (key: string): boolean => memberSexes.some((sex) => sex === key);
  if (typeof sources !== "object" || sources === null || !Object.keys(sources).every(isBySex)) {
    throw new InputError("invalid-source", "Give the rates by sex, as { female, male }.");
  }
  const books = memberSexes.flatMap((sex) => {
    const hasMembers = scheme.holdings.some(({ member }) => member.sex === sex);
    if (!hasMembers && !scheme.holdings.some(({ spouse }) => spouse?.sex === sex)) return [];
    const source = sources[sex];
    if (source !== undefined) return [openBook(scheme, sex, source)];
    const who = hasMembers ? "members" : "spouses";
    throw new InputError("missing-sex", `There are ${sex} ${who}, but no rates for that sex.`);
  });
  const [first, second] = books.map(({ cohorts }) => cohorts.followed);
  if (second) checkSameBasis("The two sexes", first, second);
  return books;
}

export function bookWarnings({ sex, cohorts: { followed } }: Book): Warning[] {
  const message = `The ${sex} members are valued on the rates of both sexes together.`;
  return [
    ...followed.warnings(),
    ...(followed.sex === "total" ? [{ code: "unisex-rates", message }] : []),
  ];
}
