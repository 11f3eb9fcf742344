import { InputError, type Sex } from "@mort/core";
import {
  type Experience,
  experience,
  experienceRows,
  fitLaws,
  type LawName,
  lawNames,
  lawRows,
  type SchemeData,
  type StudyOptions,
  type Weight,
} from "@mort/experience";
import { type Command, Option } from "commander";
import { assumptionDocument } from "../flags/assumption";
import { addBasisFlags, type BasisFlags, type LoadedBasis, loadBasis } from "../flags/basis";
import { loadData } from "../flags/data";
import { listOf, parseInteger, parseNumber, parseRange, parseRate } from "../flags/parse";
import { addReadingFlags } from "../flags/reading";
import {
  addRecordFlags,
  isRecords,
  loadRecords,
  recordColumnsHelp,
  refuseFlags,
  type StudyFlags,
  studyOptions,
} from "../flags/records";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeStudy, experienceText, lawsText } from "../output/experience";

interface Flags extends StudyFlags, BasisFlags, OutputFlags {
  readonly by?: readonly string[];
  readonly factors?: readonly string[];
  readonly law?: readonly string[];
  readonly ageBands?: readonly number[];
  readonly pensionBands?: readonly number[];
  readonly weight?: Weight;
  readonly credibility?: number;
}

interface Scheme {
  readonly lives: SchemeData;
  readonly sexes: readonly Sex[];
  readonly study: StudyOptions;
}

async function loadScheme(path: string, flags: Flags): Promise<Scheme> {
  if (await isRecords(path, flags)) {
    const lives = await loadRecords(path, flags);
    return {
      lives,
      sexes: flags.sex ? [flags.sex] : lives.sex.levels,
      study: studyOptions(lives, flags),
    };
  }
  const lives = await loadData(path, flags).then(
    (data) => [data],
    (error) => {
      if (error.code === "sex-required") {
        return Promise.all(
          (["female", "male"] as const).map((sex) => loadData(path, { ...flags, sex })),
        );
      }
      if (error.code !== "missing-column") throw error;
      const hint =
        "If it holds member records, name their columns as mort experience --help shows.";
      throw new InputError("missing-column", `${error.message} ${hint}`, { cause: error });
    },
  );
  return { lives, sexes: lives.map(({ sex = "total" }) => sex), study: {} };
}

async function runLaws({ lives, study }: Scheme, flags: Flags): Promise<void> {
  const { law, factors, pensionBands, level, by, ageBands, weight, credibility } = flags;
  refuseFlags({ by, ageBands, weight, credibility }, "needs --table or --reference");
  if (flags.exposureType === "initial" && !Array.isArray(lives)) {
    throw new InputError(
      "invalid-option",
      "Laws are fitted to the time lived, so leave out --exposure-type.",
    );
  }
  const laws = law?.includes("all") ? undefined : (law as readonly LawName[] | undefined);
  const result = fitLaws(lives, { ...study, laws, factors, pensionBands, level });
  const { kind, ...document } = result;
  const { curve, ...best } = result.laws[0];
  const subtitle = describeStudy(result);
  const charts: Charts = {
    laws: (plot) => plot.lawChart(result, { subtitle }),
    ...(best.factors.length > 0 && {
      factors: (plot) => plot.factorChart({ ...best, level: result.level }, { subtitle }),
    }),
  };
  await emit(flags, {
    warnings: result.warnings,
    text: () => lawsText(result),
    json: () => ({ ...best, ...document }),
    rows: () => lawRows(result),
    charts,
  });
}

function experienceCharts(result: Experience): Charts {
  const subtitle = describeStudy(result);
  const names = [...new Set(result.groups.map(({ by }) => by)), "sex"];
  const ratios: Charts = Object.fromEntries(
    names.map((by) => [by, (plot) => plot.ratioChart(result, { by, subtitle })]),
  );
  return result.factors.length > 0
    ? { ...ratios, factors: (plot) => plot.factorChart(result, { subtitle }) }
    : ratios;
}

