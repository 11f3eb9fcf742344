import type { Battery, DispersionTest, ResidualTests } from "@mort/hypothesis-tests";
import { heatMap, qqChart, varianceChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import { type FitCheck, isScattered } from "../analysis/diagnostics";
import { exactPercent, fixed, pValueText, rangeText } from "../format";
import { type Content, figure, heading, type Notes, paragraphs, shown, table } from "./markup";

function residualPart(check: FitCheck): Content {
  const { residuals, scatter, pValue } = check;
  const beyond = isScattered(check)
    ? "So the model misses some real detail, and tests that assume pure chance will reject too readily."
    : "So the excess is more than chance would give, but small.";
  return [
    paragraphs(
      "A residual is the gap between a cell's deaths and those that the model expects, in standard deviations. These are randomised quantile residuals, which are standard normal under a true model however few the deaths.",
      `Their spread is ${fixed(scatter, 2)}, where chance alone would give 1 (p-value ${pValueText(pValue)}). ${pValue < 0.01 ? beyond : "So there is no clear sign of more scatter than chance would give."}`,
    ),
    figure(
      (size) =>
        heatMap(residuals, { label: "Residual", title: "Residuals by age and year", ...size }),
      "Red cells have more deaths than the model expects, and blue cells fewer. Under a good model the colours have no pattern. A diagonal stripe is a generation that it misses.",
    ),
    figure(
      (size) => qqChart(residuals, { label: "Residual", ...size }),
      "Under a good model the dots follow the line.",
    ),
  ];
}

function dispersionPart(test: DispersionTest): Content {
  return [
    paragraphs(
      "This test, from Ekheden and Hössjer (2014), draws a straight line through time at each age, and asks whether chance explains the rest.",
      `The p-value is ${pValueText(test.pValue)}, from ${fixed(test.settings.replicates)} simulations. ${test.conclusion}`,
    ),
    figure(
      (size) => varianceChart(test, size),
      "Where the two lines meet, chance explains all that the straight line leaves.",
    ),
  ];
}

function forecastPart({
  model,
  window,
  years,
  mortality,
  states,
  significance,
}: ResidualTests): Content {
  const row = (name: string, { n, mean, variance, tests }: Battery): string[] => {
    const failed = Object.entries({
      mean: tests.mean,
      variance: tests.variance,
      normality: tests.normality,
      correlation: tests.lagCorrelation,
    })
      .filter(([, test]) => test !== null && test.pValue < significance)
      .map(([test]) => test);
    return [name, fixed(n), fixed(mean, 2), fixed(variance, 2), failed.join(", ") || "none"];
  };
  return [
    paragraphs(
      `These tests, from Dowd and others (2010), refit model ${model} to the data alone, on a window that moves on a year at a time, and set each year of ${rangeText([years[0], years[years.length - 1]])} against the ${window} before it. Under a true model each kind of residual has mean 0 and variance 1. With many deaths, even a small fault fails a test.`,
    ),
    table(
      `Residuals of the moving window, tested at the ${exactPercent(significance)} level`,
      ["Residual", "Number", "Mean", "Variance", "Tests failed"],
      [
        row("Death rates", mortality),
        ...states.effects.map((effect) => row(`Forecast of ${effect.name}`, effect)),
      ],
    ),
  ];
}

export function diagnosticsSection(
  { fitCheck, dispersion, forecasts }: Analysis,
  notes: Notes,
): Content {
  return [
    heading("Does the model behind the figures fit?"),
    shown(fitCheck, residualPart),
    heading("Would a simple trend do?"),
    shown(dispersion, dispersionPart),
    notes(dispersion.result),
    heading("Would a classical model of the data have held up year by year?"),
    shown(forecasts, forecastPart),
    // The advice to correct for noise is about projections, and the report has already taken it.
    notes({
      warnings: forecasts.result?.warnings.filter(({ code }) => code !== "sampling-noise") ?? [],
    }),
  ];
}
