import { type MortalityData, sequence } from "@mort/core";
import type { Figure } from "../study";
import { nations } from "./cases";
import type { Result } from "./methods";
import { Outcomes } from "./outcomes";
import { annuityValue, bandRate, yearsAhead } from "./scores";

/** A figure of one year's observed rates, at a run of ages. */
function inYear(
  figure: typeof bandRate,
  data: MortalityData,
  first: number,
  count: number,
  year: number,
): number {
  const cells = sequence(first, first + count - 1).map((age) => ({ age, year }));
  const { deaths, exposure } = new Outcomes(data, cells);
  return figure(deaths, exposure);
}

/** What improvement was forecast to add to each annuity from 70, against what it added. */
export function againstOutcomes(name: string, method: string, results: readonly Result[]): Figure {
  const series = ["Inside the 90% interval", "Outside it"];
  const dots = results.flatMap(({ verdicts, population, origin, group }) => {
    if (!verdicts) return [];
    const { forecast, outcome, isCovered } = verdicts.annuities[group.bands.indexOf(70)];
    const still = inYear(annuityValue, population.data, 70, group.horizon, origin);
    return {
      series: series[isCovered ? 0 : 1],
      x: 100 * (forecast - still),
      y: 100 * (outcome - still),
    };
  });
  const ends = [Math.min, Math.max].map((end) => end(...dots.map(({ x }) => x)));
  return {
    name,
    title: `${method}: forecasts against outcomes`,
    caption: `${method}: what improvement adds to a 15-year annuity from age 70, over its value at the last observed rates. A dot above the line was priced too low.`,
    x: "Forecast (%)",
    y: "Outcome (%)",
    dots: series,
    points: [
      ...series.flatMap((one) => dots.filter((dot) => dot.series === one)),
      ...ends.map((end) => ({ series: "Outcome equals forecast", x: end, y: end })),
    ],
  };
}

/** One population's rate at ages 75-79, with the forecasts from each origin. */
export function fans(results: readonly Result[]): Figure {
  const { data, code } = results[0].population;
  const band = nations.bands.indexOf(75);
  const perThousand = (logRate: number): number => 1000 * Math.exp(logRate);
  const history = data.years
    .filter((year) => year >= 1960)
    .map((year) => ({
      series: "Observed",
      x: year,
      y: perThousand(inYear(bandRate, data, 75, 5, year)),
    }));
  const forecasts = results.flatMap(({ verdicts, origin, group }) =>
    yearsAhead(group.horizon).flatMap((ahead, step) => {
      const verdict = verdicts?.rates[step * group.bands.length + band];
      if (!verdict) return [];
      const [y, lower, upper] = [verdict.forecast, verdict.lower, verdict.upper].map(perThousand);
      return { series: `From ${origin}`, x: origin + ahead, y, lower, upper };
    }),
  );
  return {
    name: `fans-${data.sex}`,
    title: `The Gaussian process from past years: ${code}, ${data.sex}s aged 75-79`,
    caption: `Forecasts for ${data.sex}s, with their 90% intervals, and what happened.`,
    x: "Year",
    y: "Deaths per 1,000",
    logScale: true,
    band: "90% interval",
    points: [...history, ...forecasts],
  };
}
