import { type Forecast, firstProjectedYear, fittedRates, forecast } from "@mort/forecast";
import type { Command } from "commander";
import { describeForecast, describePlan, pointerToGp } from "../output/forecast";
import { addBorrowFlags } from "./borrow";
import { addModelFlags } from "./model";
import { obtainPlan, type PlanFlags } from "./plan";
import {
  addProjectionFlags,
  addRefitFlags,
  describeRefits,
  type ProjectionFlags,
  simulationFrom,
} from "./projection";
import type { RateNeeds, Rates } from "./rates";

export interface ModelledFlags extends PlanFlags, ProjectionFlags {
  readonly force?: boolean;
  /** Of the commands that follow one life. */
  readonly age?: number;
  readonly secondAge?: number;
  readonly cohort?: number;
}

/** Adds the flags that turn deaths and exposures into fitted or projected rates. */
export function addModelledFlags(command: Command): void {
  addModelFlags(command);
  addBorrowFlags(command);
  addProjectionFlags(command, { horizon: "as many as needed" });
  addRefitFlags(command);
  command.option("--force", "go on even if the projection is absurd");
}

/** The fitted or projected rates that DATA and the flags describe. */
export async function obtainModelledRates(
  path: string,
  flags: ModelledFlags,
  needs: RateNeeds,
): Promise<Rates> {
  const { age, secondAge = age, cohort, year } = flags;
  const plan = await obtainPlan(path, flags, {
    youngestAge: age === undefined ? undefined : Math.floor(Math.min(age, secondAge ?? age)),
    firstYear: cohort === undefined ? year : cohort + (age ?? flags.ages?.[0] ?? 0),
  });
  const next = firstProjectedYear(plan);
  const horizon = needs.lastYear(next) - next + 1;
  if (needs.kind === "fitted" || (needs.kind === "modelled" && horizon < 1)) {
    return { source: fittedRates(plan), description: describePlan(plan) };
  }
  const options = await simulationFrom(plan, flags);
  const paths = forecast(plan, {
    ...options,
    horizon: flags.horizon ?? Math.max(horizon, 1),
    force: flags.force,
  });
  const lines = [
    describePlan(plan) + describeRefits(flags),
    describeForecast(paths),
    pointerToGp(path, flags),
  ];
  return { source: paths, description: lines.filter(Boolean).join("\n") };
}

/** The paths of a saved forecast or fit, or gp's of any other data, to serve as the trend of other rates. */
export async function obtainTrend(
  path: string,
  flags: Pick<ModelledFlags, "sex" | "paths" | "seed" | "longTermRate" | "force">,
): Promise<Forecast> {
  const { sex, paths, seed, longTermRate, force } = flags;
  return forecast(await obtainPlan(path, { sex }, { model: "gp" }), {
    paths,
    seed,
    longTermRate,
    force,
  });
}
