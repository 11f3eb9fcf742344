import { quantileFinder } from "@mort/core";
import { QuantileSieve, sieveDesign } from "./quantile-sieve";

/** The most numbers held at once: 128 MB. More items than fit are taken in several passes. */
const MOST_HELD = 2 ** 24;

/** Paths are gathered this many at a time, so that each item's values are written together. */
const BLOCK = 32;

interface Source<Item> {
  readonly count: number;
  reader(items: readonly Item[]): (path: number, out: Float64Array) => void;
}

/** Takes one item's values in a block of paths: `length` of them, `stride` apart from `item`. */
type Visit = (
  item: number,
  block: Float64Array,
  stride: number,
  length: number,
  first: number,
) => void;

function readInBlocks<Item>(
  items: readonly Item[],
  { count, reader }: Source<Item>,
  visit: Visit,
): void {
  const read = reader(items);
  const stride = items.length;
  const block = new Float64Array(BLOCK * stride);
  const rows = Array.from({ length: BLOCK }, (_, k) =>
    block.subarray(k * stride, (k + 1) * stride),
  );
  for (let first = 0; first < count; first += BLOCK) {
    const length = Math.min(BLOCK, count - first);
    for (let k = 0; k < length; k++) read(first + k, rows[k]);
    for (let item = 0; item < stride; item++) visit(item, block, stride, length, first);
  }
}

/** The items in as few equal parts as keep each to `most`. */
function inParts<Item>(items: readonly Item[], most: number): Item[][] {
  const parts = Math.ceil(items.length / Math.max(1, Math.floor(most)));
  const width = Math.ceil(items.length / parts);
  return Array.from({ length: parts }, (_, k) => items.slice(k * width, (k + 1) * width));
}

function byHoldingAll<Item>(
  items: readonly Item[],
  source: Source<Item>,
  probabilities: readonly number[],
  mostHeld: number,
): number[][] {
  const { count } = source;
  const parts = inParts(items, mostHeld / count);
  const held = new Float64Array((parts[0]?.length ?? 0) * count);
  const find = quantileFinder(count, probabilities);
  return parts.flatMap((part) => {
    readInBlocks(part, source, (item, block, stride, length, first) => {
      const start = item * count + first;
      for (let k = 0; k < length; k++) held[start + k] = block[item + k * stride];
    });
    return part.map((_, item) => find(held.subarray(item * count, (item + 1) * count)));
  });
}

/**
 * Exact quantiles across paths, `[item][probability]`, for items that are read a path at a time.
 * With many paths, the first few show roughly where each quantile lies, and only the values near
 * there are kept. An item for which that misses is read again in full.
 */
export function pathQuantiles<Item>(
  items: readonly Item[],
  source: Source<Item>,
  probabilities: readonly number[],
  mostHeld = MOST_HELD,
): number[][] {
  const design = sieveDesign(source.count, probabilities);
  if (design === null) return byHoldingAll(items, source, probabilities, mostHeld);
  const { pilot, ends, capacity } = design;
  const parts = inParts(items, mostHeld / capacity);
  const held = new Float64Array((parts[0]?.length ?? 0) * capacity);
  const sifted = parts.flatMap((part) => {
    const brackets = byHoldingAll(part, { ...source, count: pilot }, ends, mostHeld / 4);
    const sieves = brackets.map(
      (own, item) => new QuantileSieve(own, held.subarray(item * capacity, (item + 1) * capacity)),
    );
    readInBlocks(part, source, (item, block, stride, length) =>
      sieves[item].add(block, item, stride, length),
    );
    return sieves.map((sieve) => sieve.quantiles(probabilities));
  });
  const missed = items.filter((_, i) => sifted[i] === null);
  const again = byHoldingAll(missed, source, probabilities, mostHeld);
  let next = 0;
  return sifted.map((found) => found ?? again[next++]);
}
