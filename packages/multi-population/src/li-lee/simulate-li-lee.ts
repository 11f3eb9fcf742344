import { type Cell, createGrid, deepFreeze, InputError, mergeWarnings } from "@mort/core";
import { effectOf, type Refits } from "@mort/fitting";
import {
  type EffectProcess,
  type Projection,
  type ProjectOptions,
  type SimulateOptions,
  type Simulation,
  simulate,
} from "@mort/projection";
import { about } from "../messages";
import { projectionOf } from "../projection-of";
import { type Gap, shiftedPaths } from "../shifted-paths";
import type { LiLeeFit, LiLeePopulation } from "./fit-li-lee";
import { estimateOwnFactor, ownFactorPaths, persistenceWarnings } from "./own-factors";

/** The process of a population's own period effect; null if it has none. */
interface WithOwnProcess {
  readonly own: EffectProcess | null;
}

/** In both, `period` is the process of the common factor. */
export interface LiLeeSimulation extends Simulation, WithOwnProcess {}
export interface LiLeeProjection extends Projection, WithOwnProcess {}

/** a(x) + b(x) k(t), where `kappaOn` gives k in the years ahead. */
function gapOf({ fit, ownFactor }: LiLeePopulation, kappaOn: (path?: number) => Float64Array): Gap {
  const { ages, years } = fit.data;
  const alpha = effectOf(fit, "alpha").values;
  const beta = ownFactor ? effectOf(fit, "beta").values : [];
  const locate = ({ age, year }: Cell): { level: number | null; loading: number; step: number } => {
    const row = ages.indexOf(age);
    return { level: alpha[row], loading: beta[row] ?? 0, step: year - years[years.length - 1] - 1 };
  };
  const central = kappaOn();
  return {
    central(cell) {
      const { level, loading, step } = locate(cell);
      return level === null ? null : level + loading * central[step];
    },
    reader(cells) {
      const parts = cells.map(locate);
      return (path, out) => {
        const kappa = kappaOn(path);
        parts.forEach(({ level, loading, step }, i) => {
          out[i] = (level ?? Number.NaN) + loading * kappa[step];
        });
      };
    },
  };
}

/**
 * Simulates each population, in the fit's order. Path i of one belongs with path i of the others.
 * The common period effect follows the process that the options choose, a random walk by default.
 * Each own effect follows a stationary AR(1), so the ratio of two populations' rates stays bounded.
 * Given `refits` of the common factor, each path follows one of them.
 */
export function simulateLiLee(
  fitted: LiLeeFit,
  options: SimulateOptions = {},
  refits?: Refits,
): LiLeeSimulation[] {
  if (fitted?.kind !== "li-lee") {
    throw new InputError("not-a-fit", "Expected a Li-Lee fit, from fitLiLee().");
  }
  if (options?.jumpOff === "observed") {
    throw new InputError("conflicting-options", "Li-Lee paths set out from the fitted rates only.");
  }
  const base = simulate(refits ?? fitted.common, options);
  const horizon = base.years.length;
  const moving = fitted.populations.filter(({ ownFactor }) => ownFactor);
  const factors = moving.map(estimateOwnFactor);
  const pathsOf = ownFactorPaths(factors, { horizon, seed: base.seed });
  const still = new Float64Array(horizon);
  return fitted.populations.map((population) => {
    const position = moving.indexOf(population);
    const factor = position < 0 ? undefined : factors[position];
    const paths = shiftedPaths(base, {
      link: "log",
      grid: createGrid(base),
      gap: gapOf(population, (path) => (factor ? pathsOf(path)[position] : still)),
      sex: population.fit.data.sex,
      history: population.rates,
      warnings: mergeWarnings(
        population.warnings,
        about(population.name, factor ? persistenceWarnings(factor) : []),
        about("the common factor", base.warnings),
      ),
    });
    return deepFreeze({ ...paths, own: factor?.process ?? null });
  });
}

/** Each population's central rates and intervals, from the paths that `simulateLiLee` gives. */
export function projectLiLee(fitted: LiLeeFit, options: ProjectOptions = {}): LiLeeProjection[] {
  const { level, fan, ...rest } = options;
  return simulateLiLee(fitted, rest).map((paths, i) => {
    const names = { label: fitted.populations[i].fit.data.label, model: "li-lee" };
    return deepFreeze({ ...projectionOf(paths, names, { level, fan }), own: paths.own });
  });
}
