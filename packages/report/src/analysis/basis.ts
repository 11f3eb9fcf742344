import { InputError } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { type Forecast, skippedYears } from "@mort/forecast";
import type { BorrowedFit } from "@mort/multi-population";
import type { Processes } from "@mort/projection";
import type { ModelChoice } from "./models";
import { required, type Step } from "./step";

/**
 * The classical model that the figures rest on.
 * - `own`: a model of the data, projected.
 * - `borrowed`: a model of the reference, projected, plus the data's gap from it.
 * - `fixed` is deprecated and never given, since gp forecasts from any number of years.
 */
export type Basis =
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

export function basisOf(
  { plan: { fit }, period, cohort }: Forecast,
  referenceModels: Step<ModelChoice>,
): Basis {
  const processes = period && cohort && { period, cohort };
  if (processes && fit.kind === "fit") return { type: "own", fit, processes };
  if (processes && fit.kind === "borrowed-fit") {
    const referenceChoice = required(referenceModels);
    const referenceSkipYears = skippedYears(fit.reference);
    return { type: "borrowed", fit, processes, referenceChoice, referenceSkipYears };
  }
  throw new InputError(
    "not-applicable",
    `The figures rest on the model ${fit.model.name}, which is not a classical one. See forecast.`,
  );
}
