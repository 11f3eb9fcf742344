import type { Information } from "./information";
import type { Problem } from "./problem";

/** Expected deaths, or survivors, below this in a cell that has none are on their way to 0. */
const VANISHING = 1e-4;

/**
 * The cells whose rates are running off to 0 or 1, if any are. The likelihood then has no finite
 * maximum, though it stops rising. That is so when cells that have vanished are all that determines
 * some combination of parameters: a year of the CBD model with deaths at its oldest age only, say.
 * Overwrites `scratch`, but only when some cell has vanished.
 */
export function runawayCells(problem: Problem, scratch: () => Information): number[] {
  const { deaths, exposure, score, information } = problem;
  const vanished: number[] = [];
  for (let i = 0; i < deaths.length; i++) {
    const atBound = deaths[i] === 0 || deaths[i] === problem.family.mostDeaths(exposure[i]);
    if (atBound && exposure[i] > 0 && Math.abs(score[i]) < VANISHING * Math.min(exposure[i], 1))
      vanished.push(i);
  }
  if (vanished.length === 0) return [];
  const matrix = scratch();
  const weights = information.slice();
  const rankWith = (weight: number): number => {
    for (const cell of vanished) weights[cell] = weight;
    matrix.factor(weights);
    return matrix.rank;
  };
  return rankWith(0) < rankWith(1) ? vanished : [];
}
