import { InputError, type Sex } from "@mort/core";
import { forecastModelNames } from "@mort/forecast";
import { type Analysis, type AnalysisOptions, analyse } from "@mort/report";
import { type Command, Option } from "commander";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import { isClassical, modelsFrom } from "../flags/model";
import { parseInteger, parseNumber, parseRate, parseYears } from "../flags/parse";
import { isUsedAsSaved, loadWhole, obtainPlan } from "../flags/plan";
import { addLongTermFlag } from "../flags/projection";
import { addReferenceSeriesFlags } from "../flags/reference-series";
import { withSavedSkips } from "../flags/saved";
import { addReportOutputFlags, onProgress, type ReportFlags, writeReport } from "../output/report";
import { shellLine, typedFlags } from "../output/typed-command";

type Choices = Pick<
  AnalysisOptions,
  "skipYears" | "borrow" | "age" | "interest" | "level" | "paths" | "seed" | "force"
>;

interface Flags extends DataFlags, ReportFlags, Choices {
  readonly model?: string;
  readonly longTermRate?: number;
  readonly reference?: string;
  readonly referenceSex?: Sex;
  readonly referenceCountry?: string;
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
    ...{ ...options, reference, ages, years, skipYears },
    model: model && isClassical(model) ? modelsFrom([model], {})[0] : model,
  });
}

const REPORT_ONLY = ["--out", "--json", "--title", "--borrow", "--no-borrow"];
const SPELT_OUT = ["--model", "--age", "--skip-years"];

/** The `mort annuity` line that gives the headline, with every choice that the report made. */
function annuityCommand(
  path: string,
  command: Command,
  { forecast: { result: facts }, scope, settings }: Analysis,
): string | undefined {
  if (!facts) return undefined;
  const isKept = (flag: string): boolean =>
    ![...REPORT_ONLY, ...SPELT_OUT].includes(flag) &&
    (facts.isBorrowed || !flag.startsWith("--reference"));
  const choices = [
    ...["--model", command.opts().model ?? "gp"],
    ...(facts.options.parameterUncertainty
      ? ["--period-process", "auto", "--parameter-uncertainty"]
      : []),
    ...(scope.setAside.length > 0 ? ["--skip-years", scope.setAside.join()] : []),
  ];
  return shellLine([
    ...["mort", "annuity", path, ...typedFlags(command, isKept)],
    ...[...(facts.isSaved ? [] : choices), "--age", settings.age],
  ]);
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const analysis = await analysePopulation(path, flags);
  await writeReport(analysis, flags, annuityCommand(path, command, analysis));
}

export function define(command: Command): void {
  command.description(
    "Analyse a population from end to end, and write one HTML page that opens with the answer in plain words. What you leave out is chosen to suit the data, and the page says how.",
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
  addReportOutputFlags(command);
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort report hmd/GBRTENW --sex male" +
        "\n  mort report scheme.csv --reference national.csv --interest 0.03 --out scheme.html",
    )
    .action(run);
}
