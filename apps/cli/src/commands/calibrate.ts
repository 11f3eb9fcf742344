import type { Fit } from "@mort/fitting";
import { calibrateAsync } from "@mort/hypothesis-tests";
import { type Calibration, calibrationRows } from "@mort/projection";
import type { Command } from "commander";
import { addDataFlags, type DataFlags } from "../flags/data";
import { addModelFlags, type ModelFlags, noteClassicalOnly, obtainFit } from "../flags/model";
import { listOf, parseInteger, parseNumber } from "../flags/parse";
import { addWorkersFlag, onWorkers } from "../flags/replicates";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { describeProcesses } from "../output/processes";
import { describeFit, fixed, textTable } from "../output/text";

interface Flags extends DataFlags, ModelFlags, OutputFlags {
  readonly scale?: number;
  readonly histories?: number;
  readonly horizon?: number;
  readonly atAges?: readonly number[];
  readonly level?: number;
  readonly paths?: number;
  readonly seed?: number;
  readonly workers?: number;
}

function text(fitted: Fit, calibration: Calibration): string {
  const { truth, histories, failed, scale, level, year, results } = calibration;
  const table = textTable([
    ["Process", "Age", "Variance / truth", "Coverage, %", "Width / ideal"],
    ...results.map((row) => [
      row.process,
      row.age,
      `${fixed(row.varianceRatio)} (${fixed(row.varianceRatioError)})`,
      `${fixed(100 * row.coverage, 1)} (${fixed(100 * row.coverageError, 1)})`,
      fixed(row.widthRatio),
    ]),
  ]);
  return [
    describeFit(fitted),
    `Taken as the truth:\n${describeProcesses(truth)}`,
    `${histories - failed} histories at ${scale} times the exposure; intervals at level ${level} for ${year}\n${table}`,
    `The variance is that of ${truth.period.effects[0]}. Monte Carlo standard errors are in brackets.`,
  ].join("\n\n");
}

async function run(path: string, flags: Flags): Promise<void> {
  const fitted = await obtainFit(path, flags);
  const { scale, histories, horizon, atAges, level, paths, seed } = flags;
  const calibration = await onWorkers(flags.workers, "Simulated", (pool) =>
    calibrateAsync(fitted, { scale, histories, horizon, atAges, level, paths, seed, ...pool }),
  );
  const { kind: _, ...document } = calibration;
  await emit(flags, {
    warnings: calibration.warnings,
    text: () => text(fitted, calibration),
    json: () => ({ model: fitted.model.name, ...document }),
    rows: () => calibrationRows(calibration),
  });
}

export function define(command: Command): void {
  command.description(
    "Take a large population's fit as the truth, simulate histories of a smaller one from it, and measure how often the plain and the noise-corrected intervals hold the future.",
  );
  addDataFlags(command);
  addModelFlags(command);
  noteClassicalOnly(command);
  command
    .optionsGroup("Study:")
    .option("--scale <w>", "multiplies the exposures (default: 1)", parseNumber)
    .option("--histories <n>", "histories to simulate (default: 500)", parseInteger)
    .option("--horizon <years>", "how far ahead to judge the interval (default: 20)", parseInteger)
    .option(
      "--at-ages <ages>",
      "where to judge it (default: 55,65,75,85, if fitted)",
      listOf(parseInteger),
    )
    .option("--level <probability>", "of the interval (default: 0.9)", parseNumber)
    .option("--paths <n>", "paths behind each interval (default: 400)", parseInteger)
    .option("--seed <n>", "fixes the random numbers (default: 1)", parseInteger);
  addWorkersFlag(command);
  addOutputFlags(command);
  command
    .addHelpText(
      "after",
      "\nExample:\n  mort calibrate hmd/GBRTENW --sex male --model m5 --ages 50-89 --years 1961-2011 --scale 0.01",
    )
    .action(run);
}
