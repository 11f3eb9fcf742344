import { clamp } from "../model/age-basis";
import type { Design } from "../model/design";
import type { Estimates, SourceEstimates } from "./estimates";
import type { Posterior } from "./posterior";

type CellNoise = Pick<SourceEstimates, "dispersion" | "scatter">;

/** The prior precision of the log of the scatter's square. */
const scatterPrecision = 1;
/** More scatter than this is left for the dispersion to explain. */
const greatestScatter = 0.1;

/** A first dispersion, from how neighbouring ages share their deaths. It needs no fit. */
export function roughDispersion({ cells }: Design, block: number): number {
  let squares = 0;
  let expected = 0;
  for (let i = 1; i < cells.length; i++) {
    const [a, b] = [cells[i - 1], cells[i]];
    if (b.block !== block || b.row === 0 || a.exposure === 0 || b.exposure === 0) continue;
    const share = 1 / (1 + (b.exposure / a.exposure) * Math.exp(b.standard - a.standard));
    squares += (a.deaths - share * (a.deaths + b.deaths)) ** 2;
    expected += share * (1 - share) * (a.deaths + b.deaths);
  }
  return expected > 0 ? Math.max(1, squares / expected) : 1;
}

/**
 * One scoring step that matches the squared innovations to their variances. Each is weighted by its
 * own variance, with the Poisson's fourth cumulant, so that one death where a hundredth was expected
 * does not pass for overdispersion. The dispersion is at least 1, and its log has a Cauchy prior.
 * `stride` is the share of the step that is taken.
 */
export function updateCellNoise(
  { cells, space }: Design,
  estimates: Estimates,
  { filtered, observations }: Posterior,
  block: number,
  stride: number,
): CellNoise {
  const { dispersion, scatter } = estimates.sources[block];
  const logDispersion = Math.log(dispersion);
  const precision = 2 / (1 + logDispersion ** 2);
  let ofCounts = -precision * logDispersion;
  let ofScatter = -scatterPrecision * 2 * Math.log(scatter / space.prior.scatter);
  let [counts, both, scatters] = [precision, 0, scatterPrecision];
  for (let i = 0; i < cells.length; i++) {
    if (cells[i].block !== block || cells[i].exposure === 0) continue;
    const scattered = scatter ** 2 / cells[i].area;
    const counted = observations.variances[i] - scattered;
    const weight = 1 / (2 * filtered.variances[i] ** 2 + counted * counted * counted);
    const excess = filtered.errors[i] ** 2 - filtered.variances[i];
    ofCounts += weight * counted * excess;
    ofScatter += weight * scattered * excess;
    counts += weight * counted * counted;
    both += weight * counted * scattered;
    scatters += weight * scattered * scattered;
  }
  // The steps are in proportion to the variances, in which the equations are linear.
  const scatterRoom = Math.min((greatestScatter / scatter) ** 2 - 1, 3);
  const joint = (counts * ofScatter - both * ofCounts) / (counts * scatters - both ** 2);
  const countStep = clamp(
    (ofCounts - both * clamp(joint, -0.75, scatterRoom)) / counts,
    Math.max(1 / dispersion - 1, -0.9),
    9,
  );
  const scatterStep = clamp((ofScatter - both * countStep) / scatters, -0.75, scatterRoom);
  return {
    dispersion: Math.max(1, dispersion * (1 + countStep) ** stride),
    scatter: scatter * Math.sqrt(1 + scatterStep) ** stride,
  };
}
