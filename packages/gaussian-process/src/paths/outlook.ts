import { checkInteger, createGrid, type Grid, limits, sequence } from "@mort/core";
import { type IrregularityErrors, irregularityErrors } from "../estimation/irregularities";
import { type Posterior, posteriorOf } from "../estimation/posterior";
import { designOf } from "../fit";
import type { Design } from "../model/design";
import { describePace, lastingFall, paceAt } from "../summary/pace";
import { AgeProfile, ownBlock, ownYears } from "../surfaces";
import type { GpFit, GpLongTermRate } from "../types";
import { projectedAges } from "./ages";
import { Future } from "./future";
import { cohortShifts, isChange, longTermFall, shiftsTowards } from "./long-term-rate";
import { Roughness } from "./roughness";

/** A cell of the future, by its position among the ages and the years ahead. */
export interface Position {
  readonly row: number;
  readonly ahead: number;
}

/** A fit's past and future, by single age and year. */
export class Outlook {
  readonly design: Design;
  readonly posterior: Posterior;
  readonly past: Grid;
  readonly future: Grid;
  readonly profiles: readonly AgeProfile[];
  readonly longRunPace: GpFit["longRunPace"];
  /** `[row][ahead]`: what a long-term rate adds to log m. */
  private readonly shifts?: readonly (readonly number[])[];
  private readonly errors: IrregularityErrors;

  constructor(fitted: GpFit, horizon: number, longTermRate?: GpLongTermRate) {
    this.design = designOf(fitted);
    checkInteger("horizon", horizon, { min: 1, max: limits.horizon });
    const setFall = longTermRate === undefined ? undefined : longTermFall(longTermRate);
    const { space } = this.design;
    const axis = projectedAges(this.design);
    this.posterior = posteriorOf(this.design, fitted.estimates);
    this.errors = irregularityErrors(this.design, this.posterior.observations.variances);
    this.past = createGrid({ ...axis, years: ownYears(space) });
    this.future = createGrid({
      ...axis,
      years: sequence(space.years[1] + 1, space.years[1] + horizon),
    });
    this.profiles = axis.ages.map((age) => new AgeProfile(space, fitted.estimates, age));
    const falls = axis.ages.map((age) => lastingFall(space, this.posterior.filtered, age));
    const targets = falls.map(({ fall }, row) => setFall?.(axis.ages[row], fall) ?? fall);
    if (setFall) {
      // A set rate takes over from the present pace. A change leaves that to fade as it would.
      const replaced = isChange(longTermRate)
        ? new Float64Array(space.blockSize)
        : this.stateIn(space.years[1]);
      const ofCohort = cohortShifts(space, replaced, horizon);
      this.shifts = axis.ages.map((age, row) =>
        shiftsTowards(targets[row] - falls[row].fall, space, replaced, age, horizon).map(
          (shift, ahead) => shift + ofCohort(age, ahead),
        ),
      );
    }
    const byAge = axis.ages.map((age, row) => paceAt(age, { ...falls[row], fall: targets[row] }));
    this.longRunPace = { byAge, description: describePace(byAge) };
  }

  /** The population's state in a past year. */
  stateIn(year: number): Float64Array {
    const { space } = this.design;
    return ownBlock(space, this.posterior.states[year - space.years[0]]);
  }

  /** The room for a future, and a function that writes its log m at some cells. */
  writer(cells: readonly Position[]): {
    future: Future;
    roughness: Roughness;
    write: (out: Float64Array) => void;
  } {
    const { space } = this.design;
    const years = cells.reduce((most, { ahead }) => Math.max(most, ahead + 1), 0);
    const needed = Array.from({ length: years }, (): [number, number] => [space.blockSize, -1]);
    const future = new Future(space, needed);
    const roughness = new Roughness(this.errors, this.future, years);
    const offsets = new Float64Array(cells.length);
    const roughs = new Int32Array(2 * cells.length);
    const firsts = new Int32Array(2 * cells.length);
    const weights = new Float64Array(8 * cells.length);
    cells.forEach(({ row, ahead }, i) => {
      const profile = this.profiles[row];
      const { splines, hold, age } = profile;
      const year = this.future.years[ahead];
      const cohort = space.cohorts.at(year - age);
      offsets[i] =
        profile.standard(year) + profile.irregularity(year) + (this.shifts?.[row][ahead] ?? 0);
      firsts[2 * i] = ahead * future.splineCount + splines.first;
      firsts[2 * i + 1] = hold > 0 ? cohort.first - future.firstCohort : 0;
      roughs[2 * i] = row;
      roughs[2 * i + 1] = roughness.cohortPosition(year - age);
      for (let k = 0; k < 4; k++) {
        weights[8 * i + k] = splines.values[k];
        weights[8 * i + 4 + k] = hold * cohort.values[k];
      }
      const [first, last] = needed[ahead];
      needed[ahead] = [Math.min(first, splines.first), Math.max(last, splines.first + 3)];
    });
    const { levels, cohorts } = future;
    const { values } = roughness;
    const write = (out: Float64Array): void => {
      for (let i = 0; i < offsets.length; i++) {
        const level = firsts[2 * i];
        const cohort = firsts[2 * i + 1];
        let total = offsets[i] + values[roughs[2 * i]] + values[roughs[2 * i + 1]];
        for (let k = 0; k < 4; k++) {
          total +=
            weights[8 * i + k] * levels[level + k] + weights[8 * i + 4 + k] * cohorts[cohort + k];
        }
        out[i] = total;
      }
    };
    return { future, roughness, write };
  }

  /** The log m of the future with no innovations, as a function of a cell's position. */
  central(): (row: number, ahead: number) => number {
    const { ages, years } = this.future;
    const cells = ages.flatMap((_, row) => years.map((_, ahead) => ({ row, ahead })));
    const { future, write } = this.writer(cells);
    const values = new Float64Array(cells.length);
    future.expect(this.stateIn(years[0] - 1));
    write(values);
    return (row, ahead) => values[row * years.length + ahead];
  }
}
