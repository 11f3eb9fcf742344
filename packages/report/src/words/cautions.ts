import { ageSpan, listSome } from "@mort/core";
import { HISTORY } from "@mort/forecast";
import type { Analysis } from "../analysis/analyse";
import { isScattered } from "../analysis/diagnostics";
import { hasWarning } from "../analysis/step";
import { counted, exactPercent, fixed, listed, percent, rangeText } from "../format";
import { pandemicCaution } from "./pandemic";
import { isSynthetic } from "./synthetic";

/** A caution if it applies to this analysis. */
type Caution = (analysis: Analysis) => string | undefined | false;

const synthetic: Caution = ({ scope: { data }, reference }) => {
  if (isSynthetic(data)) return "These data are synthetic. The figures describe no real people.";
  return (
    reference !== null &&
    isSynthetic(reference) &&
    "The reference is synthetic. It describes no real people."
  );
};

const implausible: Caution = ({ headline, settings }) => {
  if (!headline.result || settings.age > 80) return false;
  const deathAge = settings.age + headline.result.noImprovement.lifeExpectancy;
  const isOdd = deathAge > 95 || deathAge < Math.max(settings.age + 3, 0.15 * settings.age + 62);
  return (
    isOdd &&
    settings.age >= 50 &&
    `At the latest rates the average age at death is ${fixed(deathAge)}, which is far from that of any national population. Check that the deaths and exposures are in the right columns and units.`
  );
};

const noTrend: Caution = ({ headline, reference }) => {
  if (!headline.result?.withImprovement) return false;
  const { central, withImprovement: other } = headline.result;
  const years = fixed(other.lifeExpectancy - central.lifeExpectancy, 1);
  const cure = reference ? "" : " A reference population with a long history would supply a trend.";
  return `Neither the figures nor their ranges allow for any future fall in mortality, so they are probably too low. A fall of ${exactPercent(other.fall)} a year, which many countries have seen, would add ${years} years to life expectancy and ${percent(other.annuity / central.annuity - 1, 0)} to the annuity.${cure}`;
};

const oddTrend: Caution = ({ outlook }) => {
  if (!outlook.result) return false;
  const { ages, improvement } = outlook.result;
  const rising = ages.filter((_, i) => improvement[i] < -0.001);
  const racing = ages.filter((_, i) => improvement[i] > 0.035);
  if (rising.length > 0)
    return `The projected death rate rises at ${listed(rising)}. Check that you believe this before relying on the figures: it lowers the annuity.`;
  return (
    racing.length > 0 &&
    `The projected death rate at ${listed(racing)} falls by over 3.5% a year for decades, which few populations have kept up. It may overstate the annuity.`
  );
};

/** The codes of the projection's warnings that a caution puts in words, so that no note need repeat them. */
export const WORDED_WARNINGS: readonly string[] = ["trend-break", "long-history"];

/** The report judges the valued ages and the projection judges others, so either may see a break. */
const brokenTrend: Caution = ({ basis: { result: basis }, models, warnings }) => {
  if (!basis || basis.type === "fixed") return false;
  const doubt =
    (basis.type === "borrowed" ? basis.referenceChoice : models.result)?.doubt ??
    warnings.find(({ code }) => code === "trend-break")?.message;
  return doubt && `The model breaks with its own past, so do not rely on it alone. ${doubt}`;
};

/** A rising or racing rate is one more sign of a break, so it needs no caution of its own beside one. */
const doubtfulTrend: Caution = (analysis) => brokenTrend(analysis) || oddTrend(analysis);

const longHistory: Caution = (analysis) => {
  const basis = analysis.basis.result;
  if (!basis || basis.type === "fixed" || !hasWarning(analysis, "long-history")) return false;
  return `The trend is the average over ${rangeText(basis.processes.period.range)}, and may be far from today's. Compare the figures with those from the latest ${HISTORY} years.`;
};

const shortOrSmall: Caution = ({ basis, scope, reference }) => {
  if (basis.result?.type !== "own") return false;
  const cure = reference
    ? ""
    : " A larger reference population with a long history would steady it.";
  if (scope.size === "small")
    return `The trend comes from a small population, so it is poorly known.${cure}`;
  return (
    scope.yearCount < 20 &&
    `The trend comes from only ${scope.yearCount} years, and is carried on for far longer.${cure}`
  );
};

const borrowing: Caution = ({ basis, scope, headline, alone }) => {
  if (basis.result?.type !== "borrowed") return false;
  const drifts = basis.result.fit.warnings.some(({ code }) => code === "own-trend");
  const few =
    scope.deaths < 100
      ? ` With ${counted(scope.deaths, "death")}, even a large difference in shape or trend could go unseen.`
      : "";
  const lead = drifts
    ? "Mortality here has not moved in step with that of the reference, and the projection lets the gap go on changing for ever. In practice such gaps often settle."
    : "The figures assume that mortality here will improve in step with that of the reference. The ranges do not allow for the two to drift apart.";
  const own =
    headline.result &&
    alone?.result &&
    ` On their own trend, these data would give an annuity of ${fixed(alone.result.annuity.estimate, 2)}.`;
  return `${lead}${few}${own || ""}`;
};

