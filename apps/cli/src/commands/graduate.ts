import { ComputationError, InputError, mergeWarnings } from "@mort/core";
import { toXtbml } from "@mort/data-hmd";
import { pandemicWarnings } from "@mort/forecast";
import {
  type ByAxis,
  checkGraduation,
  graduationCheckRows,
  graduationMethods,
  graduationRows,
} from "@mort/graduation";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addDataFlags, type DataFlags } from "../flags/data";
import {
  type GraduationRequest,
  joinsYears,
  loadGraduation,
  refuseOtherMethods,
} from "../flags/graduation";
import { parseInteger, parseNumber, parseYears } from "../flags/parse";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { graduationJson, graduationText } from "../output/graduation";
import { describeData } from "../output/text";

interface Flags extends DataFlags, OutputFlags, GraduationRequest {
  readonly year?: number;
  readonly rows: "rates" | "ages" | "checks";
}

/** `100` for both axes, `100,20` for ages then years, or `,20` to give just one. */
function parseByAxis(text: string): ByAxis {
  const parts = text.split(",");
  if (parts.length === 1) return parseNumber(text);
  if (parts.length > 2) throw new InvalidArgumentError("Expected one number, or two: ages,years.");
  const [age, year] = parts.map((part) => (part.trim() === "" ? undefined : parseNumber(part)));
  return { age, year };
}

function requestFrom(flags: Flags): GraduationRequest {
  const { method, reference, referenceSex, referenceYear, history, historyExposure } = flags;
  const { order, lambda, criterion, knotSpacing, horizon, skipYears, level } = flags;
  const { referenceCountry } = flags;
  if ((referenceSex ?? referenceCountry) && !reference) {
    const flag = referenceSex ? "--reference-sex" : "--reference-country";
    throw new InputError("invalid-option", `${flag} needs --reference.`);
  }
  return {
    method,
    reference,
    referenceSex,
    referenceCountry,
    referenceYear,
    history,
    historyExposure,
    order,
    lambda,
    criterion,
    knotSpacing,
    horizon,
    skipYears,
    // Whittaker's rates have no interval, but the checks do.
    level: method === "whittaker" ? undefined : level,
  };
}

async function run(path: string, flags: Flags): Promise<void> {
  const years = flags.year === undefined ? flags.years : ([flags.year, flags.year] as const);
  const request = requestFrom(flags);
  refuseOtherMethods(request, { methodFlag: "--method", prefix: "--" });
  const graduation = await loadGraduation(path, { ...flags, years }, request);
  const checks = checkGraduation(graduation, { level: flags.level });
  // A method that takes each year alone carries nothing from one into another, and skips none.
  const pandemic = joinsYears(graduation.method) ? pandemicWarnings(graduation.data, flags) : [];
  const converged = !("converged" in graduation) || graduation.converged;
  const { label, sex } = graduation.data;
  const tables = {
    rates: () => graduationRows(graduation),
    ages: () => checks.byAge.map((band) => ({ ...band })),
    checks: () => graduationCheckRows(checks),
  };
  await emit(converged ? flags : { json: flags.json }, {
    warnings: mergeWarnings(pandemic, checks.warnings),
    text: () => graduationText(graduation, checks),
    json: () => graduationJson(graduation, checks),
    rows: tables[flags.rows],
    xtbml: () => toXtbml(graduation.rates, { name: `${label}, graduated`, sex }),
    charts: {
      rates: (plot) => plot.graduationChart(graduation),
      surface: (plot) =>
        plot.heatMap(graduation.rates, {
          label: "Graduated death rate m",
          subtitle: describeData(graduation.data),
        }),
    },
  });
  if (!converged) throw new ComputationError("not-converged", "The graduation did not converge.");
}

function addReferenceFlags(command: Command): void {
  command
    .optionsGroup("Reference (partial-smr and whittaker-ratio; whittaker-henderson may take one):")
    .option("--reference <DATA>", "a larger population to lean on")
    .addOption(
      new Option("--reference-sex <sex>", "its series (default: the same)").choices([
        "female",
        "male",
        "total",
      ]),
    )
    .option("--reference-country <code>", "its code, in a zip or a folder of countries")
    .option("--reference-year <year>", "use this one year of it throughout", parseInteger)
    .option("--history <n>", "or pool the population's own last n years", parseInteger)
    .option(
      "--history-exposure <years>",
      "or pool them up to this exposure (default: 1000000)",
      parseNumber,
    );
}

function addSmoothingFlags(command: Command): void {
  command
    .optionsGroup("Smoothing (one number, or two for ages,years):")
    .option(
      "--order <n>",
      "of the differences (default: 2, or 3 for whittaker and whittaker-ratio)",
      parseByAxis,
    )
    .option("--lambda <x>", "the weight of smoothness (default: chosen)", parseByAxis)
    .option("--knot-spacing <years>", "p-spline: years between knots (default: 5)", parseByAxis)
    .optionsGroup("whittaker-henderson and p-spline:")
    .addOption(
      new Option(
        "--criterion <name>",
        "chooses lambda (default: reml, or bic for p-spline)",
      ).choices(["reml", "bic", "aic"]),
    )
    .option("--skip-years <years>", "give no weight to these years", parseYears)
    .option("--horizon <years>", "p-spline: years to forecast", parseInteger);
}

export function define(command: Command): void {
  command.description(
    "Smooth crude death rates, and check the result against the deaths. With several years, whittaker-henderson and p-spline smooth across them, and the other methods take each alone.",
  );
  addDataFlags(command);
  command
    .addOption(
      new Option("--year <year>", "graduate this one year")
        .argParser(parseInteger)
        .conflicts("years"),
    )
    .optionsGroup("Method:")
    .addOption(
      new Option("--method <name>", "how to graduate")
        .choices(graduationMethods)
        .default("whittaker-henderson"),
    )
    .option("--level <p>", "the coverage of intervals (default: 0.95)", parseNumber);
  addReferenceFlags(command);
  addSmoothingFlags(command);
  addOutputFlags(command, { charts: ["rates", "surface"], xtbml: true });
  command
    .addOption(
      new Option(
        "--rows <kind>",
        "what a .csv or .xlsx holds: rates, A/E by age band, or the tests",
      )
        .choices(["rates", "ages", "checks"])
        .default("rates"),
    )
    .addHelpText(
      "after",
      "\nExample:\n  mort graduate hmd/GBR_SCO --sex female --ages 0-84 --year 2013 --method partial-smr --reference hmd/GBRTENW",
    )
    .action(run);
}
