import { type AnnuityOptions, annuity, price } from "@mort/annuities";
import { checkNumber, InputError, mergeWarnings, surfaceRows, type Warning } from "@mort/core";
import type { Fit } from "@mort/fitting";
import {
  type PowerCurve,
  type PowerOptions,
  type PriceChange,
  powerCurve,
  powerRows,
  shiftImpact,
  shiftOperations,
} from "@mort/hypothesis-tests";
import { simulate } from "@mort/projection";
import { type Command, Option } from "commander";
import { addDataFlags, type DataFlags } from "../flags/data";
import { addModelFlags, type ModelFlags, noteClassicalOnly, obtainFit } from "../flags/model";
import { listOf, parseInteger, parseNumber, parseRate } from "../flags/parse";
import { withProgress } from "../flags/replicates";
import { addScaleFlags, obtainScale, type ScaleFlags } from "../flags/scale";
import { addOnFlag, addTestSimulationFlags, type TestedFlags } from "../flags/tested";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeFit, fixed, significant, textTable } from "../output/text";

interface Flags
  extends DataFlags,
    ModelFlags,
    TestedFlags,
    ScaleFlags,
    OutputFlags,
    Pick<PowerOptions, "shift" | "operation" | "direction" | "lambdas" | "points"> {
  readonly interest: number;
}

/** The two annuities of section 6 of Chen, Cairns and Kleinow (2017). */
const annuities: Readonly<Record<string, AnnuityOptions>> = {
  "25 years from age 65": { age: 65, term: 25 },
  "the same, deferred from age 55": { age: 55, deferral: 10, term: 25 },
};

/** What the shift of 50% power does. */
interface Impact {
  readonly rateRatio: ReturnType<typeof surfaceRows>;
  readonly prices: readonly PriceChange[];
  readonly warnings: readonly Warning[];
}

/** An annuity that the fit's ages or years cannot price is left out, with the reason. */
function impactOf(
  fitted: Fit,
  { shift, operation, seed }: PowerCurve,
  lambda: number,
  interest: number,
): Impact {
  const options = { shift, operation, lambda };
  const warnings: Warning[] = [];
  const prices = Object.entries(annuities).flatMap(([name, terms]) => {
    const priceOf = (one: Fit): number =>
      price(annuity(terms), simulate(one, { horizon: 35, paths: 2000, seed }), { interest }).mean;
    try {
      return shiftImpact(fitted, { ...options, prices: { [name]: priceOf } }).prices;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push({
        code: "annuity-left-out",
        message: `The annuity at age ${terms.age} is not priced. ${error.message}`,
      });
      return [];
    }
  });
  return { rateRatio: surfaceRows(shiftImpact(fitted, options).rateRatio), prices, warnings };
}

function impactText({ rateRatio, prices }: Impact, interest: number): string[] {
  const ratios = rateRatio.flatMap(({ value }) => value ?? []).sort((a, b) => a - b);
  const rates = `That shift multiplies the fitted death rates by ${fixed(ratios[0], 4)} to ${fixed(ratios[ratios.length - 1], 4)}.`;
  const rows = prices.map(({ name, base, shifted, change }) => [
    name,
    ...[base, shifted, change].map((value) => fixed(value, 4)),
  ]);
  return prices.length > 0
    ? [
        rates,
        textTable([[`Annuity at interest ${interest}`, "Fitted", "Shifted", "Change"], ...rows]),
      ]
    : [rates];
}

function curveText({
  curve,
  lambda50,
  simulatedLambda50: found,
  replicates,
}: PowerCurve): string[] {
  const table = [
    ["Lambda", "Power", "Simulated", "Standard error"],
    ...curve.map((point) => [
      significant(point.lambda),
      ...[point.power, point.simulatedPower, point.standardError].map((value) => fixed(value, 3)),
    ]),
  ];
  const simulated = found
    ? `; by simulation ${significant(found.estimate)}, with standard error ${significant(found.standardError, 2)}`
    : "";
  return [
    textTable(table.map((row) => (replicates > 0 ? row : row.slice(0, 2)))),
    lambda50 === null
      ? "No shift gives a power of 50%."
      : `The power is 50% at lambda ${significant(lambda50)}${simulated}.`,
  ];
}

async function run(path: string, flags: Flags): Promise<void> {
  const { shift, operation, direction, lambdas, points, on, significance } = flags;
  const interest = checkNumber("interest", flags.interest, { above: -1, below: 1 });
  const fitted = await obtainFit(path, flags);
  const { scale, words, warnings } = await obtainScale(flags);
  const options = { shift, operation, direction, lambdas, points, on, significance, scale };
  const result = await withProgress(flags, (running) =>
    powerCurve(fitted, { ...running, ...options }),
  );
  const impact =
    result.lambda50 === null ? null : impactOf(fitted, result, result.lambda50, interest);
  const change =
    result.operation === "add" ? `lambda is added to ${shift}` : `${shift} is multiplied by lambda`;
  const heading = `${describeFit(fitted)}\nPower at significance ${result.significance} on ${result.df} degrees of freedom when ${change}${words}`;
  const { kind: _, ...figures } = result;
  await emit(flags, {
    warnings: mergeWarnings(warnings, result.warnings, impact?.warnings ?? []),
    text: () =>
      [heading, ...curveText(result), ...(impact ? impactText(impact, interest) : [])].join("\n\n"),
    json: () => ({
      ...figures,
      impact: impact && { interest, prices: impact.prices, rateRatio: impact.rateRatio },
    }),
    rows: () => powerRows(result),
    charts: { power: (plot) => plot.powerChart(result, { subtitle: describeFit(fitted) + words }) },
  });
}

export function define(command: Command): void {
  command.description(
    "Find how large a shift of one effect the likelihood ratio test can detect, by the noncentral chi-square and by simulation, and what the shift of 50% power does to death rates and to two annuities.",
  );
  addDataFlags(command);
  addModelFlags(command);
  noteClassicalOnly(command);
  command
    .optionsGroup("Alternative:")
    .requiredOption("--shift <effect>", "the effect that departs from the fit, such as kappa1")
    .addOption(
      new Option(
        "--operation <name>",
        "how lambda changes it (default: multiply a cohort effect, add to others)",
      ).choices(shiftOperations),
    )
    .addOption(
      new Option("--direction <way>", "which way lambda moves (default: up)").choices([
        "up",
        "down",
      ]),
    )
    .option("--points <n>", "values of lambda, up to a power of 99% (default: 11)", parseInteger)
    .option(
      "--lambdas <values>",
      "or the values themselves, such as 0,0.01,0.02",
      listOf(parseNumber),
    )
    .option("--interest <rate>", "for the two annuities", parseRate, 0.02);
  addOnFlag(command);
  addScaleFlags(command);
  addTestSimulationFlags(
    command,
    "for each lambda; 0 gives the instant answer alone (default: 1000)",
  );
  addOutputFlags(command, { charts: ["power"] });
  command
    .addHelpText(
      "after",
      "\nExample:\n  mort test power hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011 --shift kappa1 --scale 0.01",
    )
    .action(run);
}
