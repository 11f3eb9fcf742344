import { type Grid, randomStream, sequence } from "@mort/core";
import type { IrregularityErrors } from "../estimation/irregularities";
import { fillQuickNormals } from "./quick-normals";

/** One path's errors in the effects of single ages and cohorts. They are zero until they are drawn. */
export class Roughness {
  /** By age, and then by year of birth. */
  readonly values: Float64Array;
  private readonly sds: Float64Array;
  private readonly cohortOffset: number;

  constructor(errors: IrregularityErrors, { ages, years }: Grid, horizon: number) {
    const oldest = years[0] - ages[ages.length - 1];
    const cohorts = sequence(oldest, years[0] + horizon - ages[0]);
    this.cohortOffset = ages.length - oldest;
    this.values = new Float64Array(4 * Math.ceil((ages.length + cohorts.length) / 4));
    this.sds = new Float64Array(this.values.length);
    this.sds.set([...ages.map(errors.ofAge), ...cohorts.map(errors.ofCohort)]);
  }

  cohortPosition(born: number): number {
    return this.cohortOffset + born;
  }

  draw(seed: number, path: number): void {
    const { values, sds } = this;
    fillQuickNormals(randomStream(seed, "roughness", path), values);
    for (let i = 0; i < values.length; i++) values[i] *= sds[i];
  }
}
