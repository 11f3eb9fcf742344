import {
  ComputationError,
  createGrid,
  createSurface,
  type MortalityData,
  mortalityData,
  type RatePaths,
  randomStream,
  samplePoisson,
  sequence,
  yearSpan,
} from "@mort/core";
import { expectedDeaths, type Fit, refit } from "@mort/fitting";
import { defineModel, type Model, period } from "@mort/models";
import { usableFit } from "./models";
import { attempt } from "./step";

const MOST_DRAWS = 1000;
/** With fewer deaths, the slope by age is a guess. */
export const FEWEST_DEATHS = 20;

/** logit q as a polynomial in age. */
function curve(degree: number): Model {
  const terms = sequence(0, degree).map((power) =>
    period(`kappa${power + 1}`, { loading: (age, grid) => ((age - grid.meanAge) / 10) ** power }),
  );
  return defineModel({ name: ["line", "quadratic", "cubic"][degree - 1], link: "logit", terms });
}

/** The curve in age with the lowest BIC, for data that have one group of years. */
export function fitCurve(pooled: MortalityData): Fit {
  const line = usableFit(curve(1), pooled, []);
  const richer = [2, 3].flatMap(
    (degree) => attempt(() => usableFit(curve(degree), pooled, [])).result ?? [],
  );
  // A bend that chance put into few deaths would be carried on to the oldest ages.
  const margin = 6;
  return richer.reduce((best, next) => (next.bic < best.bic - margin ? next : best), line);
}

/** Rates by age from refits to Poisson deaths drawn from the fit. */
function redrawRates(fitted: Fit, count: number, seed: number): number[][] {
  const expected = expectedDeaths(fitted).values;
  const refits = sequence(1, count).map((draw) => {
    const random = randomStream(seed, "report", draw);
    const deaths = expected.map(([mean]) => [samplePoisson(random, mean ?? 0)]);
    return attempt(() => refit(fitted, { data: mortalityData({ ...fitted.data, deaths }) })).result;
  });
  const usable = refits.flatMap((one) => (one?.converged ? [one.rates.values.flat()] : []));
  if (usable.length >= 0.99 * count) return usable.map((rates) => rates.map(Number));
  throw new ComputationError(
    "too-few-deaths",
    "The deaths are too few, or at too few ages, to put a range on the rates.",
  );
}

/** Paths on which the fitted rates never change. They differ only by the error of the fit. */
export function fixedPaths(
  fitted: Fit,
  { horizon, paths, seed }: Readonly<Record<"horizon" | "paths" | "seed", number>>,
): RatePaths {
  const draws = redrawRates(fitted, Math.min(paths, MOST_DRAWS), seed);
  const { ages, ageWidths, openAge, sex } = fitted.data;
  const [, last] = yearSpan(fitted.data);
  const grid = createGrid({ ages, ageWidths, openAge, years: sequence(last + 1, last + horizon) });
  return {
    kind: "paths",
    ...grid,
    sex,
    count: draws.length,
    seed,
    rates: createSurface("m", grid, (row) => fitted.rates.values[row][0]),
    history: fitted.rates,
    warnings: fitted.warnings,
    reader(cells) {
      const rows = cells.map(({ age }) => ages.indexOf(age));
      return (path, out) => out.set(rows.map((row) => draws[path][row]));
    },
  };
}
