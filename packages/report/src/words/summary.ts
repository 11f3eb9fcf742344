import { deepFreeze, InputError } from "@mort/core";
import type { Analysis } from "../analysis/analyse";
import type { Estimate } from "../analysis/figures";
import { capitalised, exactPercent, extentText, fixed } from "../format";
import { cautionsInWords } from "./cautions";
import { informationInWords } from "./information";
import { methodInWords } from "./method";

/** One headline figure, ready to show. */
export interface SummaryFigure {
  readonly name: string;
  readonly value: string;
  readonly range: string;
}

/** The opening of a report, as plain text. Each list holds paragraphs. */
export interface Summary {
  readonly title: string;
  readonly subtitle: string;
  /** Empty if the data do not allow any, and `answer` then says why. */
  readonly figures: readonly SummaryFigure[];
  readonly answer: readonly string[];
  readonly information: readonly string[];
  readonly method: readonly string[];
  readonly cautions: readonly string[];
}

export function requireAnalysis(analysis: Analysis): void {
  if (analysis?.kind === "analysis") return;
  throw new InputError("not-an-analysis", "Expected an analysis, from an awaited analyse().");
}

function answerInWords({
  headline,
  settings,
  scope,
}: Analysis): Pick<Summary, "figures" | "answer"> {
  if (!headline.result) {
    return {
      figures: [],
      answer: [`These data give no life expectancy or annuity value. ${headline.reason}`],
    };
  }
  const { year, lifeExpectancy: life, annuity } = headline.result;
  const { age, interest, level } = settings;
  const figure = (
    name: string,
    { estimate, lower, upper }: Estimate,
    least: number,
    unit = "",
  ): SummaryFigure => {
    const decimals = upper - lower < 3 * 10 ** -least ? least + 1 : least;
    const range = `${exactPercent(level)} range ${fixed(lower, decimals)} to ${fixed(upper, decimals)}`;
    return { name, value: fixed(estimate, decimals) + unit, range };
  };
  const person = { male: "A man", female: "A woman", total: "Someone" }[scope.data.sex ?? "total"];
  const subject = `${person} aged ${age} at the start of ${year}`;
  const cost = (value: number): string => fixed(Math.round(100 * value) * 10);
  return {
    figures: [
      figure(`Life expectancy at ${age}`, life, 1, " years"),
      figure(`Annuity of 1 a year from ${age}, at ${exactPercent(interest)}`, annuity, 2),
    ],
    answer: [
      `${subject} can expect to live another ${fixed(life.estimate, 1)} years, to about ${fixed(age + life.estimate)}. ` +
        `A pension of 1,000 paid at the end of each year for life is worth about ${cost(annuity.estimate)} at ${exactPercent(interest)} interest, with a ${exactPercent(level)} range of ${cost(annuity.lower)} to ${cost(annuity.upper)}. ` +
        `That allows for future changes in death rates: without them, life expectancy would be ${fixed(headline.result.noImprovement.lifeExpectancy, 1)} years. ` +
        "The ranges are for the average over many such people. Single lives vary far more.",
    ],
  };
}

export function populationSummary(analysis: Analysis): Summary {
  requireAnalysis(analysis);
  const { data } = analysis.scope;
  const sex = data.sex && { male: "Males", female: "Females", total: "Both sexes" }[data.sex];
  const extent = extentText(data);
  return deepFreeze({
    title: data.label,
    subtitle: sex ? `${sex}, ${extent}` : capitalised(extent),
    ...answerInWords(analysis),
    information: informationInWords(analysis),
    method: methodInWords(analysis),
    cautions: cautionsInWords(analysis),
  });
}
