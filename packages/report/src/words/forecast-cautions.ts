import { ageSpan, listSome } from "@mort/core";
import { HISTORY, populationsOf } from "@mort/forecast";
import type { Analysis } from "../analysis/analyse";
import { DOUBTS } from "../analysis/models";
import { hasWarning } from "../analysis/step";
import { counted, fixed, listed, percent, rangeText } from "../format";

/** A caution if it applies to this analysis. */
export type Caution = (analysis: Analysis) => string | undefined | null | false;

/** The codes of the forecast's warnings that a caution puts in words, so that no note need repeat them. */
export const WORDED_WARNINGS: readonly string[] = [
  ...DOUBTS,
  ...["start-misses-data", "long-history", "short-history", "shock-years", "overdispersed"],
  ...["pandemic-year", "pandemic-years-skipped", "unreported-years", "latest-years-used"],
];

function messages({ warnings }: Analysis, ...codes: string[]): string {
  return warnings.flatMap(({ code, message }) => (codes.includes(code) ? message : [])).join(" ");
}

const oddTrend: Caution = ({ outlook }) => {
  if (!outlook.result) return false;
  const { ages, improvement } = outlook.result;
  const rising = ages.filter((_, i) => improvement[i] < -0.001);
  return (
    rising.length > 0 &&
    `The projected death rate rises at ${listed(rising)}. Check that you believe this before relying on the figures: it lowers the annuity.`
  );
};

/** A rising rate is one more sign of a break, so it needs no caution of its own beside one. */
export const doubtfulTrend: Caution = (analysis) => {
  const doubts = messages(analysis, ...DOUBTS);
  return doubts ? `Do not rely on this projection alone. ${doubts}` : oddTrend(analysis);
};

export const startMisses: Caution = (analysis) => messages(analysis, "start-misses-data");

export const overdispersed: Caution = (analysis) => messages(analysis, "overdispersed");

export const longHistory: Caution = (analysis) => {
  const period = analysis.forecast.result?.period;
  return (
    period &&
    hasWarning(analysis, "long-history") &&
    `The trend is the average over ${rangeText(period.range)}, and may be far from today's. Compare the figures with those from the latest ${HISTORY} years.`
  );
};

export const replacedModel: Caution = ({ forecast }) => {
  const replaced = forecast.result?.replaced;
  return (
    replaced &&
    `The model ${replaced.model} was asked for but gives no forecast, so the figures rest on gp. ${replaced.reason}`
  );
};

export const unusedReference: Caution = ({ reference, reasons, scope, headline, forecast }) =>
  reference &&
  headline.result &&
  !forecast.result?.isBorrowed &&
  !scope.given.borrow &&
  `The reference could not be used, so the figures rest on the data alone. ${reasons.borrowed}`;

export const shortOrSmall: Caution = (analysis) => {
  const { forecast, scope, reference } = analysis;
  if (!forecast.result || forecast.result.isBorrowed) return messages(analysis, "short-history");
  const isSmall = scope.size === "small" || scope.size === "very small";
  if (!isSmall && scope.yearCount >= 20) return false;
  const source = isSmall ? "a small population" : `only ${counted(scope.yearCount, "year")}`;
  const cure = reference
    ? ""
    : " A larger reference population with a long history would steady it.";
  return forecast.result.period
    ? `The trend comes from ${source}, so it is poorly known, and is carried on for decades.${cure}`
    : `With ${source} to go on, the pace of improvement leans on what the model expects beforehand, which is that of rich countries.${cure}`;
};

export const borrowing: Caution = ({ forecast, scope, headline, alone }) => {
  if (!forecast.result?.isBorrowed || !headline.result) return false;
  const { fit } = forecast.result.plan;
  const leads = {
    drifts:
      "Mortality here has not moved in step with that of the reference, and the projection lets the gap go on changing for ever. In practice such gaps often settle.",
    inStep:
      "The figures assume that mortality here will improve in step with that of the reference. The ranges do not allow for the two to drift apart.",
    joint:
      "The trend leans on that of the reference, so the reference should be a population that this one belongs to or resembles. The ranges allow for the two to move apart.",
  };
  const classical = hasWarning(fit, "own-trend") ? leads.drifts : leads.inStep;
  const few =
    scope.deaths < 100 &&
    `With ${counted(scope.deaths, "death")}, even a large difference in shape or trend could go unseen.`;
  const own =
    alone?.result &&
    `On their own, these data would give an annuity of ${fixed(alone.result.annuity.estimate, 2)}${alone.result.year === headline.result.year ? "" : ` in ${alone.result.year}`}.`;
  return [fit.kind === "borrowed-fit" ? classical : leads.joint, few, own]
    .filter(Boolean)
    .join(" ");
};

export const uncovered: Caution = ({ forecast, scope }) => {
  const fit = forecast.result?.plan.fit;
  if (fit?.kind !== "borrowed-fit") return false;
  const years = scope.data.years.filter((year) => !fit.reference.data.years.includes(year));
  return (
    years.length > 0 &&
    `The reference has no data for ${listSome(years)}, so the figures do not use the deaths of that time.`
  );
};

export const modelRisk: Caution = ({ headline, classicalModels, forecast }) => {
  if (!headline.result) return false;
  const values = classicalModels.flatMap(({ figures, doubt }) =>
    doubt ? [] : (figures.result?.annuity ?? []),
  );
  const own = headline.result.central.annuity;
  const gap = Math.max(...values.map((other) => Math.abs(other / own - 1)));
  const size =
    gap < 0.001 ? "under 0.1%" : `${values.length > 1 ? "up to " : ""}${percent(gap, 1)}`;
  const isClassical = forecast.result?.period !== undefined;
  return [
    "The ranges take the model as right.",
    values.length > 0 &&
      `${isClassical ? "Other classical" : "Classical"} models whose projections are sound move the annuity by ${size}.`,
    isClassical &&
      "On real history, the ranges of such models have been too narrow, and gp has done better.",
    "No range covers a break with the past, such as a new cure or a new disease.",
  ]
    .filter(Boolean)
    .join(" ");
};

export const oldAges: Caution = ({ headline, forecast, scope }) => {
  if (!headline.result || !forecast.result) return false;
  const [, oldest] = ageSpan(scope.data);
  const reaches = populationsOf(forecast.result.plan).some((data) => ageSpan(data)[1] > oldest);
  const source = reaches ? "the reference" : "a curve through younger ages";
  return (
    oldest < 90 &&
    `Rates above age ${oldest} come from ${source} and not from deaths here, yet many pensioners live beyond it.`
  );
};

export const youngAges: Caution = ({ headline, scope, settings }) =>
  headline.result &&
  settings.age < scope.data.ages[0] &&
  `Rates below age ${scope.data.ages[0]} come from the reference, and not from deaths here.`;

export const groupedAges: Caution = ({ headline, scope, forecast }) =>
  headline.result &&
  forecast.result?.period &&
  scope.data.ageWidths.some((width) => width > 1) &&
  "The ages are grouped, and each group's rate is used for all its ages. Single ages would give more exact figures.";
