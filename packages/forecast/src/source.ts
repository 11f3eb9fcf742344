import { listSome, type RatePaths, yearSpan } from "@mort/core";
import type { LiLeeFit } from "@mort/multi-population";
import { unreportedYears } from "./choices/unreported";
import { pandemicWarnings } from "./choices/years";
import { skippedYears } from "./kinds/classical";
import { type Fitted, kindOf, singleFit } from "./kinds/fitted";
import { type ForecastPlan, planFrom } from "./plan/plan";

/** Anything that was fitted. Every verb takes one. */
export type AnyFit =
  Fitted | LiLeeFit | ForecastPlan | (RatePaths & { readonly plan: ForecastPlan });

/** A classical model takes a pandemic for a lasting step, wherever its fit came from. */
function unskippedPandemic(fitted: Fitted): ForecastPlan["warnings"] {
  const kind = kindOf(fitted);
  if (!kind.trend(fitted) || fitted.warnings.some(({ code }) => code === "pandemic-year"))
    return [];
  const found = kind
    .populations(fitted)
    .flatMap((one) => pandemicWarnings(one.data, { skipYears: skippedYears(one) }));
  return found.slice(-1);
}

/** A fit that was made elsewhere may have taken a gap in the records for a fall in mortality. */
function keptUnreported({ data, weights }: Fitted): ForecastPlan["warnings"] {
  const years = unreportedYears(data).filter((year) =>
    weights.some((row) => row[data.years.indexOf(year)] > 0),
  );
  const message =
    `In ${listSome(years)} the data have hardly any deaths where many were expected, and the fit takes ` +
    `that as real. If it is a gap in the records, fit again with --skip-years ${years}.`;
  return years.length > 0 ? [{ code: "unreported-years", message, years }] : [];
}

/** The plan that a result holds, or else the one that takes its fit as it stands. @internal */
export function planOf(source: AnyFit, population?: string | number): ForecastPlan {
  const held = source?.kind === "paths" ? source.plan : source;
  if (held?.kind === "forecast-plan") return { ...held, fit: singleFit(held.fit, population) };
  const fitted = singleFit(held, population);
  return planFrom(fitted, { warnings: [...keptUnreported(fitted), ...unskippedPandemic(fitted)] });
}

/** The first year that a fit's forecast projects. */
export function firstProjectedYear(fitted: AnyFit): number {
  const { fit } = planOf(fitted);
  return (kindOf(fit).lastYear?.(fit) ?? yearSpan(fit.data)[1]) + 1;
}
