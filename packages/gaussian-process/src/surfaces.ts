import { dotOfRuns, sequence } from "@mort/core";
import { type Estimates, valueIn } from "./estimation/estimates";
import { standardPace, standardRate } from "./model/prior";
import type { Space } from "./model/space";

/** The population's block of a state. It is the last. */
export function ownBlock({ blockSize }: Space, state: Float64Array): Float64Array {
  return state.subarray(state.length - blockSize);
}

/** What each of a part's factors adds to log m at an age. */
export function factorsAt(space: Space, part: keyof Space["factors"], age: number): Float64Array {
  const { first, values } = space.splines.at(age);
  const rows = space.factors[part];
  return rows[0].map((_, k) =>
    values.reduce((total, value, i) => total + value * rows[first + i][k], 0),
  );
}

/** One age's log m, in its parts, from the population's block of a year's state. */
export class AgeProfile {
  readonly splines: { first: number; values: number[] };
  readonly hold: number;
  private readonly logRate: number;
  private readonly ofYear: Float64Array;
  private readonly effects: Estimates["sources"][number];

  constructor(
    private readonly space: Space,
    { sources }: Estimates,
    readonly age: number,
  ) {
    this.effects = sources[sources.length - 1];
    this.splines = space.splines.at(age);
    this.hold = space.cohorts.hold(age);
    this.logRate = Math.log(standardRate(age, space.prior)) + valueIn(this.effects.ageEffects, age);
    this.ofYear = factorsAt(space, "year", age);
  }

  /** The standard rate, with this age's own effect. */
  standard(year: number): number {
    return this.logRate - standardPace(this.age, this.space.prior) * (year - this.space.years[0]);
  }

  /** The effect of this single year of birth. */
  irregularity(year: number): number {
    return valueIn(this.effects.cohortEffects, year - this.age);
  }

  /** The smooth log m. */
  trend(year: number, state: Float64Array): number {
    const { cohorts, starts } = this.space;
    const cohort = cohorts.at(year - this.age);
    let total = this.standard(year);
    for (let k = 0; k < 4; k++) {
      total += this.splines.values[k] * state[starts.level + this.splines.first + k];
      total += this.hold * cohort.values[k] * state[starts.cohort + cohorts.slot(cohort.first + k)];
    }
    return total;
  }

  /** The effect of a good or bad year. */
  yearEffect(state: Float64Array): number {
    return dotOfRuns(this.ofYear, 0, state, this.space.starts.year, this.ofYear.length);
  }
}

/** The years that the population's block is known for: from its first to the last of either. */
export function ownYears({ firstYears, years }: Space): number[] {
  return sequence(firstYears[firstYears.length - 1], years[1]);
}
