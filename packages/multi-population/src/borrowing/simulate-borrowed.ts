import {
  checkInteger,
  createGrid,
  InputError,
  limits,
  mergeWarnings,
  sequence,
  type Warning,
} from "@mort/core";
import type { Refits } from "@mort/fitting";
import {
  type Projection,
  type ProjectOptions,
  type SimulateOptions,
  type Simulation,
  simulate,
} from "@mort/projection";
import { about } from "../messages";
import { projectionOf } from "../projection-of";
import { centralRate, shiftedPaths, shiftedSurface } from "../shifted-paths";
import { fittedGap } from "./fitted-gap";
import { futureGap } from "./future-gap";
import type { BorrowedFit } from "./types";

function checkArguments(borrowed: BorrowedFit, options: SimulateOptions): void {
  if (borrowed?.kind !== "borrowed-fit") {
    throw new InputError("not-a-fit", "Expected a borrowed fit, from borrow().");
  }
  if (options?.jumpOff !== "observed") return;
  throw new InputError(
    "conflicting-options",
    "A borrowed fit sets out from its fitted rates. The observed ones would bring back the noise " +
      "that borrowing removes.",
  );
}

function timingWarnings(ownLast: number, referenceLast: number): Warning[] {
  if (referenceLast > ownLast) {
    const message =
      `The projection starts in ${ownLast + 1}, after the population's data. Up to ${referenceLast} ` +
      "it follows the reference's fitted rates, which are taken as known.";
    return [{ code: "reference-ends-later", message }];
  }
  const message =
    `The reference ends in ${referenceLast}, so its paths have already run up to ${ownLast} when ` +
    "the projection starts. A later reference would narrow the intervals.";
  return referenceLast < ownLast ? [{ code: "reference-ends-earlier", message }] : [];
}

/**
 * Simulates a small population on its reference's paths, at all the reference's ages, from the year
 * after the population's own data end. Each path adds its own draw of the gap, so the spread holds
 * both the reference's future and the error of the population's estimates. The options are those of
 * `simulate`, and choose the reference's processes. Given `refits` of the reference, each path
 * follows one of them.
 *
 * @example
 * price(annuity({ age: 65 }), simulateBorrowed(borrowed, { horizon: 55 }), { interest: 0.02 });
 */
export function simulateBorrowed(
  borrowed: BorrowedFit,
  options: SimulateOptions = {},
  refits?: Refits,
): Simulation {
  checkArguments(borrowed, options);
  const { reference, data } = borrowed;
  const { link } = reference.model;
  const [ownLast, referenceLast] = [data, reference.data].map(({ years }) => Math.max(...years));
  const lead = ownLast - referenceLast;
  const horizon = checkInteger("horizon", options.horizon ?? 30, {
    min: 1,
    max: limits.horizon - Math.max(lead, 0),
  });
  const base = simulate(refits ?? reference, { ...options, horizon: Math.max(horizon + lead, 1) });
  const { trimCohorts } = options;
  const gap = futureGap(borrowed, { horizon, paths: base.count, seed: base.seed, trimCohorts });
  const { ages, ageWidths, openAge } = base;
  return shiftedPaths(base, {
    link,
    grid: createGrid({ ages, ageWidths, openAge, years: sequence(ownLast + 1, ownLast + horizon) }),
    gap,
    sex: data.sex,
    history: shiftedSurface(
      link,
      borrowed.rates,
      (cell) => centralRate(base, cell),
      fittedGap(borrowed),
    ),
    warnings: mergeWarnings(
      borrowed.warnings,
      gap.warnings,
      timingWarnings(ownLast, referenceLast),
      about("the reference", base.warnings),
    ),
  });
}

/**
 * Central rates and intervals from the paths that `simulateBorrowed` gives. `period` and `cohort`
 * are the reference's processes, and `effects` is empty.
 */
export function projectBorrowed(borrowed: BorrowedFit, options: ProjectOptions = {}): Projection {
  const { level, fan, ...rest } = options;
  const paths = simulateBorrowed(borrowed, rest);
  const names = { label: borrowed.data.label, model: borrowed.model.name };
  return projectionOf(paths, names, { level, fan });
}
