import { sequence, sum } from "@mort/core";
import { clamp } from "../model/age-basis";
import type { Design } from "../model/design";
import type { Run } from "../model/dynamics";
import { type SourceEstimates, valueIn } from "./estimates";

type Irregularities = Pick<SourceEstimates, "ageEffects" | "cohortEffects">;

/** The prior standard deviation of a single age's or cohort's own effect. */
const usualSd = 0.01;

/** Single ages differ more in youth, and infancy most. */
function ageSd(age: number): number {
  return age === 0 ? 0.3 : usualSd * 5 ** clamp((30 - age) / 10, 0, 1);
}

/**
 * One sweep of backfitting for the effects of single ages and cohorts, which are too rough for the
 * splines. Each is the shrunken mean of its residuals, which are left net of the change. The ages
 * are shrunk towards the reference's.
 */
export function updateIrregularities(
  { cells, groups, space }: Design,
  block: number,
  { residuals, variances }: { residuals: Float64Array; variances: Float64Array },
  current: Irregularities,
  reference?: Irregularities,
): Irregularities {
  const used = sequence(0, cells.length - 1).filter(
    (i) => cells[i].block === block && cells[i].exposure > 0,
  );
  /** The change in each effect, from its distance to its prior mean and its prior variance. */
  const sweep = (
    priors: { away: number; variance: number }[],
    effectOf: (i: number) => number,
  ): number[] => {
    const pulls = priors.map(({ away, variance }) => -away / variance);
    const precisions = priors.map(({ variance }) => 1 / variance);
    const members = used.filter((i) => effectOf(i) >= 0);
    for (const i of members) {
      pulls[effectOf(i)] += residuals[i] / variances[i];
      precisions[effectOf(i)] += 1 / variances[i];
    }
    const changes = pulls.map((pull, effect) => pull / precisions[effect]);
    for (const i of members) residuals[i] -= changes[effectOf(i)];
    return changes;
  };

  const centre = (age: number): number => (reference ? valueIn(reference.ageEffects, age) : 0);
  const byRow = groups[block].map(({ ages, shares }) => ({
    away: ages.reduce(
      (total, age, i) => total + shares[i] * (valueIn(current.ageEffects, age) - centre(age)),
      0,
    ),
    variance: ageSd(ages[0]) ** 2 / ages.length,
  }));
  const rowChanges = sweep(byRow, (i) => cells[i].row);
  const [youngest] = space.ages;
  const byAge = sequence(...space.ages).map(centre);
  groups[block].forEach(({ ages }, row) => {
    for (const age of ages) byAge[age - youngest] += byRow[row].away + rowChanges[row];
  });

  const first = space.years[0] - space.ages[1];
  const byCohort = sequence(first, space.years[1] - youngest).map((born) => ({
    away: valueIn(current.cohortEffects, born),
    variance: usualSd ** 2,
  }));
  const changes = sweep(byCohort, (i) => (cells[i].born ?? -Infinity) - first);
  const cohortEffects: Run = { first, values: byCohort.map(({ away }, i) => away + changes[i]) };
  return { ageEffects: { first: youngest, values: byAge }, cohortEffects };
}

/** What the data say of each row's effect and each cohort's, as a multiple of what the prior says. */
function signals(
  { cells, groups }: Design,
  block: number,
  variances: Float64Array,
): { byRow: number[]; byCohort: Map<number, number> } {
  const byRow = groups[block].map(() => 0);
  const byCohort = new Map<number, number>();
  cells.forEach(({ block: own, row, born }, i) => {
    if (own !== block) return;
    const { ages } = groups[block][row];
    byRow[row] += ageSd(ages[0]) ** 2 / ages.length / variances[i];
    if (born !== null) byCohort.set(born, (byCohort.get(born) ?? 0) + usualSd ** 2 / variances[i]);
  });
  return { byRow, byCohort };
}

/** The effective number of those effects: each counts by the weight that its data get. */
export function irregularityCount(design: Design, block: number, variances: Float64Array): number {
  const { byRow, byCohort } = signals(design, block, variances);
  return sum([...byRow, ...byCohort.values()].map((signal) => signal / (1 + signal)));
}

/** Standard errors of the population's effects. One that no cell has seen keeps its prior's. */
export interface IrregularityErrors {
  ofAge(age: number): number;
  ofCohort(born: number): number;
}

/** The errors given the smooth rates. A group's data tell only of the mean of its ages. */
export function irregularityErrors(design: Design, variances: Float64Array): IrregularityErrors {
  const own = design.sources.length - 1;
  const { byRow, byCohort } = signals(design, own, variances);
  const known = new Map(
    design.groups[own].flatMap(({ ages }, row) =>
      ages.map((age) => [age, byRow[row] / (1 + byRow[row]) / ages.length] as const),
    ),
  );
  return {
    ofAge: (age) => ageSd(age) * Math.sqrt(1 - (known.get(age) ?? 0)),
    ofCohort: (born) => usualSd / Math.sqrt(1 + (byCohort.get(born) ?? 0)),
  };
}
