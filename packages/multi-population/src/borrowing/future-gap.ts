import { type Cell, type Random, randomStream, sum, valueAt, type Warning } from "@mort/core";
import {
  type Fit,
  parameterCovariance,
  parameterVector,
  predictorFromRate,
  type Refits,
  type RegressionFit,
} from "@mort/fitting";
import { type SimulateOptions, type Simulation, simulate } from "@mort/projection";
import { normalDrawer } from "../normal-draws";
import type { Gap } from "../shifted-paths";
import { referencePredictor } from "./fit-gap";
import { covariateRow, fittedGap, nearestAge } from "./fitted-gap";
import type { BorrowedFit } from "./types";

/** Draws of a gap's effects. Path i follows draw i modulo this number. */
const DRAWS = 1000;

type Settings = Required<Pick<SimulateOptions, "horizon" | "paths" | "seed">> &
  Pick<SimulateOptions, "trimCohorts">;

type FutureGap = Gap & { readonly warnings: readonly Warning[] };

/**
 * Two populations simulated with one seed share their reference's future, but not the errors of
 * their own estimates. So each takes a seed from its own data.
 */
function ownSeed({ data }: BorrowedFit, seed: number): number {
  const deaths = sum(data.deaths.flat().map(Number));
  const random = randomStream(seed, "borrowing", `${data.sex} ${deaths}`);
  return Math.floor(random.uniform() * 2 ** 48);
}

/** Each path has its own coefficients, from the large-sample distribution of their estimates. */
function coefficientGap(borrowed: BorrowedFit, gap: RegressionFit, seed: number): FutureGap {
  const drawErrors = normalDrawer(gap.covariance);
  const rowAt = covariateRow(borrowed);
  return {
    central: fittedGap(borrowed),
    warnings: [],
    reader(cells) {
      const rows = Float64Array.from(cells.flatMap(rowAt));
      const size = gap.estimates.length;
      return (path, out) => {
        const errors = drawErrors(randomStream(seed, "coefficients", path));
        out.fill(0, 0, cells.length);
        for (let j = 0; j < size; j++) {
          const coefficient = gap.estimates[j] + errors[j];
          for (let i = 0; i < cells.length; i++) out[i] += coefficient * rows[i * size + j];
        }
      };
    },
  };
}

function drawnEffects(gap: Fit, count: number, random: Random): Refits {
  const drawErrors = normalDrawer(parameterCovariance(gap));
  const own = parameterVector(gap);
  const estimates = Array.from({ length: count }, () =>
    drawErrors(random).map((error, i) => own[i] + error),
  );
  return { kind: "refits", fit: gap, estimates, warnings: [] };
}

/** A gap in the cohort effect reverts to its mean. Gaps in period effects are mostly noise. */
function simulateGap(gap: Fit, settings: Settings): Simulation {
  const options = { ...settings, cohortOrder: [1, 0, 0] } as const;
  if (gap.effects.some(({ axis }) => axis === "period")) {
    return simulate(gap, { ...options, periodProcess: "noise-corrected" });
  }
  const random = randomStream(settings.seed, "effects");
  return simulate(drawnEffects(gap, Math.min(settings.paths, DRAWS), random), options);
}

/** The paths of the gap's own fit, less that fit's offset. */
function effectGap(borrowed: BorrowedFit, gap: Fit, settings: Settings): FutureGap {
  const paths = simulateGap(gap, settings);
  const { link } = gap.model;
  const nearest = nearestAge(gap);
  const within = ({ age, year }: Cell): Cell => ({ age: nearest(age), year });
  const offset = ({ age, year }: Cell): number => referencePredictor(borrowed.reference, age, year);
  // The paths of a gap are no death rates, so these say nothing of the population.
  const idle = ["no-period-effect", "age-not-projected", "no-cohort-effect", "trend-break"];
  return {
    warnings: paths.warnings.filter(({ code }) => !idle.includes(code)),
    central(cell) {
      const own = within(cell);
      const m = valueAt(paths.rates, own.age, own.year);
      return m === null ? null : predictorFromRate(link, m) - offset(own);
    },
    reader(cells) {
      const own = cells.map(within);
      const offsets = Float64Array.from(own, offset);
      const read = paths.reader(own);
      return (path, out) => {
        read(path, out);
        for (let i = 0; i < own.length; i++) out[i] = predictorFromRate(link, out[i]) - offsets[i];
      };
    },
  };
}

/** The gap in the years after the population's last, with the uncertainty of its estimates. */
export function futureGap(borrowed: BorrowedFit, settings: Settings): FutureGap {
  const { gap } = borrowed;
  const seed = ownSeed(borrowed, settings.seed);
  return gap.kind === "regression"
    ? coefficientGap(borrowed, gap, seed)
    : effectGap(borrowed, gap, { ...settings, seed });
}
