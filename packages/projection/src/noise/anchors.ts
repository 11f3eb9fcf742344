import { dot } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { type EffectValues, effectsOn } from "../effects/scenario";
import { loadingsOf, termsAt } from "../predictor";
import type { Anchor, StateMap } from "./state-space";

/**
 * What keeps the states in the fit's identification. Each anchor weighs values by their
 * information, so a sparse age or cohort cannot drag the rest about.
 *
 * Some are required, because the processes would otherwise pull along a direction that only the
 * identification should settle: a free loading's scale and, beside free loadings, the cohort
 * effect's trend, which lies along a curved ridge. The candidates are used only where needed.
 */
export function anchorsFor(
  fitted: Fit,
  estimates: EffectValues,
  map: StateMap,
  information: Float64Array,
): { required: Anchor[]; candidates: Anchor[] } {
  const along = (position: number, shape: ArrayLike<number>): Anchor[] => {
    const states = [...map[position]];
    const weights = states.flatMap((state, at) =>
      state < 0 ? [] : [information[state] * (shape[at] || 0)],
    );
    const from = states.find((state) => state >= 0);
    return from !== undefined && weights.some((weight) => weight !== 0) ? [{ from, weights }] : [];
  };
  const lastYear = fitted.data.ages.map((_, row) => ({
    row,
    column: fitted.data.years.length - 1,
  }));
  const terms = termsAt(fitted, lastYear);
  const shapesOn = (axis: string): Float64Array[] =>
    terms
      .filter(({ term }) => term.axis === axis)
      .map((term) => loadingsOf(term, lastYear, estimates));

  const scales = terms.flatMap(({ term, freeLoading }) =>
    freeLoading === undefined
      ? []
      : shapesOn(term.axis).flatMap((shape) => along(freeLoading, shape)),
  );
  const ageLevels = terms
    .filter(({ term }) => term.axis === "age")
    .flatMap(({ effect }) => shapesOn("period").flatMap((shape) => along(effect, shape)));
  const cohorts = effectsOn(fitted, "cohort");
  const levels = cohorts.flatMap((position) =>
    along(
      position,
      estimates[position].map(() => 1),
    ),
  );
  const trends = cohorts.flatMap((position) => {
    const weights = [...map[position]].map((state) => information[state] ?? 0);
    const places = weights.map((_, c) => c);
    const centre = dot(weights, places) / weights.reduce((total, weight) => total + weight);
    return along(
      position,
      places.map((c) => c - centre),
    );
  });
  const holdsTrend = scales.length > 0 || fitted.model.restrictions.length > 0;
  return {
    required: [...scales, ...(holdsTrend ? trends : [])],
    candidates: [...ageLevels, ...levels, ...(holdsTrend ? [] : trends)],
  };
}
