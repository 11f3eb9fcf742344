import { type BootstrapType, bootstrapTypes } from "@mort/bootstrap";
import { InputError } from "@mort/core";
import type { Fit } from "@mort/fitting";
import {
  type ForecastPlan,
  type PathOptions,
  type SimulationOptions,
  trendRefits,
} from "@mort/forecast";
import { type ArimaOrder, type PeriodProcessName, periodProcesses } from "@mort/projection";
import { type Command, InvalidArgumentError, Option } from "commander";
import { listOf, parseInteger, parseNumber, parseRate } from "./parse";
import {
  addReplicateFlags,
  type ReplicateFlags,
  refuseWithoutReplicates,
  withProgress,
} from "./replicates";
import { readSavedFit } from "./saved";

export interface ProjectionFlags extends ReplicateFlags {
  readonly horizon?: number;
  readonly paths?: number;
  readonly level?: number;
  readonly longTermRate?: number;
  readonly periodProcess?: PeriodProcessName | "auto";
  readonly periodOrder?: ArimaOrder | "auto";
  readonly cohortOrder?: ArimaOrder | "auto";
  readonly trimCohorts?: number;
  readonly lookBack?: number;
  readonly jumpOff?: "fitted" | "observed";
  readonly parameterUncertainty?: boolean;
  readonly driftFrom?: string;
  readonly covarianceFrom?: string;
  readonly bootstrapType?: BootstrapType;
}

export function parseOrder(text: string): ArimaOrder | "auto" {
  if (text === "auto") return text;
  if (!/^\d+,\d+,\d+$/.test(text)) {
    throw new InvalidArgumentError("Expected auto, or p,d,q such as 1,1,0.");
  }
  const [p, d, q] = listOf(parseInteger)(text);
  return [p, d, q];
}

/** Adds the flags that say how time series are estimated from the effects. */
export function addProcessFlags(command: Command): Command {
  return command
    .option(
      "--cohort-order <p,d,q>",
      "ARIMA order of the cohort effect, or auto (default: 1,0,0 for m7 and plat, else 1,1,0)",
      parseOrder,
    )
    .option(
      "--trim-cohorts <n>",
      "forecast, and do not use, cohorts seen in n cells or fewer (default: 6)",
      parseInteger,
    )
    .option(
      "--look-back <years>",
      "estimate the period process from only the latest years (default: all)",
      parseInteger,
    );
}

/** Adds the flags of projection. A command with defaults of its own gives them, for the help. */
export function addProjectionFlags(
  command: Command,
  defaults: { readonly horizon?: string | number; readonly paths?: number } = {},
): void {
  const { horizon = 30, paths = 10_000 } = defaults;
  command
    .optionsGroup("Projection:")
    .option("--horizon <years>", `years to project (default: ${horizon})`, parseInteger)
    .option("--paths <n>", `paths to simulate (default: ${paths})`, parseInteger)
    .option("--level <probability>", "of the intervals (default: 0.9)", parseNumber)
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger)
    .addOption(
      new Option(
        "--period-process <name>",
        "for the period effects; noise-corrected suits a small population, and auto uses it where needed (default: random-walk)",
      ).choices([...periodProcesses, "auto"]),
    )
    .option("--period-order <p,d,q>", "with --period-process arima (default: auto)", parseOrder);
  addProcessFlags(command)
    .addOption(
      new Option("--jump-off <rates>", "the rates to set out from (default: fitted)").choices([
        "fitted",
        "observed",
      ]),
    )
    .option("--parameter-uncertainty", "draw each path's drift and covariance from their posterior")
    .option("--drift-from <fit.json>", "fix the random walk's drift at that of a saved fit")
    .option("--covariance-from <fit.json>", "fix its covariance at that of a saved fit");
}

export function addLongTermFlag(command: Command): Command {
  return command.option(
    "--long-term-rate <rate>",
    "for gp: the yearly fall in mortality that is reached in 20 years, such as 0.015 (default: from the data)",
    parseRate,
  );
}

/** Adds the flags that `simulationFrom` reads. They go straight after those of projection. */
export function addRefitFlags(command: Command): void {
  addLongTermFlag(command);
  addReplicateFlags(
    command,
    "carry the fit's sampling error, by projecting n bootstrap refits",
  ).addOption(
    new Option("--bootstrap-type <type>", "with --replicates (default: parametric)").choices(
      bootstrapTypes,
    ),
  );
}

async function otherFit(flag: string, path: string | undefined): Promise<Fit | undefined> {
  if (path === undefined) return undefined;
  const fitted = await readSavedFit(path, {});
  if (fitted) return fitted;
  throw new InputError(
    "invalid-option",
    `${flag} takes a fit saved by mort fit --out FILE.json, not ${path}.`,
  );
}

/** The options of `simulate` that the flags describe. `project` takes these and `level`. */
export async function simulateOptionsFrom(flags: ProjectionFlags): Promise<PathOptions> {
  return {
    horizon: flags.horizon,
    paths: flags.paths,
    seed: flags.seed,
    periodProcess: flags.periodProcess,
    periodOrder: flags.periodOrder,
    cohortOrder: flags.cohortOrder,
    trimCohorts: flags.trimCohorts,
    lookBack: flags.lookBack,
    jumpOff: flags.jumpOff,
    parameterUncertainty: flags.parameterUncertainty,
    drift: await otherFit("--drift-from", flags.driftFrom),
    covariance: await otherFit("--covariance-from", flags.covarianceFrom),
  };
}

/** A line that says which refits the paths follow; empty if there are none. */
export function describeRefits({
  replicates,
  bootstrapType = "parametric",
}: ProjectionFlags): string {
  return replicates === undefined
    ? ""
    : `\nThe paths follow ${replicates} ${bootstrapType} bootstrap refits`;
}

/** The options of the paths, with the bootstrap refits that --replicates asks for. */
export async function simulationFrom(
  plan: ForecastPlan,
  flags: ProjectionFlags,
): Promise<SimulationOptions> {
  const options = { ...(await simulateOptionsFrom(flags)), longTermRate: flags.longTermRate };
  const { replicates, workers, bootstrapType: type } = flags;
  if (replicates === undefined) {
    refuseWithoutReplicates({ "--workers": workers, "--bootstrap-type": type });
    return options;
  }
  return {
    ...options,
    refits: await withProgress(flags, (running) =>
      trendRefits(plan, options, { ...running, type }),
    ),
  };
}
