import {
  annuity,
  type Contract,
  horizonFor,
  insurance,
  type Price,
  price,
  priceRows,
  pureEndowment,
  type SecondLife,
  type SimulatedPrice,
  type TwoLifeStatus,
  twoLifeStatuses,
} from "@mort/annuities";
import { checkInteger, InputError, mergeWarnings, type Sex, type Warning } from "@mort/core";
import { type Command, Option } from "commander";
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
import type { Rates } from "../flags/rates";
import {
  addSourceFlags,
  closureFrom,
  obtainRates,
  refuseIdleFlags,
  sexHeld,
} from "../flags/source";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import {
  describeClosure,
  describeEscalation,
  describeFractionalAge,
  describePayments,
  describeValuation,
  distributionLines,
  percentage,
} from "../output/prices";
import { fixed, textTable } from "../output/text";

const benefits = ["annuity", "insurance", "endowment-insurance", "pure-endowment"] as const;

interface Flags extends PricingFlags, OutputFlags {
  readonly age: number;
  readonly benefit?: (typeof benefits)[number];
  readonly amount?: number;
  readonly term?: number;
  readonly deferral?: number;
  readonly guarantee?: number;
  readonly secondAge?: number;
  readonly secondSex?: Sex;
  readonly status?: TwoLifeStatus;
  readonly reversion?: number;
}

function secondLifeFrom(flags: Flags): SecondLife | undefined {
  const { secondAge: age, secondSex, status, reversion, otherSex } = flags;
  if (age !== undefined && status !== undefined) return { age, status, reversion };
  if ((age ?? status ?? secondSex ?? reversion ?? otherSex) === undefined) return undefined;
  throw new InputError("invalid-option", "A second life needs both --second-age and --status.");
}

function contractFrom(flags: Flags): Contract {
  const { age, amount, term, deferral, frequency, escalation, timing, guarantee } = flags;
  const { benefit = "annuity" } = flags;
  const common = { age, amount, term, secondLife: secondLifeFrom(flags) };
  const periodic = { deferral, frequency, escalation };
  if (benefit === "annuity") return annuity({ ...common, ...periodic, timing, guarantee });
  const unused = { timing, guarantee, ...(benefit === "pure-endowment" && periodic) };
  const [stray] = Object.entries(unused).find(([, value]) => value !== undefined) ?? [];
  if (stray) throw new InputError("invalid-option", `--benefit ${benefit} takes no --${stray}.`);
  if (benefit === "pure-endowment")
    return pureEndowment({ ...common, term: checkInteger("--term", term) });
  return insurance({ ...common, ...periodic, endowment: benefit === "endowment-insurance" });
}

/** The rates of the first life, and of the second if they may differ. */
async function ratesOfLives(
  path: string,
  flags: Flags,
  contract: Contract,
): Promise<{ rates: Rates[]; warnings: Warning[] }> {
  const needs = pricingNeeds(flags, horizonFor(contract));
  const first = await obtainRates(path, flags, needs);
  const alone = { rates: [first], warnings: [] };
  if (!contract.secondLife) return alone;
  const { secondSex } = flags;
  const sex = flags.sex ?? (await sexHeld(path, flags));
  if (secondSex === undefined && (sex === "female" || sex === "male")) {
    throw new InputError(
      "missing-sex",
      `The first life is ${sex}. Give the second's --second-sex.`,
    );
  }
  if (secondSex === undefined && flags.otherSex !== undefined) {
    throw new InputError(
      "missing-sex",
      "--other-sex needs --sex and --second-sex, to say whose rates are whose.",
    );
  }
  if (secondSex === undefined) return alone;
  const inputs = await inputsBySex(path, flags, [secondSex]);
  if (sex === "total") {
    const message = `--second-sex has no effect: both lives are valued on the rates of both sexes together. For ${secondSex} rates, give the first life's --sex too.`;
    return { rates: [first], warnings: [{ code: "unisex-rates", message }] };
  }
  return { rates: [first, ...(await ratesBySex(inputs, needs)).values()], warnings: [] };
}

function describeBenefit(contract: Contract): string {
  const { amount, frequency } = contract;
  if (contract.kind === "pure-endowment") return `Pure endowment of ${amount}`;
  if (contract.kind === "annuity")
    return `Annuity of ${amount} a year, paid ${describePayments(contract)}`;
  const period = frequency === 1 ? "year" : `1/${frequency} year`;
  const name = contract.endowment ? "Endowment insurance" : "Insurance";
  return `${name} of ${amount}, paid at the end of the ${period} of death${describeEscalation(contract.escalation)}`;
}

