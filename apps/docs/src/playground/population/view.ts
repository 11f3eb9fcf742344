import type { Analysis, SummaryFigure } from "@mort/report";
import { fixed, percent, signedPercent } from "../format";
import { models } from "./form";
import type { Outlook } from "./tasks";

export function figuresOf({ lifeExpectancy: life, price }: Outlook): SummaryFigure[] {
  const range = (lower: number, upper: number, decimals: number): string =>
    `${percent(life.level, 0)} range ${fixed(lower, decimals)} to ${fixed(upper, decimals)}`;
  return [
    {
      name: `Life expectancy at ${life.age} in ${life.year}`,
      value: fixed(life.estimate, 2),
      range: `years, ${range(life.lower, life.upper, 2)}`,
    },
    {
      name: "Annuity of 1 a year, in arrears",
      value: fixed(price.mean, 2),
      range: range(price.lower, price.upper, 2),
    },
  ];
}

/** The chosen model and then the classical ones, each on its central path. */
export function rivalRows({ headline, classicalModels }: Analysis, chosen: string): string[][] {
  const own = headline.result?.central;
  const all = [
    { model: chosen, figures: own, doubt: null },
    ...classicalModels.map((rival) => ({ ...rival, figures: rival.figures.result })),
  ];
  return all.map(({ model, figures, doubt }, position) => [
    `${models[model] ?? model}${doubt ? " *" : ""}`,
    fixed(figures?.lifeExpectancy, 2),
    fixed(figures?.annuity, 2),
    position > 0 && own && figures ? signedPercent(figures.annuity / own.annuity - 1) : "",
  ]);
}

/** Why a classical model is in doubt, or missing. */
export function rivalNotes({ classicalModels, models: own, referenceModels }: Analysis): string[] {
  const { result, reason } = referenceModels ?? own;
  return [
    ...classicalModels.flatMap(({ model, doubt }) => (doubt ? `* ${model}: ${doubt}` : [])),
    ...(result?.rejected ?? []).map((fault) => `${fault.model} is left out: ${fault.reason}`),
    ...(reason ? [reason] : []),
  ];
}
