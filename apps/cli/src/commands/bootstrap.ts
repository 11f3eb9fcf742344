import {
  type Bootstrap,
  type BootstrapSummary,
  type BootstrapType,
  bootstrapCorrelation,
  bootstrapRows,
  bootstrapTypes,
  correlationRows,
  processDraws,
  replicateRows,
  type Spread,
  summariseBootstrap,
  type WalkSpreads,
} from "@mort/bootstrap";
import { checkNumber, InputError, mergeWarnings, type Row } from "@mort/core";
import { bootstrap } from "@mort/forecast";
import { idleCohortWarnings } from "@mort/projection";
import { type Command, Option } from "commander";
import { addAlias } from "../flags/alias";
import { addBorrowFlags, type BorrowFlags } from "../flags/borrow";
import { addDataFlags, type DataFlags } from "../flags/data";
import { addModelFlags, type ModelFlags, obtainFit } from "../flags/model";
import { parseInteger, parseNumber } from "../flags/parse";
import { isPlain, obtainFitPlan } from "../flags/plan";
import { addProcessFlags, type ProjectionFlags } from "../flags/projection";
import {
  addReplicateFlags,
  obtainBootstrap,
  type ReplicateFlags,
  withProgress,
} from "../flags/replicates";
import { addScaleFlags, obtainScale, type ScaleFlags } from "../flags/scale";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describePlan, pointerToGp, withPointerToGp } from "../output/forecast";
import { resamplesOutput } from "../output/resamples";
import { describeFit, significant, textTable } from "../output/text";

const rowKinds = ["summary", "correlation", "replicates"] as const;

interface Flags
  extends DataFlags,
    ModelFlags,
    BorrowFlags,
    ReplicateFlags,
    ScaleFlags,
    OutputFlags,
    Pick<ProjectionFlags, "level" | "cohortOrder" | "trimCohorts" | "lookBack"> {
  readonly bootstrapType?: BootstrapType;
  readonly posteriorDraws?: number;
  readonly rows: (typeof rowKinds)[number];
}

/** The processes in full, and the first and last value of each effect. */
function summaryTable(summary: BootstrapSummary): string {
  const shown = bootstrapRows(summary).filter(({ quantity, term }, i, rows) => {
    if (quantity !== "parameter") return !quantity.startsWith("difference");
    return [rows[i - 1], rows[i + 1]].some(
      (other) => other?.term !== term || other.quantity !== quantity,
    );
  });
  const ends = [(1 - summary.level) / 2, (1 + summary.level) / 2].map(
    (p) => `${Number((100 * p).toPrecision(6))}%`,
  );
  return textTable([
    ["Quantity", "Estimate", "Bias", "SD", "Large-sample SD", ...ends],
    ...shown.map((row) => [
      row.index === null ? `${row.term} ${row.quantity}` : `${row.term} ${row.index}`,
      ...[row.estimate, row.bias, row.sd, row.largeSampleSd, row.lower, row.upper].map((value) =>
        significant(value, 3),
      ),
    ]),
  ]);
}

const spreadKeys: readonly (keyof Spread)[] = [
  "estimate",
  "mean",
  "bias",
  "sd",
  "lower",
  "median",
  "upper",
  "largeSampleMean",
  "largeSampleSd",
  "count",
];

/** One vector or matrix for each statistic, such as `drift.sd[]` and `covariance.mean[][]`. */
function walkJson(walk: WalkSpreads | null): object {
  const byKey = (pick: (key: keyof Spread) => unknown): object =>
    Object.fromEntries(spreadKeys.map((key) => [key, pick(key)]));
  return {
    drift: byKey((key) => walk?.drift.map((spread) => spread[key]) ?? []),
    covariance: byKey(
      (key) => walk?.covariance.map((row) => row.map((spread) => spread[key])) ?? [],
    ),
  };
}

function json(refits: Bootstrap, summary: BootstrapSummary, flags: Flags): object {
  const { type, seed, replicates, failed, incomplete, leftOut } = refits;
  const { level, period, cohort, parameters, differences } = summary;
  return {
    model: refits.fit.model.name,
    type,
    seed,
    replicates,
    failed,
    incomplete,
    leftOut,
    level,
    periodEffects: period?.effects ?? [],
    ...walkJson(period),
    posterior: period?.posterior ? walkJson(period.posterior) : null,
    cohort,
    parameters,
    differences,
    ...(flags.rows === "correlation" && { correlation: bootstrapCorrelation(refits) }),
    ...(flags.rows === "replicates" && { estimates: replicateRows(refits) }),
  };
}

