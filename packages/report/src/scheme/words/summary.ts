import { type PortfolioValue, riskRows } from "@mort/annuities";
import { deepFreeze, sum } from "@mort/core";
import type { Experience } from "@mort/experience";
import { capitalised, counted, exactPercent, fixed, listed, percent } from "../../format";
import type { Summary, SummaryFigure } from "../../words/summary";
import type { SchemeAnalysis } from "../analyse";
import { assumptionInWords } from "./assumption";
import { schemeCautions } from "./cautions";
import { amount, basisName, dateText, interestText, people, periodText } from "./names";

/** Actual over expected deaths, of both sexes together and on the weight that the assumption uses. */
function overallRatio(experience: Experience): number | null {
  const rows = experience[experience.assumption?.weight ?? "lives"];
  const expected = sum(rows.map((row) => row.expected));
  return expected > 0 ? sum(rows.map((row) => row.actual)) / expected : null;
}

function deathsOf({ lives }: Experience): number {
  return sum(lives.map(({ deaths }) => deaths));
}

function figuresOf({
  value: { result: value },
  experience,
  lives,
}: SchemeAnalysis): SummaryFigure[] {
  const ratio = overallRatio(experience);
  const known = lives.filter(({ lifeExpectancy }) => lifeExpectancy !== null).toReversed();
  const years = known.map(({ lifeExpectancy }) => fixed(lifeExpectancy, 1));
  const isOne = experience.assumption?.levels.every(({ sex }) => sex === "total");
  const figures = [
    value && {
      name: "Value of the pensions",
      value: amount(value.mean),
      range: `${exactPercent(value.level)} range ${amount(value.lower, value.mean, false)} to ${amount(value.upper, value.mean)}`,
    },
    ratio !== null && {
      name: "Deaths against expected",
      value: percent(ratio, 0),
      range: `of ${basisName(experience).replace(/standard | population/, "")}, by ${experience.assumption?.weight === "amounts" ? "pension" : "number"}`,
    },
    known.length > 0 && {
      name: `Life expectancy at ${known[0].age}${!value && known[0].year ? ` in ${known[0].year}` : ""}`,
      value: isOne ? years[0] : years.join(" / "),
      range: isOne ? "years" : `years, for ${known.map(({ sex }) => people[sex]).join(" / ")}`,
    },
  ];
  return figures.flatMap((figure) => figure || []);
}

export const RISK_WORDS = {
  trend: "how fast mortality will improve",
  level: "how heavy this scheme's mortality is today",
  lifetimes: "the luck of individual lifetimes",
} as const;

function valueInWords(
  { alternatives: [unadjusted], sensitivities, experience }: SchemeAnalysis,
  value: PortfolioValue,
): string {
  const { members, pension, mean, lower, upper, level, spouses, central, deferred } = value;
  const effect = central / unadjusted.value - 1;
  const largest = riskRows(value).reduce((a, b) => ((b.share ?? 0) > (a.share ?? 0) ? b : a));
  const cheaper = sensitivities.result?.rows.find(
    ({ assumption, step }) => assumption === "interest" && step < 0,
  );
  return [
    `The scheme owes pensions of ${amount(pension)} a year to ${counted(members, "member")}${deferred > 0 ? `, ${fixed(deferred)} of whom have yet to retire` : ""}.`,
    `Paying them for life${spouses.value > 0 ? ", and to spouses afterwards," : ""} is expected to need ${amount(mean)} at ${interestText(value)}.`,
    `There is a ${exactPercent(level)} chance that it needs between ${amount(lower, mean, false)} and ${amount(upper, mean)}, and the largest doubt measured here is ${RISK_WORDS[largest.risk]}.`,
    Math.abs(effect) >= 0.0005 &&
      `Allowing for the scheme's own ${counted(deathsOf(experience), "death")} ${effect > 0 ? "raises" : "lowers"} the value by ${percent(Math.abs(effect), 1)}.`,
    cheaper?.share &&
      `Interest is not in that range: one point less would add ${percent(cheaper.share, 0)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function informationInWords({ experience, againstReference }: SchemeAnalysis): string[] {
  const { lives, level, assumption, checks } = experience;
  const ratios = (result: Experience): string => {
    const rows = result.amounts.length > 0 ? result[assumption?.weight ?? "lives"] : result.lives;
    const each = rows.flatMap(({ sex, ratio, lower, upper }) =>
      ratio === null
        ? []
        : `${percent(ratio, 0)} for ${people[sex]} (${exactPercent(level)} range ${percent(lower ?? 0, 0)} to ${percent(upper ?? 0, 0)})`,
    );
    return listed(each);
  };
  const weighted =
    assumption?.weight === "amounts" ? "Weighted by pension, as the cost is, deaths" : "Deaths";
  const years = counted(sum(lives.map(({ exposure }) => exposure)), "year");
  return [
    `The study follows ${counted(checks?.recordsUsed ?? 0, "record")} ${periodText(experience)}`.trim() +
      `, with ${counted(deathsOf(experience), "death")} in ${years} of life. ${weighted} against those expected on ${basisName(experience)} were ${ratios(experience)}.`,
    ...(againstReference?.result
      ? [
          `Against the reference population, in the years that it covers, they were ${ratios(againstReference.result)}.`,
        ]
      : []),
  ];
}

export function schemeSummary(analysis: SchemeAnalysis): Summary {
  const { label, value, experience } = analysis;
  const date = value.result?.date;
  return deepFreeze({
    title: label,
    subtitle: date
      ? `Valued on ${dateText(date)}`
      : capitalised(`experience ${periodText(experience)}`.trim()),
    figures: figuresOf(analysis),
    answer: [
      value.result ? valueInWords(analysis, value.result) : `No value is given. ${value.reason}`,
    ],
    information: informationInWords(analysis),
    method: assumptionInWords(analysis),
    cautions: schemeCautions(analysis),
  });
}
