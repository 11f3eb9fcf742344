import { sum } from "@mort/core";
import { PANDEMIC_YEARS } from "@mort/forecast";
import { DOUBTS } from "../../analysis/models";
import { counted, listed, percent } from "../../format";
import type { SchemeAnalysis } from "../analyse";
import { improves } from "./assumption";
import { basisName, dateText } from "./names";

type Caution = (analysis: SchemeAnalysis) => string | readonly string[] | null | undefined | false;

/** The warnings that could overturn the value. */
const GRAVE = [
  ...["implausible-ratio", "deaths-unreported", "deaths-start-late", "pensions-of-deaths-missing"],
  ...["other-sex", "paid-at-once", "unknown-status", ...DOUBTS],
];
const NOTABLE = ["outside-basis", "few-deaths", "level-not-estimated", "spouse-without-share"];

/** The codes of the warnings that a caution gives, so that no note need repeat them. */
export const WORDED_WARNINGS = [...GRAVE, ...NOTABLE, "trend-fixed"];

function messagesOf(codes: readonly string[]): Caution {
  return ({ warnings }) =>
    warnings.flatMap(({ code, message }) => (codes.includes(code) ? message : []));
}

const synthetic: Caution = ({ hasSyntheticReference }) =>
  hasSyntheticReference &&
  "The reference population is synthetic, so these figures describe no real people.";

const noImprovement: Caution = (analysis) =>
  !improves(analysis) &&
  "No future fall in death rates is allowed for, so the value is probably too low. Give the table an improvement scale, or a reference population to forecast.";

const fixedTrend: Caution = (analysis) =>
  analysis.value.result &&
  analysis.trends.length === 0 &&
  improves(analysis) &&
  "The range takes the table's improvement as certain, and so is too narrow. A forecast of a reference population in its place would measure that risk.";

const faults: Caution = ({ experience: { checks } }) => {
  const found = checks?.findings.filter(({ isFault }) => isFault) ?? [];
  const lost = sum(found.map(({ deaths }) => deaths));
  return (
    found.length > 0 &&
    `The checks found ${counted(sum(found.map(({ records }) => records)), "fault")} in the records${lost > 0 ? `, and ${counted(lost, "death")} could not be used` : ""}. See the data checks.`
  );
};

const partialWeight: Caution = ({
  alternatives: [, full],
  value: { result: value },
  experience,
}) => {
  if (!full || !value) return false;
  const change = full.value / value.central - 1;
  return (
    Math.abs(change) >= 0.01 &&
    `The scheme's deaths get only part of the weight, so the value leans on ${basisName(experience)}. At full weight it would be ${percent(Math.abs(change), 1)} ${change > 0 ? "higher" : "lower"}.`
  );
};

const pandemic: Caution = ({ experience, hasSyntheticReference }) => {
  const studied = PANDEMIC_YEARS.filter((year) =>
    experience.groups.some(({ by, group }) => by === "year" && group === String(year)),
  );
  return (
    studied.length > 0 &&
    !hasSyntheticReference &&
    experience.assumption?.levels[0].basis.kind === "table" &&
    `The study includes ${listed(studied)}. The table allows for no pandemic, so any extra deaths then pass for the scheme's lasting level, and lower the value. See the experience by year.`
  );
};

const stale: Caution = ({ experience: { period }, value: { result: value } }) => {
  if (!value?.date || !period.to) return false;
  const days = (Date.parse(value.date) - Date.parse(period.to)) / 86_400_000;
  return (
    days > 31 &&
    `The study ends on ${dateText(period.to)}. Anyone who has died since, and is not shown as dead, is still valued.`
  );
};

const benefits: Caution = ({ value: { result: value } }) => {
  if (!value) return false;
  const lacking = [
    value.spouses.value === 0 && "spouses' pensions",
    value.escalation === 0 && value.ownEscalation === 0 && "pension increases",
  ].filter((term) => term !== false);
  return (
    lacking.length > 0 &&
    `The value has no ${lacking.join(" and no ")}, since none were given. If the scheme pays them, it is too low.`
  );
};

const scope: Caution = ({ value }) =>
  value.result &&
  "The range is for how long people live, and nothing else. It leaves out interest, inflation, expenses and future service, and any break with the past such as a new cure or a new disease.";

function apply(cautions: readonly Caution[], analysis: SchemeAnalysis): string[] {
  return cautions.flatMap((caution) => caution(analysis) || []);
}

/** The cautions that could overturn the answer. They go on the first page. */
export function gravestSchemeCautions(analysis: SchemeAnalysis): string[] {
  return apply(
    [synthetic, messagesOf(GRAVE), noImprovement, fixedTrend, benefits, partialWeight],
    analysis,
  );
}

export function schemeCautions(analysis: SchemeAnalysis): string[] {
  const others = [faults, messagesOf(NOTABLE), pandemic, stale, scope];
  return [...gravestSchemeCautions(analysis), ...apply(others, analysis)];
}
