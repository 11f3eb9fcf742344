import { ageLabel, type Grid, type Surface, type Warning, yearlyFall } from "@mort/core";
import type { Fit } from "@mort/fitting";

/** A gap in the yearly fall that compounds to a third over the years judged. @internal */
export const TREND_TOLERANCE = 0.01;
/** Over fewer years than the first, a passing cohort would look like a change of trend. */
const YEARS_JUDGED = [10, 30];
/** Where a pension's value lies. */
const AGES_JUDGED = [65, 75, 85];

function pace(fall: number): string {
  return `${fall < 0 ? "rises" : "falls"} by ${Math.abs(100 * fall).toFixed(1)}% a year`;
}

/** Pensioners' ages, or else three inner ones: the past of the outermost rests on the shortest cohorts. */
function rowsJudged({ ages }: Grid): number[] {
  const inner = AGES_JUDGED.filter((age) => age > ages[0] && age < ages[ages.length - 1]);
  if (inner.length > 1) return inner.map((age) => ages.findLastIndex((start) => start <= age));
  return [0.25, 0.5, 0.75].map((share) => Math.round(share * (ages.length - 1)));
}

function likelyCause({ model }: Fit): string {
  if ("kinks" in model.settings)
    return "A segment's drift can stray far from the trend. Compare with m5 before using a price.";
  return model.terms.some(({ axis }) => axis === "cohort")
    ? "The cohort effect may be standing in for the shape by age. Compare with a model that has none."
    : "Check that the period process is meant to leave the past trend.";
}

/**
 * Compares a projection's pace with that of its own past, which no measure of fit does. A cohort
 * effect, for one, can soak up the shape of mortality by age. The fit is then close, but as those
 * cohorts age the projected rates leave their trend, and may even rise.
 */
export function trendBreakWarnings(fitted: Fit, rates: Surface<"m">): Warning[] {
  if (rates.years.length < YEARS_JUDGED[0]) return [];
  const paces = rowsJudged(rates).map((row) => {
    const past = yearlyFall(fitted.rates, rates.ages[row]);
    const ahead = yearlyFall(rates, rates.ages[row], YEARS_JUDGED[1]);
    // A short horizon is allowed the same total gap as a long one.
    const gap = Math.abs(ahead - past) * Math.min(rates.years.length / YEARS_JUDGED[1], 1);
    return { row, past, ahead, gap };
  });
  const { row, past, ahead, gap } = paces.reduce((worst, next) =>
    next.gap > worst.gap ? next : worst,
  );
  const message = `At age ${ageLabel(rates, row)} the fitted rate ${pace(past)}, but the projected rate ${pace(ahead)}. ${likelyCause(fitted)}`;
  return gap > TREND_TOLERANCE ? [{ code: "trend-break", message }] : [];
}
