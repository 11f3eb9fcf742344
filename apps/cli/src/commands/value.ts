import {
  type PortfolioValue,
  portfolioRows,
  type SourcesBySex,
  valuePortfolio,
} from "@mort/annuities";
import { InputError, mergeWarnings } from "@mort/core";
import { closingAge, type FollowOptions, followLives } from "@mort/life-tables";
import { type Command, Option } from "commander";
import { parseInteger, parseNumber } from "../flags/parse";
import {
  addPricingFlags,
  interestFrom,
  type PricingFlags,
  pricingNeeds,
  ratesBySex,
} from "../flags/pricing";
import type { Rates } from "../flags/rates";
import { addSourceFlags, closureFrom, refuseIdleFlags } from "../flags/source";
import { type ListedMember, readMembers } from "../flags/tables";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import {
  describeClosure,
  describePayments,
  describeValuation,
  distributionLines,
} from "../output/prices";
import { fixed, textTable } from "../output/text";

interface Flags extends PricingFlags, OutputFlags {
  readonly members: string;
  readonly membersSheet?: string;
  readonly retirementAge?: number;
  readonly trendCorrelation?: number;
  readonly rows?: "summary" | "groups";
}

function text(rates: readonly Rates[], result: PortfolioValue): string {
  const digits = result.mean >= 10_000 ? 0 : 2;
  const show = (value: number): string =>
    value.toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  const members =
    result.members === 1
      ? "1 member with a pension"
      : `${result.members.toLocaleString("en-GB")} members with pensions`;
  const closures = Object.entries(result.closures).map(
    ([sex, closure]) => `${describeClosure(closure)} (${sex})`,
  );
  const terms = [
    `${members} of ${show(result.pension)} a year, paid for life ${describePayments(result)}`,
    describeValuation(result),
    ...closures,
    result.paths === null
      ? "One set of rates, so no trend risk is measured"
      : `${result.paths} paths`,
    ...(result.trendCorrelation === null
      ? []
      : [`The sexes' trends are taken to have correlation ${result.trendCorrelation}`]),
  ];
  const risk = Object.entries({
    "Shared trend": result.risk.trend,
    "Individual lifetimes": result.risk.lifetimes,
  });
  return [
    ...new Set(rates.map(({ description }) => description)),
    terms.join("\n"),
    textTable(distributionLines(result, show)),
    textTable([
      ["Risk", "Standard deviation", "Share of variance"],
      ...risk.map(([name, { sd, share }]) => [name, show(sd), `${fixed(100 * share, 1)}%`]),
    ]),
  ].join("\n\n");
}

/** Names the first member whose age the rates do not reach. */
function refuseUncovered(
  members: readonly ListedMember[],
  sources: SourcesBySex,
  options: FollowOptions,
): void {
  const tried = new Set<string>();
  for (const { place, age, sex } of members) {
    const source = sources[sex];
    if (!source || tried.has(`${sex} ${age}`)) continue;
    tried.add(`${sex} ${age}`);
    try {
      followLives(source, [{ age }], options);
    } catch (error) {
      if (!(error instanceof InputError) || error.code !== "age-out-of-range") continue;
      throw new InputError(
        error.code,
        `${place}: there are no ${sex} rates for this member. ${error.message} Correct the age, or ` +
          "use rates that cover it: widen --ages, or borrow from a --reference that has those ages.",
      );
    }
  }
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  refuseIdleFlags(command, flags.source ?? "projected");
  const { members, warnings: memberWarnings } = await readMembers(flags.members, flags);
  const { interest, warnings: curveWarnings } = await interestFrom(flags);
  const youngest = members.reduce((least, { age }) => Math.min(least, age), closingAge - 1);
  const sexes = [...new Set(members.map(({ sex }) => sex))].sort();
  const bySex = await ratesBySex(path, flags, sexes, pricingNeeds(flags, closingAge - youngest));
  const rates = [...bySex.values()];
  const sources = { female: bySex.get("female")?.source, male: bySex.get("male")?.source };
  const {
    basis,
    year,
    level,
    seed,
    timing,
    frequency,
    escalation,
    retirementAge,
    trendCorrelation,
  } = flags;
  const following = { basis, year, closure: closureFrom(flags) };
  let result: PortfolioValue;
  try {
    result = valuePortfolio(members, sources, {
      ...{ ...following, interest, level, seed },
      ...{ timing, frequency, escalation, retirementAge, trendCorrelation },
    });
  } catch (error) {
    if (error instanceof InputError && error.code === "age-out-of-range") {
      refuseUncovered(members, sources, following);
    }
    throw error;
  }
  await emit(flags, {
    warnings: mergeWarnings(memberWarnings, curveWarnings, result.warnings),
    text: () => text(rates, result),
    json: () => result,
    rows: () => (flags.rows === "groups" ? result.groups : portfolioRows(result)),
    charts: {
      distribution: (plot) => plot.priceChart(result, { subtitle: describeValuation(result) }),
    },
  });
}

export function define(command: Command): void {
  command
    .description(
      "Value pensions paid for life, each sex on its own simulated paths, and split the risk into the shared trend and individual lifetimes.",
    )
    .optionsGroup("Pensions:")
    .requiredOption(
      "--members <file>",
      "a table with columns age, sex and pension, and perhaps retirement age",
    )
    .option("--members-sheet <name>", "the sheet of a workbook that holds them")
    .option(
      "--retirement-age <age>",
      "when pensions start, for members without their own (default: now)",
      parseInteger,
    );
  addPricingFlags(command);
  command.option(
    "--trend-correlation <r>",
    "between the two sexes' trends, from 0 to 1 (default: 1, the most risk)",
    parseNumber,
  );
  addSourceFlags(command, "projected");
  addOutputFlags(command, { charts: ["distribution"] });
  command
    .addOption(
      new Option(
        "--rows <kind>",
        "what a .csv or .xlsx holds: the totals, or values by sex and age (default: summary)",
      ).choices(["summary", "groups"]),
    )
    .addHelpText(
      "after",
      "\nExample:\n  mort value hmd/GBRTENW --members members.csv --model m5 --ages 55-89 --years 1961-2016",
    )
    .action(run);
}
