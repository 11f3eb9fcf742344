import { dotOfRuns, sequence } from "@mort/core";
import { valueIn } from "./estimation/estimates";
import { standardPace, standardRate } from "./model/prior";
/** The population's block of a state. It is the last. */
export function ownBlock({ blockSize }, state) {
  return state.subarray(state.length - blockSize);
}
/** What each of a part's factors adds to log m at an age. */
export function factorsAt(space, part, age) {
  const { first, values } = space.splines.at(age);
  const rows = space.factors[part];
  return rows[0].map((_, k) =>
    values.reduce((total, value, i) => total + value * rows[first + i][k], 0),
  );
}
/** One age's log m, in its parts, from the population's block of a year's state. */
export class AgeProfile {
  space;
  age;
  splines;
  hold;
  logRate;
  ofYear;
  effects;
  constructor(space, { sources }, age) {
    this.space = space;
    this.age = age;
    this.effects = sources[sources.length - 1];
    this.splines = space.splines.at(age);
    this.hold = space.cohorts.hold(age);
    this.logRate = Math.log(standardRate(age, space.prior)) + valueIn(this.effects.ageEffects, age);
    this.ofYear = factorsAt(space, "year", age);
  }
  /** The standard rate, with this age's own effect. */
  standard(year) {
    return this.logRate - standardPace(this.age) * (year - this.space.years[0]);
  }
  /** The effect of this single year of birth. */
  irregularity(year) {
    return valueIn(this.effects.cohortEffects, year - this.age);
  }
  /** The smooth log m. */
  trend(year, state) {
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
  yearEffect(state) {
    return dotOfRuns(this.ofYear, 0, state, this.space.starts.year, this.ofYear.length);
  }
}
/** The years that the population's block is known for: from its first to the last of either. */
export function ownYears({ firstYears, years }) {
  return sequence(firstYears[firstYears.length - 1], years[1]);
}
