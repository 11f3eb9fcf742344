import { InputError } from "@mort/core";
import { forecastModelNames } from "@mort/forecast";
import { type Analysis, analyse, analyseScheme } from "@mort/report";
import { type Command, Option } from "commander";
import { addDataFlags, loadData } from "../flags/data";
import { withMemberAdvice } from "../flags/members";
import { isClassical, modelsFrom } from "../flags/model";
import { parseInteger, parseNumber, parseRate, parseYears } from "../flags/parse";
import { isUsedAsSaved, loadWhole, obtainPlan } from "../flags/plan";
import { addLongTermFlag } from "../flags/projection";
import { isRecords, refuseFlags } from "../flags/records";
import { addReferenceSeriesFlags } from "../flags/reference-series";
import { withSavedSkips } from "../flags/saved";
import { addSchemeFlags, loadScheme, type SchemeFlags, schemeFlags } from "../flags/scheme";
import { addReportOutputFlags, onProgress, type ReportFlags, writeReport } from "../output/report";
import { annuityCommand, valueCommands } from "../output/same-figure";
import { typedFlags } from "../output/typed-command";

interface Flags extends Omit<SchemeFlags, "borrow" | "skipYears">, ReportFlags {
  readonly borrow?: boolean;
  readonly skipYears?: number[];
}

async function analysePopulation(path: string, given: Flags): Promise<Analysis> {
  const { borrow, ...flags } = given;
  const { reference: referencePath, referenceSex, referenceCountry: country, model } = flags;
  if (!referencePath && (referenceSex ?? country)) {
    throw new InputError(
      "invalid-option",
      "--reference-sex and --reference-country need --reference.",
    );
  }
  const { age, interest, level, paths, seed, longTermRate, force } = flags;
  const options = { borrow, age, interest, level, paths, seed, longTermRate, force, onProgress };
  if (isUsedAsSaved(path, flags)) return analyse(await obtainPlan(path, flags), options);
  const { data, ages, years } = await loadWhole(path, flags);
  const { skipYears } = await withSavedSkips(path, flags);
  const reference = referencePath
    ? await loadData(referencePath, { sex: referenceSex ?? data.sex, country })
    : undefined;
  return analyse(data, {
    ...options,
    reference,
    ages,
    years,
    skipYears,
    model: model && isClassical(model) ? modelsFrom([model], {})[0] : model,
  });
}

async function reportScheme(path: string, flags: Flags, command: Command): Promise<void> {
  const { borrow, ...others } = flags;
  const { model, age, skipYears, groupAges, poolFrom, force, exposureType } = others;
  refuseFlags(
    { model, borrow, age, skipYears, groupAges, poolFrom, force, exposureType },
    "is for the report of a population, and not that of member records",
  );
  const scheme = await loadScheme(path, others);
  const analysis = await analyseScheme(scheme.file, { ...scheme.options, onProgress });
  await writeReport(analysis, flags, valueCommands(path, command, scheme, analysis));
}

/** Member records with nothing to compare them with are a population like any other. */
async function run(path: string, flags: Flags, command: Command): Promise<void> {
  if (
    flags.table !== undefined ||
    (flags.reference !== undefined && (await isRecords(path, flags)))
  )
    return reportScheme(path, flags, command).catch(withMemberAdvice);
  const { table, experience, value } = schemeFlags;
  const idle = [...table, ...experience, ...value, "--other-reference"];
  const [stray] = typedFlags(command, (flag) => idle.includes(flag));
  if (stray) {
    const message = `${stray} is for member records with a --table or a --reference.`;
    throw new InputError("invalid-option", message);
  }
  const analysis = await analysePopulation(path, flags);
  await writeReport(analysis, flags, annuityCommand(path, command, analysis));
}

export function define(command: Command): void {
  command.description(
    "Write one HTML page that opens with the answer in plain words. For a population, that is its forecast, with the evidence. For member records with a --table, a --reference or both, it is the value of their pensions. --out FILE.xlsx writes the tables behind it.",
  );
  addDataFlags(command, { ages: "all", years: "the latest 50" });
  command
    .optionsGroup("Reference:")
    .option(
      "--reference <DATA>",
      "a larger population to compare with, and to borrow a trend from",
    );
  addReferenceSeriesFlags(command)
    .option("--borrow", "let the forecast lean on the reference (the default)")
    .option("--no-borrow", "forecast DATA on its own, and only compare it with the reference")
    .optionsGroup("Analysis:")
    .addOption(
      new Option("--model <name>", "the model, or a file such as ./own.mjs (default: gp)").choices(
        forecastModelNames,
      ),
    )
    .option(
      "--skip-years <years>",
      "give no weight to these years, or to none (default: none for gp, else those of 2020-2022 that stand out)",
      (text) => (text === "none" ? [] : parseYears(text)),
    )
    .option("--age <age>", "for life expectancy and the annuity (default: 65)", parseInteger)
    .option("--interest <rate>", "a year (default: 0.02)", parseRate)
    .option("--level <probability>", "of the intervals (default: 0.9)", parseNumber)
    .option("--paths <n>", "paths to simulate (default: 10000)", parseInteger)
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger);
  addLongTermFlag(command).option("--force", "go on even if the projection is absurd");
  addSchemeFlags(command);
  addReportOutputFlags(command);
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort report hmd/GBRTENW --sex male" +
        "\n  mort report scheme.csv --reference national.csv --interest 0.03 --out scheme.html" +
        "\n  mort report members.csv --table men.xml --other-sex women.xml --base-year 2012 --reference hmd/USA --interest 0.04",
    )
    .action(run);
}
