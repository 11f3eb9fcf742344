import { dot, sequence } from "@mort/core";
import { type Estimates, systemOf } from "../estimation/estimates";
import type { Design } from "../model/design";
import type { Part } from "../model/dynamics";
import { scaleNames } from "../model/prior";
import { partialCholesky } from "../state-space/factor";
import { filter } from "../state-space/filter";
import type { Observations } from "../state-space/system";
import { ownScale } from "../summary/variances";
import { ownBlock } from "../surfaces";

export const scenarioCount = 8;

/** One value of the scales, and the posterior of the population's last state given it. */
export interface Scenario {
  /** The size of each part, in units of its factors. */
  readonly scales: Readonly<Record<Exclude<Part, "lasting">, number>>;
  readonly mean: Float64Array;
  /** The coordinates that are drawn, in order, and the lower triangle of their Cholesky factor. */
  readonly order: readonly number[];
  readonly factor: readonly Float64Array[];
}

/** An entry of the Hadamard matrix of order 8. Its columns but the first have mean 0 and are orthogonal. */
function hadamard(row: number, column: number): number {
  const shared = row & column;
  return (shared ^ (shared >> 1) ^ (shared >> 2)) & 1 ? -1 : 1;
}

/** Eight equally likely values of the log scales, with exactly their posterior mean and covariance. */
export function scenarioScales({ logScales, scaleCovariance }: Estimates, index: number): number[] {
  const all = sequence(0, logScales.length - 1);
  const factor = partialCholesky(all.length, (a, b) => scaleCovariance[a][b], all);
  const signs = all.map((scale) => hadamard(index, scale + 1));
  return logScales.map((value, scale) => value + dot(factor[scale], signs));
}

export function scenarioOf(
  design: Design,
  estimates: Estimates,
  observations: Observations,
  index: number,
): Scenario {
  const { space } = design;
  const { starts } = space;
  const logScales = scenarioScales(estimates, index);
  const { mean, covariance } = filter(systemOf(design, { ...estimates, logScales }), observations);
  // The broadest parts come first, where populations with other ages have the same ones.
  const leading = [starts.pace, starts.localPace, starts.lasting];
  const carried = [...sequence(0, starts.year - 1), ...sequence(starts.cohort, starts.open - 1)];
  const order = [...leading, ...carried.filter((coordinate) => !leading.includes(coordinate))];
  const base = mean.length - space.blockSize;
  const factor = partialCholesky(
    order.length,
    (a, b) => covariance[(base + order[a]) * mean.length + base + order[b]],
    sequence(0, order.length - 1),
  );
  // A steady past is no promise: the pace is expected to change at least as much as is usual.
  const pace = scaleNames.indexOf("pace");
  const ahead = logScales.with(pace, logScales[pace] - Math.min(estimates.logScales[pace], 0));
  const scale = (part: Part): number => ownScale(space.prior, ahead, part);
  return {
    scales: {
      pace: scale("pace"),
      localPace: scale("localPace"),
      steps: scale("steps"),
      localSteps: scale("localSteps"),
      year: scale("year"),
      cohort: scale("cohort"),
    },
    mean: ownBlock(space, mean),
    order,
    factor,
  };
}
