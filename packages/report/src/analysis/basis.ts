import type { Fit } from "@mort/fitting";
import { type Forecast, skippedYears } from "@mort/forecast";
import type { BorrowedFit } from "@mort/multi-population";
import type { Processes } from "@mort/projection";
import type { Headline } from "./figures";
import { fitCurve } from "./fixed-rates";
import type { Reasons } from "./future";
import { type Candidates, type Classical, type ModelChoice, projectionOf } from "./models";
import type { Outlook } from "./outlook";
import { after, attempt, done, required, type Step } from "./step";

type Parts =
  | { readonly type: "own"; readonly fit: Fit; readonly processes: Processes }
  | {
      readonly type: "borrowed";
      readonly fit: BorrowedFit;
      readonly processes: Processes;
      readonly referenceChoice: ModelChoice;
      /** The years that have no weight in the reference's fit. */
      readonly referenceSkipYears: readonly number[];
    }
  | { readonly type: "fixed"; readonly fit: Fit };

/**
 * A classical model of the population: that of the headline, or else the best one beside it.
 * - `own`: a model of the data, projected.
 * - `borrowed`: a model of the reference, projected, plus the data's gap from it.
 * - `fixed`: a curve through the latest years, where no classical model can be projected.
 */
export type Basis = Parts & {
  /** Whether the report's figures come from this model. They do not under gp, the default. */
  readonly isHeadline: boolean;
};

/** Null for a forecast that is not a classical model's. */
function partsOf(
  { plan: { fit }, period, cohort }: Forecast,
  candidates: Step<Candidates>,
): Parts | null {
  const processes = period && cohort && { period, cohort };
  if (processes && fit.kind === "fit") return { type: "own", fit, processes };
  if (!processes || fit.kind !== "borrowed-fit") return null;
  const referenceChoice = required(candidates).choice;
  const referenceSkipYears = skippedYears(fit.reference);
  return { type: "borrowed", fit, processes, referenceChoice, referenceSkipYears };
}

/** The fit says that it is not the headline's, since it may be passed on without its basis. */
function beside(parts: Parts, future: Step<Forecast>): Basis {
  const headline = future.result?.plan.fit.model.name;
  const message = `The report's figures do not come from this fit of ${parts.fit.model.name}${headline ? `, but from ${headline}` : ""}.`;
  const warnings = [...parts.fit.warnings, { code: "not-the-headline", message }];
  return { ...parts, fit: { ...parts.fit, warnings }, isHeadline: false } as Basis;
}

/** The basis, and why it is not of the kinds that would be preferred to it. */
export function chooseBasis(
  future: Step<Forecast>,
  { scope, own, borrowed }: Classical,
): { basis: Step<Basis>; reasons: Reasons } {
  const none = { own: null, borrowed: null };
  const used = after(future, (paths) => partsOf(paths, borrowed ?? own)).result;
  if (used) return { basis: done({ ...used, isHeadline: true }), reasons: none };
  const project = (candidates: Step<Candidates>): Step<Parts | null> =>
    after(candidates, (found) => partsOf(projectionOf(found), candidates));
  const [alone, joint] = [project(own), borrowed && project(borrowed)];
  const projected = joint?.result ?? alone.result;
  return {
    basis: attempt(() => beside(projected ?? { type: "fixed", fit: fitCurve(scope) }, future)),
    reasons: { own: projected ? null : alone.reason, borrowed: joint?.reason ?? null },
  };
}

/**
 * Programs read `withImprovement` whenever the basis is fixed, to see what the headline leaves out.
 * The headline has a trend, so it leaves out nothing and they get its own figures.
 */
export function withImprovement(headline: Headline, { improvement }: Outlook): Headline {
  return { ...headline, withImprovement: { ...headline.central, fall: improvement[0] } };
}
