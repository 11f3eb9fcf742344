import type { Interest, PaymentOptions } from "@mort/annuities";
import { InputError, type Sex, type Warning } from "@mort/core";
import type { Basis } from "@mort/life-tables";
import { type Command, Option } from "commander";
import { parseInteger, parseRate } from "./parse";
import type { RateNeeds, Rates } from "./rates";
import { obtainRates, type SourceFlags, sexHeld } from "./source";
import { readYieldCurve } from "./tables";

/** The flags that `annuity` and `value` share. */
export interface PricingFlags extends SourceFlags, PaymentOptions {
  readonly interest?: number;
  readonly yieldCurve?: string;
  readonly basis?: Basis;
  readonly year?: number;
  readonly otherSex?: string;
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
        "--other-sex <DATA>",
        "the other sex's data or saved fit, if DATA holds only one",
      ).conflicts(["exposures", "rates"]),
    );
}

export async function interestFrom(
  flags: PricingFlags,
): Promise<{ interest: Interest; warnings: readonly Warning[] }> {
  if (flags.yieldCurve !== undefined) return readYieldCurve(flags.yieldCurve, flags);
  return { interest: flags.interest ?? DEFAULT_INTEREST, warnings: [] };
}

/** The rates needed to follow lives for up to `years` years. */
export function pricingNeeds(flags: PricingFlags, years: number): RateNeeds {
  const { source: kind = "projected", year } = flags;
  const basis = flags.basis ?? (kind === "projected" ? "cohort" : "period");
  if (basis === "period") return { kind, lastYear: (next) => year ?? next, period: { year } };
  return { kind, lastYear: (next) => (year ?? next) + years - 1 };
}

function refuseSex(problem: string): never {
  throw new InputError("missing-sex", problem);
}

/**
 * The rates of each sex wanted. Data with no sex in them would take any --sex as a label, and so
 * pass for both sexes: that is done only when the user says they are of both, with --sex total.
 */
export async function ratesBySex(
  path: string,
  flags: PricingFlags,
  sexes: readonly Sex[],
  needs: RateNeeds,
): Promise<Map<Sex, Rates>> {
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
  const found = new Map<Sex, Rates>();
  for (const sex of new Set(sexes)) {
    const isHere = held === "several" || isUnisex || sex === own;
    const file = isHere ? path : flags.otherSex;
    if (file === undefined) {
      refuseSex(
        `${path} holds ${own} rates, but ${sex} rates are needed too. Give them with --other-sex DATA.`,
      );
    }
    const [shared] = isUnisex ? found.values() : [];
    const label = isHere ? flags.label : undefined;
    found.set(
      sex,
      shared ?? (await obtainRates(file, { ...flags, label, sex: isUnisex ? own : sex }, needs)),
    );
  }
  return found;
}
