import { InputError } from "@mort/core";
import { holdsStandardFile } from "@mort/data-hmd/node";
import type { Command } from "commander";
import { isSavedAssumption } from "./assumption";
import type { SourceKind } from "./rates";
import { improvesByForecast, type TableFlags, tableGroup } from "./standard-table";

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

/** The flags of data that each command's table can use, where that is not the usual list. */
const usedByTable = new WeakMap<Command, readonly string[]>();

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
  const message =
    command.getOptionValueSource("source") === "implied"
      ? `${idle} has no effect on this table and its improvement. Leave it out.`
      : `${idle} has no effect with --source ${kind}. Leave it out, or choose another --source.`;
  throw new InputError("invalid-option", message);
}

/** A saved assumption keeps its own table and trend, and takes only the flags that make paths. */
const assumptionFlags = ["--paths", "--long-term-rate", "--force"];

/** A list of q has no calendar of its own, so --year can only choose among the file's lists. */
export function chooseList(command: Command): void {
  const { year, years, age } = command.opts();
  if (year === undefined) return;
  if (years) throw new InputError("invalid-option", "Give --year or --years, but not both.");
  command.setOptionValue("years", [year, year]).setOptionValue("year", undefined);
  const takesCohort = command.options.some(({ long }) => long === "--cohort");
  if (age !== undefined && !takesCohort)
    command.setOptionValue("birthYear", year - Math.floor(age));
}

/** A standard file, a saved assumption, or any of a table's flags means --source table. */
export async function settleSource(command: Command): Promise<void> {
  const [path] = command.args;
  const flags = command.opts<TableFlags & { source?: SourceKind }>();
  const isStandard = await holdsStandardFile(path);
  const isAssumed = await isSavedAssumption(path);
  const [tableFlag] = givenFlags(command, tableGroup);
  const reason =
    (isStandard && `${path} is a standard table or scale`) ||
    (isAssumed && `${path} is a saved assumption`) ||
    (tableFlag && `${tableFlag} is for a table`);
  if (reason && (flags.source ?? "table") !== "table") {
    throw new InputError("invalid-option", `${reason}, so leave out --source ${flags.source}.`);
  }
  if (reason) command.setOptionValueWithSource("source", "table", "implied");
  if (isAssumed) usedByTable.set(command, assumptionFlags);
  else if (await improvesByForecast(flags))
    usedByTable.set(command, givenFlags(command, ...dataGroups));
  else if (isStandard) usedByTable.set(command, []);
  else if (command.getOptionValue("source") === "table" && flags.improvement === undefined)
    chooseList(command);
}
