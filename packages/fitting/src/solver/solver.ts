import { InputError } from "@mort/core";
import { Identification, scaleLoading } from "./identification";
import { Information } from "./information";
import { searchLoadings } from "./loading-search";
import type { Problem } from "./problem";
import { runawayCells } from "./runaway";
import { Scoring } from "./scoring";
import { cohortStarts, crudePredictor, setStartingLoadings } from "./starts";
import { dot } from "./vectors";

/** Where a search ended. */
export interface Solution {
  /** Identified parameters, with NaN for those that have no estimate. */
  readonly estimates: Float64Array;
  readonly converged: boolean;
  readonly objective: number;
  readonly rank: number;
  /** Directions in which the estimates are arbitrary. */
  readonly unidentified: number;
  /** Cells whose rates run off to 0 or 1. */
  readonly runaway: readonly number[];
  /** How much higher the log-likelihood rose from another start, without reaching a maximum. */
  readonly shortfall: number;
}

/** The point that refits start from, with its factors and its identification. */
export interface Anchor {
  readonly parameters: Float64Array;
  readonly information: Information;
  readonly identification: Identification;
}

/** A later solution must do clearly better, so that rounding never decides between equal maxima. */
function highest(solutions: readonly Solution[]): Solution {
  return solutions.reduce((kept, next) => (next.objective > kept.objective + 1e-6 ? next : kept));
}

/** So far up a ridge that rank is lost, a zero gradient no longer shows a maximum. */
function keepingRank(solution: Solution, rank: number): Solution {
  return solution.rank < rank ? { ...solution, converged: false, rank } : solution;
}

/** Takes a problem from a start to identified estimates. One solver serves any number of solves. */
export class Solver {
  private readonly joint: Scoring;
  private linearScoring?: Scoring;
  private spare?: Information;
  private readonly isLinear: boolean;

  constructor(private readonly problem: Problem) {
    this.joint = new Scoring(problem, problem.factors);
    this.isLinear = problem.products.length === 0;
  }

  /** Scoring on the effects that are linear once the free loadings are fixed. */
  private get linear(): Scoring {
    const { problem } = this;
    if (this.isLinear) return this.joint;
    this.linearScoring ??= new Scoring(
      problem,
      problem.factors.filter((factor) => !problem.products.includes(factor)),
    );
    return this.linearScoring;
  }

  /** Solves from the crude rates. The free parameters must be 0, and the held ones at their values. */
  solve(): Solution {
    const { problem, linear, joint } = this;
    setStartingLoadings(problem);
    linear.regress(crudePredictor(problem));
    if (this.isLinear) return this.finish(joint.maximise({ reuse: joint.information }));
    const cohorts = problem.factors.filter(({ axis }) => axis === "cohort");
    if (cohorts.length === 0) return this.finish(this.maximiseProducts());

    linear.maximise({ reuse: linear.information });
    return this.bestOf(cohortStarts(problem, cohorts));
  }

  /** The rank at a point, once it is moved to meet the restrictions. */
  private rankAt(point: Float64Array): number {
    const { problem, linear, joint } = this;
    problem.parameters.set(point);
    linear.information.restrict(problem.parameters);
    problem.evaluate();
    joint.information.factor(problem.information);
    return joint.information.rank;
  }

  private bestOf(starts: readonly Float64Array[]): Solution {
    const { problem } = this;
    const fullRank = Math.max(...starts.map((start) => this.rankAt(start)));
    const solutions = starts.map((start) => {
      problem.parameters.set(start);
      return keepingRank(this.finish(this.searchThenMaximise()), fullRank);
    });
    const maxima = solutions.filter(({ converged }) => converged);
    const chosen = highest(maxima.length > 0 ? maxima : solutions);
    return { ...chosen, shortfall: highest(solutions).objective - chosen.objective };
  }

  /** Factors at the problem's parameters, for refits to start from. */
  anchor(): Anchor {
    const { problem } = this;
    const information = new Information(problem.design, problem.factors);
    problem.evaluate();
    information.factor(problem.information);
    return {
      parameters: problem.parameters.slice(),
      information,
      identification: new Identification(problem, information),
    };
  }

