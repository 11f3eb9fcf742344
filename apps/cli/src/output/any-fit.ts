import { mergeWarnings } from "@mort/core";
import { type Comparable, cellRows, fitSummary } from "@mort/fitting";
import { estimateRows, type Fitted, type ForecastPlan, residuals, save } from "@mort/forecast";
import { borrowingJson, borrowingText } from "./borrowing";
import type { Charts } from "./charts";
import type { Output } from "./emit";
import { describePlan, improvementChart } from "./forecast";
import { fixed, textTable } from "./text";

export function measuresTable(fitted: Comparable): string {
  return textTable([
    ["Converged", fitted.converged ? "yes" : "NO"],
    ["Log-likelihood", fixed(fitted.logLik)],
    ["Deviance", fixed(fitted.deviance)],
    ["Parameters", fixed(fitted.nParameters, fitted.nParameters % 1 ? 1 : 0)],
    ["Cells", fitted.nObservations],
    ["AIC", fixed(fitted.aic)],
    ["BIC", fixed(fitted.bic)],
  ]);
}

/** The charts that every kind of fit has. */
export function cellCharts(fit: Fitted): Charts {
  const subtitle = describePlan({ fit });
  return {
    rates: (plot) => plot.heatMap(fit.rates, { label: "Fitted death rate m", subtitle }),
    residuals: (plot) => plot.heatMap(residuals(fit), { subtitle }),
    qq: (plot) => plot.qqChart(residuals(fit), { subtitle }),
  };
}

/** What `mort fit` gives for a fit that is not of one classical model alone. */
export function planOutput(plan: ForecastPlan, rows: "parameters" | "cells"): Output {
  const { fit } = plan;
  const borrowed = fit.kind === "borrowed-fit" ? fit : undefined;
  const model = borrowed?.reference.model;
  return {
    warnings: mergeWarnings(plan.warnings, fit.warnings),
    text: () =>
      `${describePlan(plan)}\n\n${borrowed ? borrowingText(borrowed) : measuresTable(fit)}${fit.kind === "gp-fit" ? `\n\n${fit.longRunPace.description}` : ""}`,
    json: () => ({
      ...fitSummary(fit),
      link: model?.link ?? "log",
      kinks: model?.settings.kinks ?? [],
      ...(borrowed && { borrowing: borrowingJson(borrowed) }),
      parameters: estimateRows(fit),
    }),
    rows: () => (rows === "cells" ? cellRows(fit) : estimateRows(fit)),
    saved: () => JSON.parse(save(plan)),
    charts: { ...cellCharts(fit), ...improvementChart(plan) },
  };
}
