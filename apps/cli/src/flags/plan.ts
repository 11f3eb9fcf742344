import { InputError, type MortalityData, type Range } from "@mort/core";
import { type ForecastPlan, type PlanOptions, planForecast } from "@mort/forecast";
import { type BorrowFlags, loadReference } from "./borrow";
import { type DataFlags, loadAllYears } from "./data";
import {
  DEFAULT_MODEL,
  isClassical,
  type ModelFlags,
  modelName,
  modelOptionsFrom,
  refuseChanges,
} from "./model";
import { isSavedPath, readSavedPlan, withSavedSkips } from "./saved";

export interface PlanFlags extends DataFlags, ModelFlags, BorrowFlags {
  readonly lookBack?: number;
}

/** What a command brings to the choices, besides its flags. */
export interface PlanNeeds extends Pick<PlanOptions, "youngestAge" | "firstYear"> {
  /** The model if no flag names one. Default: m1. */
  readonly model?: string;
}

/** DATA in all its years, since those before the chosen ones show whether a pandemic year stands out. */
export async function loadWhole(
  path: string,
  flags: DataFlags,
): Promise<{ data: MortalityData; ages?: Range; years?: Range }> {
  const data = await loadAllYears(path, flags);
  return {
    data,
    ages: flags.ages && [data.ages[0], data.ages[data.ages.length - 1]],
    years: flags.years,
  };
}

/** A saved reference brings its model, unless a flag names another. */
async function referenceAndModel(
  data: MortalityData,
  flags: PlanFlags,
  usual: string,
): Promise<PlanOptions> {
  const { reference: path, referenceSex, referenceCountry: country } = flags;
  const saved =
    path !== undefined &&
    !flags.model &&
    (await readSavedPlan(path, { sex: referenceSex ?? data.sex, country }));
  if (path !== undefined && saved && saved.fit.kind === "fit" && usual === DEFAULT_MODEL) {
    refuseChanges(path, {
      ...flags,
      ages: flags.referenceAges,
      years: flags.referenceYears,
      skipYears: undefined,
    });
    return { reference: saved.fit };
  }
  return {
    reference: await loadReference(data, flags),
    ...modelOptionsFrom(flags, saved && saved.fit.kind !== "fit" ? "gp" : usual),
  };
}

/** The options of `planForecast` that the flags describe, apart from the ages and years. */
async function planOptionsFrom(
  data: MortalityData,
  flags: PlanFlags,
  usual = DEFAULT_MODEL,
): Promise<PlanOptions> {
  const { borrow, referenceAges, referenceYears, skipYears } = flags;
  return {
    ...(await referenceAndModel(data, flags, usual)),
    borrow,
    referenceAges,
    referenceYears,
    skipYears,
  };
}

/** Whether DATA is a saved result that no flag asks to have fitted afresh. */
export function isUsedAsSaved(path: string, flags: PlanFlags): boolean {
  return isSavedPath(path) && (flags.model ?? flags.reference) === undefined;
}

/** The plan that DATA and the flags describe. With --model or --reference, a saved result is just data. */
export async function obtainPlan(
  path: string,
  given: PlanFlags,
  { model, ...needs }: PlanNeeds = {},
): Promise<ForecastPlan> {
  const saved = isUsedAsSaved(path, given) && (await readSavedPlan(path, given));
  if (saved) {
    refuseChanges(path, given);
    const { borrow, referenceSex, referenceCountry, referenceAges, referenceYears } = given;
    if (
      (borrow ?? referenceSex ?? referenceCountry ?? referenceAges ?? referenceYears) === undefined
    )
      return saved;
    throw new InputError(
      "invalid-option",
      "--borrow and the --reference-... flags need --reference.",
    );
  }
  const flags = await withSavedSkips(path, given);
  const { data, ...cells } = await loadWhole(path, flags);
  return planForecast(data, {
    ...(await planOptionsFrom(data, flags, model)),
    ...cells,
    ...needs,
    lookBack: flags.lookBack,
  });
}

/** Whether the fit is of one classical model to DATA alone. */
export async function isPlain(path: string, flags: PlanFlags): Promise<boolean> {
  const { reference, borrow, referenceSex, referenceCountry, referenceAges, referenceYears } =
    flags;
  if (
    (reference ?? borrow ?? referenceSex ?? referenceCountry ?? referenceAges ?? referenceYears) !==
    undefined
  )
    return false;
  const saved =
    isUsedAsSaved(path, flags) &&
    (await readSavedPlan(path, { ...flags, groupAges: undefined, poolFrom: undefined }));
  return saved ? saved.fit.kind === "fit" : isClassical(modelName(flags));
}

/** The plan for a command that does not project, where a classical model keeps every year unless told otherwise. */
export function obtainFitPlan(path: string, flags: PlanFlags): Promise<ForecastPlan> {
  return obtainPlan(path, flags, { firstYear: isClassical(modelName(flags)) ? 0 : undefined });
}
