import {
  checkChoice,
  checkNumber,
  dayOfDecimalYear,
  exactAge,
  formatDay,
  InputError,
  limits,
  parseDay,
} from "@mort/core";
import { type ExactLife, retirementAgeOf } from "./cohorts";
import {
  type MemberDate,
  type MemberDefaults,
  type MemberSex,
  memberSexes,
  otherSex,
  type SchemeMember,
} from "./members";

export interface RatedLife extends ExactLife {
  readonly sex: MemberSex;
  readonly rating: number;
}

export interface Spouse extends RatedLife {
  readonly share: number;
  /** The chance that there is a spouse. */
  readonly married: number;
  readonly isAssumed: boolean;
}

/** All that the value of 1 a year of a member's pension depends on. */
export interface PensionTerms {
  readonly member: RatedLife;
  readonly spouse: Spouse | null;
  readonly deferral: number;
  readonly guarantee: number;
  readonly escalation: number;
}

/** A member who is valued, and their position in the list given. */
export interface Entry {
  readonly terms: PensionTerms;
  readonly position: number;
  readonly pension: number;
}

/** The defaults, checked and filled in, with the day of the valuation if it is known. */
export interface Rules extends Required<MemberDefaults> {
  readonly escalation: number;
  readonly day: number | null;
}

export type Standing = "valued" | "dead" | "left" | "notJoined";

const ages = { min: 0, max: limits.age };
const shares = { min: 0, max: 1 };

export function readRules(options: MemberDefaults, escalation: number, day: number | null): Rules {
  const { retirementAge = 0, spouseShare = 0, proportionMarried = 1, spouseAgeGap = 3 } = options;
  const { ratingOf = (): number => 1 } = options;
  if (typeof ratingOf !== "function") {
    throw new InputError("invalid-option", "ratingOf must be a function of a member.");
  }
  return {
    ratingOf,
    retirementAge: checkNumber("retirementAge", retirementAge, ages),
    spouseShare: checkNumber("spouseShare", spouseShare, shares),
    proportionMarried: checkNumber("proportionMarried", proportionMarried, shares),
    spouseAgeGap: checkNumber("spouseAgeGap", spouseAgeGap, { min: -30, max: 30 }),
    escalation,
    day,
  };
}

function readDate(name: string, date: MemberDate): number {
  if (typeof date !== "number") return parseDay(name, date);
  return dayOfDecimalYear(checkNumber(`${name}, as a year,`, date, { min: 1, max: 9999 }));
}

function refuseUndated(what: string): never {
  throw new InputError("missing-date", `${what} needs a date of valuation.`);
}

function ageOf(whose: string, age: unknown, birth: MemberDate | undefined, rules: Rules): number {
  if (birth === undefined || (age !== undefined && rules.day === null)) {
    return checkNumber(`${whose} age`, age, ages);
  }
  const born = readDate(`${whose} date of birth`, birth);
  const day = rules.day ?? refuseUndated("a date of birth");
  if (born <= day) return checkNumber(`${whose} age`, exactAge(born, day), ages);
  const problem = `${whose} date of birth is after the valuation on ${formatDay(day)}.`;
  throw new InputError("invalid-member", problem);
}

/** Whether a member is in the scheme on the day. With no day, every death and exit has happened. */
export function standingOf(member: SchemeMember, { day }: Rules): Standing {
  const { entry, death, exit, ended } = member;
  const dayOf = (name: string, date?: MemberDate): number =>
    date === undefined ? Infinity : readDate(`the date of ${name}`, date);
  const [died, left] = [dayOf("death", death), dayOf("exit", exit)];
  if (ended !== undefined) checkChoice("ended", ended, ["death", "exit"]);
  if (entry !== undefined && day !== null && dayOf("entry", entry) > day) return "notJoined";
  const latest = day ?? Number.MAX_VALUE;
  if (died <= latest || ended === "death") return "dead";
  return left <= latest || ended === "exit" ? "left" : "valued";
}

function spouseOf(member: SchemeMember, life: RatedLife, rules: Rules): Spouse | null {
  const share = checkNumber("the spouse's share", member.spouseShare ?? rules.spouseShare, shares);
  const isAssumed = (member.spouseAge ?? member.spouseBirth) === undefined;
  const usualChance = isAssumed ? rules.proportionMarried : 1;
  const married = checkNumber("the proportion married", member.married ?? usualChance, shares);
  if (share === 0 || married === 0) return null;
  const sex = checkChoice("the spouse's sex", member.spouseSex ?? otherSex(life.sex), memberSexes);
  const older = sex === life.sex ? 0 : rules.spouseAgeGap * (sex === "male" ? 1 : -1);
  const given = isAssumed ? Math.max(life.age + older, 0) : member.spouseAge;
  const age = ageOf("the spouse's", given, member.spouseBirth, rules);
  return { sex, age, rating: 1, retirementAge: life.retirementAge, share, married, isAssumed };
}

function deferralOf(member: SchemeMember, age: number, { day, retirementAge }: Rules): number {
  if (member.retirementDate !== undefined) {
    const start = readDate("the retirement date", member.retirementDate);
    const wait = exactAge(day ?? refuseUndated("a retirement date"), start);
    return checkNumber("the age at retirement", age + wait, ages) > age ? wait : 0;
  }
  const start = checkNumber("the retirement age", member.retirementAge ?? retirementAge, ages);
  return member.inPayment === true ? 0 : Math.max(start - age, 0);
}

function guaranteeOf(member: SchemeMember, deferral: number, { day }: Rules): number {
  if (member.guaranteeEnd === undefined) {
    return checkNumber("the guarantee, in years,", member.guarantee ?? 0, { min: 0, max: 50 });
  }
  const end = readDate("the end of the guarantee", member.guaranteeEnd);
  const left = exactAge(day ?? refuseUndated("the end of a guarantee"), end) - deferral;
  return checkNumber("the guarantee, in years,", Math.max(left, 0), { max: 50 });
}

/** Checks a member, and fills in what the member does not have of their own. */
export function termsOf(member: SchemeMember, rules: Rules): PensionTerms {
  const sex = checkChoice("the sex", member.sex, memberSexes);
  checkNumber("the pension", member.pension, { min: 0 });
  const age = ageOf("the", member.age, member.birth, rules);
  const deferral = deferralOf(member, age, rules);
  const rating = checkNumber("the rating", (member.rating ?? 1) * rules.ratingOf(member), {
    min: 0.01,
    max: 100,
  });
  const life = { sex, age, rating, retirementAge: retirementAgeOf(age, deferral) };
  const increase = member.escalation ?? rules.escalation;
  return {
    member: life,
    spouse: spouseOf(member, life, rules),
    deferral,
    guarantee: guaranteeOf(member, deferral, rules),
    escalation: checkNumber("the increase, such as 0.03,", increase, { above: -1, below: 1 }),
  };
}
