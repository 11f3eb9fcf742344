import { predictorFromRate } from "../likelihoods/link";
import { type Factor, valuesOf } from "./design";
import type { Problem } from "./problem";
import { Scoring } from "./scoring";
import { addScaled, dot } from "./vectors";

/** The predictor at each cell's crude rate, drawn half a death toward the rate of its age. */
export function crudePredictor({ design, deaths, exposure }: Problem): Float64Array {
  const { rows } = design.cells;
  const ageDeaths = new Float64Array(design.grid.ages.length).fill(0.5);
  const ageExposure = new Float64Array(design.grid.ages.length).fill(1);
  for (let i = 0; i < rows.length; i++) {
    ageDeaths[rows[i]] += deaths[i];
    ageExposure[rows[i]] += exposure[i];
  }
  const predictor = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const m = (deaths[i] + 0.5) / (exposure[i] + (0.5 * ageExposure[rows[i]]) / ageDeaths[rows[i]]);
    predictor[i] = predictorFromRate(design.model.link, Math.min(m, 2));
  }
  return predictor;
}

/** Starts each free loading flat, or as a cosine where another term of its axis has that shape. */
export function setStartingLoadings({ design, factors, products, parameters }: Problem): void {
  for (const loading of products) {
    const rivals = factors.filter(
      (factor) =>
        !factor.isLoading &&
        factor.axis === loading.partner?.axis &&
        (!factor.partner || !products.includes(factor.partner) || factor.start < loading.start),
    );
    const ages = design.grid.ages.length;
    const values = valuesOf(loading, parameters);
    for (let i = 0; i < ages; i++)
      values[i] = Math.cos((rivals.length * Math.PI * (i + 0.5)) / ages);
  }
}

/** Slopes of the cohort effect, per year of birth, from which the search for a maximum starts. */
const COHORT_SLOPES = [0, 0.01, -0.01, 0.03, -0.03];

/**
 * Starting points for a model with a cohort effect and a free loading, which has several maxima.
 * The cohort effect is held at 0, or at its fit under the starting loadings with each of a few
 * slopes, while the other effects are fitted. The problem must stand at that fit when this is called.
 */
export function cohortStarts(problem: Problem, cohorts: readonly Factor[]): Float64Array[] {
  const { parameters, factors, products } = problem;
  const others = factors.filter(
    (factor) => !cohorts.some((cohort) => factor === cohort || factor === cohort.partner),
  );
  const linear = new Scoring(
    problem,
    others.filter((factor) => !products.includes(factor)),
  );
  const joint = new Scoring(problem, others);
  const base = parameters.slice();
  const target = problem.predictor.slice();
  return [undefined, ...COHORT_SLOPES].map((slope) => {
    parameters.set(base);
    for (const cohort of cohorts) {
      const values = valuesOf(cohort, parameters);
      const middle = (cohort.index[0] + cohort.index[cohort.index.length - 1]) / 2;
      const centred = Float64Array.from(cohort.index, (birth) => birth - middle);
      if (slope === undefined) values.fill(0);
      else addScaled(values, slope - dot(centred, values) / (dot(centred, centred) || 1), centred);
    }
    linear.regress(target);
    joint.maximise({ maxIterations: 12 });
    return parameters.slice();
  });
}