const uncovered: Caution = ({ basis: { result: basis }, scope }) => {
  if (basis?.type !== "borrowed") return false;
  const years = scope.data.years.filter((year) => !basis.fit.reference.data.years.includes(year));
  return (
    years.length > 0 &&
    `The reference has no data for ${listSome(years)}, so the figures do not use the deaths of that time.`
  );
};

const otherSex: Caution = ({ scope: { data }, reference }) =>
  data.sex &&
  reference?.sex &&
  data.sex !== reference.sex &&
  `The data are for the series "${data.sex}", but the reference is for "${reference.sex}".`;

const unreported: Caution = ({ scope }) => {
  const sentences = (["data", "reference"] as const).flatMap((name) => {
    const years = scope.unreported[name];
    if (years.length === 0) return [];
    return `${listed(years)} ${years.length > 1 ? "are" : "is"} left out of the ${name}: no deaths, or hardly any, are recorded where many were expected.`;
  });
  return sentences.length > 0 && `${sentences.join(" ")} Check whether they went unreported.`;
};

const light: Caution = ({ checks: { lightYears: years } }) =>
  years.length > 0 &&
  `${listed(years)} ${years.length > 1 ? "have" : "has"} so few deaths that some may not have been reported. They are taken as complete, so if any are missing the figures cannot be relied on: correct the data, or skip ${years.length > 1 ? "those years" : "that year"}.`;

const shortReference: Caution = ({ reference }) =>
  reference?.smr.result?.warnings.find(({ code }) => code === "reference-stops-early")?.message;

const dataFaults: Caution = ({ checks, fitCheck }) => {
  const outliers = fitCheck.result?.outliers.length ?? 0;
  const faults = [
    checks.lostDeaths >= 0.5 &&
      `${counted(checks.lostDeaths, "death")} had no exposure and could not be counted`,
    checks.unusable > checks.cells / 10 &&
      `${percent(checks.unusable / checks.cells, 0)} of the cells, each an age in a year, are empty or missing`,
    outliers > 0 &&
      `${counted(outliers, "cell")} of age and year ${outliers > 1 ? "lie" : "lies"} far from the model`,
  ].filter((fault) => fault !== false);
  return faults.length > 0 && `Look at the data checks: ${listed(faults)}.`;
};

const modelRisk: Caution = ({ headline, rivals }) => {
  const others = rivals.flatMap(({ figures }) => figures.result?.annuity ?? []);
  if (!headline.result || others.length === 0) return false;
  const own = headline.result.central.annuity;
  const gap = Math.max(...others.map((other) => Math.abs(other / own - 1)));
  const size =
    gap < 0.001 ? "under 0.1%" : `${others.length > 1 ? "up to " : ""}${percent(gap, 1)}`;
  const which = others.length > 1 ? "The two best alternatives move" : "The best alternative moves";
  return `The ranges take the model as right. ${which} the annuity by ${size}. No range covers a break with the past, such as a new cure or a new disease.`;
};

const scatter: Caution = ({ fitCheck: { result } }) =>
  result !== null &&
  isScattered(result) &&
  `Deaths scatter about the model ${fixed(result.scatter, 1)} times as widely as chance would explain, so it misses some real detail.`;

const oldAges: Caution = ({ headline, basis }) => {
  if (!headline.result || !basis.result) return false;
  const [, oldest] = ageSpan(basis.result.fit.data);
  const source =
    basis.result.type === "borrowed" ? "the reference" : "a curve through younger ages";
  return (
    oldest < 90 &&
    `Rates above age ${oldest} come from ${source} and not from deaths here, yet many pensioners live beyond it.`
  );
};

const groupedAges: Caution = ({ headline, scope }) =>
  headline.result !== null &&
  scope.data.ageWidths.some((width) => width > 1) &&
  "The ages are grouped, and each group's rate is used for all its ages. Single ages would give more exact figures.";

const contract: Caution = ({ headline, settings }) => {
  if (!headline.result) return false;
  const rise = headline.result.byInterest[0].annuity / headline.result.central.annuity - 1;
  return `The annuity is for an average member of this population, with no increases, spouse's pension or expenses. People with larger pensions tend to live longer. Interest of ${exactPercent(settings.interest)} is an assumption: one point less adds ${percent(rise, 0)} to the value.`;
};

/** What to be careful of, with those that could overturn the answer first. */
export function cautionsInWords(analysis: Analysis): string[] {
  return [
    synthetic,
    implausible,
    unreported,
    light,
    noTrend,
    doubtfulTrend,
    longHistory,
    otherSex,
    shortReference,
    dataFaults,
    shortOrSmall,
    borrowing,
    uncovered,
    pandemicCaution,
    modelRisk,
    scatter,
    oldAges,
    groupedAges,
    contract,
  ].flatMap((caution) => caution(analysis) || []);
}
