import {
  agePosition,
  type Cell,
  checkInteger,
  createGrid,
  createSurface,
  crudeRates,
  deepFreeze,
  type Grid,
  InputError,
  listSome,
  mergeWarnings,
  type RatePaths,
  sequence,
  type Warning,
  yearPosition,
} from "@mort/core";
import { type Fit, predictorFromRate } from "@mort/fitting";
import { tabulatedAt } from "@mort/models";
import type { EffectPaths, EffectValues, Processes } from "./effects/scenario";
import type { Settings } from "./options";
import { type Position, predictorAt } from "./predictor";
import { toRates } from "./to-rates";
import { trendBreakWarnings } from "./trend-break";

/** Simulated rates, with the processes that made them. */
export interface Simulation extends RatePaths, Processes {}

type RateWriter = (values: EffectValues, out: Float64Array) => void;

/** The observed predictor at each age in the year of the jump-off. */
function observedStart(fitted: Fit, column: number): number[] {
  const { ages, years } = fitted.data;
  const rates = crudeRates(fitted.data).values.map((row) => row[column]);
  const lacking = ages.filter((_, row) => !rates[row]);
  if (lacking.length === 0)
    return rates.map((m) => predictorFromRate(fitted.model.link, m as number));
  throw new InputError(
    "no-observed-rate",
    `In ${years[column]} there are no deaths at age ${listSome(lacking)}, so a projection from the ` +
      "observed rates would stay at zero. Jump off from the fitted rates.",
  );
}

/** From the observed rates, each age's predictor changes by as much as the model's does. */
function rateWriter(
  fitted: Fit,
  cells: readonly Position[],
  start?: { column: number; observed: number[] },
): RateWriter {
  const { link } = fitted.model;
  const predict = predictorAt(fitted, cells);
  const predictStart =
    start &&
    predictorAt(
      fitted,
      start.observed.map((_, row) => ({ row, column: start.column })),
    );
  const modelled = new Float64Array(fitted.data.ages.length);
  return (values, out) => {
    predict(values, out);
    if (predictStart) {
      predictStart(values, modelled);
      for (let i = 0; i < cells.length; i++)
        out[i] += start.observed[cells[i].row] - modelled[cells[i].row];
    }
    toRates(link, out, cells.length);
  };
}

/** Refuses an offset or a loading that depends on the year and ends before the horizon. */
function requireFuture({ model, data }: Fit, cells: readonly Position[]): void {
  const parts = [
    { name: "offset", table: model.offset },
    ...model.terms.map(({ name, loading }) => ({ name: `loading of ${name}`, table: loading })),
  ];
  for (const { name, table } of parts) {
    if (table?.by !== "cell") continue;
    const lacking = cells.find(({ row, column }) => tabulatedAt(table, row, column) === null);
    if (!lacking) continue;
    throw new InputError(
      "no-future-value",
      `The ${name} has no value at age ${data.ages[lacking.row]} in ` +
        `${data.years[0] + lacking.column}. Extend it, or shorten the horizon.`,
    );
  }
}

function agesWithoutRates(ages: readonly number[]): Warning[] {
  const message = `The fit has no estimate at age ${listSome(ages)}, so no rate is projected there.`;
  return ages.length > 0 ? [{ code: "age-not-projected", message, ages }] : [];
}

/** The grid of the years after a fit's. */
export function futureGrid({ data }: Fit, horizon: number): Grid {
  const last = data.years[data.years.length - 1];
  const { ages, ageWidths, openAge } = data;
  return createGrid({ ages, ageWidths, openAge, years: sequence(last + 1, last + horizon) });
}

/** Makes rates from simulated effects. It knows nothing of the processes behind them. */
export function ratePaths(
  fitted: Fit,
  effects: EffectPaths,
  {
    horizon,
    paths: count,
    seed,
    jumpOff,
  }: Pick<Settings, "horizon" | "paths" | "seed" | "jumpOff">,
): Simulation {
  const { data } = fitted;
  const grid = futureGrid(fitted, horizon);
  const past = data.years.length;
  const column = effects.period.range[1] - data.years[0];
  const start =
    jumpOff === "observed" ? { column, observed: observedStart(fitted, column) } : undefined;
  const everyCell = grid.ages.flatMap((_, row) =>
    grid.years.map((_, h) => ({ row, column: past + h })),
  );
  requireFuture(fitted, everyCell);
  const central = new Float64Array(everyCell.length);
  rateWriter(fitted, everyCell, start)(effects.central, central);
  const rates = createSurface("m", grid, (row, h) => {
    const m = central[row * horizon + h];
    return Number.isNaN(m) ? null : m;
  });
  const locate = ({ age, year }: Cell): Position => {
    const [row, h] = [agePosition(grid, age), yearPosition(grid, year)];
    if (rates.values[row][h] !== null) return { row, column: past + h };
    throw new InputError(
      "age-not-projected",
      `No rate is projected at age ${age}, where the fit has no estimate. Group the ages, or use ` +
        "a model with no effect for each age.",
    );
  };
  const lacking = grid.ages.filter((_, row) => rates.values[row].includes(null));

  return deepFreeze({
    kind: "paths",
    ...grid,
    ...(data.sex && { sex: data.sex }),
    count,
    seed,
    rates,
    history: fitted.rates,
    period: effects.period,
    cohort: effects.cohort,
    warnings: mergeWarnings(
      fitted.warnings,
      effects.warnings,
      agesWithoutRates(lacking),
      trendBreakWarnings(fitted, rates),
    ),
    reader(cells) {
      const write = rateWriter(fitted, cells.map(locate), start);
      return (path, out) => {
        checkInteger("A path's index", path, { min: 0, below: count });
        checkInteger("The length of the array for a path", out.length, { min: cells.length });
        write(effects.draw(path), out);
      };
    },
  });
}
