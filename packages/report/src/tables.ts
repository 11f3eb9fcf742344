import type { Row, Surface } from "@mort/core";
import type { Analysis } from "./analysis/analyse";
import { analysisRows } from "./rows";

function cellsOf({ ages, years, values }: Surface, name: string): Row[] {
  return ages.flatMap((age, row) =>
    years.map((year, column) => ({ age, year, [name]: values[row][column] })),
  );
}

/** The tables behind a population's report. */
export function populationTables(analysis: Analysis): Record<string, readonly Row[]> {
  const { forecast, outlook, improvement, trackRecord, generations, checks } = analysis;
  const past = trackRecord.result?.forecasts ?? [];
  return {
    Results: analysisRows(analysis),
    Generations: generations,
    "Projected rates": outlook.result ? cellsOf(outlook.result.rates, "m") : [],
    Improvement: improvement.result ? cellsOf(improvement.result, "improvement") : [],
    "Long-run pace": (forecast.result?.longRunPace?.byAge ?? []).map((pace) => ({ ...pace })),
    "Starting rates": (forecast.result?.start ?? []).map(({ ages, gap, standardError }) => ({
      firstAge: ages[0],
      lastAge: ages[1],
      gap,
      standardError,
    })),
    "Past forecasts": past.map(({ origin, deaths }) => ({ origin, ...deaths })),
    "Past forecasts by year": past.flatMap(({ origin, years }) =>
      years.map((row) => ({ origin, ...row })),
    ),
    "Classical models": analysis.classicalModels.map(({ model, figures, doubt }) => ({
      model,
      lifeExpectancy: figures.result?.lifeExpectancy ?? null,
      annuity: figures.result?.annuity ?? null,
      doubt: figures.reason ?? doubt,
    })),
    "Level by year": checks.levels.map((level) => ({ ...level })),
  };
}
