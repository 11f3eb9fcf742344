import {
  checkChoice,
  dateOf,
  dayOf,
  decimalYear,
  InputError,
  parseDay,
  sum,
  type Warning,
} from "@mort/core";
import { closingAge, type FollowOptions, type MortalitySource } from "@mort/life-tables";
import { Cohorts } from "./cohorts";
import { annuity, type PaymentOptions } from "./contracts";
import { type Interest, readInterest } from "./interest";
import {
  type MemberDefaults,
  type MemberSex,
  memberDefaults,
  memberSexes,
  placeOf,
  type SchemeMember,
} from "./members";
import { type Holding, type Membership, readMembership } from "./membership";
import { checkSameBasis } from "./same-basis";
import { type FractionalAge, fractionalAges } from "./survival";
import { type RatedLife, readRules } from "./terms";

/** The mortality of each sex that the portfolio holds, as members or as spouses. */
export type SourcesBySex = { readonly [Sex in MemberSex]?: MortalitySource };

/** All that a portfolio's expected value depends on, besides its members and their mortality. */
export interface SchemeOptions extends FollowOptions, PaymentOptions, MemberDefaults {
  readonly interest: Interest;
  /** The date of valuation, as `YYYY-MM-DD`. By default the start of `year`. */
  readonly date?: string;
  /** How payments between birthdays are valued. Default `uniform`. */
  readonly fractionalAge?: FractionalAge;
}

export const schemeOptions = [
  ...(["interest", "date", "basis", "year", "closure", "fractionalAge"] as const),
  ...(["timing", "frequency", "escalation"] as const),
  ...memberDefaults,
];

/** The members and the terms of payment, checked. */
export interface Scheme extends Membership, Required<PaymentOptions> {
  readonly members: readonly SchemeMember[];
  readonly interest: Interest;
  readonly fractionalAge: FractionalAge;
  readonly day: number | null;
  readonly following: FollowOptions;
}

/** The rates that the lives of one sex meet. */
export interface Book {
  readonly sex: MemberSex;
  readonly lives: readonly RatedLife[];
  readonly cohorts: Cohorts;
}

function readDay({ date, year, basis }: Partial<SchemeOptions>): number | null {
  if (date !== undefined) return parseDay("date", date);
  return year === undefined || basis === "period" ? null : dayOf(year, 1, 1);
}

export function readScheme(members: readonly SchemeMember[], options: SchemeOptions): Scheme {
  const { basis, year, closure, fractionalAge = "uniform" } = options;
  const interest = readInterest(options.interest);
  const { timing, frequency, escalation } = annuity({
    age: 0,
    timing: options.timing,
    frequency: options.frequency,
    escalation: options.escalation,
  });
  const day = readDay(options);
  return {
    members,
    interest,
    ...{ timing, frequency, escalation, day },
    fractionalAge: checkChoice("fractionalAge", fractionalAge, fractionalAges),
    following: { basis, year, closure },
    ...readMembership(members, readRules(options, escalation, day)),
  };
}

function livesOf(holdings: readonly Holding[], sex: MemberSex): RatedLife[] {
  const lives: RatedLife[] = [];
  for (const { member, spouse } of holdings) {
    if (member.sex === sex) lives.push(member);
    if (spouse?.sex === sex) lives.push(spouse);
  }
  return lives;
}

/** What rates a portfolio needs. */
export interface PortfolioNeeds {
  /** The sexes of its members and their spouses. */
  readonly sexes: readonly MemberSex[];
  /** The youngest whole age among them. */
  readonly youngest: number;
  /** The calendar years of rates on a cohort basis, counting that of the valuation. */
  readonly horizon: number;
  /** The total of the yearly pensions that will be valued. */
  readonly pension: number;
}

/** Checks the members, and says which sexes, ages and years their rates must cover. */
export function portfolioNeeds(
  members: readonly SchemeMember[],
  options: Partial<SchemeOptions> = {},
): PortfolioNeeds {
  const { holdings, day } = readScheme(members, { ...options, interest: 0 });
  const lowest = holdings.reduce(
    (least, { member, spouse }) => Math.min(least, member.age, spouse?.age ?? least),
    closingAge - 1,
  );
  const atNewYear = lowest - (day === null ? 0 : decimalYear(day) % 1);
  return {
    sexes: memberSexes.filter((sex) => livesOf(holdings, sex).length > 0),
    youngest: Math.floor(lowest),
    horizon: closingAge - Math.max(Math.floor(atNewYear), 0),
    pension: sum(holdings.map(({ pension }) => pension)),
  };
}

function hasCode(error: unknown, ...codes: string[]): error is InputError {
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
      if (tried.size === tried.add(`${Math.floor(life.age)} ${life.retirementAge}`).size) continue;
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
