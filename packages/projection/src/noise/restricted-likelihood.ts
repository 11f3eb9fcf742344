import { ComputationError, minimise } from "@mort/core";
import { Conditional, viewBlock } from "./conditional";
import {
  type Anchor,
  anchored,
  type Block,
  type Expansion,
  expand,
  type Setting,
  type StateSpace,
} from "./state-space";

/** The restricted maximum likelihood estimate of the processes, and the states under it. */
export interface Estimate {
  readonly space: StateSpace;
  readonly settings: readonly Setting[];
  /** The log-likelihood, expanded about the smoothed states. */
  readonly expansion: Expansion;
}

function fail(reason: string): never {
  throw new ComputationError(
    "noise-correction-failed",
    `The noise-corrected projection failed: ${reason}. Use a simpler model, or more data.`,
  );
}

/**
 * Adds those candidates that only fix a direction which neither the data nor the processes see,
 * such as a constant moved from one effect to another. They change no rate. Along such a
 * direction, and no other, the variance grows as a ridge on the diagonal shrinks.
 */
export function identify(space: StateSpace, candidates: readonly Anchor[]): StateSpace {
  const settings = space.blocks.map(({ start }) => start);
  const expansion = expand({ ...space, anchors: [...space.anchors, ...candidates] }, space.start);
  const everything = { from: 0, weights: Array.from(space.start, (_, i) => Math.sin(i * i + 1)) };
  let current = space;
  for (;;) {
    const [stiff, slack] = [1e-10, 1e-12].map((ridge) => {
      const conditional = new Conditional(anchored(current, expansion), space.blocks);
      if (conditional.update(settings, ridge) === Infinity) fail("an effect has no information");
      return conditional;
    });
    const isFree = ({ from, weights }: Anchor): boolean =>
      slack.variance(from, weights) > 20 * stiff.variance(from, weights);
    const next = candidates.find((anchor) => !current.anchors.includes(anchor) && isFree(anchor));
    if (!next) return isFree(everything) ? fail("the effects cannot be told apart") : current;
    current = { ...current, anchors: [...current.anchors, next] };
  }
}

/** Newton's method for the most probable states, with no predictor moving by more than 1 a step. */
function smooth(space: StateSpace, settings: readonly Setting[], from: Expansion): Expansion {
  let expansion = from;
  for (let iteration = 0; iteration < 100; iteration++) {
    const conditional = new Conditional(anchored(space, expansion), space.blocks);
    if (conditional.update(settings) === Infinity) break;
    const { point } = expansion;
    const step = conditional.mean().map((value, i) => value - point[i]);
    let largest = 0;
    for (const { states, slopes } of space.observations) {
      let moved = 0;
      for (let i = 0; i < states.length; i++) moved += slopes[i] * step[states[i]];
      largest = Math.max(largest, Math.abs(moved));
    }
    expansion = expand(
      space,
      point.map((value, i) => value + step[i] / Math.max(largest, 1)),
    );
    if (largest < 1e-4) return expansion;
  }
  return fail("the smoothed effects did not settle");
}

/** For each coordinate of a block, a step that costs about one unit of deviance, up to `most`. */
export function stepSizes(
  conditional: Conditional,
  block: Block,
  setting: Setting,
  most: number,
): number[] {
  const zeros = new Array<number>(block.dimension).fill(0);
  const centre = conditional.update([setting]);
  return zeros.map((_, i) => {
    const at = (size: number): number =>
      conditional.update([block.move(setting, zeros.with(i, size))]);
    let size = most;
    while (size > 1e-4 && (at(size) + at(-size)) / 2 - centre > 1.5) size /= 1.5;
    return size;
  });
}

function maximise(
  conditional: Conditional,
  blocks: readonly Block[],
  settings: readonly Setting[],
  scales: readonly (readonly number[])[],
): Setting[] {
  const moved = (step: readonly number[]): Setting[] => {
    let next = 0;
    return blocks.map((block, i) =>
      block.move(
        settings[i],
        scales[i].map((scale) => scale * step[next++]),
      ),
    );
  };
  const start = scales.flat().fill(0);
  const best = minimise((step) => conditional.update(moved(step)), start, {
    tolerance: 1e-3,
    step: 1e-4,
    curvature: 2,
  });
  return best.converged ? moved(best.x) : fail("the restricted likelihood has no clear maximum");
}

/**
 * Maximises the restricted likelihood under Laplace's approximation. The likelihood of the deaths
 * is expanded about the smoothed states, where even a cohort with one death is nearly Gaussian.
 * Each block is first tuned alone, which is cheap and leaves little for the joint search.
 */
export function estimateProcesses(space: StateSpace): Estimate {
  const { blocks } = space;
  const starts = blocks.map(({ start }) => start);
  const first = smooth(space, starts, expand(space, space.start));
  const scalesAt = (expansion: Expansion, block: Block, setting: Setting): number[] =>
    stepSizes(viewBlock(expansion, block).conditional, block, setting, 0.5);
  const tuned = blocks.map((block) => {
    const { conditional } = viewBlock(first, block);
    return maximise(conditional, [block], [block.start], [scalesAt(first, block, block.start)])[0];
  });
  const second = smooth(space, tuned, first);
  // A variance that was tuned to zero could not leave it, so the search starts a little way off.
  const scales = blocks.map((block, i) => scalesAt(second, block, tuned[i]));
  const nudged = blocks.map((block, i) =>
    block.move(
      tuned[i],
      scales[i].map((scale) => scale / 2),
    ),
  );
  const settings = maximise(
    new Conditional(anchored(space, second), blocks),
    blocks,
    nudged,
    scales,
  );
  return { space, settings, expansion: smooth(space, settings, second) };
}
