import { dot, sequence } from "@mort/core";
import { couplingOf } from "../src/model/dynamics";
import { standardPace, standardRate } from "../src/model/prior";
import { factorsAt } from "../src/surfaces";

const laggedBySpace = new WeakMap();

/** f' A^k for each lag k: what the local pace's factors add to an age's pace k years later. */
export function lagged(space, age) {
  if (!laggedBySpace.has(space)) laggedBySpace.set(space, []);
  const known = laggedBySpace.get(space);
  const { memory } = space.passages.localPace;
  const columns = memory.map((_, j) => memory.map((row) => row[j]));
  known[age] ??= sequence(1, 40).reduce(
    (rows) => [...rows, columns.map((column) => dot(rows.at(-1), column))],
    [factorsAt(space, "localPace", age)],
  );
  return known[age];
}

/**
 * The prior of log m at cells { block, age, year }, written out from the model's equations with no
 * state and no recursion.
 */
export function densePrior(space, { logScales, yearWeights, lastingWeight, sources }) {
  const { prior, splines, cohorts, firstYears } = space;
  const across = (part, a, b) => dot(factorsAt(space, part, a.age), factorsAt(space, part, b.age));
  const onSplines = (one, other, entry) =>
    dot(
      one.values,
      one.values.map((_, i) =>
        dot(
          other.values,
          other.values.map((_, j) => entry(one.first + i, other.first + j)),
        ),
      ),
    );
  const level = (matrix, a, b) =>
    onSplines(splines.at(a.age), splines.at(b.age), (i, j) => matrix[i][j]);

  /** How much of the reference's process, and of its own, a block takes in a year. */
  const takes = (part, block, year = Infinity) => {
    const { sd, share, own } = couplingOf(prior, logScales, part);
    return block === 1 && year >= firstYears[1] ? [sd * share, sd * own] : [sd, 0];
  };
  /** `covariance` is that of a's yearly change in year s with b's in year t. */
  const summed = (part, covariance, a, b) => {
    let total = 0;
    for (const s of sequence(firstYears[0], a.year - 1)) {
      for (const t of sequence(firstYears[0], b.year - 1)) {
        total += dot(takes(part, a.block, s), takes(part, b.block, t)) * covariance(s - t);
      }
    }
    return total;
  };
  const fixed = (part, correlation, a, b) => summed(part, correlation, a, b) * across(part, a, b);
  const travelling = (a, b) => {
    const [later, earlier] = [a, b].map(({ age }) => lagged(space, age));
    const covariance = (lag) =>
      lag >= 0 ? dot(later[lag], earlier[0]) : dot(later[0], earlier[-lag]);
    return summed("localPace", covariance, a, b);
  };
  const [p, q] = [prior.cohort.longYears, prior.cohort.shortYears].map((years) =>
    Math.exp(-5 / years),
  );
  const ofCohorts = (lag) =>
    ((1 - q * q) * p ** (lag + 1) - (1 - p * p) * q ** (lag + 1)) / ((p - q) * (1 + p * q));
  const between = (part, a, b) => dot(takes(part, a.block), takes(part, b.block));
  // A t with 4 degrees of freedom has twice the variance of its normal.
  const yearWeight = (year) => yearWeights.values[year - yearWeights.first] ?? 2;
  const effect = ({ first, values }, index) => values[index - first] ?? 0;

  return {
    /** The variance that comes from changes of pace after the last year. */
    ofNewPaces(cell) {
      const rows = lagged(space, cell.age);
      const fade = (lag) => Math.exp(-lag / prior.pace.years);
      const size = (part) => dot(takes(part, cell.block), takes(part, cell.block));
      let total = 0;
      for (let s = 1; s < cell.year - space.years[1]; s++) {
        for (let t = 1; t < cell.year - space.years[1]; t++) {
          const lag = Math.abs(s - t);
          total += size("pace") * across("pace", cell, cell) * (fade(lag) - fade(s + t));
          total += size("localPace") * (dot(rows[lag], rows[0]) - dot(rows[s], rows[t]));
        }
      }
      return total;
    },
    mean: ({ block, age, year }) =>
      Math.log(standardRate(age, prior)) -
      standardPace(age, prior) * (year - firstYears[0]) +
      effect(sources[block].ageEffects, age) +
      effect(sources[block].cohortEffects, year - age),
    covariance: (a, b) =>
      level(space.covariances.level, a, b) +
      a.block * b.block * level(space.covariances.levelGap, a, b) +
      fixed("lasting", () => lastingWeight, a, b) +
      fixed("pace", (lag) => Math.exp(-Math.abs(lag) / prior.pace.years), a, b) +
      travelling(a, b) +
      fixed("steps", (lag) => Number(lag === 0), a, b) +
      fixed("localSteps", (lag) => Number(lag === 0), a, b) +
      (a.year === b.year ? yearWeight(a.year) * between("year", a, b) * across("year", a, b) : 0) +
      between("cohort", a, b) *
        cohorts.hold(a.age) *
        cohorts.hold(b.age) *
        onSplines(cohorts.at(a.year - a.age), cohorts.at(b.year - b.age), (i, j) =>
          ofCohorts(Math.abs(i - j)),
        ),
  };
}
