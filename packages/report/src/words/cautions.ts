import { isSynthetic } from "@mort/data-hmd";
import type { Analysis } from "../analysis/analyse";
import { isScattered } from "../analysis/diagnostics";
import { counted, exactPercent, fixed, listed, percent } from "../format";
import {
  borrowing,
  type Caution,
  doubtfulTrend,
  groupedAges,
  longHistory,
  modelRisk,
  oldAges,
  overdispersed,
  replacedModel,
  shortOrSmall,
  startMisses,
  uncovered,
  unusedReference,
  youngAges,
} from "./forecast-cautions";
import { pandemicCaution } from "./pandemic";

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

const dataFaults: Caution = ({ checks, fitCheck, settings }) => {
  const outliers = fitCheck.result?.outliers.filter(({ age }) => age >= settings.age).length ?? 0;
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

/** The model gp measures such scatter, and allows for it. */
const scatter: Caution = ({ fitCheck: { result }, forecast }) =>
  result !== null &&
  forecast.result?.period &&
  isScattered(result) &&
  `Deaths scatter about the model ${fixed(result.scatter, 1)} times as widely as chance would explain, so it misses some real detail.`;

const contract: Caution = ({ headline, settings }) => {
  if (!headline.result) return false;
  const rise = headline.result.byInterest[0].annuity / headline.result.central.annuity - 1;
  return `The annuity is for an average member of this population, with no increases, spouse's pension or expenses. People with larger pensions tend to live longer. Interest of ${exactPercent(settings.interest)} is an assumption: one point less adds ${percent(rise, 0)} to the value.`;
};

/** The cautions that could overturn the answer. They go on the first page. */
export function gravestCautions(analysis: Analysis): string[] {
  return [
    synthetic,
    replacedModel,
    implausible,
    light,
    doubtfulTrend,
    unusedReference,
    otherSex,
  ].flatMap((caution) => caution(analysis) || []);
}

/** What to be careful of, with the gravest first. */
export function cautionsInWords(analysis: Analysis): string[] {
  const others = [
    ...[unreported, startMisses, longHistory, shortReference, dataFaults, shortOrSmall],
    ...[borrowing, uncovered, pandemicCaution, modelRisk, overdispersed, scatter],
    ...[oldAges, youngAges, groupedAges, contract],
  ];
  return [...gravestCautions(analysis), ...others.flatMap((caution) => caution(analysis) || [])];
}
