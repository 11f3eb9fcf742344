import { sequence } from "@mort/core";
import { type Fit, fit } from "@mort/fitting";
import { defineModel, type Model, period } from "@mort/models";
import { poolYears } from "./cells";
import { usableFit } from "./models";
import { recentData, type Scope } from "./scope";
import { attempt } from "./step";

const CURVES = ["level", "line", "quadratic", "cubic"];
/** Years are pooled until they hold this many deaths. */
const ENOUGH_DEATHS = 5000;
/** The fall in BIC that a bend must earn, since one that chance made would be carried to the oldest ages. */
const MARGIN = 6;

/** logit q as a polynomial in age. */
function curve(degree: number): Model {
  const terms = sequence(0, degree).map((power) =>
    period(`kappa${power + 1}`, { loading: (age, grid) => ((age - grid.meanAge) / 10) ** power }),
  );
  return defineModel({ name: CURVES[degree], link: "logit", terms });
}

/** A curve in age through the latest years. It is level where the deaths cannot give a slope. */
export function fitCurve(scope: Scope): Fit {
  const pooled = poolYears(recentData(scope, ENOUGH_DEATHS), scope.skipYears);
  const fits = [1, 2, 3].flatMap(
    (degree) => attempt(() => usableFit(curve(degree), pooled, [])).result ?? [],
  );
  if (fits.length === 0) return fit(curve(0), pooled);
  return fits.reduce((best, next) => (next.bic < best.bic - MARGIN ? next : best));
}
