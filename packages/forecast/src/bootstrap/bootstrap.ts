import {
  type BootstrapType,
  bootstrapTypes,
  checkReplicates,
  poolOptionNames,
  type ReplicateOptions,
  replicateOptionNames,
  runPool,
} from "@mort/bootstrap";
import {
  ComputationError,
  checkChoice,
  checkNumber,
  checkOptions,
  deepFreeze,
  mean,
  mergeWarnings,
  quantiles,
  variance,
  type Warning,
} from "@mort/core";
import type { Refits } from "@mort/fitting";
import { kindOf, type PopulationOption } from "../kinds/fitted";
import { type Estimate, notApplicable } from "../kinds/kind";
import { pick } from "../options";
import { script } from "../script";
import { type AnyFit, planOf } from "../source";
import { estimatesAndRates, prepare, type ResampleJob } from "./replicate";

export interface ResampleOptions extends ReplicateOptions, PopulationOption {
  /** Whether deaths are drawn about the fitted ones, the default, or about the observed ones. */
  readonly type?: BootstrapType;
  /** Of the intervals. Default: 0.9. */
  readonly level?: number;
}

/** How one estimate varies over the `count` refits that have it. */
export type EstimateSpread = Estimate &
  Readonly<Record<"mean" | "bias" | "sd" | "lower" | "upper" | "count", number>>;

/** A bootstrap of any fit. Give it to `forecast` or `project` as `refits`. */
export interface Resamples {
  readonly kind: "resamples";
  readonly model: string;
  readonly type: ResampleJob["type"];
  readonly seed: number;
  readonly level: number;
  readonly replicates: number;
  readonly failed: number;
  /** The fit's estimates, and then its rates in the latest year. */
  readonly parameters: readonly EstimateSpread[];
  /** The refits of the classical fit that carries the trend; null for gp. */
  readonly trend: Refits | null;
  readonly warnings: readonly Warning[];
}

/** Past this share of failures, those that are left say little about the rest. */
const MOST_FAILED = 0.5;

function spreadOf(row: Estimate, draws: readonly number[], level: number): EstimateSpread[] {
  const known = draws.filter((value) => !Number.isNaN(value));
  // An estimate that the refits keep fixed has no spread to report.
  if (known.every((value) => value === known[0])) return [];
  const [lower, upper] = quantiles(known, [(1 - level) / 2, (1 + level) / 2]);
  const average = mean(known);
  return [
    {
      ...row,
      mean: average,
      bias: average - row.estimate,
      sd: Math.sqrt(variance(known)),
      lower,
      upper,
      count: known.length,
    },
  ];
}

/**
 * Draws new deaths for every population that a fit rests on, refits on all cores, and summarises how
 * the estimates vary. The version of borrowing stays as it was chosen, and gp keeps its variances.
 * For one classical model, `@mort/bootstrap` is much quicker and tells more.
 */
export async function bootstrap(fitted: AnyFit, options: ResampleOptions = {}): Promise<Resamples> {
  checkOptions("bootstrap", options, [...replicateOptionNames, "type", "level", "population"]);
  const { fit, warnings } = planOf(fitted, options.population);
  const { replicates, seed } = checkReplicates(options);
  const level = checkNumber("level", options.level ?? 0.9, { above: 0, below: 1 });
  const type = checkChoice("type", options.type ?? "parametric", bootstrapTypes);
  if (type === "residual") {
    throw notApplicable(
      "The residual bootstrap is for one classical model alone, with @mort/bootstrap. Use the parametric one.",
    );
  }
  const run = await runPool(
    { job: { fit, type, seed }, count: replicates, prepare, script },
    pick(options, poolOptionNames),
  );
  const refits = run.results.filter((one) => one !== null);
  const failed = replicates - refits.length;
  const message = `${failed} of the ${replicates} refits failed, and are left out, so the spreads may be too narrow.`;
  if (failed > MOST_FAILED * replicates)
    throw new ComputationError("replicates-failed", `${message} Use a simpler model.`);
  const lost = failed > 0 ? [{ code: "replicates-failed", message }] : [];
  const trend = kindOf(fit).trend(fit);
  return deepFreeze({
    kind: "resamples",
    model: fit.model.name,
    type,
    seed,
    level,
    replicates,
    failed,
    parameters: estimatesAndRates(fit).flatMap((row, i) =>
      spreadOf(
        row,
        refits.map(({ values }) => values[i]),
        level,
      ),
    ),
    trend: trend
      ? {
          kind: "refits",
          fit: trend,
          estimates: refits.flatMap((one) => one.trend ?? []),
          warnings: lost,
        }
      : null,
    warnings: mergeWarnings(warnings, fit.warnings, lost, run.warnings),
  });
}
