import type { FigureRow } from "@mort/forecast";
import type { Analysis } from "./analysis/analyse";
import { requireAnalysis } from "./words/summary";

/** One headline figure, for a life of `age` at the start of `year`. */
export type AnalysisRow = FigureRow;

/** The headline figures as tidy rows. There are none if the data did not allow them. */
export function analysisRows(analysis: Analysis): AnalysisRow[] {
  requireAnalysis(analysis);
  const headline = analysis.headline.result;
  if (!headline) return [];
  const { age, level } = analysis.settings;
  return (["lifeExpectancy", "annuity"] as const).map((figure) => {
    const { estimate, lower, upper } = headline[figure];
    return { figure, age, year: headline.year, estimate, lower, upper, level, projected: true };
  });
}
