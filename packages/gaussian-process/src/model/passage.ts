import { dot } from "@mort/core";
import { forwardSolve } from "../state-space/factor";
import { type AgeBasis, covarianceOf, laggedCovarianceOf } from "./age-basis";
import type { FadingKernel } from "./prior";

/** What a year does to the factors z of a changing pace: they become A z, plus noise of covariance Q. */
export interface Passage {
  /** A, by rows. */
  readonly memory: readonly Float64Array[];
  /** Q = I - A A', so that the factors stay standard normal. */
  readonly renewal: readonly Float64Array[];
}

/**
 * A pace fades by ρ in a year, and moves `travel` years up the ages. At the pivots it has covariance
 * K = L L', and covariance ρ M with last year's, so A = ρ L⁻¹ M L⁻ᵀ. That is computed from M - K,
 * which is exactly zero for a pace that stays at its ages.
 */
export function passageOf(
  splines: AgeBasis,
  kernel: FadingKernel,
  spacing: number,
  travel = 0,
): Passage {
  const [still, moved] = [0, travel].map((years) => laggedCovarianceOf(kernel, years));
  const pivots = splines.pivots(spacing);
  const factors = splines.factors(covarianceOf(kernel), spacing);
  const lower = pivots.map((pivot) => factors[pivot]);
  const ages = pivots.map((pivot) => splines.peaks[pivot]);
  const halfway = ages.map((before) =>
    forwardSolve(
      lower,
      ages.map((after) => moved(after, before) - still(after, before)),
    ),
  );
  const fading = Math.exp(-1 / kernel.years);
  const memory = ages.map((_, i) => {
    const change = forwardSolve(
      lower,
      halfway.map((column) => column[i]),
    );
    return change.map((value, j) => fading * (Number(i === j) + value));
  });
  const renewal = memory.map((row, i) =>
    Float64Array.from(memory, (other, j) => Number(i === j) - dot(row, other)),
  );
  return { memory, renewal };
}
