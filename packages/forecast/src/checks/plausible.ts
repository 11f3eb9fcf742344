import {
  ageSpan,
  type Cell,
  quantiles,
  type RatePaths,
  sequence,
  valueAt,
  type Warning,
} from "@mort/core";
import { USUAL_AGE } from "../choices/ages";

const YEARS_FOLLOWED = 30;
/** The years ahead in which the cohorts that are followed set out. */
const DELAYS = [0, 20, 40];
/** No population has lost a quarter of its pensioners' years, or gained a third within one cohort. */
const [LEAST_SHARE, MOST_SHARE] = [0.75, 1.35];
/** The most by which either end of a 90% range may differ from the central years lived. */
const WIDEST_RANGE = 0.3;
const PATHS_READ = 200;

/** The cells that a pensioner passes through, setting out some years ahead. */
function diagonal(paths: RatePaths, delay: number): Cell[] {
  const [youngest, oldest] = ageSpan(paths);
  const age = Math.max(Math.min(USUAL_AGE, oldest - 9), youngest);
  const count = Math.min(YEARS_FOLLOWED, oldest - age + 1, paths.years.length - delay);
  return sequence(0, count - 1)
    .map((step) => ({
      age: paths.ages.findLast((start) => start <= age + step) ?? age,
      year: paths.years[delay + step],
    }))
    .filter((cell) => valueAt(paths.rates, cell.age, cell.year) !== null);
}

/** The whole years that a life can expect to complete at these rates. */
function yearsLived(rates: Iterable<number>): number {
  let hazard = 0;
  let years = 0;
  for (const m of rates) {
    hazard += m;
    years += Math.exp(-hazard);
  }
  return years;
}

function centralYears({ rates }: RatePaths, cells: readonly Cell[]): number {
  return yearsLived(cells.map(({ age, year }) => valueAt(rates, age, year) ?? 0));
}

/** Says so if the central path takes pensioners' lives far from where the latest rates leave them. */
export function absurdityWarnings(paths: RatePaths): Warning[] {
  const { history } = paths;
  const latest = (age: number): number =>
    history.values[history.ages.indexOf(age)]?.findLast(Boolean) ?? 0;
  for (const delay of DELAYS) {
    const cells = diagonal(paths, delay);
    if (cells.length === 0) continue;
    const [ahead, now] = [
      centralYears(paths, cells),
      yearsLived(cells.map(({ age }) => latest(age))),
    ];
    if (ahead >= LEAST_SHARE * now && (delay > 0 || ahead <= MOST_SHARE * now)) continue;
    const message =
      `The projection's trend is absurd: someone aged ${cells[0].age} in ${cells[0].year} would live ${ahead.toFixed(1)} of ` +
      `the next ${cells.length} years, against ${now.toFixed(1)} at the latest rates.`;
    return [{ code: "absurd-projection", message }];
  }
  return [];
}

/** Says so if the trend is so uncertain that many of the paths are absurd. */
export function rangeWarnings(paths: RatePaths): Warning[] {
  const cells = diagonal(paths, 0);
  if (cells.length === 0 || paths.count < PATHS_READ / 2) return [];
  const read = paths.reader(cells);
  const rates = new Float64Array(cells.length);
  const lives = sequence(0, Math.min(paths.count, PATHS_READ) - 1).map((path) => {
    read(path, rates);
    return yearsLived(rates);
  });
  const central = centralYears(paths, cells);
  if (quantiles(lives, [0.05, 0.95]).every((end) => Math.abs(end / central - 1) <= WIDEST_RANGE))
    return [];
  const message =
    `The trend is too uncertain to use: it cannot place life expectancy at ${cells[0].age} within ` +
    `${100 * WIDEST_RANGE}%. A reference population would steady it.`;
  return [{ code: "trend-too-uncertain", message }];
}
