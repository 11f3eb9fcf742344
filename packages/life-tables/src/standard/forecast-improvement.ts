import { type Cell, InputError, limits, qFromM, type RatePaths, type Warning } from "@mort/core";
import { closureHardlyMatters } from "../closure";
import { aboutUsedAges } from "../used-ages";
import { type Improvement, refuseBaseYear, youngAgeWarnings } from "./improvement";
import { endOfImprovement } from "./scale";
import { trendOf } from "./trend";

/**
 * A forecast as improvement: the factor is its q(x, year) over its q(x, base year), path by path.
 * Above its oldest age the log factor fades linearly to 0 at 115. After its last year, the central
 * path's last improvement carries on.
 */
export function forecastImprovement(paths: RatePaths, baseYear: number): Improvement {
  const { rates } = paths;
  const next = rates.years[0];
  const { first, last, oldest, rowAt, weightAt, logAt } = trendOf(rates, paths.history);
  if (baseYear < first) refuseBaseYear(baseYear, first, "the forecast");
  // A table is smooth, so a good or bad base year must not shift every later one.
  const base = paths.trendHistory ? trendOf(rates, paths.trendHistory).logAt : logAt;
  const factor = (age: number, year: number): number =>
    year === baseYear ? 1 : Math.exp(weightAt(age) * (logAt(age, year) - base(age, baseYear)));

  function reader(cells: readonly Cell[]): (path: number, out: Float64Array) => void {
    const simulated: Cell[] = [];
    const slotOfCell = new Map<string, number>();
    // Slot 0 stands for the fitted years, in which every path is the central one.
    const slotAt = (age: number, year: number): number => {
      if (year < next) return 0;
      const cell = { age: rates.ages[rowAt(age)], year: Math.min(year, last) };
      const key = `${cell.age} ${cell.year}`;
      const slot = slotOfCell.get(key) ?? simulated.push(cell);
      slotOfCell.set(key, slot);
      return slot;
    };
    const slots = Int32Array.from(cells, ({ age, year }) => slotAt(age, year));
    const baseSlots = Int32Array.from(cells, ({ age }) => slotAt(age, baseYear));
    const weights = Float64Array.from(cells, ({ age }) => weightAt(age));
    const central = Float64Array.from(cells, ({ age, year }) => factor(age, year));
    const centralQ = Float64Array.from(simulated, ({ age, year }) => Math.exp(logAt(age, year)));
    const readPath = simulated.length > 0 ? paths.reader(simulated) : undefined;
    const pathRates = new Float64Array(simulated.length);
    const ratios = new Float64Array(simulated.length + 1).fill(1);
    return (path, out) => {
      readPath?.(path, pathRates);
      for (let i = 0; i < pathRates.length; i++) {
        if (!(pathRates[i] > 0)) refuseRate(simulated[i], pathRates[i]);
        ratios[i + 1] = qFromM(pathRates[i]) / centralQ[i];
      }
      for (let i = 0; i < central.length; i++) {
        const ratio = ratios[slots[i]] / ratios[baseSlots[i]];
        out[i] = central[i] * (weights[i] === 1 ? ratio : ratio ** weights[i]);
      }
    };
  }

  return {
    description:
      `by a forecast from ${first}-${next - 1} at ages ${rates.ages[0]}-${oldest}, ` +
      `fading to none at ${endOfImprovement}`,
    sex: paths.sex,
    calendar: { first, last: last + limits.horizon, usual: next, projected: true },
    warnings: aboutUsedAges(paths.warnings, [], [0, oldest], null),
    factor,
    cautions: (cells) => [
      ...youngAgeWarnings(cells, rates.ages[0], "The forecast"),
      ...horizonWarnings(cells, last),
    ],
    paths: { count: paths.count, seed: paths.seed, reader },
  };
}

function refuseRate({ age, year }: Cell, rate: number): never {
  const message = `The forecast's rate at age ${age} in ${year} is ${rate}, which gives no improvement.`;
  throw new InputError("invalid-rate", message);
}

function horizonWarnings(cells: readonly Cell[], last: number): Warning[] {
  if (!cells.some(({ age, year }) => year > last && age < closureHardlyMatters)) return [];
  const message =
    `The forecast ends in ${last}. Its last improvement carries on from there with no further ` +
    "uncertainty, so the spread is understated. Forecast with a longer horizon.";
  return [{ code: "improvement-extended", message }];
}
