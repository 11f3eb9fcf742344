import type { Factor } from "./design";
import { Information } from "./information";
import type { Problem } from "./problem";
import { SecantMemory } from "./secant-memory";
import { addScaled, dot } from "./vectors";

/**
 * A fit has converged when gradient' inverse(information) gradient is below this. That is the fall
 * in deviance still to be had, and it puts every estimate within 1e-5 standard errors of the maximum.
 */
export const TOLERANCE = 1e-10;

export interface MaximiseOptions {
  /** Factors to start with, made near the current point. Without them, new ones are made. */
  readonly reuse?: Information;
  /** Confirms convergence with factors made at the final point. */
  readonly confirm?: boolean;
  readonly maxIterations?: number;
}

/** Fisher scoring on some of a problem's effects, factoring again only when progress slows. */
export class Scoring {
  /** The factors that this search makes. */
  readonly information: Information;
  /** The factors that it last used: its own, or those it was given. */
  current: Information;
  private readonly memory: SecantMemory;
  private readonly gradient: Float64Array;
  private readonly lastGradient: Float64Array;
  private readonly step: Float64Array;
  private readonly origin: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly factors: readonly Factor[],
  ) {
    const { size } = problem.design;
    this.information = new Information(problem.design, factors);
    this.current = this.information;
    this.memory = new SecantMemory(size);
    this.gradient = new Float64Array(size);
    this.lastGradient = new Float64Array(size);
    this.step = new Float64Array(size);
    this.origin = new Float64Array(size);
  }

  /**
   * One weighted least-squares step from a predictor that need not be the model's own. Where the
   * effects are linear, its result does not depend on their values before.
   */
  regress(target: Float64Array): void {
    const { problem, gradient, step } = this;
    const { design, parameters, predictor, score, information } = problem;
    problem.evaluateAt(target);
    design.predict(parameters, predictor);
    this.refactor();
    for (let i = 0; i < score.length; i++) score[i] += information[i] * (target[i] - predictor[i]);
    design.gradient(this.factors, score, gradient);
    this.information.solve(gradient, step);
    addScaled(parameters, 1, step);
    this.information.restrict(parameters);
  }

  /** Iterates from the problem's parameters to a maximum. Returns whether it got there. */
  maximise({ reuse, confirm = false, maxIterations = 200 }: MaximiseOptions = {}): boolean {
    const { problem, gradient, lastGradient, step, memory } = this;
    let fresh = this.begin(reuse);
    let previous = Infinity;
    problem.design.gradient(this.factors, problem.score, gradient);
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      memory.solve(this.current, gradient, step);
      const decrement = dot(gradient, step);
      if (!Number.isFinite(decrement + problem.objective)) return false;
      if (decrement < TOLERANCE && (fresh || !confirm)) return true;
      const worthTrying = fresh || (decrement >= TOLERANCE && !this.isSlow(decrement, previous));
      if (worthTrying && this.advance(decrement)) {
        lastGradient.set(gradient);
        problem.design.gradient(this.factors, problem.score, gradient);
        memory.record(step, lastGradient, gradient);
        problem.iterations++;
        previous = decrement;
        fresh = false;
      } else if (fresh) {
        return false;
      } else {
        this.refactor();
        fresh = true;
      }
    }
    return false;
  }

  /** Evaluates the starting point. Returns whether the factors in use were made at it. */
  private begin(reuse?: Information): boolean {
    const { problem } = this;
    this.memory.clear();
    problem.evaluate();
    if (reuse) {
      this.current = reuse;
      return false;
    }
    this.refactor();
    if (problem.design.model.restrictions.length === 0) return true;
    this.information.restrict(problem.parameters);
    problem.evaluate();
    return false;
  }

  private refactor(): void {
    this.information.factor(this.problem.information);
    this.current = this.information;
    this.memory.clear();
  }

  /** Whether, at the present rate, finishing would cost more than factoring and a few good steps. */
  private isSlow(decrement: number, previous: number): boolean {
    const affordable = this.information.relativeCost + 8;
    return decrement * (decrement / previous) ** affordable > TOLERANCE;
  }

  /** Takes the step, halving it until the likelihood rises. Stays put and returns false if it never does. */
  private advance(decrement: number): boolean {
    const { problem, step, origin } = this;
    const floor = problem.objective - problem.noise;
    origin.set(problem.parameters);
    for (let length = 1; length > 1e-9; length /= 2) {
      addScaled(problem.parameters, 1, step);
      if (problem.evaluate() >= floor + 1e-4 * length * decrement) return true;
      problem.parameters.set(origin);
      for (let i = 0; i < step.length; i++) step[i] /= 2;
    }
    problem.evaluate();
    return false;
  }
}
