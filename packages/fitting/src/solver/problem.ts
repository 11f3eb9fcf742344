import type { CellArrays, Family, Kernel } from "../likelihoods/family";
import type { Design, Factor } from "./design";

/** A likelihood to maximise, and the point that the search has reached. Its arrays are reused. */
export class Problem implements CellArrays {
  readonly parameters: Float64Array;
  readonly predictor: Float64Array;
  readonly deaths: Float64Array;
  readonly exposure: Float64Array;
  readonly score: Float64Array;
  readonly information: Float64Array;
  /** The log-likelihood less its constant, at the last evaluation. */
  objective = Number.NaN;
  iterations = 0;
  private readonly kernel: Kernel;

  constructor(
    readonly design: Design,
    readonly family: Family,
    /** The effects to estimate. The others stay at their values in `parameters`. */
    readonly factors: readonly Factor[],
  ) {
    const cells = design.offset.length;
    this.parameters = new Float64Array(design.size);
    this.predictor = new Float64Array(cells);
    this.deaths = new Float64Array(cells);
    this.exposure = new Float64Array(cells);
    this.score = new Float64Array(cells);
    this.information = new Float64Array(cells);
    this.kernel = family.kernels[design.model.link];
  }

  /** The free loadings that multiply a free effect. With none, the predictor is linear. */
  get products(): Factor[] {
    return this.factors.filter(
      ({ isLoading, partner }) => isLoading && partner && this.factors.includes(partner),
    );
  }

  /** Changes in the objective smaller than this are rounding. */
  get noise(): number {
    return 1e-11 + 2e-14 * Math.abs(this.objective);
  }

  /** Brings the predictor, scores, information and objective up to date with the parameters. */
  evaluate(): number {
    this.design.predict(this.parameters, this.predictor);
    return this.evaluateAt(this.predictor);
  }

  /** The same at any predictor, which no parameters need produce. */
  evaluateAt(predictor: Float64Array): number {
    this.objective = this.kernel(predictor, this);
    return this.objective;
  }
}
