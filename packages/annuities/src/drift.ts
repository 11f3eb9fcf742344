import { dot } from "@mort/core";
import type { Exposures } from "./exposure";
import { type Drift, MOST_YEARS } from "./payments";
import { centred, type Pairing, pathsTaken, type SexScenarios } from "./scenarios";
import type { RatedLife } from "./terms";

/** The correlation of the two sexes' trend values, as their paths are paired. */
function trendCorrelation(sexes: readonly SexScenarios[], pairing: Pairing): number {
  if (sexes.length < 2) return 1;
  const values = sexes.map(({ trend }) => centred(trend.values));
  const [, partners] = pathsTaken(values, values[0].length, pairing);
  const [first, second] = [values[0], values[1].map((_, i) => values[1][partners[i]])];
  return dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second)) || 0;
}

/**
 * Moves each life from its central survival to its mean over the paths. A couple's lives rise and fall
 * with the same trend, so a spouse's is the mean given that the member has died: S - cov(M, S) / (1 - M).
 */
export function meanDrift(
  exposures: Exposures,
  sexes: readonly SexScenarios[],
  pairing: Pairing,
): Drift {
  const correlation = trendCorrelation(sexes, pairing);
  const [memberAlive, memberLoading, spouseLoading] = [0, 1, 2].map(
    () => new Float64Array(MOST_YEARS + 2),
  );
  const mix = (
    out: Float64Array,
    life: RatedLife,
    ...keys: ("central" | "drift" | "loading")[]
  ): number => {
    const exposure = exposures.of(life.sex);
    const found = sexes[exposures.all.indexOf(exposure)];
    const { stride } = exposure.curves;
    out.fill(0);
    for (const { offset, weight } of exposure.curves.sharesOf(life)) {
      for (const key of keys) {
        const curves = found[key];
        for (let year = 0; year < stride; year++) out[year] += weight * curves[offset + year];
      }
    }
    return stride;
  };
  return (life, { member }, out) => {
    const years = mix(out, life, "drift");
    if (life === member) return;
    mix(memberAlive, member, "central", "drift");
    mix(memberLoading, member, "loading");
    mix(spouseLoading, life, "loading");
    const shared = life.sex === member.sex ? 1 : correlation;
    for (let year = 1; year < years; year++) {
      const dead = 1 - memberAlive[year];
      if (dead > 1e-9) out[year] -= (shared * memberLoading[year] * spouseLoading[year]) / dead;
    }
  };
}
