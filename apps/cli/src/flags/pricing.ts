import {
  type FractionalAge,
  fractionalAges,
  type Interest,
  type PaymentOptions,
} from "@mort/annuities";
import { InputError, type Sex, type Warning } from "@mort/core";
import { readYieldCurve } from "@mort/data-hmd/node";
import type { Basis } from "@mort/life-tables";
import { type Command, Option } from "commander";
import { addOtherTableFlags, type OtherSexFlags, otherTableFlags } from "./other-table";
import { parseInteger, parseRate } from "./parse";
import type { RateNeeds, Rates } from "./rates";
import { obtainRates, type SourceFlags, sexHeld } from "./source";
import type { TableFlags } from "./standard-table";
import { formatOf } from "./tables";

/** The flags that `annuity` and `value` share. */
export interface PricingFlags extends SourceFlags, TableFlags, OtherSexFlags, PaymentOptions {
  readonly interest?: number;
  readonly yieldCurve?: string;
  readonly basis?: Basis;
  readonly year?: number;
  readonly fractionalAge?: FractionalAge;
}

const DEFAULT_INTEREST = 0.02;

/** Adds the flags of payment to the help's current group, and then those of valuation. */
export function addPricingFlags(command: Command): void {
  command
    .addOption(
      new Option("--timing <when>", "of the payments (default: arrears)").choices([
        "arrears",
        "advance",
      ]),
    )
    .option("--frequency <n>", "payments a year (default: 1)", parseInteger)
    .option(
      "--escalation <rate>",
      "yearly increase once started, such as 0.03 (default: 0)",
      parseRate,
    )
    .optionsGroup("Valuation:")
    .option(
      "--interest <rate>",
      `a flat yearly rate, such as 0.03 or 3% (default: ${DEFAULT_INTEREST})`,
      parseRate,
    )
    .addOption(
      new Option(
        "--yield-curve <file>",
        "a table of spot rates, with columns term and rate",
      ).conflicts("interest"),
    )
    .addOption(
      new Option(
        "--basis <basis>",
        "follow the cohort, or keep one year's rates (default: cohort if projected, else period)",
      ).choices(["cohort", "period"]),
    )
    .option(
      "--year <year>",
      "value at the start of this year (default: the first projected, else the last)",
      parseInteger,
    )
    .addOption(
      new Option(
        "--fractional-age <name>",
        "how payments between birthdays are valued (default: uniform)",
      ).choices(fractionalAges),
    )
    .addOption(
      new Option(
        "--other-sex <DATA>",
        "the other sex's data, table or saved fit, if DATA holds only one",
      ).conflicts(["exposures", "rates"]),
    );
  addOtherTableFlags(command);
}

export async function interestFrom(
  flags: PricingFlags,
): Promise<{ interest: Interest; warnings: readonly Warning[] }> {
  if (flags.yieldCurve !== undefined) return readYieldCurve(flags.yieldCurve, formatOf(flags));
  return { interest: flags.interest ?? DEFAULT_INTEREST, warnings: [] };
}

/** The rates needed to follow lives for up to `years` years. */
export function pricingNeeds(flags: PricingFlags, years: number): RateNeeds {
  const { source: kind = "projected", year } = flags;
  const basis = flags.basis ?? (kind === "projected" || flags.improvement ? "cohort" : "period");
  if (basis === "period") return { kind, lastYear: (next) => year ?? next, period: { year } };
  return { kind, lastYear: (next) => (year ?? next) + years - 1 };
}

function refuseSex(problem: string): never {
  throw new InputError("missing-sex", problem);
}

/** A file of rates, with the flags to read it by. */
export interface RatesInput {
  readonly path: string;
  readonly flags: PricingFlags;
}

export function refuseIdleOtherFlags(flags: PricingFlags): void {
  const { otherSex, otherTablePart, otherImprovement, otherBeforeRetirement } = flags;
  if (otherSex || !(otherTablePart ?? otherImprovement ?? otherBeforeRetirement)) return;
  throw new InputError("invalid-option", "The flags for the other sex's table need --other-sex.");
}

function otherSexFlags(flags: PricingFlags): PricingFlags {
  return { ...flags, label: undefined, ...otherTableFlags(flags) };
}

/**
 * Where the rates of each sex wanted are. Data with no sex in them would take any --sex as a label, and
 * so pass for both sexes: that is done only when the user says they are of both, with --sex total.
 */
export async function inputsBySex<Wanted extends Sex>(
  path: string,
  flags: PricingFlags,
  sexes: readonly Wanted[],
): Promise<Map<Wanted, RatesInput>> {
  const held = await sexHeld(path, flags);
  const own = held === "several" ? flags.sex : (flags.sex ?? held);
  const isUnisex = own === "total";
  if (flags.otherSex !== undefined && (held === "several" || isUnisex)) {
    throw new InputError("invalid-option", `${path} covers both sexes, so leave out --other-sex.`);
  }
  if (held !== "several" && own === undefined) {
    refuseSex(
      `${path} does not say which sex it is of. Add --sex female or --sex male, or --sex total to ` +
        "use its rates for everyone.",
    );
  }
  const unisex = { path, flags: { ...flags, sex: own } };
  const inputOf = (sex: Sex): RatesInput => {
    if (isUnisex) return unisex;
    if (held === "several" || sex === own) return { path, flags: { ...flags, sex } };
    if (flags.otherSex) return { path: flags.otherSex, flags: { ...otherSexFlags(flags), sex } };
    return refuseSex(
      `${path} holds ${own} rates, but ${sex} rates are needed too. Give them with --other-sex DATA.`,
    );
  };
  return new Map(sexes.map((sex) => [sex, inputOf(sex)]));
}

/** The rates of each sex. Those of both together are obtained once. */
export async function ratesBySex<Wanted extends Sex>(
  inputs: ReadonlyMap<Wanted, RatesInput>,
  needs: RateNeeds,
): Promise<Map<Wanted, Rates>> {
  const obtained = new Map<RatesInput, Rates>();
  const found = new Map<Wanted, Rates>();
  for (const [sex, input] of inputs) {
    const rates = obtained.get(input) ?? (await obtainRates(input.path, input.flags, needs));
    obtained.set(input, rates);
    found.set(sex, rates);
  }
  return found;
}
