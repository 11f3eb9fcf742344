import {
  agePosition,
  ComputationError,
  checkInteger,
  checkNumber,
  checkOptions,
  deepFreeze,
  defaultSeed,
  InputError,
  limits,
  mean,
  mergeWarnings,
  variance,
  type Warning,
} from "@mort/core";
import { type Fit, parameterVector } from "@mort/fitting";
import { type Processes, splitParameters } from "../effects/scenario";
import { simulate } from "../simulate";
import {
  type CalibrationStudy,
  type Design,
  type Outcome,
  prepareHistories,
  processes,
} from "./judge-history";

export interface CalibrateOptions {
  /** Multiplies the fit's exposures, to give the size of the population under study. Default: 1. */
  readonly scale?: number;
  /** Default: 500. */
  readonly histories?: number;
  /** How many years ahead the interval is judged. Default: 20. */
  readonly horizon?: number;
  /** The ages at which it is judged. Default: those of 55, 65, 75 and 85 in the fit, or its middle. */
  readonly atAges?: readonly number[];
  /** Default: 0.9. */
  readonly level?: number;
  /** The paths behind each interval, and the true futures that it is judged on. Default: 400. */
  readonly paths?: number;
  readonly seed?: number;
  readonly onProgress?: (progress: { done: number; total: number }) => void;
}

/** How one process fared at one age. Each error is the Monte Carlo standard error. */
export type CalibrationRow = Readonly<{
  process: (typeof processes)[number];
  age: number;
  /** The mean estimated variance of the first period effect, over the true one. */
  varianceRatio: number;
  varianceRatioError: number;
  /** The share of true futures inside the interval. */
  coverage: number;
  coverageError: number;
  /** The mean width of the interval for log m, over that with the true effects and processes. */
  widthRatio: number;
}>;

export interface Calibration extends Required<Omit<CalibrateOptions, "onProgress" | "atAges">> {
  readonly kind: "calibration";
  /** The processes that the histories follow. */
  readonly truth: Processes;
  /** The year in which the intervals are judged. */
  readonly year: number;
  /** The histories that could not be fitted or projected. They are in no figure. */
  readonly failed: number;
  readonly results: readonly CalibrationRow[];
  readonly warnings: readonly Warning[];
}

function checkDesign(options: CalibrateOptions): Design {
  checkOptions("calibrate", options, [
    "scale",
    "histories",
    "horizon",
    "atAges",
    "level",
    "paths",
    "seed",
    "onProgress",
  ]);
  const level = checkNumber("level", options.level ?? 0.9, { above: 0, below: 1 });
  return {
    scale: checkNumber("scale", options.scale ?? 1, { above: 0 }),
    histories: checkInteger("histories", options.histories ?? 500, {
      min: 2,
      max: limits.replicates,
    }),
    horizon: checkInteger("horizon", options.horizon ?? 20, { min: 1, max: limits.horizon }),
    level,
    paths: checkInteger("paths", options.paths ?? 400, {
      min: Math.ceil(2 / (1 - level)),
      max: limits.paths,
    }),
    seed: checkInteger("seed", options.seed ?? defaultSeed),
  };
}

function agesToJudge({ data }: Fit, given?: readonly number[]): readonly number[] {
  if (given === undefined) {
    const usual = data.ages.filter((age) => [55, 65, 75, 85].includes(age));
    return usual.length > 0 ? usual : [data.ages[data.ages.length >> 1]];
  }
  if (Array.isArray(given) && given.length > 0)
    return given.map((age) => data.ages[agePosition(data, age)]);
  throw new InputError("invalid-option", "atAges must be a list of one or more ages.");
}

function summarise(outcomes: readonly Outcome[][], ages: readonly number[]): CalibrationRow[] {
  const error = (values: number[]): number => Math.sqrt(variance(values) / values.length);
  return processes.flatMap((process, k) =>
    ages.map((age, i) => {
      const ratios = outcomes.map((outcome) => outcome[k].varianceRatio);
      const coverages = outcomes.map((outcome) => outcome[k].coverage[i]);
      return {
        process,
        age,
        varianceRatio: mean(ratios),
        varianceRatioError: error(ratios),
        coverage: mean(coverages),
        coverageError: error(coverages),
        widthRatio: mean(outcomes.map((outcome) => outcome[k].widthRatio[i])),
      };
    }),
  );
}

/** @internal */
export function planCalibration(fitted: Fit, options: CalibrateOptions): CalibrationStudy {
  const design = checkDesign(options);
  const { period, cohort, years, warnings } = simulate(fitted, { horizon: design.horizon });
  if (period.effects.length === 0) {
    throw new InputError(
      "no-period-effect",
      `Model ${fitted.model.name} has no period effect to calibrate.`,
    );
  }
  const truth = {
    fitted,
    period,
    cohort,
    estimates: splitParameters(fitted, parameterVector(fitted)),
  };
  const ages = agesToJudge(fitted, options.atAges);
  const year = years[design.horizon - 1];
  const cells = ages.map((age) => ({ age, year }));
  return { kind: "calibration", truth, design, cells, warnings };
}

/**
 * Summarises the histories. `running` are warnings about how those were computed.
 * @internal
 */
export function calibrationOf(
  { truth: { period, cohort }, design, cells, warnings }: CalibrationStudy,
  histories: readonly (Outcome[] | string)[],
  running: readonly Warning[] = [],
): Calibration {
  const outcomes = histories.filter((history) => typeof history !== "string");
  const firstFailure = histories.find((history) => typeof history === "string");
  const failed = design.histories - outcomes.length;
  const message = `${failed} of ${design.histories} histories failed and are in no figure. The first: ${firstFailure}`;
  if (outcomes.length < 2) throw new ComputationError("histories-failed", message);
  const noisyTruth = {
    code: "noisy-truth",
    message:
      "The random walk taken as the truth is itself inflated by sampling noise. Calibrate from a large population, with a scale.",
  };
  return deepFreeze({
    kind: "calibration",
    ...design,
    truth: { period, cohort },
    year: cells[0].year,
    failed,
    results: summarise(
      outcomes,
      cells.map(({ age }) => age),
    ),
    warnings: mergeWarnings(
      warnings.map((warning) => (warning.code === "sampling-noise" ? noisyTruth : warning)),
      failed > 0 ? [{ code: "histories-failed", message }] : [],
      running,
    ),
  });
}

/**
 * Measures how honest the plain and the noise-corrected intervals are at a population size. The
 * fit's age effects, random walk and cohort process are taken as the truth. Each history draws new
 * period and cohort effects, then deaths, is fitted and projected afresh, and has its interval
 * judged against the futures that truly follow it.
 */
export function calibrate(fitted: Fit, options: CalibrateOptions = {}): Calibration {
  const study = planCalibration(fitted, options);
  const judge = prepareHistories(study);
  const total = study.design.histories;
  const histories = Array.from({ length: total }, (_, index) => {
    const history = judge(index);
    options.onProgress?.({ done: index + 1, total });
    return history;
  });
  return calibrationOf(study, histories);
}

/** A calibration as tidy rows, one for each process and age. */
export function calibrationRows({ results }: Calibration): CalibrationRow[] {
  return [...results];
}
