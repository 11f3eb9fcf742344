/** Sums over a group of lives, each with a weight w: 1 by lives, and the pension by amounts. */
export interface Sums {
  readonly deaths: number;
  /** The sum of w over the time lived. */
  readonly exposure: number;
  /** The sums of w and of w² over the deaths. */
  readonly a1: number;
  readonly a2: number;
  /** The sums of μ, w μ and w² μ over the time lived. */
  readonly e0: number;
  readonly e1: number;
  readonly e2: number;
}

const width = 7;

/** The sums of many groups, in one array. */
export class Tally {
  readonly size: number;
  private readonly values: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.values = new Float64Array(width * size);
  }

  /** A life of weight 0 has no pension, and takes no part in the sums by amounts. */
  add(group: number, weight: number, deaths: number, time: number, expected: number): void {
    if (weight === 0) return;
    const { values } = this;
    const at = width * group;
    values[at] += deaths;
    values[at + 1] += weight * time;
    values[at + 2] += weight * deaths;
    values[at + 3] += weight * weight * deaths;
    values[at + 4] += expected;
    values[at + 5] += weight * expected;
    values[at + 6] += weight * weight * expected;
  }

  /** The same sums in fewer groups. */
  regroup(size: number, groupOf: (group: number) => number): Tally {
    const merged = new Tally(size);
    for (let group = 0; group < this.size; group++) {
      const [from, to] = [width * group, width * groupOf(group)];
      for (let k = 0; k < width; k++) merged.values[to + k] += this.values[from + k];
    }
    return merged;
  }

  /** Null for a group with no lives. */
  sums(group: number): Sums | null {
    const [deaths, exposure, a1, a2, e0, e1, e2] = this.values.subarray(
      width * group,
      width * (group + 1),
    );
    return deaths === 0 && exposure === 0 ? null : { deaths, exposure, a1, a2, e0, e1, e2 };
  }
}
