import { checkInteger, createGrid, limits, sequence } from "@mort/core";
import { posteriorOf } from "../estimation/posterior";
import { designOf } from "../fit";
import { paceMemory } from "../model/dynamics";
import { describePace, lastingFall, paceAt } from "../summary/pace";
import { AgeProfile, ownBlock, ownYears } from "../surfaces";
import { projectedAges } from "./ages";
import { Future } from "./future";
import { longTermFall } from "./long-term-rate";
/** A fit's past and future, by single age and year. */
export class Outlook {
  design;
  posterior;
  past;
  future;
  profiles;
  longRunPace;
  /** At each age, what a long-term rate adds to the yearly fall. */
  extraFalls;
  constructor(fitted, horizon, longTermRate) {
    this.design = designOf(fitted);
    checkInteger("horizon", horizon, { min: 1, max: limits.horizon });
    const setFall = longTermRate === undefined ? undefined : longTermFall(longTermRate);
    const { space } = this.design;
    const axis = projectedAges(this.design);
    this.posterior = posteriorOf(this.design, fitted.estimates);
    this.past = createGrid({ ...axis, years: ownYears(space) });
    this.future = createGrid({
      ...axis,
      years: sequence(space.years[1] + 1, space.years[1] + horizon),
    });
    this.profiles = axis.ages.map((age) => new AgeProfile(space, fitted.estimates, age));
    const falls = axis.ages.map((age) => lastingFall(space, this.posterior.filtered, age));
    this.extraFalls = falls.map(({ fall }, row) => (setFall ? setFall(axis.ages[row]) - fall : 0));
    const byAge = falls.map(({ fall, sd }, row) =>
      paceAt(axis.ages[row], { fall: fall + this.extraFalls[row], sd }),
    );
    this.longRunPace = { byAge, description: describePace(byAge) };
  }
  /** The population's state in a past year. */
  stateIn(year) {
    const { space } = this.design;
    return ownBlock(space, this.posterior.states[year - space.years[0]]);
  }
  /**
   * The room for a future, and a function that writes its log m at some cells. A long-term rate takes
   * over as fast as a change of pace fades.
   */
  writer(cells) {
    const { space } = this.design;
    const years = cells.reduce((most, { ahead }) => Math.max(most, ahead + 1), 0);
    const needed = Array.from({ length: years }, () => [space.blockSize, -1]);
    const future = new Future(space, needed);
    const memory = paceMemory(space.prior);
    const offsets = new Float64Array(cells.length);
    const firsts = new Int32Array(2 * cells.length);
    const weights = new Float64Array(8 * cells.length);
    cells.forEach(({ row, ahead }, i) => {
      const profile = this.profiles[row];
      const { splines, hold, age } = profile;
      const year = this.future.years[ahead];
      const cohort = space.cohorts.at(year - age);
      const yearsAtRate = ahead + 1 - (1 - memory ** (ahead + 1)) / (1 - memory);
      offsets[i] =
        profile.standard(year) + profile.irregularity(year) - this.extraFalls[row] * yearsAtRate;
      firsts[2 * i] = ahead * future.splineCount + splines.first;
      firsts[2 * i + 1] = hold > 0 ? cohort.first - future.firstCohort : 0;
      for (let k = 0; k < 4; k++) {
        weights[8 * i + k] = splines.values[k];
        weights[8 * i + 4 + k] = hold * cohort.values[k];
      }
      const [first, last] = needed[ahead];
      needed[ahead] = [Math.min(first, splines.first), Math.max(last, splines.first + 3)];
    });
    const { levels, cohorts } = future;
    const write = (out) => {
      for (let i = 0; i < offsets.length; i++) {
        const level = firsts[2 * i];
        const cohort = firsts[2 * i + 1];
        let total = offsets[i];
        for (let k = 0; k < 4; k++) {
          total +=
            weights[8 * i + k] * levels[level + k] + weights[8 * i + 4 + k] * cohorts[cohort + k];
        }
        out[i] = total;
      }
    };
    return { future, write };
  }
  /** The log m of the future with no innovations, as a function of a cell's position. */
  central() {
    const { ages, years } = this.future;
    const cells = ages.flatMap((_, row) => years.map((_, ahead) => ({ row, ahead })));
    const { future, write } = this.writer(cells);
    const values = new Float64Array(cells.length);
    future.expect(this.stateIn(years[0] - 1));
    write(values);
    return (row, ahead) => values[row * years.length + ahead];
  }
}
