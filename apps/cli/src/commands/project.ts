import { projectAsync } from "@mort/forecast";
import { projectionRows } from "@mort/projection";
import type { Command } from "commander";
import { addBorrowFlags } from "../flags/borrow";
import { addDataFlags } from "../flags/data";
import { addModelFlags } from "../flags/model";
import { listOf, parseInteger } from "../flags/parse";
import { obtainPlan, type PlanFlags } from "../flags/plan";
import {
  addProjectionFlags,
  addRefitFlags,
  describeRefits,
  type ProjectionFlags,
  simulationFrom,
} from "../flags/projection";
import { onWorkers } from "../flags/replicates";
import { borrowingJson } from "../output/borrowing";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import {
  describeForecast,
  describePlan,
  improvementChart,
  pointerToGp,
  projectedXtbml,
} from "../output/forecast";
import { ratesText } from "../output/rates";

interface Flags extends PlanFlags, ProjectionFlags, OutputFlags {
  readonly chartAges?: readonly number[];
}

async function run(path: string, flags: Flags): Promise<void> {
  const plan = await obtainPlan(path, flags);
  const { workers, replicates } = flags;
  // Here --workers has a use without --replicates.
  const options = await simulationFrom(plan, { ...flags, workers: replicates && workers });
  const projection = await onWorkers(workers, "Summarised part", (pool) =>
    projectAsync(plan, { ...options, level: flags.level, ...pool }),
  );
  const { fit } = plan;
  const { model, level, count, seed, period = null, cohort = [], start, warnings } = projection;
  const subtitle = describePlan(plan);
  await emit(flags, {
    warnings,
    text: () =>
      [
        subtitle + describeRefits(flags),
        describeForecast(projection),
        ratesText(projection),
        pointerToGp(path, flags),
      ]
        .filter(Boolean)
        .join("\n\n"),
    json: () => ({
      model,
      level,
      paths: count,
      replicates: flags.replicates ?? null,
      seed,
      period,
      cohort,
      start,
      ...(fit.kind === "borrowed-fit" && { borrowing: borrowingJson(fit) }),
      ...(projection.longRunPace && {
        longRunPace: projection.longRunPace,
        shocks: projection.shocks,
      }),
      rates: projectionRows(projection),
    }),
    rows: () => projectionRows(projection),
    xtbml: () => projectedXtbml(projection),
    charts: {
      rates: (plot) =>
        plot.fanChart(projection, { ages: flags.chartAges, data: fit.data, subtitle }),
      ...improvementChart(projection.plan, projection.rates.years.length),
      ...(projection.effects.length > 0 && {
        effects: (plot) => plot.effectFanChart(projection, { subtitle }),
      }),
    },
  });
}

export function define(command: Command): void {
  command.description(
    "Fit a model and project its death rates, with intervals from simulated paths. The table shows some ages and years; --json and --out give all.",
  );
  addDataFlags(command);
  addModelFlags(command);
  addBorrowFlags(command);
  addProjectionFlags(command);
  addRefitFlags(command);
  addOutputFlags(command, { charts: ["rates", "effects", "improvement"], xtbml: true });
  command
    .option(
      "--chart-ages <ages>",
      "the ages in the chart of rates (default: 65,75,85, or three that there are)",
      listOf(parseInteger),
    )
    .addHelpText(
      "after",
      "\nExamples:\n  mort project hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011" +
        "\n  mort project scheme.csv --model m5 --period-process noise-corrected --out rates.csv",
    )
    .action(run);
}
