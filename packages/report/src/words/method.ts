import { yearSpan } from "@mort/core";
import type { Processes } from "@mort/projection";
import type { Analysis } from "../analysis/analyse";
import type { Basis } from "../analysis/basis";
import type { ModelChoice } from "../analysis/models";
import { paceText } from "../analysis/trend";
import { fixed, listed, rangeText } from "../format";
import { modelInWords, ownParts } from "./models";

function choiceInWords({ fit, ranking, passedOver }: ModelChoice, isGiven: boolean): string {
  const { name } = fit.model;
  const lead = `The model is ${modelInWords(name)}.`;
  const balance = "balance of fit and simplicity";
  if (isGiven) {
    return `${lead} It was asked for, and ranks ${ranking.indexOf(name) + 1} of ${ranking.length} for its ${balance} (BIC).`;
  }
  if (ranking.length === 1) return `${lead} It is the only one that could be fitted.`;
  if (passedOver.length === 0) {
    return `${lead} Of the ${ranking.length} models fitted, it has the best ${balance} (the lowest BIC).`;
  }
  const names = listed(passedOver.map(({ model }) => model));
  const others =
    passedOver.length > 1
      ? `${names} have a better ${balance} (BIC), but give`
      : `${names} has a better ${balance} (BIC), but gives`;
  return `${lead} Of the ${ranking.length} models fitted, ${others} no sound projection. This is the best of the rest.`;
}

function trendInWords({ period }: Processes, { outlook }: Analysis, whose: string): string {
  const corrected =
    period.process === "noise-corrected"
      ? " It corrects for chance in the counts of deaths, which would make that trend look more erratic than it is."
      : "";
  const [age] = outlook.result?.ages ?? [];
  const [fall] = outlook.result?.improvement ?? [];
  const pace = outlook.result
    ? `: over the next ${outlook.result.rates.years.length} years the death rate at ${age} ${paceText(fall)}`
    : "";
  return `The projection rests on ${whose} trend of ${rangeText(period.range)}${pace}.${corrected}`;
}

function borrowedInWords(basis: Basis & { type: "borrowed" }, analysis: Analysis): string[] {
  const { scope, reasons } = analysis;
  const need = scope.given.borrow
    ? "Borrowing was asked for."
    : (reasons.own ?? "The reference holds more information on the trend than these data do.");
  return [
    `${need} So the projection starts from a model of the reference, and adds what the data show about their difference from it: ${ownParts[basis.fit.version]}. That is the simplest form that the deaths do not contradict.`,
    `${choiceInWords(basis.referenceChoice, scope.given.model)} ${trendInWords(basis.processes, analysis, "the reference's")} The ranges allow for error in the trend and in the difference, and for future ups and downs.`,
  ];
}

/** Which model, and why. */
export function methodInWords(analysis: Analysis): string[] {
  const { scope, reasons, models, reference } = analysis;
  const basis = analysis.basis.result;
  const unborrowed = reference
    ? [`Nothing is borrowed from the reference. ${reasons.borrowed}`]
    : [];
  if (!basis) return [`No model could be used. ${reasons.own}`, ...unborrowed];
  if (basis.type === "borrowed") return borrowedInWords(basis, analysis);
  if (basis.type === "own" && models.result) {
    return [
      choiceInWords(models.result, scope.given.model),
      `${trendInWords(basis.processes, analysis, "the")} The ranges allow for error in the trend, and for future ups and downs.`,
      ...unborrowed,
    ];
  }
  const { data } = basis.fit;
  const deaths = data.deaths.reduce((count, [one]) => count + (one ?? 0), 0);
  return [
    `No projection is made. ${reasons.own} In its place, a smooth curve by age is fitted to the ${fixed(deaths)} deaths of ${rangeText(yearSpan(data))}, and those rates are held for ever. The ranges allow only for chance in those deaths.`,
    ...unborrowed,
  ];
}
