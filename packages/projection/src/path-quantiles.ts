import { quantileFinder } from "@mort/core";
import { QuantileSieve, sieveCapacity } from "./quantile-sieve";

/** The most numbers held at once: 128 MB. More items than fit are taken in several passes. */
const MOST_HELD = 2 ** 24;

/** Paths are gathered this many at a time, so that each item's values are written together. */
const BLOCK = 256;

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

/** The most items in one pass, which bounds the memory of a block. */
const WIDEST = 4096;

/** The items in as few equal parts as keep each to `most`. */
function inParts<Item>(items: readonly Item[], most: number): Item[][] {
  const parts = Math.ceil(items.length / Math.max(1, Math.min(Math.floor(most), WIDEST)));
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
 * Of many paths only the values near each quantile are kept. An item for which that fails, as it may
 * if its paths are not in random order, is read again in full.
 */
export function pathQuantiles<Item>(
  items: readonly Item[],
  source: Source<Item>,
  probabilities: readonly number[],
  mostHeld = MOST_HELD,
): number[][] {
  const capacity = sieveCapacity(source.count, probabilities) + 2 * BLOCK;
  if (capacity > source.count / 2) return byHoldingAll(items, source, probabilities, mostHeld);
  const parts = inParts(items, mostHeld / capacity);
  const held = new Float64Array((parts[0]?.length ?? 0) * capacity);
  const sifted = parts.flatMap((part) => {
    const sieves = part.map(
      (_, item) =>
        new QuantileSieve(
          source.count,
          probabilities,
          held.subarray(item * capacity, (item + 1) * capacity),
        ),
    );
    readInBlocks(part, source, (item, block, stride, length) =>
      sieves[item].add(block, item, stride, length),
    );
    return sieves.map((sieve) => sieve.quantiles());
  });
  const missed = items.filter((_, i) => sifted[i] === null);
  const again = byHoldingAll(missed, source, probabilities, mostHeld);
  let next = 0;
  return sifted.map((found) => found ?? again[next++]);
}
