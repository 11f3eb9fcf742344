import { load } from "../state-space/system";
import { percent } from "./pace";

/** A shock has at least this many times the usual variance, and moves deaths by this much. */
const shock = { weight: 2.5, excess: 0.04 };
/** The totals of the years that have data. */
export function yearTotals(design, estimates, { states }) {
  const { space, sources, cells, loadings } = design;
  const own = sources.length - 1;
  const [from, to] = [space.starts.year, space.starts.cohort].map(
    (at) => own * space.blockSize + at,
  );
  const yearEffects = states.map((state) => state.slice().fill(0, 0, from).fill(0, to));
  const totals = sources[own].years.map((year) => ({
    year,
    weight: 0,
    observed: 0,
    fitted: 0,
    trend: 0,
  }));
  cells.forEach(({ block, column, time, deaths, exposure }, i) => {
    if (block !== own || exposure === 0) return;
    const total = totals[column];
    const fitted = exposure * Math.exp(estimates.logRates[i]);
    total.weight = estimates.yearWeights.values[time];
    total.observed += deaths;
    total.fitted += fitted;
    total.trend += fitted * Math.exp(-load(loadings, i, yearEffects[time]));
  });
  return totals.filter(({ fitted }) => fitted > 0);
}
export function shocksOf(totals) {
  return totals
    .filter(({ weight }) => weight >= shock.weight)
    .map(({ year, fitted, trend }) => ({ year, excess: fitted / trend - 1 }))
    .filter(({ excess }) => Math.abs(excess) >= shock.excess);
}
export function startOf(totals, dispersion) {
  const { year, observed, trend } = totals[totals.length - 1];
  if (observed === 0) {
    const description = `There were no deaths in ${year} to compare the starting rates with.`;
    return { year, gap: null, standardError: null, description };
  }
  const gap = trend / observed - 1;
  const standardError = Math.sqrt(dispersion / observed);
  const description =
    `The forecast starts from rates ${percent(Math.abs(gap))} ${gap < 0 ? "below" : "above"} those ` +
    `observed in ${year}, which have a standard error of ${percent(standardError)}.`;
  return { year, gap, standardError, description };
}
