import { backtrack, ComputationError, cholesky, dot, solveCholesky, sum } from "@mort/core";
import { type Design, designOf, type FactorRow, factorRow, refuseConfounded } from "./design";
import type { Expected } from "./expected";
import type { Grouping } from "./groupings";
import type { Lives } from "./lives";
import { type Sums, Tally } from "./tally";

/** The fit of μ exp(β'x), with β₀ for lives at every factor's first level. */
export interface Rating {
  readonly factors: readonly FactorRow[];
  /** Less the terms that do not depend on β. */
  readonly logLik: number;
  readonly design: Design;
  /** Each class's expected deaths before rating, by weight. */
  readonly expected: readonly number[];
}

/** A class with the positions in β that apply to it. */
type Rated = Sums & { readonly at: readonly number[] };

const predictor = ({ at }: Rated, beta: readonly number[]): number => sum(at.map((k) => beta[k]));

function logLikOf(classes: readonly Rated[], beta: readonly number[]): number {
  return sum(
    classes.map((one) => one.a1 * predictor(one, beta) - one.e1 * Math.exp(predictor(one, beta))),
  );
}

/** The sum of x x' exp(β'x) times E1, which is the information I, or times E2, which is J. */
function crossProducts(
  classes: readonly Rated[],
  beta: readonly number[],
  of: "e1" | "e2",
): Float64Array[] {
  const matrix = beta.map(() => new Float64Array(beta.length));
  for (const one of classes) {
    const fitted = one[of] * Math.exp(predictor(one, beta));
    for (const j of one.at) for (const k of one.at) matrix[j][k] += fitted;
  }
  return matrix;
}

/** Newton's method. The log-likelihood is concave, so it fails only if some estimate is infinite. */
function maximise(classes: readonly Rated[], size: number): number[] {
  const overall = sum(classes.map(({ a1 }) => a1)) / sum(classes.map(({ e1 }) => e1));
  let beta = Array.from({ length: size }, (_, k) => (k === 0 ? Math.log(overall) : 0));
  for (let iteration = 0; iteration < 50; iteration++) {
    const factor = cholesky(crossProducts(classes, beta, "e1"), 1e-10);
    if (!factor && iteration === 0) refuseConfounded();
    if (!factor) break;
    const score = new Float64Array(size);
    for (const one of classes) {
      const residual = one.a1 - one.e1 * Math.exp(predictor(one, beta));
      for (const k of one.at) score[k] += residual;
    }
    const step = solveCholesky(factor, score);
    const moved = (length: number): number[] => beta.map((value, k) => value + length * step[k]);
    const longest = Math.max(...step.map(Math.abs));
    if (longest < 1e-8) return moved(1);
    const before = logLikOf(classes, beta);
    // Near the top, the gain of a step is lost in rounding.
    const rises = (length: number): boolean =>
      longest < 1e-3 || logLikOf(classes, moved(length)) > before;
    beta = backtrack((length) => (rises(length) ? moved(length) : null)) ?? beta;
  }
  throw new ComputationError(
    "not-converged",
    "The rating factors have no finite estimate, since some combination of levels has no deaths. Use fewer factors or levels.",
  );
}

/**
 * Rating factors on the expected rates, by Poisson likelihood. With weights the covariance is the
 * sandwich I⁻¹ J I⁻¹, which by lives is I⁻¹.
 */
export function fitRating(
  lives: Lives,
  { time, expected }: Expected,
  groupings: readonly Grouping[],
  weightOf: (spell: number) => number,
  level: number,
): Rating {
  const { used, deaths } = lives;
  const takesPart = (i: number): boolean =>
    used[i] === 1 && weightOf(i) > 0 && time[i] + deaths[i] > 0;
  const design = designOf(groupings, deaths, takesPart);
  const tally = new Tally(design.classes.length);
  design.classOf.forEach((place, i) => {
    if (place >= 0) tally.add(place, weightOf(i), deaths[i], time[i], expected[i]);
  });
  const classes = design.classes.flatMap(({ terms }, place): Rated[] => {
    const sums = tally.sums(place);
    return sums ? [{ ...sums, at: [0, ...terms.map((term) => term + 1)] }] : [];
  });
  const beta = maximise(classes, design.terms.length + 1);
  const information = cholesky(crossProducts(classes, beta, "e1")) ?? refuseConfounded();
  const filling = crossProducts(classes, beta, "e2");
  const errors = beta.map((_, k) => {
    const column = solveCholesky(
      information,
      beta.map((_, j) => Number(j === k)),
    );
    return Math.sqrt(
      dot(
        column,
        filling.map((row) => dot(row, column)),
      ),
    );
  });
  return {
    factors: design.terms.map((term, k) => factorRow(term, beta[k + 1], errors[k + 1], level)),
    logLik: logLikOf(classes, beta),
    design,
    expected: classes.map(({ e1 }) => e1),
  };
}
