/**
 * Cells grouped by their age, year or cohort. Within a group an effect has one value and its
 * derivative one sum, which stay in registers; three effects of an axis share a pass.
 */
export class CellGroups {
  /** The cells of the first group, then those of the second, and so on. */
  private readonly order: Int32Array;
  /** Group g is `order` from `bounds[g]` up to `bounds[g + 1]`. */
  private readonly bounds: Int32Array;

  /** `positions` gives each cell's group. */
  constructor(
    positions: Int32Array,
    private readonly count: number,
  ) {
    const bounds = new Int32Array(count + 1);
    for (let i = 0; i < positions.length; i++) bounds[positions[i] + 1]++;
    for (let group = 0; group < count; group++) bounds[group + 1] += bounds[group];
    const next = bounds.slice();
    this.order = new Int32Array(positions.length);
    for (let i = 0; i < positions.length; i++) this.order[next[positions[i]]++] = i;
    this.bounds = bounds;
  }

  /** Adds each effect times its derivative to the predictor. */
  addEffects(effects: readonly Column[], parameters: Float64Array, predictor: Float64Array): void {
    let done = 0;
    for (; done + 3 <= effects.length; done += 3)
      this.addThree(effects, done, parameters, predictor);
    for (; done < effects.length; done++) this.addOne(effects[done], parameters, predictor);
  }

  /** Writes, for each value of each effect, the sum over its cells of score times derivative. */
  sumScores(effects: readonly Column[], score: Float64Array, gradient: Float64Array): void {
    let done = 0;
    for (; done + 2 <= effects.length; done += 3) this.sumThree(effects, done, score, gradient);
    if (done < effects.length) this.sumOne(effects[done], score, gradient);
  }

  private addOne({ start, derivative }: Column, parameters: Float64Array, out: Float64Array): void {
    const { order, bounds, count } = this;
    for (let group = 0; group < count; group++) {
      const value = parameters[start + group];
      const end = bounds[group + 1];
      for (let k = bounds[group]; k < end; k++) {
        const cell = order[k];
        out[cell] += value * derivative[cell];
      }
    }
  }

  private addThree(
    effects: readonly Column[],
    from: number,
    parameters: Float64Array,
    out: Float64Array,
  ): void {
    const { order, bounds, count } = this;
    const first = effects[from].derivative;
    const second = effects[from + 1].derivative;
    const third = effects[from + 2].derivative;
    for (let group = 0; group < count; group++) {
      const x = parameters[effects[from].start + group];
      const y = parameters[effects[from + 1].start + group];
      const z = parameters[effects[from + 2].start + group];
      const end = bounds[group + 1];
      for (let k = bounds[group]; k < end; k++) {
        const cell = order[k];
        out[cell] = out[cell] + x * first[cell] + y * second[cell] + z * third[cell];
      }
    }
  }

  private sumOne({ start, derivative }: Column, score: Float64Array, out: Float64Array): void {
    const { order, bounds, count } = this;
    for (let group = 0; group < count; group++) {
      let total = 0;
      const end = bounds[group + 1];
      for (let k = bounds[group]; k < end; k++) {
        const cell = order[k];
        total += score[cell] * derivative[cell];
      }
      out[start + group] = total;
    }
  }

  /** With only two effects left, the second is summed twice. */
  private sumThree(
    effects: readonly Column[],
    from: number,
    score: Float64Array,
    out: Float64Array,
  ): void {
    const { order, bounds, count } = this;
    const last = Math.min(from + 2, effects.length - 1);
    const first = effects[from].derivative;
    const second = effects[from + 1].derivative;
    const third = effects[last].derivative;
    for (let group = 0; group < count; group++) {
      let firstSum = 0;
      let secondSum = 0;
      let thirdSum = 0;
      const end = bounds[group + 1];
      for (let k = bounds[group]; k < end; k++) {
        const cell = order[k];
        const value = score[cell];
        firstSum += value * first[cell];
        secondSum += value * second[cell];
        thirdSum += value * third[cell];
      }
      out[effects[from].start + group] = firstSum;
      out[effects[from + 1].start + group] = secondSum;
      out[effects[last].start + group] = thirdSum;
    }
  }
}

/** An effect's place in the parameter vector, and the predictor's derivative by it in each cell. */
interface Column {
  readonly start: number;
  readonly derivative: Float64Array;
}
