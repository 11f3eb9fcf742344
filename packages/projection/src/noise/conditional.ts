import {
  createEnvelope,
  dot,
  type Envelope,
  factorise,
  logDeterminant,
  type Random,
  solveLower,
  solveUpper,
} from "@mort/core";
import type { Block, Expansion, Setting } from "./state-space";

/** The Gaussian distribution of states, given the data and the settings of their processes. */
export class Conditional {
  private readonly factor: Envelope;
  private readonly pull: Float64Array;

  /** `origin` is the first state of the whole space that the expansion covers. */
  constructor(
    private readonly expansion: Expansion,
    private readonly blocks: readonly Block[],
    private readonly origin = 0,
  ) {
    const { information, score } = expansion;
    this.factor = { ...information, values: new Float64Array(information.values.length) };
    this.pull = new Float64Array(score.length);
  }

  /**
   * Takes new settings and returns -2 log likelihood, up to a constant, with every state integrated
   * out. Levels and drifts have flat priors, which makes it the restricted likelihood.
   * A positive `ridge` inflates the diagonal by that share.
   */
  update(settings: readonly Setting[], ridge = 0): number {
    const { factor, pull, expansion } = this;
    factor.values.set(expansion.information.values);
    pull.set(expansion.score);
    let deviance = 0;
    this.blocks.forEach((block, i) => {
      const at = block.from - this.origin;
      const states = expansion.point.subarray(at, at + block.size);
      deviance += block.add(settings[i], states, factor, pull, at);
    });
    if (ridge > 0) {
      for (let i = 0; i < factor.size; i++) factor.values[factor.offset[i] + i] *= 1 + ridge;
    }
    if (!factorise(factor)) return Infinity;
    solveLower(factor, pull);
    return deviance + logDeterminant(factor) - dot(pull, pull);
  }

  mean(): Float64Array {
    const change = this.pull.slice();
    solveUpper(this.factor, change);
    return change.map((value, i) => value + this.expansion.point[i]);
  }

  /** A draw, less the mean. */
  deviation(random: Random): Float64Array {
    const draw = this.pull.map(() => random.normal());
    solveUpper(this.factor, draw);
    return draw;
  }

  /** The variance of a weighted sum of consecutive states. */
  variance(from: number, weights: readonly number[]): number {
    const image = new Float64Array(this.factor.size);
    image.set(weights, from);
    solveLower(this.factor, image);
    return dot(image, image);
  }
}

/** One block on its own: banded, and so far cheaper than the whole space. */
export interface BlockView {
  readonly conditional: Conditional;
  /** Holds the states outside the block at these values. */
  holdOthers(states: Float64Array): void;
}

export function viewBlock({ point, information, score }: Expansion, block: Block): BlockView {
  const { from, size } = block;
  const { first, offset, values } = information;
  const own = createEnvelope(size, block.reach);
  for (let i = 0; i < size; i++) {
    for (let j = Math.max(own.first[i], first[from + i] - from); j <= i; j++) {
      own.values[own.offset[i] + j] = values[offset[from + i] + from + j];
    }
  }
  const ownScore = score.slice(from, from + size);
  const part = { point: point.subarray(from, from + size), information: own, score: ownScore };
  return {
    conditional: new Conditional(part, [block], from),
    holdOthers(states) {
      for (let i = from; i < from + size; i++) {
        let rest = score[i];
        for (let j = first[i]; j < from; j++)
          rest -= values[offset[i] + j] * (states[j] - point[j]);
        ownScore[i - from] = rest;
      }
      for (let i = from + size; i < point.length; i++) {
        const moved = states[i] - point[i];
        for (let j = Math.max(first[i], from); j < from + size; j++) {
          ownScore[j - from] -= values[offset[i] + j] * moved;
        }
      }
    },
  };
}
