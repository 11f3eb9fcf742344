import { bfgs, cholesky, type Evaluation, solveCholesky, sum } from "@mort/core";
import type { Design } from "../compare/design";
import { type Law, parametersFor } from "./laws";
import type { Node } from "./nodes";

/** The law's own parameters, and then one for each term of the design. */
export interface Maximum {
  readonly estimates: readonly number[];
  readonly logLik: number;
  /** Null if the search did not end at a proper maximum. */
  readonly covariance: readonly Float64Array[] | null;
  /** Parameters that ran to minus infinity, where the law becomes a simpler one. */
  readonly atLimit: readonly number[];
}

/** So far down that a term exp(ε) or exp(ρ) has no effect. */
const floor = -30;

/**
 * Minus the log-likelihood of lifetimes with late entry and censoring: the integral of μ over the time
 * observed, less the sum of log μ over the deaths.
 */
function objective(
  law: Law,
  design: Design,
  nodes: readonly Node[][],
): (point: readonly number[]) => Evaluation {
  const size = law.parameters.length;
  const slopes = new Float64Array(size);
  return (point) => {
    const gradient = point.map(() => 0);
    let value = 0;
    design.classes.forEach(({ terms }, place) => {
      const own = parametersFor(law, point, terms);
      const before = gradient[0];
      for (const { age, deaths, time } of nodes[place]) {
        const logForce = law.logForce(age, own, slopes);
        const expected = time * Math.exp(logForce);
        value += expected - deaths * logForce;
        for (let k = 0; k < size; k++) gradient[k] += (expected - deaths) * slopes[k];
      }
      for (const term of terms) gradient[size + term] += gradient[0] - before;
    });
    return { point, value, gradient: () => gradient };
  };
}

/** The observed information among the free parameters, by central differences of the gradient. */
function information(
  evaluate: ReturnType<typeof objective>,
  point: readonly number[],
  free: readonly number[],
): number[][] {
  const step = 1e-4;
  return free.map((j) => {
    const [down, up] = [-step, step].map((move) =>
      evaluate(point.with(j, point[j] + move)).gradient(),
    );
    return free.map((k) => (up[k] - down[k]) / (2 * step));
  });
}

/** BFGS from each start, and then Newton's method, whose last step shows that it is a maximum. */
export function maximise(
  law: Law,
  design: Design,
  nodes: readonly Node[][],
  starts: readonly number[][],
): Maximum {
  const evaluate = objective(law, design, nodes);
  const finite = (point: readonly number[]): Evaluation | null => {
    const result = evaluate(point);
    return Number.isFinite(result.value) ? result : null;
  };
  const curvature = sum(nodes.flat().map(({ deaths }) => deaths));
  let [best] = starts
    .map((start) => bfgs(finite, evaluate(start), { curvature, maxIterations: 1000 }).best)
    .sort((a, b) => a.value - b.value);
  const atLimit = law.parameters.flatMap((name, k) => {
    if (name !== "epsilon" && name !== "rho") return [];
    const without = evaluate(best.point.with(k, floor));
    if (!(without.value < best.value + 1e-6)) return [];
    best = without;
    return [k];
  });
  const free = best.point.map((_, k) => k).filter((k) => !atLimit.includes(k));
  for (let iteration = 0; iteration < 20; iteration++) {
    const factor = cholesky(information(evaluate, best.point, free), 1e-9);
    if (!factor) break;
    const slopes = best.gradient();
    const step = solveCholesky(
      factor,
      free.map((k) => slopes[k]),
    );
    if (step.every((move) => Math.abs(move) < 1e-6)) {
      const covariance = best.point.map(() => new Float64Array(best.point.length));
      for (const j of free) {
        solveCholesky(
          factor,
          free.map((k) => Number(k === j)),
        ).forEach((value, at) => {
          covariance[j][free[at]] = value;
        });
      }
      return { estimates: best.point, logLik: -best.value, covariance, atLimit };
    }
    const next = finite(best.point.map((value, k) => value - (step[free.indexOf(k)] ?? 0)));
    if (!next || next.value > best.value + 1e-6) break;
    best = next;
  }
  return { estimates: best.point, logLik: -best.value, covariance: null, atLimit };
}
