import {
  checkChoice,
  checkInteger,
  checkOptions,
  type Grid,
  InputError,
  limits,
  type Range,
  sequence,
  type Warning,
} from "@mort/core";
import { lastAgeOf } from "./timeline";

/** The age to which Kannisto's curve is carried, and in which a priced life ends. */
export const closingAge = 120;

/** So few live past this age that how a table ends there barely moves a price at pension age. */
export const closureHardlyMatters = 100;

/** The ways to end a table. */
export const closureMethods = Object.freeze(["kannisto", "hmd", "open-group", "none"] as const);

/**
 * - `kannisto`: a logistic curve through the oldest ages, carried to 120.
 * - `hmd`: for data, the same curve as the Human Mortality Database uses it, carried to 110.
 * - `open-group`: the source's own open group, at a constant rate.
 * - `none`: stop where the source stops.
 */
export type ClosureMethod = (typeof closureMethods)[number];

/** A method of closure, with the settings of its curve. */
export interface ClosureSettings {
  readonly method: ClosureMethod;
  /** The ages that the curve is fitted to. By default the oldest ten, and for data all from 80. */
  readonly fitAges?: Range;
  /** The first age that takes its rate from the curve. */
  readonly from?: number;
}

export type ClosureOption = ClosureMethod | ClosureSettings;

/** How the oldest ages of a result were filled in. */
export interface Closure {
  readonly method: Exclude<ClosureMethod, "none">;
  /** The first age that the closure sets. */
  readonly from: number;
  /** The first age of the open group that ends the table. */
  readonly to: number;
  readonly fitAges: Range | null;
  /** Set where the curve replaces an open group, and runs from `fitAges` to a fixed force at 110. */
  readonly anchored?: true;
  /** The same in words. */
  readonly description: string;
}

export type AgeAxis = Pick<Grid, "ages" | "ageWidths" | "openAge">;

/** Checks a closure option and gives it in its long form. */
export function readClosure(option: ClosureOption | undefined): ClosureSettings | undefined {
  if (option === undefined) return undefined;
  const settings = typeof option === "object" ? option : { method: option };
  checkOptions("closure", settings, ["method", "fitAges", "from"]);
  const { fitAges, from } = settings;
  const method = checkChoice("closure", settings.method, closureMethods);
  const isCurve = method === "kannisto" || method === "hmd";
  if (!isCurve && (fitAges !== undefined || from !== undefined)) {
    throw new InputError("invalid-option", `The closure ${method} takes no fitAges or from.`);
  }
  if (from !== undefined) checkInteger("The closure's from", from, { min: 1, max: limits.age });
  if (fitAges !== undefined) {
    const first = checkInteger("The first of fitAges", fitAges?.[0], { min: 0 });
    checkInteger("The last of fitAges", fitAges[1], { above: first });
  }
  return settings;
}

export function refuseHmdClosure(settings: ClosureSettings | undefined): void {
  if (settings?.method !== "hmd") return;
  throw new InputError(
    "invalid-option",
    "The hmd closure needs deaths and exposures. For rates, use the kannisto closure.",
  );
}

export function refuseOpenEnd(needed: number, last: number): never {
  const reach = Number.isFinite(needed) ? `up to age ${needed}` : "for the whole of life";
  throw new InputError(
    "past-table-end",
    `This needs rates ${reach}, but they end at age ${last}. Use a term that ends by age ` +
      `${last + 1}, or extend the rates with the kannisto closure.`,
  );
}

export function openGroupClosure({ ages, openAge }: AgeAxis): Closure {
  const from = ages[ages.length - 1];
  if (!openAge) {
    throw new InputError(
      "no-open-group",
      `The open-group closure needs a last age such as ${from}+, but the ages end in a closed ` +
        "group. Use the kannisto closure.",
    );
  }
  const description = `a constant rate in the open group ${from}+`;
  return { method: "open-group", from, to: from, fitAges: null, description };
}

/** The ages that have a width: all but an open group. */
export function closedAges(axis: AgeAxis): AgeAxis {
  const end = axis.ages.length - (axis.openAge ? 1 : 0);
  return { ages: axis.ages.slice(0, end), ageWidths: axis.ageWidths.slice(0, end), openAge: false };
}

/** The fewest ages, or groups, that a curve of two parameters is fitted to. */
export const leastFitAges = 3;

/** Below this age the slope of mortality says too little about the very old to be used unasked. */
const youngestDefaultEnd = 70;

/** The positions that the curve is fitted to. By default the oldest ten ages and all from `also`. */
export function fitRows(axis: AgeAxis, fitAges: Range | undefined, also = Infinity): number[] {
  const { ages, ageWidths } = axis;
  const last = lastAgeOf(axis);
  if (!fitAges && !(last >= youngestDefaultEnd)) {
    throw new InputError(
      "too-young-to-close",
      `The rates end at age ${last}, too young to extend to ${closingAge}. Use ages up to ` +
        `${youngestDefaultEnd} at least, name the ages to fit the closure to, or use no closure.`,
    );
  }
  const lowest = Math.min(last - 9, also, ages.at(-leastFitAges) ?? 0);
  const [first, end] = fitAges ?? [Math.max(lowest, ages[0]), last];
  const rows = sequence(0, ages.length - 1).filter(
    (row) => ages[row] + ageWidths[row] > first && ages[row] <= end,
  );
  if (first >= ages[0] && end <= last && rows.length >= leastFitAges) return rows;
  throw new InputError(
    "invalid-closure",
    `The closure must be fitted to at least ${leastFitAges} ages or groups within ` +
      `${ages[0]}-${last}, but was to use ages ${first}-${end}.`,
  );
}

/** Describes Kannisto's curve as fitted to some rows and used from one age to another. */
export function curveClosure(
  method: "kannisto" | "hmd",
  axis: AgeAxis,
  rows: readonly number[],
  [from, to]: Range,
): Closure {
  const next = lastAgeOf(axis) + 1;
  if (from !== next && !axis.ages.includes(from)) {
    throw new InputError(
      "invalid-closure",
      `The closure must start where an age group does, from ${axis.ages[0]} to ${next}, but was ` +
        `to start at ${from}.`,
    );
  }
  const top = rows[rows.length - 1];
  const fitAges: Range = [axis.ages[rows[0]], axis.ages[top] + axis.ageWidths[top] - 1];
  const description = `Kannisto's curve for ages ${from} to ${to}+, fitted to ages ${fitAges.join("-")}`;
  return { method, from, to, fitAges, description };
}

export function closureWarnings(closure: Closure | null): Warning[] {
  if (!closure?.fitAges || closure.anchored || closure.fitAges[1] >= 84) return [];
  const message =
    `The oldest ages are extrapolated from ages ${closure.fitAges.join("-")}, which is a long ` +
    "way. Rates up to age 85 or more would be safer.";
  return [{ code: "long-extrapolation", message }];
}