  /** Solves from an anchor. Its factors serve only while the same cells are in use. */
  solveFrom(anchor: Anchor, sameCells: boolean): Solution {
    this.problem.parameters.set(anchor.parameters);
    const reuse = sameCells ? anchor.information : undefined;
    if (!this.isLinear)
      return keepingRank(this.finish(this.maximiseProducts(reuse)), reuse?.rank ?? 0);
    const converged = this.joint.maximise({ reuse });
    return this.finish(converged, sameCells ? anchor.identification : undefined);
  }

  /** Scoring is quickest where it works; the search over loadings is for where it stalls. */
  private maximiseProducts(reuse?: Information): boolean {
    return this.joint.maximise({ reuse, maxIterations: 40 }) || this.searchThenMaximise();
  }

  private searchThenMaximise(): boolean {
    searchLoadings(this.problem, this.linear, this.joint.information);
    return this.joint.maximise({ maxIterations: 20 });
  }

  /**
   * Scales the loadings and confirms the maximum with factors made at it, which identification
   * needs, since the null vectors of a product move with its parameters.
   */
  private confirmProducts(reached: boolean): boolean {
    const { problem, joint } = this;
    const { parameters } = problem;
    const isEstimated = (parameter: number): boolean => joint.current.isEstimated(parameter);
    for (const { start, index } of problem.factors) {
      for (let i = start; i < start + index.length; i++) if (!isEstimated(i)) parameters[i] = 0;
    }
    for (const loading of problem.products) scaleLoading(loading, parameters, isEstimated);
    if (reached && joint.maximise({ confirm: true, maxIterations: 40 })) return true;
    problem.evaluate();
    joint.information.factor(problem.information);
    joint.current = joint.information;
    return false;
  }

  private finish(reached: boolean, known?: Identification): Solution {
    const { problem } = this;
    const settled = this.isLinear ? reached : this.confirmProducts(reached);
    const runaway = runawayCells(problem, () => {
      this.spare ??= new Information(problem.design, problem.factors);
      return this.spare;
    });
    const converged = settled && runaway.length === 0;
    const information = this.joint.current;
    const identification = known ?? new Identification(problem, information);
    const estimates = problem.parameters.slice();
    identification.apply(estimates);
    for (const loading of problem.products)
      scaleLoading(loading, estimates, (parameter) => information.isEstimated(parameter));
    // A linear model's null vectors are exact, and an anchor's were checked at the fit.
    const unchanged = known !== undefined || this.keepsRates(estimates);
    if (converged && unchanged) this.checkConstraints(identification, estimates);
    for (const { start, index } of problem.factors) {
      for (let i = start; i < start + index.length; i++)
        if (!information.isEstimated(i)) estimates[i] = Number.NaN;
    }
    const { objective } = problem;
    return {
      estimates,
      converged: converged && unchanged,
      objective,
      rank: information.rank,
      unidentified: identification.unidentified,
      runaway,
      shortfall: 0,
    };
  }

  /** Identification must leave every fitted rate as it was. On a ridge, rounding can defeat that. */
  private keepsRates(identified: Float64Array): boolean {
    const { design, predictor, exposure, score: after } = this.problem;
    design.predict(identified, after);
    for (let i = 0; i < predictor.length; i++) {
      if (exposure[i] > 0 && !(Math.abs(after[i] - predictor[i]) < 1e-7)) return false;
    }
    return true;
  }

  private checkConstraints(identification: Identification, identified: Float64Array): void {
    const { design, factors } = this.problem;
    // Holding an effect takes away freedom that the constraints on the others were there to settle.
    if (factors.length < design.factors.length) return;
    const allowance = 1e-7 * (1 + Math.sqrt(dot(identified, identified)));
    if (identification.rows.every((row) => Math.abs(dot(row, identified)) < allowance)) return;
    throw new InputError(
      "constraint-changes-rates",
      `The constraints of model ${design.model.name} cannot be met without changing its fitted ` +
        "rates. Remove one, or list it under restrictions if it is meant to change the fit.",
    );
  }
}
