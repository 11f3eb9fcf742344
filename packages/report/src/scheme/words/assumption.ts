import type { SchemeAssumption } from "@mort/experience";
import { capitalised, counted, exactPercent, listed, percent, signedPercent } from "../../format";
import type { SchemeAnalysis } from "../analyse";
import { basisName, people } from "./names";

function levelInWords(
  { experience, settings }: SchemeAnalysis,
  { levels }: SchemeAssumption,
): string {
  const basis = basisName(experience);
  const each = levels.map(({ sex, deaths, credibility, multiplier, levelError }) =>
    levelError === 0
      ? `No ${people[sex]} were studied, so their rates are left at 100%.`
      : `For ${people[sex]}, ${counted(deaths, "death")} ${settings.credibility === undefined ? "earn" : "are given, as was asked,"} a weight of ${percent(credibility, 0)}, and the rates are set at ${percent(multiplier, 1)}.`,
  );
  return `Death rates start from ${basis}, and move towards the scheme's own experience as far as its deaths justify. ${each.join(" ")}`;
}

function factorsInWords({ factors }: SchemeAssumption): string | false {
  return (
    factors.length > 0 &&
    `Each member is then rated by ${listed(factors.map(({ factor }) => factor))}, which shares the deaths among members without changing their total.`
  );
}

/** Whether the rates change with the calendar. */
export function improves({ trends, experience }: SchemeAnalysis): boolean {
  const hasScale = experience.assumption?.levels.some(
    ({ basis }) =>
      basis.kind === "table" && (basis.table.generational ?? basis.options.improvement),
  );
  return trends.length > 0 || hasScale === true;
}

function trendInWords(analysis: SchemeAnalysis): string {
  const {
    trends,
    settings: { longTermRate, longTermShift },
  } = analysis;
  const changes = [
    typeof longTermRate === "number" &&
      `The long-term rate was set at ${exactPercent(longTermRate)}.`,
    longTermShift && `The long-term rate was moved by ${signedPercent(longTermShift)}.`,
  ].filter(Boolean);
  if (trends.length === 0) {
    const lead = improves(analysis)
      ? "Future rates follow the improvement that was given with the table."
      : "The rates are the same in every future year.";
    return [lead, ...changes].join(" ");
  }
  const sources = [...new Set(trends.map(({ source, model }) => `${source} (model ${model})`))];
  const paces = trends.map(({ longRunPace }) => longRunPace?.description);
  const described =
    new Set(paces).size === 1
      ? [paces[0]]
      : trends.map(
          ({ sex }, i) =>
            paces[i] &&
            `${capitalised(people[sex])}: ${paces[i].replace(/^./, (letter) => letter.toLowerCase())}`,
        );
  return [
    `Few schemes can measure their own trend, so future rates follow a forecast of ${listed(sources)}.`,
    ...changes,
    ...described.filter(Boolean),
  ].join(" ");
}

/** The assumption, and why. */
export function assumptionInWords(analysis: SchemeAnalysis): string[] {
  const assumption = analysis.experience.assumption as SchemeAssumption;
  return [
    [levelInWords(analysis, assumption), factorsInWords(assumption)].filter(Boolean).join(" "),
    trendInWords(analysis),
  ];
}
