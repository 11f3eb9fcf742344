import type { MortalityData } from "@mort/core";
import {
  type Comparable,
  type Fit,
  fit,
  loadFit,
  parameterRows,
  refit,
  requireConverged,
  saveFit,
} from "@mort/fitting";
import { simulate } from "@mort/projection";
import { declarationOf } from "./declaration";
import { classicalOptions, type Kind } from "./kind";

/** The weights that a fit gave its cells, and 1 in any other. */
export function weightsOf({
  data,
  weights,
}: Pick<Comparable, "data" | "weights">): (age: number, year: number) => number {
  return (age, year) => weights[data.ages.indexOf(age)]?.[data.years.indexOf(year)] ?? 1;
}

/** The years that a fit left out although they have deaths. @internal */
export function skippedYears({ data, weights }: Pick<Comparable, "data" | "weights">): number[] {
  return data.years.filter(
    (_, column) =>
      weights.every((row) => row[column] === 0) && data.deaths.some((row) => row[column]),
  );
}

function refitClassical(fitted: Fit, data: MortalityData, afresh: boolean): Fit {
  const isSameGrid = `${data.ages} ${data.years}` === `${fitted.data.ages} ${fitted.data.years}`;
  const { likelihood, model } = fitted;
  const again =
    isSameGrid && !afresh
      ? refit(fitted, { data })
      : fit(declarationOf(fitted), data, {
          likelihood,
          link: model.link,
          weights: weightsOf(fitted),
        });
  requireConverged(again);
  return again;
}

export const classical: Kind<Fit> = {
  format: "mort-fit",
  save: saveFit,
  load: loadFit,
  trend: (fitted) => fitted,
  simulate: (fitted, options, refits) => simulate(refits ?? fitted, classicalOptions(options)),
  populations: (fitted) => [fitted],
  refit: (fitted, [data], afresh) => refitClassical(fitted, data, afresh),
  estimates: parameterRows,
};
