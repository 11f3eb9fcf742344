import { type Factor, valuesOf } from "./design";
import type { Information } from "./information";
import type { Problem } from "./problem";
import { type Scoring, TOLERANCE } from "./scoring";
import { addScaled, dot } from "./vectors";

const MAX_STEPS = 150;

/** The loading's parameter of largest size. Freezing it fixes the scale of the product. */
function anchor(loading: Factor, parameters: Float64Array): number {
  const sizes = valuesOf(loading, parameters).map(Math.abs);
  return loading.start + sizes.indexOf(Math.max(...sizes));
}

/**
 * Maximises over the free loadings by variable projection (Golub and Pereyra, 1973): after each
 * damped Newton step on the loadings, all other effects are fitted afresh.
 *
 * With a cohort effect, the likelihood has a ridge on which the period and cohort trends grow
 * without bound as the loading flattens. A search on all parameters crawls up it for ever. In the
 * loadings alone that end of the ridge is an ordinary point, and a step passes through it to the
 * finite maximum on the other side.
 */
export function searchLoadings(problem: Problem, linear: Scoring, joint: Information): void {
  const { design, parameters, products } = problem;
  const gradient = new Float64Array(design.size);
  const step = new Float64Array(design.size);
  const origin = new Float64Array(design.size);
  const target = new Float64Array(problem.predictor.length);
  let damping = 1e-4;

  problem.evaluate();
  target.set(problem.predictor);
  linear.regress(target);
  linear.maximise({ reuse: linear.information, maxIterations: 40 });
  let redundant = linear.information.redundantParameters();

  for (let count = 0; count < MAX_STEPS && damping < 1e6; count++) {
    const { objective, noise, score, information } = problem;
    const frozen = [...redundant, ...products.map((loading) => anchor(loading, parameters))];
    // Far from a maximum the second derivative may be indefinite; the expected one never is.
    if (!joint.factor(information, { score, damping, frozen }))
      joint.factor(information, { damping, frozen });
    design.gradient(problem.factors, score, gradient);
    joint.solve(gradient, step);
    const decrement = dot(gradient, step);
    if (!(decrement > TOLERANCE) && damping < 1e-8) return;

    origin.set(parameters);
    target.set(problem.predictor);
    for (const loading of products)
      addScaled(valuesOf(loading, parameters), 1, valuesOf(loading, step));
    linear.regress(target);
    const settled = linear.maximise({ reuse: linear.information, maxIterations: 25 });
    if (settled && problem.objective >= objective - noise) {
      redundant = linear.information.redundantParameters();
      damping /= 10;
    } else {
      parameters.set(origin);
      problem.evaluate();
      damping = Math.max(damping * 6, 1e-10);
    }
  }
}
