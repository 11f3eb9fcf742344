import type { Analysis } from "../analysis/analyse";
import type { ForecastFacts } from "../analysis/future";
import { listed, percent, rangeText, signedPercent } from "../format";
import { modelInWords, ownParts } from "./models";

/** "falls by 2.1% a year". */
function paceText(fall: number): string {
  return `${fall < 0 ? "rises" : "falls"} by ${percent(Math.abs(fall), 1)} a year`;
}

function modelSentence({ plan: { fit }, isSaved }: ForecastFacts, analysis: Analysis): string {
  if (fit.kind === "gp-fit") {
    const joint = fit.reference
      ? " It is fitted jointly with the reference, and learns from the deaths how closely the two move together."
      : "";
    return `The model is a Gaussian process (gp). It finds a smooth level and pace of improvement at each age, lets each year of birth differ, and does not let a good or bad year set the trend.${joint}`;
  }
  const { name } = fit.model;
  const ranking = (analysis.referenceModels ?? analysis.models).result?.ranking ?? [];
  const rank = ranking.includes(name)
    ? `, and ranks ${ranking.indexOf(name) + 1} of ${ranking.length} classical models for its balance of fit and simplicity (BIC)`
    : "";
  const borrowed =
    fit.kind === "borrowed-fit"
      ? ` It is fitted to the reference, and the data add ${ownParts[fit.version]}.`
      : "";
  return `The model is ${modelInWords(name)}. It ${isSaved ? "is used as it was saved" : "was asked for"}${rank}.${borrowed}`;
}

/** The pace of the years ahead and of the long run. */
export function paceInWords({ forecast, outlook }: Analysis): string {
  const { longRunPace, period } = forecast.result ?? {};
  const ahead = outlook.result;
  const near =
    ahead &&
    `Over the next ${ahead.rates.years.length} years, the death rate at ${ahead.ages[0]} ${paceText(ahead.improvement[0])}.`;
  const corrected =
    period?.process === "noise-corrected"
      ? ", corrected for chance in the counts of deaths, which would make it look more erratic than it is"
      : "";
  const trend =
    period && `The projection carries on the trend of ${rangeText(period.range)}${corrected}.`;
  return [trend, near, longRunPace?.description].filter(Boolean).join(" ");
}

/** How far the forecast starts from the latest observed rates, at pensioners' ages if there are any. */
function startInWords({ start }: ForecastFacts): string | false {
  const older = start.filter(({ ages }) => ages[0] >= 50);
  const gaps = (older.length > 0 ? older : start).map(
    ({ ages, gap }) => `${signedPercent(gap)} at ages ${rangeText(ages)}`,
  );
  return (
    gaps.length > 0 &&
    `Allowing for the trend, the starting rates differ from those observed in ${rangeText(start[0].years)} by ${listed(gaps)}.`
  );
}

function rangesInWords({ plan, period }: ForecastFacts): string {
  if (!period)
    return "The ranges allow for error in today's rates and in the pace, and for future changes in both.";
  return plan.options.parameterUncertainty
    ? "The ranges allow for error in the trend, and for future ups and downs."
    : "The ranges allow for future ups and downs, but not for error in the trend.";
}

/** How the same model would have fared. */
export function recordInWords({ trackRecord: { result } }: Analysis): string | false {
  if (!result) return false;
  const misses = result.forecasts.map(
    ({ origin, deaths: { observed, estimate, lower, upper } }) => {
      const gap = observed / estimate - 1;
      const place = observed >= lower && observed <= upper ? "inside" : "outside";
      const size = `${percent(Math.abs(gap), 1)} ${gap < 0 ? "below" : "above"}`;
      return `${Math.abs(gap) < 0.001 ? "within 0.1% of" : size} the forecast from ${origin} (${place} its range)`;
    },
  );
  return `Tried on this population's own past, later deaths at ages ${rangeText(result.ages)} came out ${listed(misses)}.`;
}

/** Which model, and why. */
export function methodInWords(analysis: Analysis): string[] {
  const { reasons, reference, forecast } = analysis;
  const facts = forecast.result;
  const unborrowed =
    reference &&
    !facts?.isBorrowed &&
    `Nothing is borrowed from the reference. ${reasons.borrowed}`;
  const paragraphs = facts
    ? [
        `${modelSentence(facts, analysis)} ${rangesInWords(facts)}`,
        [paceInWords(analysis), startInWords(facts)].filter(Boolean).join(" "),
        recordInWords(analysis),
      ]
    : [`No forecast could be made. ${forecast.reason}`];
  return [...paragraphs, unborrowed].flatMap((text) => text || []);
}
