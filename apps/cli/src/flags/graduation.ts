import { flagName, InputError, type MortalityData, type Sex } from "@mort/core";
import type { AnyGraduation, GraduateOptions, GraduationMethod } from "@mort/graduation";
import {
  graduate,
  graduatedData,
  graduationMethods,
  graduationOptionNames,
} from "@mort/graduation";
import { type Command, Option } from "commander";
import { type DataFlags, loadData } from "./data";
import { parseInteger } from "./parse";

/** The flags of a command that graduates before it fits. */
export interface GraduateFirstFlags {
  readonly graduate?: GraduationMethod;
  readonly graduateReference?: string;
  readonly graduateHistory?: number;
}

/** A graduation's options, with the reference as a path. */
export interface GraduationRequest extends Omit<GraduateOptions, "reference" | "ages" | "years"> {
  readonly reference?: string;
  readonly referenceSex?: Sex;
  readonly referenceCountry?: string;
}

/** Past this, smoothing a surface takes long enough to say so. */
const MANY_CELLS = 10_000;

export function joinsYears(method: GraduationMethod | undefined): boolean {
  return method === "whittaker-henderson" || method === "p-spline";
}

/** Refuses a flag that the method does not take, and names the methods that do. */
export function refuseOtherMethods(
  { method = "whittaker-henderson", ...options }: GraduationRequest,
  { methodFlag, prefix }: { methodFlag: string; prefix: string },
): void {
  for (const [name, value] of Object.entries(options)) {
    const takers = graduationMethods.filter((one) =>
      graduationOptionNames[one].some((taken) => taken === name),
    );
    if (value === undefined || takers.length === 0 || takers.includes(method)) continue;
    const flag = flagName(name, prefix);
    throw new InputError(
      "invalid-option",
      `${flag} does not apply to ${method}. Leave it out, or set ${methodFlag} to ${takers.join(", ").replace(/, (?!.*,)/, " or ")}.`,
    );
  }
}

/** Reads DATA and the reference, and graduates the ages and years that the flags choose. */
export async function loadGraduation(
  path: string,
  flags: DataFlags,
  {
    reference: referencePath,
    referenceSex,
    referenceCountry: country,
    ...options
  }: GraduationRequest,
): Promise<AnyGraduation> {
  const isRatio = options.method === "partial-smr" || options.method === "whittaker-ratio";
  // A pooled history reaches back before the chosen years.
  const usesHistory = isRatio && referencePath === undefined;
  const data = await loadData(path, usesHistory ? { ...flags, years: undefined } : flags);
  const reference = referencePath
    ? await loadData(referencePath, { sex: referenceSex ?? data.sex, country })
    : undefined;
  const cells = data.ages.length * data.years.length;
  if (joinsYears(options.method) && cells > MANY_CELLS) {
    console.error(`Smoothing ${cells} cells. Fewer --ages or --years would be much quicker.`);
  }
  return graduate(data, { ...options, years: flags.years, reference });
}

export function addGraduateFirstFlags(command: Command): void {
  command
    .optionsGroup(
      "Graduate first (the likelihood and standard errors are then not of real counts):",
    )
    .addOption(
      new Option("--graduate <method>", "fit to graduated deaths").choices(graduationMethods),
    )
    .option("--graduate-reference <DATA>", "a larger population for the graduation to lean on")
    .option("--graduate-history <n>", "or the number of its own years to pool", parseInteger);
}

/** The graduated data that --graduate asks for, which carry their warning; otherwise undefined. */
export async function loadGraduatedData(
  path: string,
  flags: DataFlags & GraduateFirstFlags & Pick<GraduateOptions, "skipYears">,
): Promise<MortalityData | undefined> {
  const { graduate: method, graduateReference: reference, graduateHistory: history } = flags;
  if (method === undefined) {
    if (reference === undefined && history === undefined) return undefined;
    const message = "--graduate-reference and --graduate-history need --graduate.";
    throw new InputError("invalid-option", message);
  }
  refuseOtherMethods(
    { method, reference, history },
    { methodFlag: "--graduate", prefix: "--graduate-" },
  );
  const skipYears = joinsYears(method) ? flags.skipYears : undefined;
  return graduatedData(
    await loadGraduation(path, flags, { method, reference, history, skipYears }),
  );
}
