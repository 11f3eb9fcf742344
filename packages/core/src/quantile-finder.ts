/**
 * Makes a function for the quantiles of samples of one size, the same as `quantiles` gives.
 * The values must be finite. It deals the values into bins and sorts only the few bins that hold a rank it needs.
 * @internal
 */
export function quantileFinder(
  size: number,
  probabilities: readonly number[],
): (values: Float64Array) => number[] {
  const bins = Math.ceil(size / 8);
  const ends = new Int32Array(bins + 1);
  const dealt = new Float64Array(size);
  return (values) => {
    let lowest = Infinity;
    let highest = -Infinity;
    for (let i = 0; i < size; i++) {
      if (values[i] < lowest) lowest = values[i];
      if (values[i] > highest) highest = values[i];
    }
    if (lowest === highest) return probabilities.map(() => lowest);
    const scale = Math.min((bins - 1) / (highest - lowest), Number.MAX_VALUE);
    ends.fill(0);
    for (let i = 0; i < size; i++) ends[(((values[i] - lowest) * scale) | 0) + 1]++;
    for (let bin = 1; bin <= bins; bin++) ends[bin] += ends[bin - 1];
    for (let i = 0; i < size; i++) dealt[ends[((values[i] - lowest) * scale) | 0]++] = values[i];
    let sorted = -1;
    const atRank = (rank: number): number => {
      const bin = ((dealt[rank] - lowest) * scale) | 0;
      if (bin !== sorted) dealt.subarray(bin > 0 ? ends[bin - 1] : 0, ends[bin]).sort();
      sorted = bin;
      return dealt[rank];
    };
    return probabilities.map((probability) => {
      const position = probability * (size - 1);
      const lower = atRank(Math.floor(position));
      return lower + (position % 1) * (atRank(Math.ceil(position)) - lower);
    });
  };
}
