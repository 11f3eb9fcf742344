import type { Surface } from "@mort/core";
import { toXtbml } from "@mort/data-hmd";
import { type Forecast, type ForecastPlan, firstProjectedYear } from "@mort/forecast";
import { gpImprovement } from "@mort/gaussian-process";
import { DEFAULT_MODEL, modelName } from "../flags/model";
import type { PlanFlags } from "../flags/plan";
import { isSavedPath } from "../flags/saved";
import { describeBorrowed } from "./borrowing";
import type { Charts } from "./charts";
import type { Output } from "./emit";
import { describeProcesses } from "./processes";
import { describeData, describeFit, fixed } from "./text";

/** What was fitted, to what, and what it leans on. */
export function describePlan({ fit }: Pick<ForecastPlan, "fit">): string {
  if (fit.kind === "fit") return describeFit(fit);
  if (fit.kind === "gp-fit") {
    const joint = fit.reference ? `, fitted jointly with ${describeData(fit.reference)}` : "";
    return `${describeData(fit.data)}\nModel gp, a Gaussian process${joint}`;
  }
  if (fit.kind === "borrowed-fit") return describeBorrowed(fit);
  const peers = fit.group.populations.filter((_, i) => i !== fit.position);
  return `${describeData(fit.data)}\nModel Li-Lee, with ${peers.map(({ name }) => name).join(" and ")}`;
}

/** How far the forecast starts from the latest rates, at pensioners' ages if it has any. */
function describeStart(start: Forecast["start"]): string {
  const older = start.filter(({ ages }) => ages[0] >= 50);
  const gaps = (older.length > 0 ? older : start).map(({ ages, gap, standardError }) => {
    const chance =
      standardError > 0.01 ? ` (standard error ${fixed(100 * standardError, 0)}%)` : "";
    return `${gap >= 0.0005 ? "+" : ""}${fixed(100 * gap, 1)}% at ${ages.join("-")}${chance}`;
  });
  if (gaps.length === 0) return "";
  return `Starting rates against those observed in ${[...new Set(start[0].years)].join("-")}, allowing for the trend: ${gaps.join(", ")}`;
}

/** How the fit is carried into the future. */
export function describeForecast({
  period,
  cohort,
  longRunPace,
  start,
}: Pick<Forecast, "period" | "cohort" | "longRunPace" | "start">): string {
  if (period && cohort) return describeProcesses({ period, cohort });
  return [longRunPace?.description, describeStart(start)].filter(Boolean).join("\n");
}

/** The chart of improvement by age and year, for the model that has one. */
export function improvementChart({ fit, options }: ForecastPlan, horizon = 30): Charts {
  if (fit.kind !== "gp-fit") return {};
  const surface = (): Surface =>
    gpImprovement(fit, { horizon, longTermRate: options.longTermRate });
  return {
    improvement: (plot) =>
      plot.heatMap(surface(), {
        subtitle: describePlan({ fit }),
        projectedFrom: firstProjectedYear(fit),
      }),
  };
}

/** The central projected rates as XTbML, each year closed to 120 if they reach old age. */
export function projectedXtbml(
  result: Pick<Forecast, "rates" | "history" | "sex" | "plan" | "warnings">,
): string {
  const { rates, history, sex, plan, warnings } = result;
  const closure = rates.ages[rates.ages.length - 1] >= 70 ? "kannisto" : undefined;
  return toXtbml(
    { rates, history, sex, warnings },
    { name: `${plan.fit.data.label}, projected`, closure },
  );
}

/** One line for a user who named no model, and so got Lee-Carter. */
export function pointerToGp(path: string, flags: PlanFlags): string {
  const isDefault =
    flags.model === undefined &&
    modelName(flags) === DEFAULT_MODEL &&
    ![path, flags.reference ?? ""].some(isSavedPath);
  return isDefault
    ? "Lee-Carter is the default here; --model gp, or mort forecast, has done better on real history."
    : "";
}

/** The same output, with that line after its text. */
export function withPointerToGp(output: Output, path: string, flags: PlanFlags): Output {
  const pointer = pointerToGp(path, flags);
  return pointer ? { ...output, text: () => `${output.text()}\n\n${pointer}` } : output;
}
