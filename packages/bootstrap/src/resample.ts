import type { Random } from "@mort/core";
import { type Family, families, type Likelihood, type Refitter } from "@mort/fitting";
import { deathsAtResidual } from "./invert-residual";

export const bootstrapTypes = ["parametric", "semiparametric", "residual"] as const;

/**
 * How new deaths are drawn: about the fitted deaths (`parametric`), about the observed ones
 * (`semiparametric`), or by giving each cell the deviance residual of a random cell (`residual`).
 */
export type BootstrapType = (typeof bootstrapTypes)[number];

/** A way to draw deaths, as plain data. Arrays have one entry for each cell that was fitted. */
export type Resampling =
  | { readonly type: "parametric"; readonly estimates?: Float64Array }
  | { readonly type: "semiparametric" }
  | { readonly type: "residual"; readonly residuals: Float64Array; readonly weights: Float64Array };

/** Writes one replicate's deaths. */
export type Resampler = (random: Random, deaths: Float64Array) => void;

function drawAbout(family: Family, means: Float64Array, exposure: Float64Array): Resampler {
  return (random, deaths) => {
    for (let i = 0; i < deaths.length; i++)
      deaths[i] = family.sample(random, exposure[i], means[i]);
  };
}

export function createResampler(
  resampling: Resampling,
  likelihood: Likelihood,
  refitter: Refitter,
): Resampler {
  const family = families[likelihood];
  const { exposure } = refitter;
  if (resampling.type === "parametric")
    return drawAbout(family, refitter.expected(resampling.estimates), exposure);
  if (resampling.type === "semiparametric") return drawAbout(family, refitter.deaths, exposure);
  const { residuals, weights } = resampling;
  const means = refitter.expected();
  return (random, deaths) => {
    for (let i = 0; i < deaths.length; i++) {
      const residual = residuals[Math.floor(random.uniform() * residuals.length)];
      deaths[i] = deathsAtResidual(family, residual / Math.sqrt(weights[i]), exposure[i], means[i]);
    }
  };
}
