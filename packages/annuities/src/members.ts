export const memberSexes = ["female", "male"] as const;

export type MemberSex = (typeof memberSexes)[number];

/** A date as `YYYY-MM-DD`, or as a decimal year such as 1958.5. */
export type MemberDate = string | number;

/** One person's pension. */
export interface Member {
  /** The exact age at the date of valuation. */
  readonly age: number;
  readonly sex: MemberSex;
  /** The yearly rate of pension at the date of valuation, or when it starts. */
  readonly pension: number;
  /** The age at which the pension starts, if that is still to come. */
  readonly retirementAge?: number;
}

/** A member with all that a scheme may know of them. Any other fields are ignored. */
export interface SchemeMember extends Omit<Member, "age"> {
  /** Given back with the member's value. */
  readonly id?: string | number;
  /** Where the member is in its file, for messages. */
  readonly place?: string;
  /** Give this or `birth`. With both, `birth` is used if there is a date of valuation. */
  readonly age?: number;
  readonly birth?: MemberDate;
  /** The day on which the pension starts or started, in place of `retirementAge`. */
  readonly retirementDate?: MemberDate;
  /** True if it is in payment whatever the retirement age, and false if it is known not to be. */
  readonly inPayment?: boolean;
  /** The member's own yearly increase. */
  readonly escalation?: number;
  /** The years still to be paid in any case, from now or from the start of a deferred pension. */
  readonly guarantee?: number;
  /** The day on which the guarantee ends, in place of `guarantee`. */
  readonly guaranteeEnd?: MemberDate;
  /** What the member's force of mortality is multiplied by. Default 1. */
  readonly rating?: number;
  /** Whatever else `ratingOf` rates the member by, such as a region. */
  readonly factors?: Readonly<Record<string, string | number>>;
  /** The share of the pension that a spouse gets after the member dies. */
  readonly spouseShare?: number;
  /** Without this or `spouseBirth`, a spouse is assumed. */
  readonly spouseAge?: number;
  readonly spouseBirth?: MemberDate;
  /** By default the other sex. */
  readonly spouseSex?: MemberSex;
  /** The chance of having a spouse at the date of valuation. For a spouse of known age, default 1. */
  readonly married?: number;
  /** A record that starts after the date of valuation is not valued. */
  readonly entry?: MemberDate;
  /** Nor is a member who has died or left by then. */
  readonly death?: MemberDate;
  readonly exit?: MemberDate;
  /** For a death or an exit whose date is not known. */
  readonly ended?: "death" | "exit";
}

/** What holds for members who do not have their own. */
export interface MemberDefaults {
  /** The age at which pensions start. By default all are in payment. */
  readonly retirementAge?: number;
  /** The share of a pension that goes on to a spouse. Default 0. */
  readonly spouseShare?: number;
  /** The chance that a member has a spouse, where none is given. Default 1. */
  readonly proportionMarried?: number;
  /** The years by which a man is older than his wife, where none is given. Default 3. */
  readonly spouseAgeGap?: number;
  /** Gives a further multiplier of a member's force of mortality, as from rating factors. */
  readonly ratingOf?: (member: SchemeMember) => number;
}

export const memberDefaults = [
  "retirementAge",
  "spouseShare",
  "proportionMarried",
  "spouseAgeGap",
  "ratingOf",
] as const;

export function otherSex(sex: MemberSex): MemberSex {
  return sex === "male" ? "female" : "male";
}

export function placeOf(member: SchemeMember, position: number): string {
  return typeof member?.place === "string" ? member.place : `Member ${position + 1}`;
}
