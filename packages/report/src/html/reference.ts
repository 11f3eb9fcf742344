import type { Fitted } from "@mort/forecast";
import type { Smr } from "@mort/graduation";
import type { BorrowedFit } from "@mort/multi-population";
import { lineChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import type { EffectsTest } from "../analysis/reference";
import { capitalised, exactPercent, fixed, percent, pValueText } from "../format";
import { sharedYears } from "../words/information";
import { ownParts } from "../words/models";
import {
  type Content,
  figure,
  heading,
  type Notes,
  notRun,
  paragraphs,
  shown,
  table,
} from "./markup";

function levelPart(smr: Smr, label: string, years: string): Content {
  const band = `${exactPercent(smr.level)} interval`;
  const points = smr.byYear.map(({ year, smr: y, lower, upper }) => ({
    series: "Ratio",
    x: year,
    y,
    lower,
    upper,
  }));
  const chart = {
    title: "Mortality against the reference",
    x: "Year",
    y: "Actual over expected deaths",
    band,
    baseline: 1,
  };
  return [
    paragraphs(
      `Over ${years}, there were ${fixed(smr.actual)} deaths where the rates of ${label} would give ${fixed(smr.expected)}. This standardised mortality ratio is ${percent(smr.smr, 1)}, with a ${band} of ${percent(smr.lower, 1)} to ${percent(smr.upper, 1)}.`,
    ),
    figure(
      (size) => lineChart(points, { ...chart, ...size }),
      "At 1, mortality is the same as in the reference.",
    ),
  ];
}

function testPart({ hypothesis, statistic, df, pValue }: EffectsTest): Content {
  const verdict =
    pValue < 0.05
      ? "The data reject it at the 5% level."
      : "The data do not reject it at the 5% level, which does not prove it.";
  return paragraphs(
    `Hypothesis: ${hypothesis}. The statistic is ${fixed(statistic, 1)} on ${fixed(df)} degrees of freedom (p-value ${pValueText(pValue)}). ${verdict}`,
  );
}

function borrowingPart({ candidates, version }: BorrowedFit): Content {
  const rows = candidates.map((one) => [
    `${capitalised(ownParts[one.version])}${one.version === version ? ": chosen" : ""}`,
    fixed(one.nParameters),
    fixed(one.deviance, 1),
    pValueText(one.pValue),
    one.accepted ? "no" : "yes",
  ]);
  return [
    paragraphs(
      "Each form of difference that the deaths can support is tested against the richer forms that contain it. The simplest that is not rejected is used.",
    ),
    table(
      "Forms of difference from the reference",
      ["The data have", "Parameters", "Deviance", "p", "Rejected"],
      rows,
    ),
  ];
}

function borrowedPart(fit: Fitted): Content {
  if (fit.kind === "borrowed-fit") return borrowingPart(fit);
  if (fit.kind !== "gp-fit" || !fit.closeness)
    return paragraphs("The two share one trend, and the gap between them fades or settles.");
  const { trend, years } = fit.closeness;
  const entry = ({ estimate, lower, upper }: typeof trend): string[] => [
    fixed(estimate, 2),
    `${fixed(lower, 2)} to ${fixed(upper, 2)}`,
  ];
  return [
    paragraphs(
      "The data have their own level at each age. They take changes over time from the reference as far as the two are found to move together: at a correlation of 1 wholly, and at 0 not at all.",
    ),
    table(
      "Closeness to the reference",
      ["Correlation of", "Estimate", "90% range"],
      [
        ["Changes of pace", ...entry(trend)],
        ["Good and bad years", ...entry(years)],
      ],
    ),
  ];
}

export function referenceSection(
  { classicalScope: scope, reference, forecast, models, reasons }: Analysis,
  notes: Notes,
): Content {
  if (!reference) return notRun("No reference population was given.");
  if (reference.tests.length === 0 && reference.smr.reason) return notRun(reference.smr.reason);
  return [
    shown(reference.smr, (smr) => levelPart(smr, reference.label, sharedYears(scope, smr))),
    notes(reference.smr.result),
    heading("Could the two be the same?"),
    models.result &&
      paragraphs(
        `The likelihood ratio test of Chen, Cairns and Kleinow (2017) fits model ${models.result.fit.model.name} to both, and asks whether the reference's effects would do for the data.`,
      ),
    reference.tests.map((test) => [shown(test, testPart), notes(test.result)]),
    heading("What is borrowed?"),
    forecast.result?.isBorrowed
      ? borrowedPart(forecast.result.plan.fit)
      : paragraphs(`Nothing. ${reasons.borrowed}`),
  ];
}
