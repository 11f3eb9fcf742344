import { ensureWhole, mortalityData, openDocument } from "@mort/core";
import type { Estimates } from "./estimation/estimates";
import { checkedDesign, requireGpFit } from "./fit";
import { gpDefaultPrior } from "./model/default-prior";
import type { Design } from "./model/design";
import type { Run } from "./model/dynamics";
import { type ScaleName, scaleNames, scalesAlone } from "./model/prior";
import { assemble } from "./summary/assemble";
import type { GpFit } from "./types";

const format = { name: "mort-gp-fit", version: 2 };

type Saved = Pick<
  GpFit,
  "logLik" | "data" | "reference" | "skipYears" | "prior" | "estimates" | "converged" | "iterations"
>;

/** A fit as JSON text, with its data and its prior, so that loading needs nothing else. */
export function saveGp(fitted: GpFit): string {
  requireGpFit(fitted);
  const { data, reference, skipYears, prior, estimates, converged, iterations, logLik } = fitted;
  const fit: Saved = {
    data,
    reference,
    skipYears,
    prior,
    estimates,
    converged,
    iterations,
    logLik,
  };
  return JSON.stringify({ format: format.name, version: format.version, fit });
}

/** Whether a value has a positive number wherever the model has a number. */
function isPositiveLike(value: unknown, model: unknown): boolean {
  if (typeof model === "number") return typeof value === "number" && value > 0 && value < Infinity;
  return Object.entries(Object(model)).every(([key, part]) =>
    isPositiveLike(Object(value)[key], part),
  );
}

function checkEstimates(estimates: Estimates, { space, sources, cells }: Design): void {
  const isList = (values: readonly number[], length = values.length): boolean =>
    values.length === length && values.every(Number.isFinite);
  const isRun = ({ first, values }: Run): boolean => Number.isInteger(first) && isList(values);
  const { logScales, scaleCovariance, yearWeights, logRates } = estimates;
  const scales = sources.length > 1 ? scaleNames.length : scalesAlone;
  ensureWhole(
    isList(logScales, scales) &&
      isPositiveLike(estimates, { lastingWeight: 1 }) &&
      scaleCovariance.length === scales &&
      scaleCovariance.every((row, i) => isList(row, scales) && row[i] >= 0),
    "its variances are incomplete",
  );
  ensureWhole(
    yearWeights.first === space.years[0] &&
      isList(yearWeights.values, space.years[1] - space.years[0] + 1) &&
      yearWeights.values.every((weight) => weight > 0),
    "its years are incomplete",
  );
  ensureWhole(isList(logRates, cells.length), "its rates are incomplete");
  ensureWhole(
    estimates.sources.length === sources.length &&
      estimates.sources.every(
        (source) =>
          isPositiveLike(source, { dispersion: 1, scatter: 1 }) &&
          isRun(source.ageEffects) &&
          isRun(source.cohortEffects),
      ),
    "its effects are incomplete",
  );
}

function rebuild(saved: Saved): GpFit {
  const { data, reference, skipYears, prior, estimates, converged, iterations } = saved;
  const { travel, ...localPace } = gpDefaultPrior.localPace;
  ensureWhole(
    isPositiveLike(prior, { ...gpDefaultPrior, localPace }) &&
      Number.isFinite(prior.localPace.travel),
    "its prior is incomplete",
  );
  ensureWhole(skipYears.every(Number.isInteger), "its skipped years are unreadable");
  ensureWhole(
    typeof converged === "boolean" && Number.isInteger(iterations),
    "it does not say whether it converged",
  );
  const design = checkedDesign({
    data: mortalityData(data),
    reference: reference && mortalityData(reference),
    skipYears,
    prior,
  });
  checkEstimates(estimates, design);
  const fitted = assemble(design, skipYears, { estimates, converged, iterations });
  ensureWhole(
    Math.abs(fitted.logLik - saved.logLik) <= 1e-8 * Math.abs(saved.logLik),
    "its rates and data do not give the likelihood that was saved",
  );
  return fitted;
}

/**
 * In version 1 the local pace stayed at its ages and took the scale of the local steps, and the size
 * of cohort effects fell in one proportion from age 50.
 */
function fromVersionOne(saved: Saved): Saved {
  const { localPace, cohort } = saved.prior;
  const { local, ...spread } = Object(saved.prior.spread);
  const logScale = (name: ScaleName): number => saved.estimates.logScales[scaleNames.indexOf(name)];
  const sd = localPace.sd * Math.exp(logScale("localSteps") - logScale("pace"));
  const prior = {
    ...saved.prior,
    localPace: { ...localPace, sd, travel: 0 },
    cohort: { ...cohort, atFifty: 1 / cohort.old },
    spread: { ...spread, localSteps: local },
  };
  return { ...saved, prior };
}

/** A fit from the text that `saveGp` made. */
export function loadGp(text: string): GpFit {
  return openDocument(text, format, ({ version, fit }: { version: number; fit: Saved }) =>
    rebuild(version === 1 ? fromVersionOne(fit) : fit),
  );
}
