import { checkChoice, dayOf, decimalYear, parseDay, sum } from "@mort/core";
import { closingAge, type FollowOptions, type MortalitySource } from "@mort/life-tables";
import { annuity, type PaymentOptions } from "./contracts";
import { type Interest, readInterest } from "./interest";
import {
  type MemberDefaults,
  type MemberSex,
  memberDefaults,
  memberSexes,
  type SchemeMember,
} from "./members";
import { type Holding, type Membership, readMembership } from "./membership";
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
    timing,
    frequency,
    escalation,
    day,
    fractionalAge: checkChoice("fractionalAge", fractionalAge, fractionalAges),
    following: { basis, year, closure },
    ...readMembership(members, readRules(options, escalation, day)),
  };
}

export function livesOf(holdings: readonly Holding[], sex: MemberSex): RatedLife[] {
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
  /** The calendar years of rates from that of the valuation, with one to spare for the sensitivity to age. */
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
    horizon: closingAge + 1 - Math.max(Math.floor(atNewYear), 0),
    pension: sum(holdings.map(({ pension }) => pension)),
  };
}
