import {
  InputError,
  type MortalityData,
  type Range,
  type Sex,
  selectData,
  type Warning,
} from "@mort/core";
import { holdsStandardFile } from "@mort/data-hmd/node";
import { PANDEMIC_YEARS, pandemicWarnings } from "@mort/forecast";
import { type ClosureMethod, type ClosureSettings, closureMethods } from "@mort/life-tables";
import { type Command, Option } from "commander";
import { describeData } from "../output/text";
import { assumedSex, obtainAssumedRates } from "./assumption";
import { addDataFlags, loadAllYears, loadData } from "./data";
import { addModelledFlags, obtainModelledRates } from "./modelled";
import { parseInteger, parseRange } from "./parse";
import { type RateNeeds, type Rates, type SourceKind, sourceKinds } from "./rates";
import { settleSource } from "./source-kind";
import {
  addTableFlags,
  adjustsTable,
  obtainTableRates,
  readAnyTable,
  refuseAsScale,
  type TableFlags,
} from "./standard-table";

export { givenFlags, refuseIdleFlags } from "./source-kind";

export interface SourceFlags extends TableFlags {
  readonly source?: SourceKind;
  readonly closure?: ClosureMethod;
  readonly closureAges?: Range;
  readonly closureFrom?: number;
}

/** Adds DATA and all the flags that turn it into rates. `usual` describes the default of --source. */
export function addSourceFlags(command: Command, usual: string): void {
  addDataFlags(command);
  command
    .optionsGroup("Rates:")
    .addOption(
      new Option(
        "--source <kind>",
        `the rates to use; table reads DATA as a table of q, l or m (default: table for XTbML or with a table's flags, else ${usual})`,
      ).choices(sourceKinds),
    )
    .addOption(
      new Option(
        "--closure <method>",
        "how the oldest ages are filled in (default: hmd for observed rates, else kannisto)",
      ).choices(closureMethods),
    )
    .option("--closure-ages <range>", "with --closure: the ages to fit its curve to", parseRange)
    .option("--closure-from <age>", "with --closure: the first age that it sets", parseInteger);
  addTableFlags(command);
  addModelledFlags(command);
  command.hook("preAction", () => settleSource(command));
}

export function closureFrom(flags: SourceFlags): ClosureSettings | undefined {
  const { closure: method, closureAges: fitAges, closureFrom: from } = flags;
  if (method !== undefined) return { method, fitAges, from };
  if ((fitAges ?? from) === undefined) return undefined;
  throw new InputError("invalid-option", "--closure-ages and --closure-from need --closure.");
}

/** The sex that DATA says it holds, whatever --sex is; undefined if it does not say. */
export async function sexHeld(
  path: string,
  flags: SourceFlags,
): Promise<Sex | "several" | undefined> {
  const assumed = await assumedSex(path);
  if (assumed) return assumed;
  const read = flags.source === "table" ? readAnyTable : loadData;
  try {
    return (await read(path, { ...flags, sex: undefined })).sex;
  } catch (error) {
    if (error instanceof InputError && error.code === "sex-required") return "several";
    throw error;
  }
}

/** The other sex in the same DATA, on which the HMD's smoothing of old ages depends. */
async function otherSexOf(path: string, flags: SourceFlags): Promise<MortalityData | undefined> {
  if (flags.sex === undefined || flags.sex === "total") return undefined;
  if ((await sexHeld(path, flags)) !== "several") return undefined;
  const sex = flags.sex === "male" ? "female" : "male";
  return loadData(path, { ...flags, sex }).catch((error) => {
    if (error instanceof InputError && error.code === "sex-not-found") return undefined;
    throw error;
  });
}

/** Observed rates cannot skip a year, so the remedy for a pandemic's is to choose another. */
async function pandemicIn(
  path: string,
  flags: SourceFlags,
  used: MortalityData,
): Promise<Warning[]> {
  if (!used.years.some((year) => PANDEMIC_YEARS.includes(year))) return [];
  return pandemicWarnings(await loadAllYears(path, flags)).flatMap(({ code, years: all = [] }) => {
    const years = all.filter((year) => used.years.includes(year));
    const message =
      `Mortality in ${years.join(", ")} stood above its trend from before the COVID-19 pandemic, so ` +
      "these rates shorten lives and lower annuities. For an ordinary year, use --year 2019, or a " +
      `model with --skip-years ${all}.`;
    return years.length > 0 ? [{ code, message, years }] : [];
  });
}

/** The rates that DATA and the flags describe. */
export async function obtainRates(
  path: string,
  flags: SourceFlags,
  needs: RateNeeds,
): Promise<Rates> {
  if (needs.kind === "table") {
    const assumed = await obtainAssumedRates(path, flags);
    if (assumed) return assumed;
    if (adjustsTable(flags) || (await holdsStandardFile(path)))
      return obtainTableRates(path, flags, needs);
    const source = await readAnyTable(path, flags);
    return { source, description: source.name ?? path };
  }
  if (needs.kind === "observed") {
    const all = await loadData(path, flags).catch((error) => refuseAsScale(error, path, flags));
    const year = needs.period?.year ?? all.years[all.years.length - 1];
    // Cutting to the one year keeps the other years' warnings out of the result.
    const used = needs.period ? selectData(all, { years: [year, year] }) : all;
    const data = {
      ...used,
      warnings: [...used.warnings, ...(await pandemicIn(path, flags, used))],
    };
    const otherSex = await otherSexOf(path, flags);
    return {
      source: otherSex ? { data, otherSex } : data,
      description: `${describeData(data)}\nObserved rates`,
    };
  }
  return obtainModelledRates(path, flags, needs).catch((error) =>
    refuseAsScale(error, path, flags),
  );
}
