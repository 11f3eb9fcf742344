import { checkOptions, deepFreeze, qFromM, type Sex, type Surface, sequence } from "@mort/core";
import type { Fit, Refits } from "@mort/fitting";
import { type EffectPaths, type Processes, toSeries } from "./effects/scenario";
import {
  type Band,
  bandProbabilities,
  bandsFrom,
  type RateIntervals,
  rateIntervals,
} from "./intervals";
import {
  checkLevels,
  checkSettings,
  type ProjectOptions,
  type Settings,
  simulateOptionNames,
} from "./options";
import { pathQuantiles } from "./path-quantiles";
import { ratePaths } from "./rate-paths";
import type { Series } from "./series/series";
import { simulateEffects } from "./simulate";

/** A period or cohort effect, past and future. Every list runs along `index`. */
export interface ProjectedEffect {
  readonly name: string;
  readonly axis: "period" | "cohort";
  /** The years, or years of birth, from the fit's first to the horizon. */
  readonly index: readonly number[];
  /** The fit's own values; null in the future. */
  readonly estimates: Series;
  /** The path with no innovations. In the past of a noise-corrected projection it is smoothed. */
  readonly central: Series;
  /** Null up to the last value that the process was estimated from. */
  readonly bands: readonly Band<Series>[];
}

/** Central rates with their intervals, and the processes that made them. */
export interface Projection extends RateIntervals, Processes {
  readonly kind: "projection";
  /** The population's name. */
  readonly label: string;
  readonly sex?: Sex;
  /** The model's name. */
  readonly model: string;
  /** The number of paths behind the intervals. */
  readonly count: number;
  readonly seed: number;
  /** The path with no innovations. */
  readonly rates: Surface<"m">;
  /** The fitted rates of the years before the projection. */
  readonly history: Surface<"m">;
  readonly effects: readonly ProjectedEffect[];
}

function projectEffects(
  fitted: Fit,
  effects: EffectPaths,
  { horizon, paths }: Settings,
  levels: readonly number[],
): ProjectedEffect[] {
  const parts = fitted.effects.flatMap(({ name, axis, index, values }, position) => {
    if (axis === "age") return [];
    const { range } = effects.cohort.find(({ effect }) => effect === name) ?? effects.period;
    const whole = sequence(index[0], index[index.length - 1] + horizon);
    return [{ name, axis, index: whole, values, position, start: range[1] + 1 - index[0] }];
  });
  const items = parts.flatMap(({ position, start, index }) =>
    sequence(start, index.length - 1).map((at) => ({ position, at })),
  );
  const reader =
    (some: readonly (typeof items)[number][]) =>
    (path: number, out: Float64Array): void => {
      const values = effects.draw(path);
      for (let i = 0; i < some.length; i++) out[i] = values[some[i].position][some[i].at];
    };
  const found = pathQuantiles(items, { count: paths, reader }, bandProbabilities(levels));
  return parts.map(({ name, axis, index, values, position, start }) => {
    const own = found.filter((_, i) => items[i].position === position);
    return {
      name,
      axis,
      index,
      estimates: index.map((_, at) => values[at] ?? null),
      central: toSeries(effects.central[position]),
      bands: bandsFrom(levels, (k) =>
        index.map((_, at) => (at < start ? null : own[at - start][k])),
      ),
    };
  });
}

/** Just the effects of `project`, for a caller that makes the rates itself. @internal */
export function projectedEffects(source: Fit | Refits, options: ProjectOptions): ProjectedEffect[] {
  const { level: _level, fan: _fan, ...rest } = options;
  const settings = checkSettings("project", rest);
  const { fitted, effects } = simulateEffects(source, settings);
  return projectEffects(fitted, effects, settings, checkLevels(options).levels);
}

/**
 * Projects a fit, or a bootstrap's refits: the path with no innovations, and intervals from the
 * very paths that `simulate` gives with the same options.
 *
 * @example
 * const projection = project(fitted, { horizon: 20, level: 0.95 });
 * valueAt(projection.upper, 65, 2031);
 */
export function project(source: Fit | Refits, options: ProjectOptions = {}): Projection {
  checkOptions("project", options, [...simulateOptionNames, "level", "fan"]);
  const { level, fan, ...rest } = options;
  const { levels } = checkLevels(options);
  const settings = checkSettings("project", rest);
  const { fitted, effects } = simulateEffects(source, settings);
  const paths = ratePaths(fitted, effects, settings);
  const { sex, count, seed, rates, history, period, cohort } = paths;
  return deepFreeze({
    kind: "projection",
    label: fitted.data.label,
    ...(sex && { sex }),
    model: fitted.model.name,
    count,
    seed,
    rates,
    history,
    period,
    cohort,
    effects: projectEffects(fitted, effects, settings, levels),
    ...rateIntervals(paths, { level, fan }),
  });
}

/** One projected cell. `m` and `q` are the path with no innovations; `lower` and `upper` bound m. */
export type ProjectionRow = Readonly<
  { age: number; year: number } & Record<"m" | "q" | "lower" | "upper", number | null>
>;

/** A projection as tidy rows, by age and then by year. */
export function projectionRows({
  rates,
  lower,
  upper,
}: Pick<Projection, "rates" | "lower" | "upper">): ProjectionRow[] {
  return rates.ages.flatMap((age, row) =>
    rates.years.map((year, column) => {
      const m = rates.values[row][column];
      const q = m === null ? null : qFromM(m);
      return {
        age,
        year,
        m,
        q,
        lower: lower.values[row][column],
        upper: upper.values[row][column],
      };
    }),
  );
}
