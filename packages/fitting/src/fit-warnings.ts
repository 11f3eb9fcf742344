import { ageLabel, listSome, quantiles, type Warning } from "@mort/core";
import type { LeftOut } from "./observations";
import { valuesOf } from "./solver/design";
import type { Problem } from "./solver/problem";
import type { Solution } from "./solver/solver";

const nouns = { age: "age", period: "year", cohort: "cohort" } as const;

/** Places along an axis, as a warning's data. A cohort crosses the ages and years, so it has none. */
function placesOn(axis: string, indices: readonly number[]): Pick<Warning, "ages" | "years"> {
  return axis === "age" ? { ages: indices } : axis === "period" ? { years: indices } : {};
}

/** One warning for each of the ages, years and cohorts that were left out. */
export function leftOutWarnings(leftOut: readonly LeftOut[]): Warning[] {
  return Object.entries(nouns).flatMap(([axis, noun]) => {
    const indices = leftOut.filter((item) => item.axis === axis).map(({ index }) => index);
    if (indices.length === 0) return [];
    const subject =
      indices.length === 1
        ? `The ${noun} ${indices[0]} has`
        : `The ${noun}s ${listSome(indices, 12)} have`;
    return [
      {
        code: `${noun}-without-deaths`,
        message: `${subject} no deaths, and so no finite estimate. Those cells were left out.`,
        ...placesOn(axis, indices),
      },
    ];
  });
}

function convergenceWarnings({ design }: Problem, solution: Solution): Warning[] {
  const { model, grid, cells } = design;
  if (solution.runaway.length > 0) {
    const places = solution.runaway.map(
      (cell) => `age ${grid.ages[cells.rows[cell]]} in ${grid.years[cells.columns[cell]]}`,
    );
    const message =
      `Model ${model.name} has no finite maximum on these data: the deaths are too sparse, and its ` +
      `rates run off to 0 or 1 at ${listSome(places, 3)}. Group the ages, leave out the sparse ages ` +
      "or years, or use a model with fewer parameters.";
    return [{ code: "no-finite-maximum", message }];
  }
  if (!solution.converged) {
    const cure =
      design.factors.some(({ axis }) => axis === "cohort") &&
      design.factors.some(({ isLoading }) => isLoading) &&
      model.restrictions.length === 0
        ? "the Hunt-Villegas restriction, "
        : "";
    const message =
      `Model ${model.name} did not converge, and its estimates are not a maximum of the likelihood. ` +
      `Try ${cure}other ages or years, or a model with fewer parameters.`;
    return [{ code: "not-converged", message }];
  }
  if (solution.shortfall < 0.01) return [];
  const message =
    `This is the best finite maximum found for model ${model.name}. From another start the ` +
    `log-likelihood rose ${solution.shortfall.toFixed(2)} higher along a ridge, without reaching one.`;
  return [{ code: "higher-ridge", message }];
}

/** Parameters that cells use, yet that add nothing to the other effects of their age or year. */
function aliasWarnings({ factors, exposure }: Problem, { estimates }: Solution): Warning[] {
  return factors.flatMap(({ name, axis, index, start, parameter, mayVanish }) => {
    if (mayVanish) return [];
    const aliased = new Set<number>();
    for (let i = 0; i < parameter.length; i++) {
      if (exposure[i] > 0 && Number.isNaN(estimates[parameter[i]]))
        aliased.add(index[parameter[i] - start]);
    }
    const message = `Too few cells determine ${name} at ${listSome([...aliased])}. It has no estimate there, and the other effects stand in for it.`;
    return aliased.size > 0
      ? [{ code: "effect-not-estimable", message, ...placesOn(axis, [...aliased]) }]
      : [];
  });
}

/** A term may vanish in some years, but one that vanishes in all is probably a slip. */
function absentWarnings({ factors }: Problem, { estimates }: Solution): Warning[] {
  return factors.flatMap((factor) => {
    if (!factor.mayVanish || !valuesOf(factor, estimates).every(Number.isNaN)) return [];
    const message = `${factor.name} adds nothing in any of these ages and years, so it has no estimate.`;
    return [{ code: "effect-absent", message }];
  });
}

/** Real cohort effects move rates by tens of percent. A span this wide, in logs, is sevenfold. */
const WIDEST_PLAUSIBLE_SPAN = 2;

/** Judged on the middle 80% of cells, so that a few noisy short cohorts do not set it off. */
function offsettingWarnings({ design, factors }: Problem, { estimates }: Solution): Warning[] {
  return factors.flatMap(({ name, axis, parameter, derivative, partner }) => {
    if (axis !== "cohort") return [];
    const terms = new Float64Array(parameter.length);
    let largest = 0;
    for (let i = 0; i < terms.length; i++) {
      const loading = partner ? estimates[partner.parameter[i]] : derivative[i];
      terms[i] = loading * estimates[parameter[i]] || 0;
      largest = Math.max(largest, Math.abs(terms[i]));
    }
    if (2 * largest <= WIDEST_PLAUSIBLE_SPAN) return [];
    const [low, high] = quantiles(terms, [0.1, 0.9]);
    const message =
      `In model ${design.model.name}, ${name} moves the predictor by ${(high - low).toFixed(1)}, far more ` +
      "than a real cohort effect, and the other effects cancel most of that. Projections of it " +
      "are unstable. Use another model, the Hunt-Villegas restriction for rh and m2, or a given xc for m8.";
    return high - low > WIDEST_PLAUSIBLE_SPAN ? [{ code: "offsetting-trends", message }] : [];
  });
}

/** In a wider group, the average age of the lives can be years from the middle. */
const WIDEST_SAFE_GROUP = 10;

function ageGroupWarnings({ design: { model, grid } }: Problem): Warning[] {
  const usesAge = model.terms.some(
    ({ axis, loading }) =>
      axis === "cohort" ||
      (loading.by === "age" && loading.values.some((value) => value !== loading.values[0])),
  );
  if (!usesAge) return [];
  return grid.ages.flatMap((age, row) => {
    const width = grid.ageWidths[row];
    const isOpen = grid.openAge && row === grid.ages.length - 1;
    if (!isOpen && width <= WIDEST_SAFE_GROUP) return [];
    const message =
      `Model ${model.name} treats everyone in the group ${ageLabel(grid, row)} as aged ` +
      `${age + (width - 1) / 2}. Split that group, or leave it out unless it is small.`;
    return [{ code: isOpen ? "open-age-group" : "wide-age-group", message, ages: [age] }];
  });
}

/** What a user should know about how a search ended. */
export function solutionWarnings(problem: Problem, solution: Solution): Warning[] {
  const warnings = [...convergenceWarnings(problem, solution), ...ageGroupWarnings(problem)];
  if (!solution.converged) return warnings;
  if (solution.unidentified > 0) {
    const message =
      `The constraints of model ${problem.design.model.name} leave ${solution.unidentified} combination(s) of its ` +
      "parameters undetermined on these cells. The fitted rates are sound, but the effects, and " +
      "any projection of them, are partly arbitrary.";
    warnings.push({ code: "not-identified", message });
  }
  return [
    ...warnings,
    ...aliasWarnings(problem, solution),
    ...absentWarnings(problem, solution),
    ...offsettingWarnings(problem, solution),
  ];
}
