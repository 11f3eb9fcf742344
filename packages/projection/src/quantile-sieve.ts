import { sum } from "@mort/core";

const BINS = 512;

/** A quantile moves further than this from its estimate less than once in a million times. */
const STANDARD_ERRORS = 5;

/** Room for the values that a sieve keeps of so many: twice what the brackets hold at their widest. */
export function sieveCapacity(count: number, probabilities: readonly number[]): number {
  const spread = sum(probabilities.map((p) => Math.sqrt(p * (1 - p))));
  const inEdgeBins = (6 * probabilities.length * count) / BINS;
  return Math.ceil(2 * STANDARD_ERRORS * spread * Math.sqrt(count) + inEdgeBins);
}

/** The first and last bins hold all that lies beyond the others. */
function binOf(value: number, origin: number, scale: number, last: number): number {
  const place = (value - origin) * scale;
  return place > 0 ? (place < last ? place | 0 : last) : 0;
}

/**
 * Exact quantiles of a stream of values in random order, in little memory. It counts every value in
 * a bin, but keeps only those of the bins in which a quantile may yet end. Those narrow as the
 * stream goes on. It knows when it has dropped a value that it needs.
 */
export class QuantileSieve {
  private readonly counts = new Int32Array(BINS);
  private readonly isKept = new Uint8Array(BINS).fill(1);
  private origin = 0;
  private scale = 0;
  private seen = 0;
  private length = 0;
  private hasFailed = false;

  /** `total` values will come, and `kept` is the room for them. */
  constructor(
    private readonly total: number,
    private readonly probabilities: readonly number[],
    private readonly kept: Float64Array,
  ) {}

  /** Takes `count` values, `stride` apart from `from`. */
  add(values: Float64Array, from: number, stride: number, count: number): void {
    if (this.seen === 0) this.layBins(values, from, stride, count);
    if (!this.hasFailed && this.length + count > this.kept.length) {
      this.narrow();
      this.hasFailed = this.length + 2 * count > this.kept.length;
    }
    this.seen += count;
    if (this.hasFailed) return;
    const { counts, isKept, kept, origin, scale } = this;
    const last = BINS - 1;
    let { length } = this;
    for (let k = 0; k < count; k++) {
      const value = values[from + k * stride];
      const bin = binOf(value, origin, scale, last);
      counts[bin]++;
      // Writing every value, and moving past only those kept, spares an unpredictable branch.
      kept[length] = value;
      length += isKept[bin];
    }
    this.length = length;
  }

  /** The same as core's `quantiles` of all the values, or null if one that they need was dropped. */
  quantiles(): number[] | null {
    if (this.hasFailed) return null;
    this.narrow();
    const sorted = this.kept.subarray(0, this.length).sort();
    const atRank = (rank: number): number => {
      let bin = 0;
      let dropped = 0;
      for (let before = 0; before + this.counts[bin] <= rank; bin++) {
        before += this.counts[bin];
        if (!this.isKept[bin]) dropped += this.counts[bin];
      }
      return this.isKept[bin] ? sorted[rank - dropped] : Number.NaN;
    };
    const found = this.probabilities.map((probability) => {
      const position = probability * (this.total - 1);
      const lower = atRank(Math.floor(position));
      return lower + (position % 1) * (atRank(Math.ceil(position)) - lower);
    });
    return found.some(Number.isNaN) ? null : found;
  }

  /** The bins span the first values, and a tenth of their range more on each side. */
  private layBins(values: Float64Array, from: number, stride: number, count: number): void {
    const first = Array.from({ length: count }, (_, k) => values[from + k * stride]);
    const lowest = Math.min(...first);
    const range = Math.max(...first) - lowest;
    this.origin = lowest - range / 10;
    this.scale = BINS / (1.2 * range);
    this.hasFailed = !(this.scale > 0 && this.scale < Infinity);
  }

  /** Drops the bins that are too far in rank from every quantile for the values to come to reach. */
  private narrow(): void {
    const { counts, isKept, kept, origin, scale, seen, total } = this;
    const isNear = new Uint8Array(BINS);
    for (const p of this.probabilities) {
      const margin = STANDARD_ERRORS * Math.sqrt(seen * p * (1 - p) * (1 - seen / total)) + 2;
      let before = 0;
      for (let bin = 0; bin < BINS && before <= p * seen + margin; bin++) {
        before += counts[bin];
        if (before >= p * seen - margin) isNear[bin] = 1;
      }
    }
    for (let bin = 0; bin < BINS; bin++) isKept[bin] &= isNear[bin];
    let length = 0;
    for (let i = 0; i < this.length; i++) {
      const value = kept[i];
      kept[length] = value;
      length += isKept[binOf(value, origin, scale, BINS - 1)];
    }
    this.length = length;
  }
}
