import {
  ComputationError,
  checkInteger,
  checkOptions,
  createGrid,
  deepFreeze,
  InputError,
  limits,
  listSome,
  type MortalityData,
  MortError,
  mean,
  mergeWarnings,
  mortalityData,
  randomStream,
  type Surface,
  sequence,
} from "@mort/core";
import { type Experience, selectCells } from "../experience";
import { surfaceOf } from "../graduation";
import {
  type Fits,
  type LeeCarterParameters,
  type LongevityGainRow,
  type ParameterErrorRow,
  parameterErrors,
  ratesAt,
  type SurvivalCurveRow,
  type SurvivalRow,
  surfaceError,
  survivalErrors,
} from "./lee-carter-errors";
import type { Rates } from "./measures";
import {
  checkList,
  checkSimulation,
  crudeOf,
  drawYear,
  partialSmrOnHistory,
  type SimulationOptions,
  scaledExposure,
  simulationOptionNames,
} from "./population";
import type { Simulation } from "./scenarios";

/** Fits Lee-Carter under one fixed identification. Simulated data can have cells with no deaths. */
export type LeeCarterFitter = (data: MortalityData) => LeeCarterParameters;

export interface LeeCarterSimulationOptions extends SimulationOptions {
  /** The years pooled for the partial SMR's reference. Default: all of them. */
  readonly history?: number;
  /** Years whose survival curves are compared, and forecast if need be. Default: first and last. */
  readonly survivalYears?: readonly number[];
}

/** MAPE against the true rates, in per cent. */
export type MapeRow = {
  readonly population: number;
  readonly raw: number;
  readonly leeCarter: number;
  readonly partialSmr: number;
  /** Lee-Carter fitted to the partial SMR's rates. */
  readonly graduatedLeeCarter: number;
  /** Replicates left out, because the fitter refused them. */
  readonly failed: number;
};

export interface LeeCarterSimulation extends Simulation<MapeRow> {
  /** The fit to the data, which the simulation takes as true. */
  readonly truth: LeeCarterParameters & { readonly rates: Surface<"m"> };
  readonly parameters: readonly ParameterErrorRow[];
  readonly survivalAreas: readonly SurvivalRow[];
  readonly survivalCurves: readonly SurvivalCurveRow[];
  readonly longevityGains: readonly LongevityGainRow[];
}

interface Replicate {
  readonly errors: readonly number[];
  readonly raw: LeeCarterParameters;
  readonly graduated: LeeCarterParameters;
}

/** A copy of the fitter's answer, which must be complete. */
function fitChecked(fitter: LeeCarterFitter, data: MortalityData): LeeCarterParameters {
  const { alpha, beta, kappa } = fitter(data);
  const isWhole = (values: readonly number[], along: readonly number[]): boolean =>
    values?.length === along.length && values.every(Number.isFinite);
  if (isWhole(alpha, data.ages) && isWhole(beta, data.ages) && isWhole(kappa, data.years)) {
    return { alpha: [...alpha], beta: [...beta], kappa: [...kappa] };
  }
  throw new ComputationError(
    "incomplete-fit",
    "The fitter must give a finite alpha and beta for each age, and a kappa for each year.",
  );
}

function replicateOf(
  data: MortalityData,
  fitter: LeeCarterFitter,
  years: readonly Experience[],
  truth: readonly Rates[],
  history: number,
): Replicate | MortError {
  const table = (cell: (column: number, row: number) => number): number[][] =>
    data.ages.map((_, row) => years.map((_, column) => cell(column, row)));
  const exposure = table((column, row) => years[column].exposure[row]);
  const fitTo = (deaths: number[][]): LeeCarterParameters =>
    fitChecked(fitter, mortalityData({ ...createGrid(data), deaths, exposure }));
  const smooth = partialSmrOnHistory(years, history);
  try {
    const raw = fitTo(table((column, row) => years[column].deaths[row]));
    const graduated = fitTo(table((column, row) => smooth[column][row] * exposure[row][column]));
    const estimates = [
      (column: number) => crudeOf(years[column]),
      (column: number) => ratesAt(raw, column),
      (column: number) => smooth[column],
      (column: number) => ratesAt(graduated, column),
    ];
    return { raw, graduated, errors: estimates.map((estimate) => surfaceError(estimate, truth)) };
  } catch (error) {
    if (error instanceof MortError) return error;
    throw error;
  }
}