async function runAny(path: string, flags: Flags): Promise<void> {
  const {
    scale,
    scaleTable,
    posteriorDraws,
    cohortOrder,
    trimCohorts,
    lookBack,
    bootstrapType: type,
    level,
  } = flags;
  if (
    (scale ?? scaleTable ?? posteriorDraws ?? cohortOrder ?? trimCohorts ?? lookBack) !==
      undefined ||
    flags.rows !== "summary"
  ) {
    throw new InputError(
      "not-applicable",
      "--scale, --rows and the summaries of time series are for one classical model alone, with no reference.",
    );
  }
  const plan = await obtainFitPlan(path, flags);
  const resamples = await withProgress(flags, (running) =>
    bootstrap(plan, { ...running, type, level }),
  );
  await emit(flags, withPointerToGp(resamplesOutput(describePlan(plan), resamples), path, flags));
}

async function run(path: string, flags: Flags): Promise<void> {
  if (!(await isPlain(path, flags))) return runAny(path, flags);
  const fitted = await obtainFit(path, flags);
  const { scale, words, warnings } = await obtainScale(flags);
  const { level, cohortOrder, trimCohorts, lookBack, posteriorDraws, seed } = flags;
  const processes = { cohortOrder, trimCohorts, lookBack, posteriorDraws, seed };
  // A bad option of the summary is refused now, and not after all the refits.
  processDraws({ kind: "refits", fit: fitted, estimates: [], warnings: [] }, processes);
  if (level !== undefined) checkNumber("level", level, { above: 0, below: 1 });

  const refits = await obtainBootstrap(fitted, flags, { type: flags.bootstrapType, scale });
  const summary = summariseBootstrap(refits, { ...processes, level });
  const counts =
    `${refits.replicates} ${refits.type} replicates${words}: ${refits.failed} failed, and ` +
    `${refits.incomplete} lost an age, year or cohort`;
  const subtitle = `${describeFit(fitted)}\n${counts}`;
  const rows: Record<Flags["rows"], () => readonly Row[]> = {
    summary: () => bootstrapRows(summary),
    correlation: () => correlationRows(bootstrapCorrelation(refits)),
    replicates: () => replicateRows(refits),
  };
  await emit(flags, {
    warnings: mergeWarnings(warnings, summary.warnings, idleCohortWarnings(fitted, processes)),
    text: () =>
      [subtitle, summaryTable(summary), pointerToGp(path, flags)].filter(Boolean).join("\n\n"),
    json: () => json(refits, summary, flags),
    rows: rows[flags.rows],
    charts: {
      parameters: (plot) =>
        plot.parameterChart(refits.fit, {
          bands: summary.parameters,
          level: summary.level,
          subtitle,
        }),
      correlation: (plot) => plot.correlationChart(bootstrapCorrelation(refits), { subtitle }),
    },
  });
}

export function define(command: Command): void {
  command.description(
    "Refit a model to resampled deaths on all cores, and summarise how its estimates vary. The table shows the ends of each effect; --json and --out give all, and the constraint-free differences.",
  );
  addDataFlags(command);
  addModelFlags(command);
  addBorrowFlags(command);
  addReplicateFlags(command.optionsGroup("Bootstrap:"), "sets of deaths to draw (default: 1000)")
    .addOption(
      new Option(
        "--bootstrap-type <type>",
        "draw about the fitted deaths, about the observed ones, or from the residuals (default: parametric)",
      ).choices(bootstrapTypes),
    )
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger);
  addAlias(command, "--type", "--bootstrap-type");
  addScaleFlags(command);
  command
    .optionsGroup("Summary:")
    .option("--level <probability>", "of the intervals (default: 0.9)", parseNumber)
    .option(
      "--posterior-draws <n>",
      "also draw n drifts and covariances from each refit's posterior",
      parseInteger,
    );
  addProcessFlags(command);
  addOutputFlags(command, { charts: ["parameters", "correlation"] });
  command
    .addOption(
      new Option(
        "--rows <kind>",
        "what a .csv or .xlsx holds, and what JSON adds: the summary, the correlation matrix, or every refit's estimates",
      )
        .choices(rowKinds)
        .default("summary"),
    )
    .addHelpText(
      "after",
      "\nExample:\n  mort bootstrap hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011 --scale 0.01",
    )
    .action(run);
}
