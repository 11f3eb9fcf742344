import { yearSpan } from "@mort/core";
import {
  fitGp,
  type GpFit,
  type GpSimulateOptions,
  gpEstimates,
  loadGp,
  refitGp,
  saveGp,
  simulateGp,
} from "@mort/gaussian-process";
import { flagAndOption, pick, processOptionNames } from "../options";
import { type Kind, notApplicable, type PathOptions } from "./kind";

const PATHS = 10_000;

function gpOptions(options: PathOptions): GpSimulateOptions {
  // Its paths always carry the uncertainty of its parameters.
  const taken = ["longTermRate", ...(options.parameterUncertainty ? ["parameterUncertainty"] : [])];
  const stray = processOptionNames.find(
    (name) => options[name] !== undefined && !taken.includes(name),
  );
  if (!stray)
    return {
      horizon: 1,
      paths: PATHS,
      ...pick(options, ["horizon", "paths", "seed", "longTermRate"]),
    };
  throw notApplicable(
    `${flagAndOption(stray)} is for the time series of a classical model. The model gp has its own.`,
  );
}

export const gp: Kind<GpFit> = {
  format: "mort-gp-fit",
  save: saveGp,
  load: loadGp,
  trend: () => undefined,
  lastYear: ({ data, reference = data }) => Math.max(yearSpan(data)[1], yearSpan(reference)[1]),
  simulate: (fitted, options) => simulateGp(fitted, gpOptions(options)),
  populations: (fitted) => [
    fitted,
    ...(fitted.referenceFit ? [{ ...fitted.referenceFit, likelihood: fitted.likelihood }] : []),
  ],
  refit(fitted, [data, reference], afresh) {
    if (!afresh) return refitGp(fitted, data, reference);
    const years = [...data.years, ...(reference?.years ?? [])];
    return fitGp(data, {
      reference,
      skipYears: fitted.skipYears.filter((year) => years.includes(year)),
    });
  },
  estimates: gpEstimates,
};
