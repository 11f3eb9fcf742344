import { type Fit, parameterRows } from "@mort/fitting";
import { parameterChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import type { CentralFigures } from "../analysis/figures";
import type { ModelChoice } from "../analysis/models";
import { attempt, type ModelFault } from "../analysis/step";
import { extentText, fixed, listed, signedPercent } from "../format";
import { modelTitle, usualModelTitles } from "../words/models";
import {
  type Content,
  figure,
  heading,
  list,
  type Notes,
  paragraphs,
  shown,
  table,
} from "./markup";

function faults(introduction: string, models: readonly ModelFault[]): Content {
  const items = models.map(({ model, reason }) => `${modelTitle(model)}. ${reason}`);
  return items.length > 0 && [paragraphs(introduction), list(items)];
}

function comparisonTable(
  { comparison, ranking, rejected, fit }: ModelChoice,
  notes: Notes,
): Content {
  const ranked = ranking.flatMap((name) => comparison.models.filter(({ model }) => model === name));
  const rows = ranked.map(({ model, nParameters, deviance, aic, bic, converged }) => [
    model,
    fixed(nParameters),
    ...[deviance, aic, bic].map((value) => fixed(converged ? value : null)),
  ]);
  return [
    table(
      `${fit.data.label}: ${fixed(ranked[0].nObservations)} cells, ${extentText(fit.data)}`,
      ["Model", "Parameters", "Deviance", "AIC", "BIC"],
      rows,
    ),
    faults("These models could not be fitted:", rejected),
    notes(comparison),
  ];
}

function parameters(fit: Fit, level: number): Content {
  const bands = attempt(() => parameterRows(fit)).result ?? [];
  return figure(
    (size) => parameterChart(fit, { bands, level, ...size }),
    "The estimates, with intervals from the information matrix. Effects of age are called alpha and beta, those of the calendar year kappa, and that of the year of birth gamma.",
  );
}

function rivalsPart({ classicalModels, headline, forecast, referenceModels }: Analysis): Content {
  const own = headline.result?.central;
  const row = (name: string, { lifeExpectancy, annuity }: CentralFigures): string[] => [
    name,
    fixed(lifeExpectancy, 1),
    fixed(annuity, 2),
    own ? signedPercent(annuity / own.annuity - 1) : fixed(null),
  ];
  const rows = classicalModels.flatMap(({ model, figures, doubt }) =>
    figures.result ? [row(modelTitle(model) + (doubt ? " *" : ""), figures.result)] : [],
  );
  const doubts = classicalModels.flatMap(({ model, figures, doubt }) => {
    const reason = figures.reason ?? doubt;
    return reason ? { model, reason } : [];
  });
  return [
    rows.length > 0 &&
      table(
        `The figures on each model's central rates${referenceModels?.result ? ", borrowing from the reference" : ""}`,
        ["Model", "Life expectancy", "Annuity", "Change"],
        [
          ...(own ? [row(`This report (${forecast.result?.plan.fit.model.name})`, own)] : []),
          ...rows,
        ],
      ),
    faults("* A close fit does not make a sound projection. These are in doubt:", doubts),
  ];
}

export function modelsSection(analysis: Analysis, notes: Notes): Content {
  const { models, referenceModels, classicalScope, basis, settings } = analysis;
  const { data, skipYears } = classicalScope;
  const without = skipYears.length > 0 ? `, leaving out ${listed(skipYears)}` : "";
  const used = basis.result?.isHeadline ? basis.result : undefined;
  const fit = used?.type === "borrowed" ? used.fit.reference : used?.fit;
  return [
    paragraphs(
      `The usual classical models are ${listed(usualModelTitles)}. Here each is fitted by Poisson maximum likelihood to ${extentText(data)}${without}, and projected by a random walk.`,
    ),
    rivalsPart(analysis),
    heading("How well do they fit?"),
    paragraphs(
      "A lower deviance is a closer fit. BIC adds a charge for each parameter, so that a model gains nothing by fitting chance; AIC charges less. Lower is better for both.",
    ),
    shown(models, (own) => comparisonTable(own, notes)),
    referenceModels && shown(referenceModels, (other) => comparisonTable(other, notes)),
    fit && [heading("The model behind the figures"), parameters(fit, settings.level)],
  ];
}