function describeTerms({ contract, fractionalAge }: Price): string {
  const { age, term, deferral, secondLife, frequency } = contract;
  return [
    secondLife ? `Ages ${age} and ${secondLife.age}, ${secondLife.status}` : `Age ${age}`,
    secondLife &&
      secondLife.reversion !== 1 &&
      `${percentage(secondLife.reversion)} to the second life`,
    deferral > 0 && `deferred ${deferral} years`,
    term === null ? "for life" : `term ${term} years`,
    contract.kind === "annuity" &&
      contract.guarantee > 0 &&
      `guaranteed ${contract.guarantee} years`,
    (frequency > 1 || [age, deferral, secondLife?.age ?? 0].some((years) => years % 1 > 0)) &&
      describeFractionalAge(fractionalAge),
  ]
    .filter(Boolean)
    .join(", ");
}

function text(rates: readonly Rates[], result: Price): string {
  const show = (value: number): string => fixed(value, result.contract.amount >= 100 ? 2 : 4);
  const figures =
    result.paths === null
      ? [["Price", show(result.mean)]]
      : [
          ...distributionLines(result, show),
          ["On the central path", show(result.central)],
          ["Paths", result.paths],
        ];
  const terms = [
    describeBenefit(result.contract),
    describeTerms(result),
    describeValuation(result),
    describeClosure(result.closure),
  ];
  const sources = new Set(rates.map(({ description }) => description));
  return [...sources, terms.join("\n"), textTable(figures)].join("\n\n");
}

function requirePaths(result: Price): SimulatedPrice {
  if (result.paths !== null) return result;
  const message =
    "A price on one set of rates has no distribution to draw. Use --source projected.";
  throw new InputError("no-such-chart", message);
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  refuseIdleFlags(command, flags.source ?? "projected");
  refuseIdleOtherFlags(flags);
  const contract = contractFrom(flags);
  const { interest, warnings } = await interestFrom(flags);
  const { rates, warnings: sexWarnings } = await ratesOfLives(path, flags, contract);
  const { basis, year, level, fractionalAge } = flags;
  const result = price(contract, rates[0].source, {
    interest,
    basis,
    year,
    level,
    fractionalAge,
    closure: closureFrom(flags),
    secondSource: rates[1]?.source,
  });
  await emit(flags, {
    warnings: mergeWarnings(warnings, sexWarnings, result.warnings),
    text: () => text(rates, result),
    json: () => (result.paths === null ? { ...result, sd: null, quantiles: [] } : result),
    rows: () => priceRows(result),
    charts: {
      distribution: (plot) =>
        plot.priceChart(requirePaths(result), {
          subtitle: [
            describeBenefit(contract),
            describeTerms(result),
            describeValuation(result),
          ].join("\n"),
        }),
    },
  });
}

export function define(command: Command): void {
  command
    .description(
      "Price an annuity on simulated paths: by default 1 a year in arrears, for life, from the start of the first projected year. A term past the last age needs --closure.",
    )
    .optionsGroup("Contract:")
    .requiredOption(
      "--age <age>",
      "the exact age at the date of valuation, such as 65 or 65.5",
      parseNumber,
    )
    .option("--term <years>", "the years of payment or cover (default: for life)", parseInteger)
    .option("--deferral <years>", "the years before the term starts (default: 0)", parseNumber)
    .option(
      "--guarantee <years>",
      "the first years, paid even after death (default: 0)",
      parseNumber,
    )
    .option("--amount <sum>", "paid in a year, or insured (default: 1)", parseNumber)
    .addOption(new Option("--benefit <kind>", "what is paid (default: annuity)").choices(benefits))
    .option("--second-age <age>", "the age of a second life", parseNumber)
    .addOption(new Option("--second-sex <sex>", "its sex").choices(["female", "male"]))
    .addOption(
      new Option(
        "--status <name>",
        "pay while both live, while either does, or to the second after the first",
      ).choices(twoLifeStatuses),
    )
    .option(
      "--reversion <share>",
      "paid to the second life after the first (default: 1)",
      parseNumber,
    );
  addPricingFlags(command);
  addSourceFlags(command, "projected");
  addOutputFlags(command, { charts: ["distribution"] });
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort annuity hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011 --age 65 --term 25" +
        "\n  mort annuity table.csv --source table --age 65 --frequency 12 --timing advance --interest 0.04",
    )
    .action(run);
}
