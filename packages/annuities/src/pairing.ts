import { randomStream } from "@mort/core";

/** The positions of the values, from the smallest value to the largest. */
function ranking(values: Float64Array): Int32Array {
  return Int32Array.from(values, (_, i) => i).sort((a, b) => values[a] - values[b] || a - b);
}

/**
 * For each path of the first sex, the path of the second that goes with it. The two sets of values
 * are put in the order of correlated normal draws (a Gaussian copula), so each path is used once
 * and neither sex's own distribution changes. A correlation of 1 pairs them rank for rank.
 * @internal
 */
export function pairPaths(
  first: Float64Array,
  second: Float64Array,
  correlation: number,
  seed: number,
): Int32Array {
  const random = randomStream(seed, "pairing");
  const leading = first.map(() => random.normal());
  const loose = Math.sqrt(1 - correlation ** 2);
  const following = leading.map((draw) => correlation * draw + loose * random.normal());
  const partners = new Int32Array(first.length);
  const secondOfDraw = new Int32Array(first.length);
  const [firstOrder, secondOrder] = [ranking(first), ranking(second)];
  for (const [rank, draw] of ranking(following).entries()) secondOfDraw[draw] = secondOrder[rank];
  for (const [rank, draw] of ranking(leading).entries())
    partners[firstOrder[rank]] = secondOfDraw[draw];
  return partners;
}
