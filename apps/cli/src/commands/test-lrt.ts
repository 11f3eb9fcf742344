import { InputError, mergeWarnings, type Sex, type Warning } from "@mort/core";
import { type Fit, fitAll, refit } from "@mort/fitting";
import { pandemicWarnings } from "@mort/forecast";
import {
  type LikelihoodRatioTest,
  likelihoodRatioRows,
  likelihoodRatioTest,
  nestedTest,
  type SimulatedTest,
  simulateTest,
} from "@mort/hypothesis-tests";
import { modelNames } from "@mort/models";
import { type Command, Option } from "commander";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import {
  addModelFlags,
  fitOptionsFrom,
  type ModelFlags,
  modelsFrom,
  noteClassicalOnly,
  obtainFit,
} from "../flags/model";
import { refuseWithoutReplicates, withProgress } from "../flags/replicates";
import { readSavedFit, withSavedSkips } from "../flags/saved";
import { addOnFlag, addTestSimulationFlags, type TestedFlags } from "../flags/tested";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeData, describeFit, fixed, significant, textTable } from "../output/text";

interface Flags extends DataFlags, ModelFlags, TestedFlags, OutputFlags {
  readonly reference?: string;
  readonly referenceSex?: Sex;
  readonly referenceCountry?: string;
  readonly within?: string;
}

interface Subject {
  readonly test: LikelihoodRatioTest;
  readonly heading: string;
  readonly warnings?: readonly Warning[];
}

/** A saved fit is used as it stands. Data get the same model, on the same cells. */
async function obtainReference(
  path: string,
  source: string,
  fitted: Fit,
  flags: Flags,
): Promise<Fit> {
  const saved = await readSavedFit(source, {
    sex: flags.referenceSex,
    country: flags.referenceCountry,
  });
  if (saved) return saved;
  const { ages, years, groupAges, poolFrom } = flags;
  // Flags that say how DATA's file is written apply only if the reference is in that file too.
  const reading =
    source === path ? { ...flags, label: undefined } : { ages, years, groupAges, poolFrom };
  try {
    const data = await loadData(source, {
      ...reading,
      ...(flags.referenceCountry && { country: flags.referenceCountry }),
      sex: flags.referenceSex ?? fitted.data.sex,
    });
    return refit({ ...fitted, warnings: [] }, { data });
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(
      cause.code,
      `In the reference: ${cause.message.replace("--sex", "--reference-sex")}`,
      { cause },
    );
  }
}

async function againstReference(path: string, source: string, flags: Flags): Promise<Subject> {
  const fitted = await obtainFit(path, flags);
  const reference = await obtainReference(path, source, fitted, flags);
  return {
    test: likelihoodRatioTest(fitted, reference, { on: flags.on }),
    heading: `${describeFit(fitted)}\nReference: ${describeData(reference.data)}`,
  };
}

async function withinModel(path: string, larger: string, flags: Flags): Promise<Subject> {
  if (flags.model === undefined)
    throw new InputError(
      "invalid-option",
      "--within needs --model, the smaller of the two models.",
    );
  const models = modelsFrom([flags.model, larger], flags);
  const data = await loadData(path, flags);
  const options = fitOptionsFrom(await withSavedSkips(path, flags));
  const [small, large] = fitAll(models, data, options);
  return {
    test: nestedTest(small, large),
    heading: describeFit(small),
    warnings: pandemicWarnings(data, options),
  };
}

function obtainSubject(path: string, flags: Flags): Promise<Subject> {
  if (flags.reference !== undefined) return againstReference(path, flags.reference, flags);
  if (flags.within !== undefined) return withinModel(path, flags.within, flags);
  throw new InputError(
    "invalid-option",
    "Give --reference DATA to test against another population, or --within MODEL to test against a larger model.",
  );
}

function text({ test, heading }: Subject, simulated?: SimulatedTest): string {
  const bootstrapLines = ({
    pValue,
    standardError,
    replicates,
    significance,
    critical,
    chiSquareCritical,
    rejectionRate,
  }: SimulatedTest): string[][] => [
    [`Bootstrap p-value, ${replicates} replicates`, significant(pValue, 3)],
    ["  its standard error", significant(standardError, 2)],
    [`Critical value at ${significance}, chi-square`, fixed(chiSquareCritical)],
    [`Critical value at ${significance}, bootstrap`, fixed(critical)],
    ["True nulls that the chi-square rejects", `${fixed(100 * rejectionRate, 1)}%`],
  ];
  const table = textTable([
    ["Statistic", fixed(test.statistic)],
    ["Degrees of freedom", test.df],
    ["Chi-square p-value", test.pValue < 1e-300 ? "< 1e-300" : significant(test.pValue, 3)],
    ...(simulated ? bootstrapLines(simulated) : []),
  ]);
  return `${heading}\nNull hypothesis: ${test.hypothesis}\n\n${table}`;
}

function simulatedJson({ kind, statistics, warnings, ...figures }: SimulatedTest): object {
  return figures;
}

async function run(path: string, flags: Flags): Promise<void> {
  const { replicates, significance, workers } = flags;
  if (replicates === undefined)
    refuseWithoutReplicates({ "--workers": workers, "--significance": significance });
  if (replicates === undefined && /\.svg$/i.test(flags.out ?? "")) {
    throw new InputError(
      "invalid-option",
      "The chart is of simulated statistics. Add --replicates.",
    );
  }
  const subject = await obtainSubject(path, flags);
  const simulated =
    replicates === undefined
      ? undefined
      : await withProgress(flags, (running) =>
          simulateTest(subject.test, { ...running, significance }),
        );
  const [row] = likelihoodRatioRows(subject.test);
  await emit(flags, {
    warnings: mergeWarnings(subject.warnings ?? [], (simulated ?? subject.test).warnings),
    text: () => text(subject, simulated),
    json: () => ({ ...row, bootstrap: simulated ? simulatedJson(simulated) : null }),
    rows: () => [{ ...row, bootstrapPValue: simulated?.pValue ?? null }],
    charts: simulated && {
      qq: (plot) =>
        plot.qqChart(simulated.statistics, {
          df: row.df,
          label: "Simulated statistic",
          subtitle: `Under the hypothesis: ${row.hypothesis}`,
        }),
    },
  });
}

export function define(command: Command): void {
  command.description(
    "Test by likelihood ratio whether effects equal those of a reference population, which are taken as exact, or whether a model is enough beside a larger one that contains it.",
  );
  addDataFlags(command);
  addModelFlags(command);
  noteClassicalOnly(command);
  command
    .optionsGroup("Null hypothesis:")
    .option("--reference <DATA>", "a larger population, fitted on the same cells, or a saved fit")
    .addOption(
      new Option("--reference-sex <sex>", "its series (default: the same)").choices([
        "female",
        "male",
        "total",
      ]),
    )
    .option("--reference-country <code>", "its population, in a zip or a folder of countries");
  addOnFlag(command).addOption(
    new Option("--within <model>", "or test --model against this larger model")
      .choices(modelNames)
      .conflicts([
        "reference",
        "referenceSex",
        "referenceCountry",
        "on",
        "svd",
        "matchDeaths",
        "zeroDeaths",
      ]),
  );
  addTestSimulationFlags(command, "also give a bootstrap p-value, from n replicates");
  addOutputFlags(command, { charts: ["qq"] });
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort test lrt hmd/GBR_SCO --reference hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011 --on cohort" +
        "\n  mort test lrt scheme.csv --model m5 --within m6 --replicates 1000",
    )
    .action(run);
}
