import { type Grid, InputError, type MortalityData } from "@mort/core";
import type { Axis } from "@mort/models";
import { families, type Likelihood } from "./likelihoods/families";
import type { Family } from "./likelihoods/family";
import type { CellList } from "./solver/design";
import type { Problem } from "./solver/problem";
import type { Comparable } from "./types";

/** The cells that have weight, by age and then by year, with their numbers. */
export interface Observations extends CellList {
  readonly deaths: Float64Array;
  readonly exposure: Float64Array;
  readonly weights: Float64Array;
}

/** An age, year or cohort that was left out because it has no deaths. */
export interface LeftOut {
  readonly axis: Axis;
  readonly index: number;
}

export function observations(
  data: MortalityData,
  weights: Comparable["weights"],
  likelihood: Likelihood,
): Observations {
  let count = 0;
  for (const row of weights) for (let i = 0; i < row.length; i++) if (row[i] > 0) count++;
  if (count === 0)
    throw new InputError(
      "no-cells",
      "No cell is left to fit: all are missing, clipped, skipped or without exposure.",
    );
  const cells = {
    rows: new Int32Array(count),
    columns: new Int32Array(count),
    deaths: new Float64Array(count),
    exposure: new Float64Array(count),
    weights: new Float64Array(count),
  };
  const exposure = families[likelihood].exposure(data);
  let next = 0;
  for (let row = 0; row < weights.length; row++) {
    const [weightRow, deathsRow, exposureRow] = [weights[row], data.deaths[row], exposure[row]];
    for (let column = 0; column < weightRow.length; column++) {
      const weight = weightRow[column];
      if (weight === 0) continue;
      cells.rows[next] = row;
      cells.columns[next] = column;
      cells.deaths[next] = deathsRow[column] ?? 0;
      cells.exposure[next] = exposureRow[column] ?? 0;
      cells.weights[next++] = weight;
    }
  }
  return cells;
}

/** Refuses a cell with more deaths than the likelihood allows. */
export function refuseExcess(
  family: Family,
  { grid, cells }: { readonly grid: Grid; readonly cells: CellList },
  { deaths, exposure }: Pick<Observations, "deaths" | "exposure">,
): void {
  for (let i = 0; i < deaths.length; i++) {
    if (!(deaths[i] > family.mostDeaths(exposure[i]))) continue;
    throw new InputError(
      "deaths-exceed-exposure",
      `At age ${grid.ages[cells.rows[i]]} in ${grid.years[cells.columns[i]]} there are ${deaths[i]} ` +
        `deaths among ${exposure[i]} lives, which the ${family.label} likelihood cannot hold. Fit ` +
        "younger ages, or use the Poisson likelihood.",
    );
  }
}

/**
 * Puts weighted deaths and exposures into a problem. An age, year or cohort that has its own effect
 * but no deaths has no finite estimate, so its cells get no exposure, and it is returned.
 */
export function loadCounts(
  problem: Problem,
  cells: Pick<Observations, "deaths" | "exposure" | "weights">,
): LeftOut[] {
  const { deaths, exposure } = problem;
  refuseExcess(problem.family, problem.design, cells);
  for (let i = 0; i < deaths.length; i++) {
    deaths[i] = cells.deaths[i] * cells.weights[i];
    exposure[i] = cells.exposure[i] * cells.weights[i];
  }
  if (!deaths.includes(0)) return [];
  const leftOut: LeftOut[] = [];
  for (const axis of ["age", "period", "cohort"] as const) {
    const factor = problem.factors.find((candidate) => candidate.axis === axis);
    if (!factor) continue;
    const { parameter, start, index } = factor;
    const totals = new Float64Array(index.length);
    for (let i = 0; i < deaths.length; i++) totals[parameter[i] - start] += deaths[i];
    if (!totals.includes(0)) continue;
    const empty = new Set<number>();
    for (let i = 0; i < deaths.length; i++) {
      if (totals[parameter[i] - start] > 0 || cells.exposure[i] === 0) continue;
      exposure[i] = 0;
      empty.add(index[parameter[i] - start]);
    }
    leftOut.push(...[...empty].sort((a, b) => a - b).map((value) => ({ axis, index: value })));
  }
  return leftOut;
}
