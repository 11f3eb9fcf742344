import { sum } from "@mort/core";

const BINS = 256;

/** A quantile lies outside its bracket about once in 100,000 times. */
const STANDARD_ERRORS = 4.5;

interface SieveDesign {
  /** The number of paths from which the brackets are found. */
  readonly pilot: number;
  /** For each quantile, the probabilities at the two ends of its bracket. */
  readonly ends: readonly number[];
  /** Room for the values that one sieve keeps. */
  readonly capacity: number;
}

/** Null where the brackets would hold so many of the values that it is quicker to keep all. */
export function sieveDesign(count: number, probabilities: readonly number[]): SieveDesign | null {
  const pilot = Math.ceil(1.5 * count ** (2 / 3));
  const margins = probabilities.map(
    (p) => STANDARD_ERRORS * Math.sqrt((p * (1 - p)) / pilot) + 4 / pilot,
  );
  const share = 1.3 * (2 * sum(margins) + (4 * probabilities.length) / BINS);
  // The first paths cannot bracket a quantile that lies beyond them all.
  const isExtreme = probabilities.some((p, i) => Math.min(p, 1 - p) < margins[i] / 2);
  if (share > 0.7 || isExtreme) return null;
  const ends = probabilities.flatMap((p, i) => [
    Math.max(p - margins[i], 0),
    Math.min(p + margins[i], 1),
  ]);
  return { pilot, ends, capacity: Math.ceil(share * count) };
}

/** The first and last bins hold all that lies beyond the others. */
function binOf(value: number, origin: number, scale: number): number {
  const place = (value - origin) * scale;
  return place > 0 ? (place < BINS - 1 ? place | 0 : BINS - 1) : 0;
}

/**
 * Counts a stream of values in bins, and keeps only those in the bins that meet a bracket. An order
 * statistic that falls in such a bin is then known exactly, as in Floyd and Rivest's selection.
 */
export class QuantileSieve {
  private readonly counts = new Int32Array(BINS);
  private readonly isKept = new Uint8Array(BINS);
  private readonly origin: number;
  private readonly scale: number;
  private length = 0;
  private hasFailed: boolean;

  /** `brackets` holds the lower and upper end of each in turn, and `kept` is the room for values. */
  constructor(
    brackets: readonly number[],
    private readonly kept: Float64Array,
  ) {
    const lowest = Math.min(...brackets);
    this.scale = (BINS - 3) / (Math.max(...brackets) - lowest);
    this.origin = lowest - 1.5 / this.scale;
    this.hasFailed = !(this.scale > 0 && this.scale < Infinity);
    const bins = brackets.map((end) => binOf(end, this.origin, this.scale));
    for (let i = 0; i < bins.length; i += 2) this.isKept.fill(1, bins[i], bins[i + 1] + 1);
  }

  /** Takes `count` values, `stride` apart from `from`. */
  add(values: Float64Array, from: number, stride: number, count: number): void {
    const { counts, isKept, kept, origin, scale } = this;
    let { length } = this;
    this.hasFailed ||= length + count > kept.length;
    if (this.hasFailed) return;
    for (let k = 0; k < count; k++) {
      const value = values[from + k * stride];
      const bin = binOf(value, origin, scale);
      counts[bin]++;
      // Writing every value, and moving on only past those kept, spares a branch that cannot be foreseen.
      kept[length] = value;
      length += isKept[bin];
    }
    this.length = length;
  }

  /** The same as core's `quantiles` of all the values, or null if one that they need was not kept. */
  quantiles(probabilities: readonly number[]): number[] | null {
    if (this.hasFailed) return null;
    const total = sum(this.counts);
    const sorted = new Map<number, Float64Array>();
    const atRank = (rank: number): number => {
      let bin = 0;
      let before = 0;
      while (before + this.counts[bin] <= rank) before += this.counts[bin++];
      if (!this.isKept[bin]) return Number.NaN;
      const values = sorted.get(bin) ?? this.sortedIn(bin);
      sorted.set(bin, values);
      return values[rank - before];
    };
    const found = probabilities.map((probability) => {
      const position = probability * (total - 1);
      const lower = atRank(Math.floor(position));
      return lower + (position % 1) * (atRank(Math.ceil(position)) - lower);
    });
    return found.some(Number.isNaN) ? null : found;
  }

  private sortedIn(bin: number): Float64Array {
    const { kept, length, origin, scale } = this;
    const values = new Float64Array(this.counts[bin]);
    let next = 0;
    for (let i = 0; i < length; i++) {
      if (binOf(kept[i], origin, scale) === bin) values[next++] = kept[i];
    }
    return values.sort();
  }
}
