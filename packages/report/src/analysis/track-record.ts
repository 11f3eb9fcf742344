import {
  ageSpan,
  InputError,
  type MortalityData,
  quantiles,
  type Range,
  type RatePaths,
  randomStream,
  samplePoisson,
  selectData,
  sum,
  valueAt,
  yearSpan,
} from "@mort/core";
import { type Forecast, total, type UsableCell, usableCells, yearLevels } from "@mort/forecast";
import { forecastFrom, type Source } from "./earlier-forecast";
import type { AnalysisSettings } from "./options";
import { giveWay } from "./progress";
import type { Scope } from "./scope";
import { attempt, done, type Step, skipped } from "./step";

/** What happened, beside what was forecast and its range. The range allows for chance in the deaths. */
export type Outcome = Readonly<Record<"observed" | "estimate" | "lower" | "upper", number>>;

/** A forecast made with only the data up to the end of `origin`. */
export interface PastForecast {
  readonly yearsAgo: number;
  readonly origin: number;
  /** All the deaths since then, given the years lived. */
  readonly deaths: Outcome;
  /** Deaths per 1,000 years lived in each later year, standardised for age. */
  readonly years: readonly (Outcome & { readonly year: number })[];
}

/** What the same model would have forecast for this population, and what happened. */
export interface TrackRecord {
  readonly ages: Range;
  /** Deaths per 1,000 years lived, standardised for age. Null in a year that is left out. */
  readonly observed: readonly { readonly year: number; readonly rate: number | null }[];
  readonly forecasts: readonly PastForecast[];
  /** Those that could not be made. */
  readonly missing: readonly { readonly yearsAgo: number; readonly reason: string }[];
}

const YEARS_AGO = [5, 10, 15];
/** The ages judged run this far from the valued one, and hold nearly all of an annuity's worth. */
const AGES_JUDGED = 25;

/** The deaths that a record is judged on. */
interface Judged {
  readonly data: MortalityData;
  readonly cells: readonly UsableCell[];
  /** What each year's deaths are multiplied by, to give its standardised rate. */
  readonly scales: ReadonlyMap<number, number>;
}

function judgedCells({ data: all, skipYears }: Scope, age: number): Judged {
  if (all.yearWidths.some((width) => width > 1))
    throw new InputError("grouped-years", "This needs single years, but the data group them.");
  const closed = all.ages.slice(0, all.openAge && all.ages.length > 1 ? -1 : undefined);
  const near = closed.filter((start) => start >= age && start < age + AGES_JUDGED);
  const ages = near.length > 0 ? near : closed;
  const data = selectData(all, { ages: [ages[0], ages[ages.length - 1]] });
  const cells = usableCells(data, skipYears);
  const perThousand =
    (1000 * total(usableCells(data), "deaths")) / total(usableCells(data), "exposure");
  const used = yearLevels(data).filter(
    ({ year, ratio }) => ratio !== null && !skipYears.includes(year),
  );
  return {
    data,
    cells,
    scales: new Map(used.map(({ year, expected }) => [year, perThousand / expected])),
  };
}

/** Reads each cell's expected deaths on a path. Where the paths split a group, it moves as its middle age does. */
function deathsReader(
  paths: Forecast,
  { data }: Judged,
  cells: readonly UsableCell[],
): ReturnType<RatePaths["reader"]> {
  const origin = paths.years[0] - 1;
  const places = cells.map(({ age, year, row, exposure }) => {
    const width = data.ageWidths[row];
    if (paths.ageWidths[paths.ages.indexOf(age)] === width) return { age, year, exposure };
    const middle = age + Math.floor(width / 2);
    const [group, single] = [
      valueAt(paths.plan.fit.rates, age, origin),
      valueAt(paths.history, middle, origin),
    ];
    return { age: middle, year, exposure: exposure * (group && single ? group / single : 1) };
  });
  const read = paths.reader(places);
  return (path, out) => {
    read(path, out);
    for (const [i, { exposure }] of places.entries()) out[i] *= exposure;
  };
}

function pastForecast(
  yearsAgo: number,
  judged: Judged,
  source: Source,
  { level, seed }: AnalysisSettings,
): PastForecast {
  const origin = yearSpan(judged.data)[1] - yearsAgo;
  const paths = forecastFrom(origin, source, judged.data.ages[0]);
  const cells = judged.cells.filter(({ year }) => year > origin);
  const years = [...judged.scales.keys()].filter((year) => year > origin);
  if (years.length === 0) throw new InputError("no-deaths", "No year since then can be used.");
  const { fit } = paths.plan;
  const dispersion = fit.kind === "gp-fit" ? Math.max(fit.overdispersion, 1) : 1;
  const read = deathsReader(paths, judged, cells);
  const out = new Float64Array(cells.length);
  const random = randomStream(seed, "track record", origin);
  const expected = Array.from({ length: paths.count }, (_, path) => {
    read(path, out);
    const byYear = years.map(() => 0);
    for (const [i, { year }] of cells.entries()) byYear[years.indexOf(year)] += out[i];
    return byYear;
  });
  const drawn = expected.map((means) =>
    means.map((mean) => dispersion * samplePoisson(random, mean / dispersion)),
  );
  const outcome = (observed: number, of: (path: number[]) => number, scale = 1): Outcome => {
    const [lower, upper] = quantiles(drawn.map(of), [(1 - level) / 2, (1 + level) / 2]);
    const [estimate] = quantiles(expected.map(of), [0.5]);
    return {
      observed: scale * observed,
      estimate: scale * estimate,
      lower: scale * lower,
      upper: scale * upper,
    };
  };
  return {
    yearsAgo,
    origin,
    deaths: outcome(total(cells, "deaths"), sum),
    years: years.map((year, i) => ({
      year,
      ...outcome(deathsIn(judged, year), (path) => path[i], judged.scales.get(year)),
    })),
  };
}

function deathsIn({ cells }: Judged, year: number): number {
  return total(
    cells.filter((cell) => cell.year === year),
    "deaths",
  );
}

/** Each past forecast in turn, since each is a whole fit and the caller may want to stop between them. */
export async function trackRecordOf(
  source: Source,
  settings: AnalysisSettings,
  signal?: AbortSignal,
): Promise<Step<TrackRecord>> {
  const found = attempt(() => judgedCells(source.scope, settings.age));
  if (found.reason !== null) return found;
  const judged = found.result;
  const [forecasts, missing]: [PastForecast[], TrackRecord["missing"][number][]] = [[], []];
  for (const yearsAgo of YEARS_AGO) {
    await giveWay(signal);
    const { result, reason } = attempt(() => pastForecast(yearsAgo, judged, source, settings));
    if (reason === null) forecasts.push(result);
    else missing.push({ yearsAgo, reason });
  }
  if (forecasts.length === 0)
    return skipped(
      `No forecast could be made even ${YEARS_AGO[0]} years ago. ${missing[0].reason}`,
    );
  const observed = judged.data.years.map((year) => {
    const scale = judged.scales.get(year);
    return { year, rate: scale === undefined ? null : scale * deathsIn(judged, year) };
  });
  return done({ ages: ageSpan(judged.data), observed, forecasts, missing });
}
