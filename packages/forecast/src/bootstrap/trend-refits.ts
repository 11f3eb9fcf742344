import { type BootstrapOptions, bootstrap } from "@mort/bootstrap";
import { parameterVector, type Refits } from "@mort/fitting";
import { drawPaths, type SimulationOptions } from "../forecast";
import { kindOf } from "../kinds/fitted";
import type { ForecastPlan } from "../plan/plan";

/** Bootstrap refits of just the fit that carries the trend, which is all that paths can follow. @internal */
export async function trendRefits(
  plan: ForecastPlan,
  simulation: SimulationOptions,
  options: BootstrapOptions,
): Promise<Refits> {
  const trend = kindOf(plan.fit).trend(plan.fit);
  const trial: Refits | undefined = trend && {
    kind: "refits",
    fit: trend,
    estimates: [parameterVector(trend)],
    warnings: [],
  };
  // Options that cannot be projected are refused now, and not after all the refits.
  const { refits } = drawPaths(plan, { ...simulation, refits: trial ?? { trend: null } });
  return bootstrap((refits as Refits).fit, options);
}
