import {
  type PortfolioOptions,
  type PortfolioValue,
  portfolioNeeds,
  type SchemeMember,
  type Sensitivities,
  type SourcesBySex,
  sensitivities,
  valueScheme,
} from "@mort/annuities";
import { dateOf, mergeWarnings, parseDay, type Warning } from "@mort/core";
import { longTermRates, type OneYearRisk, oneYearRisk } from "@mort/valuation";
import { type Command, Option } from "commander";
import { addMemberFlags, loadMembers, type MemberFlags, withMemberAdvice } from "../flags/members";
import { parseInteger, parseNumber } from "../flags/parse";
import {
  addPricingFlags,
  inputsBySex,
  interestFrom,
  type PricingFlags,
  pricingNeeds,
  ratesBySex,
  refuseIdleOtherFlags,
} from "../flags/pricing";
import { addDateFlags } from "../flags/records";
import { onWorkers } from "../flags/replicates";
import { addSourceFlags, closureFrom, refuseIdleFlags } from "../flags/source";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeValuation } from "../output/prices";
import { showProgress } from "../output/progress";
import { type Valuation, valuationTables, valuationText } from "../output/valuation";

interface Flags extends PricingFlags, MemberFlags, OutputFlags {
  readonly trendCorrelation?: number;
  readonly sensitivities?: boolean;
  readonly oneYear?: boolean;
  readonly oneYearRefits?: number;
  readonly rows?: keyof typeof valuationTables;
}

function optionsFrom(flags: Flags): Omit<PortfolioOptions, "interest"> {
  const { date, basis, year, level, seed, fractionalAge, trendCorrelation } = flags;
  const { timing, frequency, escalation } = flags;
  const { retirementAge, spouseShare, proportionMarried, spouseAgeGap } = flags;
  return {
    date,
    basis,
    year,
    level,
    seed,
    fractionalAge,
    trendCorrelation,
    timing,
    frequency,
    escalation,
    closure: closureFrom(flags),
    retirementAge,
    spouseShare,
    proportionMarried,
    spouseAgeGap,
  };
}

function wantsOneYear({ oneYear, oneYearRefits, rows }: Flags): boolean {
  return oneYear === true || oneYearRefits !== undefined || rows === "one-year";
}

/** The flags that choose the rates. --date sets their year, and the members' retirement ages are their own. */
function rateFlags(flags: Flags, youngest: number): PricingFlags {
  const { source = "projected", improvement, basis, date } = flags;
  const isDated = source === "projected" || improvement !== undefined || basis === "cohort";
  const year = date && isDated ? dateOf(parseDay("--date", date)).year : undefined;
  const workers = wantsOneYear(flags) && !flags.replicates ? undefined : flags.workers;
  return { ...flags, year: flags.year ?? year, age: youngest, retirementAge: undefined, workers };
}

/** Members' ages are usually today's, while rates start where their data end. */
function pastDateWarnings(flags: Flags, { basis, year }: PortfolioValue): Warning[] {
  const isChosen = (flags.date ?? flags.year) !== undefined;
  if (isChosen || basis !== "cohort" || (year ?? Infinity) >= new Date().getFullYear()) return [];
  const message =
    `The members are valued at the start of ${year}, the first projected year, as if they had their ` +
    "ages then. For a later valuation, give its --date.";
  return [{ code: "past-valuation-date", message }];
}

function unusedSpouseWarnings(flags: Flags, { spouses }: PortfolioValue): Warning[] {
  if ((flags.proportionMarried ?? flags.spouseAgeGap) === undefined) return [];
  if (spouses.assumed > 0 || flags.proportionMarried === 0) return [];
  const message =
    "--proportion-married and --spouse-age-gap had no effect, since no spouse was assumed. One is " +
    "assumed for a member with a spouse's share, as from --spouse-share, and no spouse's age.";
  return [{ code: "spouse-without-share", message }];
}

