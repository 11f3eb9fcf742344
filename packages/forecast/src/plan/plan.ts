import type { Warning } from "@mort/core";
import type { Fitted } from "../kinds/fitted";
import type { PathOptions } from "../kinds/kind";
import type { AgeAxis } from "../older-ages";

/** A fit with the choices around it: all that fixes a forecast, as plain data. */
export interface ForecastPlan {
  readonly kind: "forecast-plan";
  readonly fit: Fitted;
  /** The ages of the forecast, where it goes on above those that were fitted. */
  readonly ages: AgeAxis | null;
  /** The years in each period of the data, before they were spread over single years. */
  readonly periodWidth: number;
  /** The options of the paths that have been set. */
  readonly options: PathOptions;
  /** What was chosen, and what is doubtful about it. The fit holds its own. */
  readonly warnings: readonly Warning[];
}

/** The plan that takes a fit as it stands. */
export function planFrom(fit: Fitted, choices: Partial<ForecastPlan> = {}): ForecastPlan {
  return {
    kind: "forecast-plan",
    fit,
    ages: null,
    periodWidth: 1,
    options: {},
    warnings: [],
    ...choices,
  };
}
