import { InputError, MortError, mortalityData } from "@mort/core";
import { checkedDesign, requireGpFit } from "./fit";
import { defaultPrior } from "./model/default-prior";
import { scaleNames, scalesAlone } from "./model/prior";
import { assemble } from "./summary/assemble";

const FORMAT = "mort-gp";
const VERSION = 1;
/** A fit as JSON text, with its data and its prior, so that loading needs nothing else. */
export function saveGp(fitted) {
  requireGpFit(fitted);
  const { data, reference, skipYears, prior, estimates, converged, iterations } = fitted;
  const fit = { data, reference, skipYears, prior, estimates, converged, iterations };
  return JSON.stringify({ format: FORMAT, version: VERSION, fit });
}
function ensure(holds, problem) {
  if (!holds) throw new InputError("damaged-fit", problem);
}
/** Whether a value has a positive number wherever the model has a number. */
function isPositiveLike(value, model) {
  if (typeof model === "number") return typeof value === "number" && value > 0 && value < Infinity;
  return Object.entries(Object(model)).every(([key, part]) =>
    isPositiveLike(Object(value)[key], part),
  );
}
function checkEstimates(estimates, { space, sources, cells }) {
  const isList = (values, length = values.length) =>
    values.length === length && values.every(Number.isFinite);
  const isRun = ({ first, values }) => Number.isInteger(first) && isList(values);
  const { logScales, scaleCovariance, yearWeights, logRates } = estimates;
  const scales = sources.length > 1 ? scaleNames.length : scalesAlone;
  ensure(
    isList(logScales, scales) &&
      scaleCovariance.length === scales &&
      scaleCovariance.every((row, i) => isList(row, scales) && row[i] >= 0),
    "its variances are incomplete",
  );
  ensure(
    yearWeights.first === space.years[0] &&
      isList(yearWeights.values, space.years[1] - space.years[0] + 1) &&
      yearWeights.values.every((weight) => weight > 0),
    "its years are incomplete",
  );
  ensure(isList(logRates, cells.length), "its rates are incomplete");
  ensure(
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
function rebuild({ data, reference, skipYears, prior, estimates, converged, iterations }) {
  ensure(isPositiveLike(prior, defaultPrior), "its prior is incomplete");
  ensure(skipYears.every(Number.isInteger), "its skipped years are unreadable");
  ensure(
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
  return assemble(design, skipYears, { estimates, converged, iterations });
}
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
/** A fit from the text that `saveGp` made. */
export function loadGp(text) {
  const saved = parse(text);
  if (saved?.format !== FORMAT) {
    throw new InputError("not-a-fit", "This is not a saved Gaussian process, as saveGp writes.");
  }
  if (saved.version !== VERSION) {
    throw new InputError(
      "unknown-version",
      `The fit was saved in version ${saved.version} of its format, and this release reads version ${VERSION}. Update mort.`,
    );
  }
  try {
    return rebuild(saved.fit);
  } catch (error) {
    const problem = error instanceof MortError ? error.message : "a part of it is missing";
    throw new InputError("damaged-fit", `The saved fit is damaged: ${problem}. Fit it again.`, {
      cause: error,
    });
  }
}
