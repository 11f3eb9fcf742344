import { InputError, type MortalityData, type Range, type Sex, selectData } from "@mort/core";
import { holdsStandardFile } from "@mort/data-hmd/node";
import { type ClosureMethod, type ClosureSettings, closureMethods } from "@mort/life-tables";
import { type Command, Option } from "commander";
import { describeData } from "../output/text";
import { addDataFlags, loadData } from "./data";
import { addModelledFlags, obtainModelledRates } from "./modelled";
import { parseInteger, parseRange } from "./parse";
import { type RateNeeds, type Rates, type SourceKind, sourceKinds } from "./rates";
import {
  addTableFlags,
  adjustsTable,
  improvesByForecast,
  obtainTableRates,
  readAnyTable,
  type TableFlags,
  tableGroup,
} from "./standard-table";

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
        `the rates to use; table reads DATA as columns age and qx (default: table for XTbML or with a table's flags, else ${usual})`,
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
  command.hook("preAction", () => settleTable(command));
}

/** The flags of data that each command's table can use, where that is not the usual list. */
const usedByTable = new WeakMap<Command, readonly string[]>();

/** A standard file, or any of a table's flags, means --source table. */
async function settleTable(command: Command): Promise<void> {
  const [path] = command.args;
  const flags = command.opts<SourceFlags>();
  const isStandard = await holdsStandardFile(path);
  const [tableFlag] = givenFlags(command, tableGroup);
  if ((isStandard || tableFlag) && (flags.source ?? "table") !== "table") {
    const what = isStandard
      ? `${path} is a standard table or scale`
      : `${tableFlag} is for a table`;
    throw new InputError("invalid-option", `${what}, so leave out --source ${flags.source}.`);
  }
  if (isStandard || tableFlag) command.setOptionValueWithSource("source", "table", "implied");
  if (isStandard) usedByTable.set(command, []);
  if (await improvesByForecast(flags)) usedByTable.set(command, givenFlags(command, ...dataGroups));
  const { source, year, years, improvement } = command.opts();
  if (source !== "table" || year === undefined || isStandard || improvement !== undefined) return;
  // A list of q has no calendar of its own, so --year can only choose among the file's lists.
  if (years) throw new InputError("invalid-option", "Give --year or --years, but not both.");
  command.setOptionValue("years", [year, year]).setOptionValue("year", undefined);
}

const dataGroups = ["Data:", "Reading", "Model:", "Projection:"];

const listFlags = [
  "--years",
  "--age-width",
  "--columns",
  "--country",
  "--where",
  "--open-age",
  "--no-open-age",
  "--dash",
];

const alwaysAllowed = [
  "--sex",
  "--level",
  "--seed",
  "--encoding",
  "--delimiter",
  "--decimal",
  "--sheet",
];

/** The flags given from the groups of the help whose headings start with these words. */
export function givenFlags(command: Command, ...groups: string[]): string[] {
  return command.options
    .filter((option) => groups.some((group) => option.helpGroupHeading?.startsWith(group)))
    .filter((option) => command.getOptionValueSource(option.attributeName()) === "cli")
    .map((option) => option.long ?? option.flags)
    .filter((flag) => !alwaysAllowed.includes(flag));
}

/** Refuses a flag that these rates would ignore, so that nobody relies on it. */
export function refuseIdleFlags(command: Command, kind: SourceKind | "modelled"): void {
  const groups = {
    table: dataGroups,
    observed: ["Model:", "Projection:"],
    fitted: ["Projection:"],
    modelled: [],
    projected: [],
  }[kind];
  const used = kind === "table" ? (usedByTable.get(command) ?? listFlags) : [];
  const idle = givenFlags(command, ...groups).find((flag) => !used.includes(flag));
  if (idle === undefined) return;
  throw new InputError(
    "invalid-option",
    `${idle} has no effect with --source ${kind}. Leave it out, or choose another --source.`,
  );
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

/** The rates that DATA and the flags describe. */
export async function obtainRates(
  path: string,
  flags: SourceFlags,
  needs: RateNeeds,
): Promise<Rates> {
  if (needs.kind === "table") {
    if (adjustsTable(flags) || (await holdsStandardFile(path)))
      return obtainTableRates(path, flags, needs);
    const source = await readAnyTable(path, flags);
    return {
      source,
      description: `${source.name}${flags.years ? `, for ${[...new Set(flags.years)].join("-")}` : ""}`,
    };
  }
  if (needs.kind === "observed") {
    const all = await loadData(path, flags);
    const year = needs.period?.year ?? all.years[all.years.length - 1];
    // Cutting to the one year keeps the other years' warnings out of the result.
    const data = needs.period ? selectData(all, { years: [year, year] }) : all;
    const otherSex = await otherSexOf(path, flags);
    return {
      source: otherSex ? { data, otherSex } : data,
      description: `${describeData(data)}\nObserved rates`,
    };
  }
  return obtainModelledRates(path, flags, needs);
}
