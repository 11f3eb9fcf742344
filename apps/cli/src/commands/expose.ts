import { createSurface, crudeRates, InputError, sum } from "@mort/core";
import {
  type ExposureRow,
  type Exposures,
  expose,
  exposureData,
  exposureRows,
  faultRows,
} from "@mort/experience";
import { type Command, Option } from "commander";
import { parseRange } from "../flags/parse";
import { addReadingFlags } from "../flags/reading";
import {
  addRecordFlags,
  loadRecords,
  recordColumnsHelp,
  type StudyFlags,
  studyOptions,
} from "../flags/records";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { checksText, describeStudy, sexName, whole } from "../output/experience";
import { describeData, significant, textTable } from "../output/text";

interface Flags extends StudyFlags, OutputFlags {
  readonly faults?: boolean;
}

/** The flags for reading deaths and exposures that records use too. */
const sharedFlags = /^--(sheet|exposure-type|columns|encoding|delimiter|decimal|dash|label)$/;

function text(result: Exposures): string {
  const { rows, exposureType, ageDefinition } = result;
  const hasAmounts = rows[0]?.exposureAmount !== null;
  const line = (name: string, own: readonly ExposureRow[]): string[] => {
    const total = (key: Exclude<keyof ExposureRow, "sex">): number =>
      sum(own.map((row) => row[key] ?? 0));
    const rate = total("exposure") > 0 ? total("deaths") / total("exposure") : null;
    const amounts = hasAmounts
      ? [whole(total("deathsAmount")), whole(total("exposureAmount"))]
      : [];
    return [
      name,
      whole(total("deaths")),
      whole(total("exposure"), 1),
      significant(rate, 3),
      ...amounts,
    ];
  };
  const decades = [...new Set(rows.map(({ age }) => age - (age % 10)))].sort((a, b) => a - b);
  const lines = [...new Set(rows.map(({ sex }) => sex))].flatMap((sex) => {
    const own = rows.filter((row) => row.sex === sex);
    const bands = decades.flatMap((first) => {
      const band = own.filter(({ age }) => age >= first && age < first + 10);
      return band.length > 0 ? [line(`  ${first}-${first + 9}`, band)] : [];
    });
    return [line(sexName(sex), own), ...bands];
  });
  const header = [
    "",
    "Deaths",
    "Exposure",
    "Crude rate",
    ...(hasAmounts ? ["Deaths, amount", "Exposure, amount"] : []),
  ];
  return [
    `${describeStudy(result)}\n${exposureType === "central" ? "Central" : "Initial"} exposure, by age ${ageDefinition} birthday`,
    checksText(result.checks),
    textTable([header, ...lines]),
    `--out FILE.csv writes all ${whole(rows.length)} cells${result.checks.findings.some(({ isFault }) => isFault) ? ", and --faults lists the faulty records" : ""}.`,
  ].join("\n\n");
}

function faultsText({ checks }: Exposures): string {
  const lines = faultRows(checks).map(
    ({ line, problem, action }) => `line ${line}: ${problem}: ${action}`,
  );
  return lines.length > 0 ? lines.join("\n") : "The checks found no faulty record.";
}

function charts(result: Exposures, { sex = "total" }: Flags): Charts {
  const draw =
    (name: "exposure" | "deaths" | "rates"): Charts[string] =>
    (plot) => {
      const data = exposureData(result, { sex });
      const subtitle = describeData(data);
      return name === "rates"
        ? plot.heatMap(crudeRates(data), { label: "Crude death rate m", subtitle })
        : plot.heatMap(createSurface(name, data, data[name]), { subtitle });
    };
  return { exposure: draw("exposure"), deaths: draw("deaths"), rates: draw("rates") };
}

async function run(path: string, flags: Flags): Promise<void> {
  const { exposureType, ageDefinition, faults } = flags;
  if (faults && flags.out?.toLowerCase().endsWith(".svg")) {
    throw new InputError("invalid-option", "--faults is a list, so write it as .csv or .xlsx.");
  }
  const records = await loadRecords(path, flags);
  const result = expose(records, { ...studyOptions(records, flags), exposureType, ageDefinition });
  const { kind, ...document } = result;
  await emit(flags, {
    warnings: result.warnings,
    isAboutData: true,
    text: () => (faults ? faultsText(result) : text(result)),
    json: () => (faults ? { rows: faultRows(result.checks) } : document),
    rows: () => (faults ? faultRows(result.checks) : exposureRows(result)),
    charts: charts(result, flags),
  });
}

export function define(command: Command): void {
  command
    .description("Check member records, and count their deaths and exposure by sex, age and year.")
    .argument("<RECORDS>", "a CSV, TSV or xlsx table with a row for each member, or for each spell")
    .optionsGroup("Lives:")
    .addOption(
      new Option(
        "--sex <sex>",
        "one sex alone, both as one, or that of records with no sex",
      ).choices(["female", "male", "total"]),
    )
    .option("--ages <range>", "ages to count, such as 50-89 (default: all)", parseRange)
    .option("--years <range>", "years to count, in place of --from and --to", parseRange)
    .option("--faults", "list each faulty record by its line, in place of the cells");
  addRecordFlags(command);
  const ownFlags = command.options.length;
  addReadingFlags(command);
  for (const option of command.options.slice(ownFlags)) {
    option.hideHelp(!sharedFlags.test(option.long ?? ""));
    if (option.long === "--columns")
      option.description = "column names, such as birth=Born,died=Event";
  }
  addOutputFlags(command, { charts: ["exposure", "deaths", "rates"] });
  command
    .addHelpText(
      "after",
      `${recordColumnsHelp}\n\nExample:\n  mort expose members.csv --from 2015-01-01 --to 2024-12-31 --out cells.csv`,
    )
    .action(run);
}