/** The sensitivities and the one-year view, where the flags ask for them. */
async function extrasOf(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: PortfolioOptions,
  flags: Flags,
): Promise<Omit<Valuation, "value">> {
  const { rows, workers, oneYearRefits: refits } = flags;
  const varied = (): Promise<Sensitivities> =>
    sensitivities(members, sources, {
      ...options,
      withLongTermRate: longTermRates(sources),
      onProgress: showProgress("Sensitivities"),
    });
  const refitted = (): Promise<OneYearRisk> =>
    onWorkers(workers, "Refitted", (pool) =>
      oneYearRisk(members, sources, { ...options, ...pool, refits }),
    );
  return {
    ...((flags.sensitivities || rows === "sensitivities") && { sensitivities: await varied() }),
    ...(wantsOneYear(flags) && { oneYear: await refitted() }),
  };
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  refuseIdleFlags(command, flags.source ?? "projected");
  refuseIdleOtherFlags(flags);
  const { rows = "summary" } = flags;
  if (flags.date !== undefined) parseDay("--date", flags.date);
  const date =
    flags.date ?? (flags.year && flags.basis !== "period" ? `${flags.year}-01-01` : undefined);
  const unrated = await loadMembers(flags, date);
  const { interest, warnings: curveWarnings } = await interestFrom(flags);
  const { sexes, horizon, youngest } = portfolioNeeds(unrated.members, optionsFrom(flags));
  const forRates = rateFlags(flags, youngest);
  const inputs = await inputsBySex(path, forRates, sexes);
  const rates = await ratesBySex(inputs, pricingNeeds(forRates, horizon));
  // Only the rates know which further columns they rate members by.
  const factors = [
    ...new Set([...rates.values()].flatMap(({ factorColumns = [] }) => factorColumns)),
  ];
  const listed = factors.length > 0 ? await loadMembers(flags, date, factors) : unrated;
  const { members } = listed;
  const ratingOf = (member: SchemeMember): number => rates.get(member.sex)?.rating?.(member) ?? 1;
  const options = { ...optionsFrom(flags), interest, ratingOf };
  const sources = { female: rates.get("female")?.source, male: rates.get("male")?.source };
  const { memberValues, ...totals } = await valueScheme(members, sources, {
    ...options,
    onProgress: showProgress("Valuing"),
  });
  const value = rows === "members" ? { ...totals, memberValues } : totals;
  const extras = await extrasOf(members, sources, options, flags);
  await emit(flags, {
    warnings: mergeWarnings(
      pastDateWarnings(flags, value),
      unusedSpouseWarnings(flags, value),
      listed.warnings,
      curveWarnings,
      value.warnings,
      extras.oneYear?.warnings ?? [],
    ),
    text: () =>
      valuationText(
        [...rates.values()].map(({ description }) => description),
        { value, ...extras },
      ),
    json: () => ({ ...value, ...extras }),
    rows: () => valuationTables[rows]({ value, ...extras }),
    charts: {
      distribution: (plot) => plot.priceChart(value, { subtitle: describeValuation(value) }),
    },
  });
}

export function define(command: Command): void {
  command.description(
    "Value a scheme's pensions and spouses' pensions, with their cash flows, and split the risk into the trend, the error in the level and individual lifetimes.",
  );
  addMemberFlags(command);
  addPricingFlags(command);
  command
    .option(
      "--trend-correlation <r>",
      "between the two sexes' trends, from 0 to 1 (default: 1, the most risk)",
      parseNumber,
    )
    .option("--sensitivities", "also vary interest, age, the long-term rate, and every q by 20%")
    .option(
      "--one-year",
      "also find the one-year value at risk, by refitting to simulated next years",
    )
    .option("--one-year-refits <n>", "how many (default: 1000)", parseInteger);
  addSourceFlags(command, "projected");
  addDateFlags(command);
  addOutputFlags(command, { charts: ["distribution"] });
  command
    .addOption(
      new Option(
        "--rows <kind>",
        "what a .csv or .xlsx holds; members adds each one's value to JSON too (default: summary)",
      ).choices(Object.keys(valuationTables)),
    )
    .addHelpText(
      "after",
      "\nExamples:\n  mort value hmd/GBRTENW --members members.csv --model m5 --ages 55-89 --years 1961-2016" +
        "\n  mort value men.xml --other-sex women.xml --base-year 2012 --improvement scale.csv --members members.csv --date 2027-01-01",
    )
    .action((path, flags) => run(path, flags, command).catch(withMemberAdvice));
}