function successes(population: number, outcomes: readonly (Replicate | MortError)[]): Replicate[] {
  const done = outcomes.filter((outcome): outcome is Replicate => !(outcome instanceof MortError));
  if (done.length >= 2) return done;
  const cause = outcomes.find((outcome) => outcome instanceof MortError);
  const message = `Lee-Carter could not be fitted to ${population} people: ${cause?.message}`;
  throw new ComputationError("simulation-failed", message, { cause });
}

function checkYears(
  { years }: MortalityData,
  options: LeeCarterSimulationOptions,
): { history: number; survivalYears: readonly number[] } {
  const [first, last] = [years[0], years[years.length - 1]];
  if (years.length < 2) throw new InputError("too-few-years", "Lee-Carter needs 2 years or more.");
  const { history = years.length, survivalYears = [first, last] } = options;
  return {
    history: checkInteger("history", history, { min: 2, max: years.length }),
    survivalYears: checkList("survivalYears", survivalYears, (name, year) =>
      checkInteger(name, year, { min: first, max: last + limits.horizon }),
    ),
  };
}

/**
 * Wang, Yue and Chong's Tables 3 to 6. Lee-Carter's fit to the data is the truth. Small populations
 * are drawn from it, and Lee-Carter is fitted to each, before and after the partial SMR on its own
 * history. Populations default to 10,000 up to 500,000.
 *
 * @deprecated It serves only the rerun of that paper, in the manual's Wang study, and will gain nothing new.
 */
export function simulateLeeCarter(
  data: MortalityData,
  fitter: LeeCarterFitter,
  options: LeeCarterSimulationOptions = {},
): LeeCarterSimulation {
  checkOptions("simulateLeeCarter", options, [
    ...simulationOptionNames,
    "history",
    "survivalYears",
  ]);
  if (typeof fitter !== "function") {
    throw new InputError("invalid-fitter", "The second argument must be a Lee-Carter fitter.");
  }
  const { populations, replicates, seed } = checkSimulation(options);
  const grid = selectCells(data, options);
  const { history, survivalYears } = checkYears(grid, options);
  const truth = fitChecked(fitter, grid);
  const rates = grid.years.map((_, column) => ratesAt(truth, column));
  const results = populations.map((population) => {
    const exposure = scaledExposure(grid, population);
    const outcomes = sequence(1, replicates).map((replicate) => {
      const random = randomStream(seed, "small-population", replicate);
      const years = rates.map((year, column) => drawYear(random, exposure[column], year));
      return replicateOf(grid, fitter, years, rates, history);
    });
    return { population, done: successes(population, outcomes) };
  });
  const rows = results.map(({ population, done }) => {
    const [raw, leeCarter, partialSmr, graduatedLeeCarter] = [0, 1, 2, 3].map((k) =>
      mean(done.map(({ errors }) => errors[k])),
    );
    const failed = replicates - done.length;
    return { population, raw, leeCarter, partialSmr, graduatedLeeCarter, failed };
  });
  const cases = results.flatMap(({ population, done }) =>
    (["raw", "graduated"] as const).map(
      (input): Fits => ({
        which: { population, input },
        grid,
        truth,
        fits: done.map((one) => one[input]),
      }),
    ),
  );
  const survival = cases.map((fits) => survivalErrors(fits, survivalYears));
  const refused = rows
    .filter(({ failed }) => failed > 0)
    .map((row) => `${row.failed} at ${row.population}`);
  const message = `The fitter refused some replicates, which are left out: ${listSome(refused, 3)} people.`;
  const failures = refused.length > 0 ? [{ code: "failed-replicates", message }] : [];
  return deepFreeze({
    replicates,
    seed,
    rows,
    truth: { ...truth, rates: surfaceOf(grid, rates) },
    parameters: cases.flatMap(parameterErrors),
    survivalAreas: survival.flatMap(({ areas }) => areas),
    survivalCurves: survival.flatMap(({ curves }) => curves),
    longevityGains: survival.flatMap(({ gains }) => gains),
    warnings: mergeWarnings(grid.warnings, failures),
  });
}