async function runComparison(
  { lives, study }: Scheme,
  basis: LoadedBasis,
  flags: Flags,
): Promise<void> {
  const { by, factors, pensionBands, weight, credibility, level } = flags;
  refuseFlags({ law: flags.law }, "fits the lives alone, with no table or reference");
  const result = experience(lives, {
    ...study,
    table: basis.table,
    reference: basis.reference,
    by,
    factors,
    pensionBands,
    weight,
    credibility,
    level,
    ageBands: flags.ageBands?.length === 1 ? flags.ageBands[0] : flags.ageBands,
    exposureType: Array.isArray(lives) ? undefined : flags.exposureType,
  });
  const { kind, assumption, ...document } = result;
  const isSaved = assumption && flags.out?.toLowerCase().endsWith(".json");
  const saved = isSaved ? await assumptionDocument(assumption, basis, flags) : {};
  // A table and its scale are long, so only the saved file has them.
  const levels = assumption?.levels.map(({ basis: _, ...numbers }) => numbers);
  const names = [...new Set(result.groups.map((row) => row.by))];
  const isAsked = (name: string): boolean =>
    by !== undefined || name === "age" || (name === "pension" && !!pensionBands);
  await emit(flags, {
    warnings: result.warnings,
    text: () => experienceText(result, names.filter(isAsked)),
    json: () => ({ ...document, assumption: assumption && { ...assumption, levels } }),
    rows: () => experienceRows(result),
    saved: () => saved,
    charts: experienceCharts(result),
  });
}

async function run(path: string, flags: Flags): Promise<void> {
  const scheme = await loadScheme(path, flags);
  const basis = await loadBasis(flags, scheme.sexes);
  return basis ? runComparison(scheme, basis, flags) : runLaws(scheme, flags);
}

export function define(command: Command): void {
  command
    .description(
      "Compare a scheme's deaths with a standard table or a population, and adjust it as far as they justify. With neither, fit laws of mortality.",
    )
    .argument("<RECORDS|DATA>", "member records, or deaths and exposures by single age and year")
    .optionsGroup("Lives:")
    .addOption(
      new Option(
        "--sex <sex>",
        "one sex alone, both as one, or that of records with no sex",
      ).choices(["female", "male", "total"]),
    )
    .option("--ages <range>", "ages to study, such as 60-95 (default: all)", parseRange)
    .option("--years <range>", "years to study, in place of --from and --to", parseRange)
    .option(
      "--year <year>",
      "the middle of the study, for records with ages but no dates",
      parseInteger,
    );
  addRecordFlags(command, { hasAgeDefinition: false });
  addBasisFlags(command);
  command
    .optionsGroup("Analysis:")
    .option(
      "--by <columns>",
      "age, year, pension or any column (default: the first three)",
      listOf(String),
    )
    .option(
      "--age-bands <ages>",
      "a width, or first ages such as 65,75,85 (default: 5)",
      listOf(parseInteger),
    )
    .option(
      "--pension-bands <amounts>",
      "where they start, such as 5000,15000 (default: quintiles)",
      listOf(parseNumber),
    )
    .option(
      "--factors <columns>",
      "rating factors to fit, such as sex,pension,region",
      listOf(String),
    )
    .addOption(
      new Option(
        "--weight <basis>",
        "what the assumption rests on (default: amounts, if there are pensions)",
      ).choices(["lives", "amounts"]),
    )
    .option("--credibility <share>", "from 0 to 1 (default: what the deaths earn)", parseRate)
    .option(
      "--law <names>",
      `${lawNames.join(", ")} or all (default: all)`,
      listOf((name) => name.toLowerCase()),
    )
    .option("--level <probability>", "of the intervals (default: 0.9)", parseNumber);
  addReadingFlags(command);
  addOutputFlags(command, { charts: ["age"] });
  command
    .option(
      "--chart <name>",
      "what a .svg shows: sex, one of --by, factors, or laws (default: the first of --by)",
    )
    .addHelpText(
      "after",
      `${recordColumnsHelp}\n\nExamples:` +
        "\n  mort experience members.csv --from 2015 --to 2024 --table men.xml --other-sex women.xml --base-year 2012 --improvement scale.csv --out assumption.json" +
        "\n  mort experience members.csv --from 2015 --to 2024 --law gompertz,perks --factors sex,pension",
    )
    .action(run);
}
