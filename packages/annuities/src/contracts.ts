import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  limits,
} from "@mort/core";

/** Whether each payment falls at the end of its period or at the start. */
export type Timing = "arrears" | "advance";

/** The ways in which a contract can depend on two lives. */
export const twoLifeStatuses = Object.freeze(["joint", "last-survivor", "reversionary"] as const);

/**
 * - `joint`: in force while both are alive.
 * - `last-survivor`: in force while the first is alive, and then while the second is.
 * - `reversionary`: in force only after the first has died, while the second is alive.
 */
export type TwoLifeStatus = (typeof twoLifeStatuses)[number];

/** The second life of a contract. */
export interface SecondLife {
  readonly age: number;
  readonly status: TwoLifeStatus;
  /** The share of an annuity that the second life gets after the first has died. Default 1. */
  readonly reversion?: number;
}

/** What every contract has. A term is in whole years; ages and other periods need not be. */
export interface ContractOptions {
  /** The exact age at the date of valuation. */
  readonly age: number;
  /** The sum paid; for an annuity, the total of its first year. Default 1. */
  readonly amount?: number;
  readonly secondLife?: SecondLife;
}

/** How a pension is paid. */
export interface PaymentOptions {
  /** Default `arrears`. */
  readonly timing?: Timing;
  /** Payments a year. Default 1. */
  readonly frequency?: number;
  /** The yearly increase, made on each anniversary of the valuation once payments start. Default 0. */
  readonly escalation?: number;
}

export interface AnnuityOptions extends ContractOptions, PaymentOptions {
  /** The most years of payment, counted from the end of the deferral. By default, for life. */
  readonly term?: number;
  /** The years before the annuity starts. Default 0. */
  readonly deferral?: number;
  /** The first years of payment, made whether or not the life survives them. Default 0. */
  readonly guarantee?: number;
}

export interface InsuranceOptions extends ContractOptions {
  /** The years of cover, counted from the end of the deferral. By default, for life. */
  readonly term?: number;
  /** The years before cover starts. Default 0. */
  readonly deferral?: number;
  /** The sum is paid at the end of the 1/frequency of a year in which death falls. Default 1. */
  readonly frequency?: number;
  /** The yearly rate of increase of the sum, first applied after a year of cover. Default 0. */
  readonly escalation?: number;
  /** Whether the sum is also paid on survival to the end of the term. Default false. */
  readonly endowment?: boolean;
}

export interface PureEndowmentOptions extends ContractOptions {
  /** The years until the sum is paid. */
  readonly term: number;
}

interface Terms {
  readonly age: number;
  readonly amount: number;
  readonly secondLife: Required<SecondLife> | null;
  /** Null for the whole of life. */
  readonly term: number | null;
  readonly deferral: number;
  readonly frequency: number;
  readonly escalation: number;
}

export interface Annuity extends Terms {
  readonly kind: "annuity";
  readonly timing: Timing;
  readonly guarantee: number;
}

export interface Insurance extends Terms {
  readonly kind: "insurance";
  readonly endowment: boolean;
}

export interface PureEndowment extends Terms {
  readonly kind: "pure-endowment";
}

/** Payments that depend on one life or two. Plain data, with every default filled in. */
export type Contract = Annuity | Insurance | PureEndowment;

const years = { min: 0, max: limits.age };
const common = ["age", "amount", "secondLife", "term"] as const;
const periodic = [...common, "deferral", "frequency", "escalation"] as const;

function refuse(problem: string): never {
  throw new InputError("invalid-contract", problem);
}

function readSecondLife(life: SecondLife, isAnnuity: boolean): Required<SecondLife> {
  checkOptions("secondLife", life, ["age", "status", "reversion"]);
  const statuses = twoLifeStatuses.filter((status) => isAnnuity || status !== "reversionary");
  const status = checkChoice("The second life's status", life.status, statuses);
  const reversion = checkNumber("reversion", life.reversion ?? 1, { min: 0, max: 1 });
  if (reversion !== 1 && (!isAnnuity || status === "joint")) {
    refuse("Only a last-survivor or reversionary annuity has a reversion.");
  }
  return { age: checkNumber("The second life's age", life.age, years), status, reversion };
}

function readTerms(options: AnnuityOptions, isAnnuity: boolean): Terms {
  const { amount = 1, term, deferral = 0, frequency = 1, escalation = 0, secondLife } = options;
  return {
    age: checkNumber("age", options.age, years),
    amount: checkNumber("amount", amount, { min: 0 }),
    secondLife: secondLife === undefined ? null : readSecondLife(secondLife, isAnnuity),
    term: term === undefined ? null : checkInteger("term", term, { ...years, min: 1 }),
    deferral: checkNumber("deferral", deferral, years),
    frequency: checkInteger("frequency", frequency, { min: 1, max: 365 }),
    escalation: checkNumber("escalation", escalation, { above: -1, below: 1 }),
  };
}

/**
 * A life annuity, worth the sum over its payments of amount x discount x the chance of being alive.
 * By default it pays 1 a year in arrears, as in section 6 of Chen, Cairns and Kleinow (2017).
 *
 * @example
 * annuity({ age: 55, deferral: 10, term: 25 });
 * annuity({ age: 65, frequency: 12, secondLife: { age: 62, status: "last-survivor", reversion: 0.5 } });
 */
export function annuity(options: AnnuityOptions): Annuity {
  checkOptions("annuity", options, [...periodic, "timing", "guarantee"]);
  const terms = readTerms(options, true);
  const timing = checkChoice("timing", options.timing ?? "arrears", ["arrears", "advance"]);
  const guarantee = checkNumber("guarantee", options.guarantee ?? 0, years);
  if (guarantee > (terms.term ?? Infinity)) {
    refuse(`The guarantee of ${guarantee} years is longer than the term of ${terms.term}.`);
  }
  if (guarantee > 0 && terms.secondLife?.status === "reversionary") {
    refuse("A reversionary annuity has no fixed start, and so cannot have a guarantee.");
  }
  return deepFreeze({ kind: "annuity", ...terms, timing, guarantee });
}

/**
 * Life insurance, worth the sum over periods of amount x discount x the chance of dying in that
 * period. On two lives it pays on the first death (`joint`) or the second (`last-survivor`).
 */
export function insurance(options: InsuranceOptions): Insurance {
  checkOptions("insurance", options, [...periodic, "endowment"]);
  const { endowment = false } = options;
  checkBoolean("endowment", endowment);
  if (endowment && options.term === undefined) refuse("An endowment insurance needs a term.");
  return deepFreeze({ kind: "insurance", ...readTerms(options, false), endowment });
}

/** A sum paid after `term` years if the life is then alive: nEx = v^n npx. */
export function pureEndowment(options: PureEndowmentOptions): PureEndowment {
  checkOptions("pureEndowment", options, common);
  checkInteger("term", options.term);
  return deepFreeze({ kind: "pure-endowment", ...readTerms(options, false) });
}

export function checkContract(contract: Contract): void {
  if (["annuity", "insurance", "pure-endowment"].includes(contract?.kind)) return;
  refuse("The contract must come from annuity(), insurance() or pureEndowment().");
}
