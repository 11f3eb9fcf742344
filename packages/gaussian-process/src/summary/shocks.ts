import type { Estimates } from "../estimation/estimates";
import type { Posterior } from "../estimation/posterior";
import type { Design } from "../model/design";
import { load } from "../state-space/system";
import type { GpShock } from "../types";

/** A shock has at least this many times the usual variance, and moves deaths by this much. */
const least = { weight: 2.5, excess: 0.04 };

/** The years with data whose effect is large, and in the tail of its distribution. */
export function shocksOf(design: Design, estimates: Estimates, { states }: Posterior): GpShock[] {
  const { space, sources, cells, loadings } = design;
  const own = sources.length - 1;
  const [from, to] = [space.starts.year, space.starts.cohort].map(
    (at) => own * space.blockSize + at,
  );
  const yearEffects = states.map((state) => state.slice().fill(0, 0, from).fill(0, to));
  const totals = sources[own].years.map((year) => ({ year, fitted: 0, trend: 0 }));
  cells.forEach(({ block, column, time, exposure }, i) => {
    if (block !== own || estimates.yearWeights.values[time] < least.weight) return;
    const fitted = exposure * Math.exp(estimates.logRates[i]);
    totals[column].fitted += fitted;
    totals[column].trend += fitted * Math.exp(-load(loadings, i, yearEffects[time]));
  });
  return totals
    .filter(({ fitted, trend }) => Math.abs(fitted - trend) > least.excess * trend)
    .map(({ year, fitted, trend }) => ({ year, excess: fitted / trend - 1 }));
}
