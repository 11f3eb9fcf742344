import { sum } from "@mort/core";
import { decade, type LawName, laws, pivotAge } from "./laws";
import type { Maximum } from "./likelihood";

export type LawParameter = {
  readonly parameter: string;
  readonly estimate: number | null;
  readonly standardError: number | null;
};

type Converged = Maximum & { readonly covariance: readonly Float64Array[] };

/** The estimates in the terms in which the law is written. */
export function parametersOf(
  name: LawName,
  { estimates, covariance, atLimit }: Converged,
): LawParameter[] {
  const { parameters, isPivoted } = laws[name];
  /** A sum of multiples of the first few estimates, with its error. */
  const combine = (parameter: string, weights: readonly number[]): LawParameter => ({
    parameter,
    estimate: sum(weights.map((weight, j) => weight * estimates[j])),
    standardError: Math.sqrt(
      sum(weights.flatMap((a, j) => weights.map((b, k) => a * b * covariance[j][k]))),
    ),
  });
  const rows = parameters.map((parameter, k) => {
    if (atLimit.includes(k)) return { parameter, estimate: null, standardError: null };
    if (isPivoted && k < 2)
      return combine(parameter, k === 0 ? [1, -pivotAge / decade] : [0, 1 / decade]);
    return combine(
      parameter,
      parameters.map((_, j) => Number(j === k)),
    );
  });
  const [level, slope] = estimates;
  if (name !== "gompertz" || slope <= 0) return rows;
  // The same law as μ = exp((x - mode) / spread) / spread, with errors by the delta method.
  const spread = decade / slope;
  const mode = pivotAge - spread * (level + Math.log(spread));
  return [
    ...rows,
    { ...combine("mode", [-spread, (pivotAge - mode + spread) / slope]), estimate: mode },
    { ...combine("spread", [0, -spread / slope]), estimate: spread },
  ];
}
