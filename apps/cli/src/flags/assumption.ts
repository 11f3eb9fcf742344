import { readFile } from "node:fs/promises";
import type { Sex } from "@mort/core";
import {
  assumptionRates,
  levelFor,
  loadAssumption,
  type RatedMember,
  ratingColumns,
  ratingOf,
  type SchemeAssumption,
  saveAssumption,
} from "@mort/experience";
import { type AnyFit, forecast, load, save } from "@mort/forecast";
import { type BasisFlags, type LoadedBasis, tableFlagsOf } from "./basis";
import { obtainPlan } from "./plan";
import type { Rates } from "./rates";
import { refuseFlags } from "./records";

/** The saved forecast of each sex whose basis needs one, so that the file is all that a price needs. */
type Trends = Partial<Record<Sex, object>>;

async function trendOf(
  sex: Sex,
  { table, places }: LoadedBasis,
  flags: BasisFlags,
): Promise<AnyFit> {
  const place = places.get(sex);
  if (table || !place) return table?.[sex]?.options.improvement as AnyFit;
  const { referenceSex = place.sex, referenceCountry: country } = flags;
  return obtainPlan(place.path, { sex: referenceSex, country }, { model: "gp" });
}

/** What --out FILE.json adds to the result, so that annuity and value can read it. */
export async function assumptionDocument(
  assumption: SchemeAssumption,
  basis: LoadedBasis,
  flags: BasisFlags,
): Promise<object> {
  const trends: Trends = {};
  for (const { sex, basis: kept } of assumption.levels) {
    if (kept.needsTrend) trends[sex] = JSON.parse(save(await trendOf(sex, basis, flags)));
  }
  return { ...JSON.parse(saveAssumption(assumption)), trends };
}

/** Whether a path holds a saved assumption, by its content. */
export async function isSavedAssumption(path: string): Promise<boolean> {
  if (!path.toLowerCase().endsWith(".json")) return false;
  return /"format"\s*:\s*"mort-assumption"/.test(await readFile(path, "utf8").catch(() => ""));
}

/** The sex of the assumption at a path, or undefined if there is none there. */
export async function assumedSex(path: string): Promise<Sex | "several" | undefined> {
  if (!(await isSavedAssumption(path))) return undefined;
  const { levels } = loadAssumption(await readFile(path, "utf8"));
  return levels.length > 1 ? "several" : levels[0].sex;
}

/** The rates of the assumption at a path, or undefined if there is none there. */
export async function obtainAssumedRates(
  path: string,
  flags: BasisFlags,
): Promise<Rates | undefined> {
  if (!(await isSavedAssumption(path))) return undefined;
  const fixed = tableFlagsOf(flags);
  refuseFlags(
    fixed,
    `cannot change the assumption in ${path}, whose level was measured on its own table`,
  );
  const { sex, paths, seed, longTermRate, force } = flags;
  const text = await readFile(path, "utf8");
  const assumption = loadAssumption(text);
  const level = levelFor(assumption, sex);
  const saved = (JSON.parse(text).trends as Trends | undefined)?.[level.sex];
  if (!saved)
    refuseFlags({ longTermRate, force }, `is for a forecast, which ${path} does not hold`);
  const trend =
    saved && forecast(load(JSON.stringify(saved)), { paths, seed, longTermRate, force });
  const source = assumptionRates(assumption, { sex, trend, paths, seed });
  return {
    source,
    description: source.description,
    ...(assumption.factors.length > 0 && {
      rating: (member: RatedMember) => ratingOf(assumption, { ...member, sex: level.sex }),
      factorColumns: ratingColumns(assumption),
    }),
  };
}
