import { type BootstrapType, bootstrapTypes } from "@mort/bootstrap";
import { InputError } from "@mort/core";
import { type Fit, parameterVector, type Refits } from "@mort/fitting";
import { type BorrowedFit, simulateBorrowed } from "@mort/multi-population";
import {
  type ArimaOrder,
  type PeriodProcessName,
  periodProcesses,
  type SimulateOptions,
  type Simulation,
  simulate,
} from "@mort/projection";
import { type Command, InvalidArgumentError, Option } from "commander";
import { listOf, parseInteger, parseNumber } from "./parse";
import {
  addReplicateFlags,
  obtainBootstrap,
  type ReplicateFlags,
  refuseWithoutReplicates,
} from "./replicates";
import { readSavedFit } from "./saved";

export interface ProjectionFlags extends ReplicateFlags {
  readonly horizon?: number;
  readonly paths?: number;
  readonly level?: number;
  readonly periodProcess?: PeriodProcessName;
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
        "for the period effects; noise-corrected suits a small population (default: random-walk)",
      ).choices(periodProcesses),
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

/** Adds the flags that `projectionSource` reads. They go straight after those of projection. */
export function addRefitFlags(command: Command): void {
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
export async function simulateOptionsFrom(flags: ProjectionFlags): Promise<SimulateOptions> {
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

/** What to project: the fit, or with --replicates its bootstrap refits. */
export async function projectionSource(
  fitted: Fit | BorrowedFit,
  flags: ProjectionFlags,
  options: SimulateOptions,
): Promise<Fit | BorrowedFit | Refits> {
  const { replicates, workers, bootstrapType: type } = flags;
  if (replicates === undefined) {
    refuseWithoutReplicates({ "--workers": workers, "--bootstrap-type": type });
    return fitted;
  }
  if (fitted.kind !== "fit") {
    throw new InputError(
      "invalid-option",
      "--replicates cannot be used with --reference: a borrowed fit has no bootstrap.",
    );
  }
  // Options that cannot be projected are refused now, and not after all the refits.
  simulate(
    { kind: "refits", fit: fitted, estimates: [parameterVector(fitted)], warnings: [] },
    options,
  );
  return obtainBootstrap(fitted, flags, { type });
}

/** The paths that the flags describe. `horizon` is the command's own default for --horizon. */
export async function obtainPaths(
  fitted: Fit | BorrowedFit,
  flags: ProjectionFlags,
  horizon?: number,
): Promise<Simulation> {
  const options = { ...(await simulateOptionsFrom(flags)), horizon: flags.horizon ?? horizon };
  const source = await projectionSource(fitted, flags, options);
  return source.kind === "fit" || source.kind === "refits"
    ? simulate(source, options)
    : simulateBorrowed(source, options);
}
