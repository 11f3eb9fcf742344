import { InputError, mergeWarnings } from "@mort/core";
import {
  cellRows,
  type Fit,
  fitSummary,
  isPiecewise,
  type KinkSearch,
  kinkSearchRows,
  kinkTest,
  parameterRows,
  requireConverged,
  saveFit,
  segmentRows,
} from "@mort/fitting";
import { type Command, Option } from "commander";
import { addBorrowFlags, type BorrowFlags } from "../flags/borrow";
import { addDataFlags, type DataFlags, loadData } from "../flags/data";
import {
  addGraduateFirstFlags,
  type GraduateFirstFlags,
  loadGraduatedData,
} from "../flags/graduation";
import {
  addModelFlags,
  fitFromFlags,
  type ModelFlags,
  obtainAnyFit,
  searchFromFlags,
  withPandemicCheck,
} from "../flags/model";
import { parseInteger } from "../flags/parse";
import { isPlain, obtainFitPlan } from "../flags/plan";
import { withSavedSkips } from "../flags/saved";
import { cellCharts, measuresTable, planOutput } from "../output/any-fit";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { pointerToGp, withPointerToGp } from "../output/forecast";
import { describeKinkTest, searchTable, segmentsTable } from "../output/kinks";
import { describeFit, significant, textTable } from "../output/text";

const rowMakers = { parameters: parameterRows, cells: cellRows, segments: segmentRows };

interface Flags extends DataFlags, ModelFlags, BorrowFlags, GraduateFirstFlags, OutputFlags {
  readonly rows: keyof typeof rowMakers;
  readonly testKinks?: boolean;
  readonly replicates?: number;
  readonly seed?: number;
}

function fitCharts(fitted: Fit): Charts {
  const subtitle = describeFit(fitted);
  return {
    parameters: (plot) => plot.parameterChart(fitted, { bands: parameterRows(fitted), subtitle }),
    ...cellCharts(fitted),
  };
}

function effectsTable({ effects }: Fit): string {
  const rows = effects.map(({ name, index, values }) => {
    const first = values.findIndex((value) => value !== null);
    const last = values.findLastIndex((value) => value !== null);
    return first < 0
      ? [name, null, null, null]
      : [
          name,
          `${index[first]}-${index[last]}`,
          significant(values[first]),
          significant(values[last]),
        ];
  });
  return textTable([["Effect", "Range", "First", "Last"], ...rows]);
}

function text(fitted: Fit): string {
  return [describeFit(fitted), measuresTable(fitted), effectsTable(fitted)].join("\n\n");
}

/** The fit, and the search that found its kinks if there was one. */
async function obtain(path: string, flags: Flags): Promise<{ fitted: Fit; search?: KinkSearch }> {
  const graduated = await loadGraduatedData(path, flags);
  if (!graduated && flags.findKinks === undefined)
    return { fitted: await obtainAnyFit(path, flags) };
  const data = graduated ?? (await loadData(path, flags));
  const skipping = await withSavedSkips(path, flags);
  const search = searchFromFlags(data, skipping);
  return { fitted: withPandemicCheck(search?.fit ?? fitFromFlags(data, skipping)), search };
}

function refuse(message: string): never {
  throw new InputError("invalid-option", message);
}

async function runPlan(path: string, flags: Flags): Promise<void> {
  const { graduate, graduateReference, graduateHistory, testKinks, rows } = flags;
  if (
    (graduate ?? graduateReference ?? graduateHistory ?? testKinks) !== undefined ||
    rows === "segments"
  ) {
    refuse(
      "--graduate, --test-kinks and --rows segments cannot be combined with --reference, gp or li-lee.",
    );
  }
  const output = planOutput(await obtainFitPlan(path, flags), rows);
  await emit(flags, withPointerToGp(output, path, flags));
}

async function run(path: string, flags: Flags): Promise<void> {
  if (flags.testKinks && flags.findKinks === undefined) refuse("--test-kinks needs --find-kinks.");
  if (!flags.testKinks && (flags.replicates ?? flags.seed) !== undefined)
    refuse("--replicates and --seed need --test-kinks.");
  if (!(await isPlain(path, flags))) return runPlan(path, flags);
  const { fitted, search } = await obtain(path, flags);
  const { replicates, seed } = flags;
  const test = search && flags.testKinks ? kinkTest(search, { replicates, seed }) : undefined;
  const { link, settings } = fitted.model;
  const hasSegments = isPiecewise(fitted) && fitted.converged;
  // A table of estimates has no place to say that they are unconverged, so none is written.
  await emit(fitted.converged ? flags : { json: flags.json }, {
    warnings: mergeWarnings(fitted.warnings, test?.warnings ?? []),
    saidLater: fitted.converged ? [] : ["no-finite-maximum", "not-converged"],
    text: () =>
      [
        text(fitted),
        hasSegments && segmentsTable(fitted),
        search && searchTable(search),
        test && describeKinkTest(test),
        pointerToGp(path, flags),
      ]
        .filter(Boolean)
        .join("\n\n"),
    json: () => ({
      ...fitSummary(fitted),
      link,
      settings,
      kinks: settings.kinks ?? [],
      parameters: parameterRows(fitted),
      ...(hasSegments && { segments: segmentRows(fitted) }),
      ...(search && { search: kinkSearchRows(search), kinkTest: test }),
    }),
    rows: () => rowMakers[flags.rows](fitted),
    saved: () => JSON.parse(saveFit(fitted)),
    charts: fitCharts(fitted),
  });
  requireConverged(fitted);
}

export function define(command: Command): void {
  command.description(
    "Fit a model to deaths and exposures. --out FILE.json saves the fit, and other commands take that file in place of DATA.",
  );
  addDataFlags(command);
  addModelFlags(command);
  command
    .option("--test-kinks", "with --find-kinks: test the last kink, allowing for the search")
    .option(
      "--replicates <n>",
      "with --test-kinks: searches to simulate (default: 199)",
      parseInteger,
    )
    .option("--seed <n>", "with --test-kinks: fixes the random numbers (default: 1)", parseInteger);
  addBorrowFlags(command);
  addGraduateFirstFlags(command);
  addOutputFlags(command, { charts: ["parameters", "residuals", "qq", "rates", "improvement"] });
  command
    .addOption(
      new Option(
        "--rows <kind>",
        "what a .csv or .xlsx holds: estimates and standard errors, rates and residuals, or piecewise-cbd's lines",
      )
        .choices(Object.keys(rowMakers))
        .default("parameters"),
    )
    .addHelpText(
      "after",
      "\nExample:\n  mort fit hmd/GBRTENW --sex male --model m7 --ages 50-89 --years 1961-2011",
    )
    .action(run);
}
