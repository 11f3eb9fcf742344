import { readFile } from "node:fs/promises";
import { flagName, InputError, type MortalityData, type Range, type Sex } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { type ForecastPlan, load, planOf, skippedYears } from "@mort/forecast";
import type { LiLeeFit } from "@mort/multi-population";
import { type ReadingFlags, readingOptions } from "./reading";

interface SavedFlags extends ReadingFlags {
  readonly sex?: Sex;
  readonly population?: string;
  readonly groupAges?: readonly number[];
  readonly poolFrom?: number;
}

export function isSavedPath(path: string): boolean {
  return path.toLowerCase().endsWith(".json");
}

function refuseReading(path: string, flags: SavedFlags): void {
  const { groupAges, poolFrom } = flags;
  // These three may be meant for another table, such as a list of members.
  const { encoding, delimiter, decimal, ...reading } = readingOptions(flags);
  const given = Object.entries({ ...reading, groupAges, poolFrom });
  const [unused] = given.find(([, value]) => value !== undefined) ?? [];
  if (!unused) return;
  const flag = flagName(unused);
  const fix = "Leave it out, or give the original data.";
  throw new InputError("invalid-option", `${flag} cannot change the saved fit ${path}. ${fix}`);
}

/** The population of a Li-Lee fit that --population and --sex name between them. */
function populationOf(
  path: string,
  { populations }: LiLeeFit,
  { population, sex }: SavedFlags,
): string | undefined {
  const sexes = new Set(populations.map(({ fit }) => fit.data.sex));
  if (population === undefined && sex === undefined && sexes.size === populations.length) {
    throw new InputError(
      "sex-required",
      `${path} holds ${[...sexes].join(" and ")} rates. Set --sex to one of them.`,
    );
  }
  const both = `${population}, ${sex}`;
  return populations.some(({ name }) => name === both) ? both : (population ?? sex);
}

/** The fit or forecast saved at this path, or undefined if the path is not that of one. */
export async function readSavedPlan(
  path: string,
  flags: SavedFlags,
): Promise<ForecastPlan | undefined> {
  if (!isSavedPath(path)) {
    if (flags.population === undefined) return undefined;
    throw new InputError("invalid-option", "--population chooses from a saved Li-Lee fit.");
  }
  refuseReading(path, flags);
  const text = await readFile(path, "utf8").catch((cause: Error) => {
    throw new InputError("file-not-found", `Cannot read ${path}: ${cause.message}`, { cause });
  });
  const saved = load(text);
  const plan = planOf(
    saved,
    saved.kind === "li-lee" ? populationOf(path, saved, flags) : flags.population,
  );
  const { sex } = plan.fit.data;
  if (!flags.sex || !sex || flags.sex === sex) return plan;
  throw new InputError(
    "wrong-sex",
    `Asked for ${flags.sex} data, but the fit in ${path} is of ${sex} data.`,
  );
}

/** The classical fit saved at this path, for a use that has no meaning for any other kind. */
export async function readSavedFit(path: string, flags: SavedFlags): Promise<Fit | undefined> {
  const fitted = (await readSavedPlan(path, flags))?.fit;
  if (!fitted || fitted.kind === "fit") return fitted;
  throw new InputError(
    "not-applicable",
    `This needs the effects of one classical model, but ${path} holds a fit of ${fitted.model.name}. Add --model to use its data.`,
  );
}

/** The data behind a saved result, or undefined if the path is not that of one. */
export async function readSavedData(
  path: string,
  flags: SavedFlags,
): Promise<MortalityData | undefined> {
  return (await readSavedPlan(path, { ...flags, groupAges: undefined, poolFrom: undefined }))?.fit
    .data;
}

/** The flags, with the years that DATA skipped if it is a saved result that is fitted afresh. */
export async function withSavedSkips<
  Flags extends SavedFlags & { readonly years?: Range; readonly skipYears?: unknown },
>(path: string, flags: Flags): Promise<Flags> {
  if (flags.skipYears !== undefined) return flags;
  const saved = await readSavedPlan(path, { ...flags, groupAges: undefined, poolFrom: undefined });
  const [first, last] = flags.years ?? [-Infinity, Infinity];
  const skipYears = saved
    ? skippedYears(saved.fit).filter((year) => year >= first && year <= last)
    : [];
  return skipYears.length > 0 ? { ...flags, skipYears } : flags;
}
