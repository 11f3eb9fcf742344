import { checkInteger, checkOptions, InputError, type MortalityData } from "@mort/core";
import { estimate } from "./estimation/estimate";
import { solve } from "./estimation/solve";
import { warmStart } from "./estimation/start";
import { gpDefaultPrior } from "./model/default-prior";
import { createDesign, type Design, holdsAny } from "./model/design";
import { yearsOf } from "./model/space";
import { assemble } from "./summary/assemble";
import type { GpFit, GpOptions } from "./types";

export function requireGpFit(fitted: GpFit): void {
  if (fitted?.kind !== "gp-fit") {
    throw new InputError("not-a-fit", "This needs a Gaussian process, as fitGp or loadGp gives.");
  }
}

function sourcesOf(data: MortalityData, reference?: MortalityData): MortalityData[] {
  const sources = reference === undefined ? [data] : [reference, data];
  if (sources.every((source) => source?.kind === "data")) return sources;
  throw new InputError(
    "invalid-data",
    "The data and the reference must be deaths and exposures, as mortalityData gives.",
  );
}

function readSkipYears(skipYears: readonly number[], sources: readonly MortalityData[]): number[] {
  if (!Array.isArray(skipYears)) {
    throw new InputError("invalid-option", "skipYears must be a list of years.");
  }
  for (const year of skipYears) {
    checkInteger("A year to skip", year);
    if (sources.some((data) => data.years.some((_, column) => holdsAny(data, column, [year]))))
      continue;
    const spans = sources.map((data) => yearsOf(data).join("-"));
    throw new InputError(
      "year-out-of-range",
      `Asked to skip ${year}, but the years available are ${spans.join(" and ")}.`,
    );
  }
  return [...new Set(skipYears)].sort((a, b) => a - b);
}

/** A design, once each population is known to have something to fit. */
export function checkedDesign({
  data,
  reference,
  skipYears,
  prior,
}: Pick<GpFit, "data" | "reference" | "skipYears" | "prior">): Design {
  const design = createDesign(sourcesOf(data, reference), skipYears, prior);
  const has = (block: number, count: "deaths" | "exposure"): boolean =>
    design.cells.some((cell) => cell.block === block && cell[count] > 0);
  if (!has(0, "deaths")) {
    const name = reference ? "reference has" : "data have";
    throw new InputError("no-deaths", `The ${name} no deaths in the cells to be fitted.`);
  }
  if (reference && !has(1, "exposure")) {
    throw new InputError("no-cells", "The data have no exposure in the cells to be fitted.");
  }
  return design;
}

/** The design of a fit. */
export function designOf(fitted: GpFit): Design {
  requireGpFit(fitted);
  return checkedDesign(fitted);
}

/**
 * Fits a Gaussian process for log m to Poisson deaths, at every age and year of the data: a smooth
 * age shape, a pace of improvement that changes, cohort effects, and good and bad years that do not
 * last. Its variances are estimated, and shrunk towards those of real populations.
 */
export function fitGp(data: MortalityData, options: GpOptions = {}): GpFit {
  checkOptions("fitGp", options, ["reference", "skipYears", "prior"]);
  const { reference, prior = gpDefaultPrior } = options;
  const skipYears = readSkipYears(options.skipYears ?? [], sourcesOf(data, reference));
  const design = checkedDesign({ data, reference, skipYears, prior });
  return assemble(design, skipYears, solve(design, skipYears));
}

/**
 * Fits other data, such as resampled deaths or one more year, starting from a fit and keeping its
 * variances, overdispersion and skipped years. The reference is the fit's unless another is given.
 */
export function refitGp(fitted: GpFit, data: MortalityData, reference?: MortalityData): GpFit {
  const earlier = designOf(fitted);
  if (reference && !fitted.reference) {
    throw new InputError("invalid-option", "The fit had no reference, so its refit takes none.");
  }
  const design = checkedDesign({ ...fitted, data, reference: reference ?? fitted.reference });
  const start = warmStart(design, earlier, fitted.estimates);
  const solution = estimate(design, start, { scales: [], noises: [] });
  const converged = fitted.converged && solution.converged;
  return assemble(design, fitted.skipYears, { ...solution, converged });
}
