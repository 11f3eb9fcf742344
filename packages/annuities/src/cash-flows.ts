import { closingAge } from "@mort/life-tables";
import { type Annuity, type Contract, checkContract, type Insurance } from "./contracts";
import { fillDiscounts, type Interest } from "./interest";
import { applyWoolhouse, type FractionalAge } from "./survival";

/**
 * A contract as present values on a grid of 1/frequency years from the end of its deferral. Its price
 * is the sum of each weight times the chance that the contract is in force at that step.
 */
export interface CashFlows {
  readonly weights: Float64Array;
  /** Weights that need the life only to reach the end of the deferral. */
  readonly guaranteed: Float64Array;
  readonly discounts: Float64Array;
}

/** Where an annuity's payments fall on its grid, and among the years from the valuation. */
export interface PaymentGrid {
  /** The step of the first payment. */
  readonly firstStep: number;
  /** The year of the first payment, from 0. One in arrears on an anniversary ends the old year. */
  readonly firstYear: number;
  /** The payments of a full year that come before the first. */
  readonly missed: number;
  /** The first step that is not guaranteed. */
  readonly guaranteeEnd: number;
}

/** Keeps a time that is whole but for rounding from counting as just before or after. */
const SLACK = 1e-9;

export function paymentGrid({
  deferral,
  frequency,
  timing,
  guarantee,
}: Pick<Annuity, "deferral" | "frequency" | "timing" | "guarantee">): PaymentGrid {
  const isAdvance = timing === "advance";
  const period = isAdvance
    ? Math.floor(deferral * frequency + SLACK)
    : Math.ceil(deferral * frequency - SLACK);
  const sure = isAdvance
    ? Math.ceil(guarantee * frequency - SLACK)
    : Math.floor(guarantee * frequency + SLACK) + 1;
  return {
    firstStep: isAdvance ? 0 : 1,
    firstYear: Math.abs(Math.floor(period / frequency)),
    missed: Math.abs(period % frequency),
    guaranteeEnd: guarantee > 0 ? Math.max(sure, 0) : 0,
  };
}

/** The years for which a contract's lives must be followed; undefined for the whole of life. */
export function yearsFollowed(contract: Contract): number | undefined {
  if (contract.term === null) return undefined;
  const endsEarly =
    contract.kind === "annuity" && contract.timing === "advance" && contract.frequency === 1;
  return Math.max(contract.deferral + contract.term - (endsEarly ? 1 : 0), 1);
}

/** The years of projection that pricing a contract on a cohort basis needs. */
export function horizonFor(contract: Contract): number {
  checkContract(contract);
  const needs = [contract.age, contract.secondLife?.age ?? contract.age].map((age) => {
    const end = Math.ceil(age + (yearsFollowed(contract) ?? Infinity) - SLACK);
    return Math.min(end, closingAge) - Math.floor(age);
  });
  return Math.max(...needs, 1);
}

function addPayments(flows: CashFlows, contract: Annuity, years: number): void {
  const { amount, frequency, escalation } = contract;
  const { firstStep, missed, guaranteeEnd } = paymentGrid(contract);
  for (let payment = 0; payment < years * frequency; payment++) {
    const step = firstStep + payment;
    const increases = Math.floor((payment + missed) / frequency);
    const size = (amount / frequency) * (1 + escalation) ** increases;
    const target = step < guaranteeEnd ? flows.guaranteed : flows.weights;
    target[step] = size * flows.discounts[step];
  }
}

/** The chance of a claim in a period is the fall in the chance of being in force across it. */
function addClaims(flows: CashFlows, contract: Insurance, years: number): void {
  const { amount, frequency, escalation } = contract;
  for (let step = 0; step < years * frequency; step++) {
    const size = amount * (1 + escalation) ** Math.floor(step / frequency);
    const value = size * flows.discounts[step + 1];
    const isMaturity = contract.endowment && step === years * frequency - 1;
    flows.weights[step] += value;
    if (!isMaturity) flows.weights[step + 1] -= value;
  }
}

/** The flows of a contract whose lives are all dead within `lifetime` years, if it has no term. */
export function cashFlows(contract: Contract, interest: Interest, lifetime: number): CashFlows {
  const { deferral, frequency } = contract;
  const guarantee = contract.kind === "annuity" ? contract.guarantee : 0;
  const years = contract.term ?? Math.ceil(Math.max(lifetime - deferral, guarantee, 0));
  const steps = years * frequency + 1;
  const flows = {
    weights: new Float64Array(steps),
    guaranteed: new Float64Array(guarantee > 0 ? steps : 0),
    discounts: new Float64Array(steps),
  };
  fillDiscounts(flows.discounts, interest, deferral, frequency);
  if (contract.kind === "annuity") addPayments(flows, contract, years);
  else if (contract.kind === "insurance") addClaims(flows, contract, years);
  else flows.weights[steps - 1] = contract.amount * flows.discounts[steps - 1];
  return flows;
}

/** The time, in years, of the last payment. */
export function lastPayment({ weights, guaranteed }: CashFlows, contract: Contract): number {
  const last = weights.findLastIndex((weight, step) => weight !== 0 || guaranteed[step] > 0);
  return last < 0 ? 0 : contract.deferral + last / contract.frequency;
}

/** The expected present value, given each life's chance of being alive at each step. Overwrites `first`. */
export function presentValue(
  contract: Contract,
  { weights, guaranteed, discounts }: CashFlows,
  [first, second]: readonly Float64Array[],
  assumption: FractionalAge,
): number {
  // The share paid is own x first + other x second + both x first x second, for independent lives.
  const { status, reversion = 0 } = contract.secondLife ?? {};
  const own = status === "joint" || status === "reversionary" ? 0 : 1;
  const other = status === "joint" ? 0 : reversion;
  const both = status === "joint" ? 1 : -reversion;
  let value = 0;
  for (let step = 0; step < guaranteed.length; step++) {
    const partner = second[status === "joint" ? 0 : step];
    value += guaranteed[step] * (own * first[0] + (other + both * first[0]) * partner);
  }
  const inForce = first;
  for (let step = 0; status && step < weights.length; step++) {
    inForce[step] = own * first[step] + (other + both * first[step]) * second[step];
  }
  if (assumption === "woolhouse") applyWoolhouse(inForce, discounts, contract.frequency);
  for (let step = 0; step < weights.length; step++) value += weights[step] * inForce[step];
  return value;
}
