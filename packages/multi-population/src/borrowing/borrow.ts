import {
  ComputationError,
  checkChoice,
  checkNumber,
  checkOptions,
  InputError,
  type MortalityData,
  mergeWarnings,
  type Selection,
  selectData,
  type Warning,
} from "@mort/core";
import { type CellValues, type Fit, requireConverged, type WeightOptions } from "@mort/fitting";
import { about, requireYearlyData } from "../messages";
import { assembleBorrowed } from "./assemble";
import { DEATHS_PER_PARAMETER, type FittedVersion, fitVersions, judge, roughSize } from "./choose";
import { type GapFitter, gapFitter } from "./fit-gap";
import { ownAxes, versionsFor } from "./gap-models";
import { checkOverlap } from "./overlap";
import {
  type BorrowCandidate,
  type BorrowedFit,
  type BorrowVersion,
  borrowVersions,
} from "./types";

export interface BorrowOptions extends Selection, WeightOptions {
  /** Default: `"auto"`, the simplest version that likelihood ratio tests accept. */
  readonly version?: BorrowVersion | "auto";
  /** The p-value below which a version is rejected. Default: 0.05. */
  readonly significance?: number;
}

function checkVersion(version: unknown, reference: Fit): BorrowVersion | "auto" {
  const chosen = checkChoice("version", version, ["auto", ...borrowVersions]);
  const available = versionsFor(reference);
  if (chosen === "auto" || available.includes(chosen)) return chosen;
  throw new InputError(
    "invalid-option",
    `Model ${reference.model.name} lacks an effect that the version ${chosen} needs. With it, ` +
      `borrow one of ${available.join(", ")}.`,
  );
}

function versionWarnings(
  version: BorrowVersion,
  candidates: readonly BorrowCandidate[],
  fitter: GapFitter,
): Warning[] {
  const warnings: Warning[] = [];
  const size = roughSize(version, fitter);
  if (size * DEATHS_PER_PARAMETER > fitter.deaths) {
    const message =
      `Only ${Math.round(fitter.deaths)} deaths stand behind the version ${version}, fewer than ` +
      `${DEATHS_PER_PARAMETER} for each parameter. Its estimates and intervals are rough.`;
    warnings.push({ code: "few-deaths", message });
  }
  if (candidates.some((one) => one.version === version && !one.accepted)) {
    const better = candidates.find(({ accepted }) => accepted)?.version;
    const message = `The likelihood ratio tests reject the version ${version}. The simplest that they accept is ${better}.`;
    warnings.push({ code: "version-rejected", message });
  }
  if (version === "level-slope-trend" || ownAxes(version, fitter.reference).includes("period")) {
    const message =
      `In the version ${version} the population has a trend of its own, so its projected rates ` +
      "can drift away from the reference's without limit.";
    warnings.push({ code: "own-trend", message });
  }
  return warnings;
}

/** A test at 5% finds a difference of 2.8 standard errors four times in five. */
const DETECTABLE = 2.8;
/** A yearly difference in improvement that is both plausible and enough to move a price. */
const MATERIAL_TREND = 0.005;

/** Accepting the reference's trend means little if no plausible difference could have shown. */
function powerWarnings(version: BorrowVersion, versions: readonly FittedVersion[]): Warning[] {
  if (!["level", "level-slope", "period-cohort"].includes(version)) return [];
  const gap = versions.find((one) => one.version === "level-slope-trend")?.gap;
  if (gap?.kind !== "regression") return [];
  const smallest = DETECTABLE * Math.sqrt(gap.covariance[2][2]);
  const message =
    `These deaths could easily miss a difference from the reference's trend of ${(100 * smallest).toFixed(1)}% a ` +
    "year. The intervals assume that there is none: see how the version level-slope-trend changes them.";
  return smallest > MATERIAL_TREND ? [{ code: "trend-untested", message }] : [];
}

function requireMaximum(version: BorrowVersion, gap: BorrowedFit["gap"]): void {
  if (gap.converged) return;
  throw new ComputationError(
    "not-converged",
    `The deaths are too sparse to determine the version ${version}. Use a simpler one, or let ` +
      "the tests choose.",
  );
}

/**
 * Fits a small population as a reference's fitted predictor plus a gap, by maximum likelihood. The
 * link and likelihood are the reference's. The reference may cover more ages and years; cells that
 * it does not cover in time are left out, with a warning.
 *
 * @example
 * const borrowed = borrow(scheme, fit(m7(), nation, referenceCells(scheme, nation)));
 */
export function borrow(
  data: MortalityData,
  reference: Fit,
  options: BorrowOptions = {},
): BorrowedFit {
  const known = ["ages", "years", "weights", "clip", "skipYears"] as const;
  checkOptions("borrow", options, [...known, "version", "significance"]);
  const { ages, years, version: asked = "auto", significance = 0.05, ...cells } = options;
  requireConverged(reference);
  for (const one of [data, reference.data]) requireYearlyData(one);
  const wanted = checkVersion(asked, reference);
  checkNumber("significance", significance, { above: 0, below: 1 });
  const selected = selectData(data, { ages, years });
  const overlap = checkOverlap(selected, reference, [cells.skipYears ?? []].flat());

  const fitter = gapFitter(selected, reference, cells);
  const versions = fitVersions(fitter);
  const candidates = judge(versions, fitter, significance);
  const simplest = candidates.find(({ accepted }) => accepted)?.version ?? "level";
  const version = wanted === "auto" ? simplest : wanted;
  const gap = versions.find((one) => one.version === version)?.gap ?? fitter.fit(version);
  requireMaximum(version, gap);

  const warnings = mergeWarnings(
    gap.warnings,
    overlap,
    versionWarnings(version, candidates, fitter),
    powerWarnings(version, versions),
    about("the reference", reference.warnings),
  );
  return assembleBorrowed({ version, reference, gap, centre: fitter.centre, candidates, warnings });
}

/**
 * The same version on other deaths or years, without the tests that chose it. The centre stays, so
 * that the estimates keep their meaning. @internal
 */
export function refitBorrowed(
  borrowed: BorrowedFit,
  data: MortalityData,
  reference: Fit,
  weights: CellValues,
): BorrowedFit {
  const gap = gapFitter(data, reference, { weights }, borrowed.centre).fit(borrowed.version);
  requireMaximum(borrowed.version, gap);
  return assembleBorrowed({ ...borrowed, reference, gap });
}
