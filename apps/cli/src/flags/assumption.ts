import { readFile } from "node:fs/promises";
import type { Sex } from "@mort/core";
import {
  assumptionRates,
  levelFor,
  loadAssumption,
  ratingColumns,
  ratingOf,
  type SchemeAssumption,
  saveAssumption,
} from "@mort/experience";
import { type BasisFlags, type LoadedBasis, tableFlagsOf } from "./basis";
import type { RateNeeds, Rates } from "./rates";
import { refuseFlags } from "./records";

/** What --out FILE.json adds to the result, so that annuity and value can read it. */
export async function assumptionDocument(
  assumption: SchemeAssumption,
  _basis: LoadedBasis,
  _flags: BasisFlags,
): Promise<object> {
  return JSON.parse(saveAssumption(assumption));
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
  _needs: RateNeeds,
): Promise<Rates | undefined> {
  if (!(await isSavedAssumption(path))) return undefined;
  const { retirementAge, ...fixed } = tableFlagsOf(flags);
  refuseFlags(
    fixed,
    `cannot change the assumption in ${path}, whose level was measured on its own table`,
  );
  const { sex, paths, seed } = flags;
  const assumption = loadAssumption(await readFile(path, "utf8"));
  const source = assumptionRates(assumption, { sex, paths, seed });
  const level = levelFor(assumption, sex);
  return {
    source,
    description: source.description,
    ...(assumption.factors.length > 0 && {
      rating: (member) => ratingOf(assumption, { ...member, sex: level.sex }),
      factorColumns: ratingColumns(assumption),
    }),
  };
}
