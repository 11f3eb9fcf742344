import { ComputationError, MortError, type Warning } from "@mort/core";

/** The result of one step of the analysis, or why there is none. */
export type Step<Result> =
  | { readonly result: Result; readonly reason: null }
  | { readonly result: null; readonly reason: string };

/** Why a model is not used. */
export interface ModelFault {
  readonly model: string;
  readonly reason: string;
}

export function done<Result>(result: Result): Step<Result> {
  return { result, reason: null };
}

export function skipped(reason: string): Step<never> {
  return { result: null, reason };
}

/** Runs a step. A refusal becomes its reason; any other error is a fault, and is not hidden. */
export function attempt<Result>(run: () => Result): Step<Result> {
  try {
    return done(run());
  } catch (error) {
    if (error instanceof MortError) return skipped(error.message);
    throw error;
  }
}

/** Runs a step on the result of an earlier one, or passes on the reason why that has none. */
export function after<Earlier, Result>(
  earlier: Step<Earlier>,
  run: (result: Earlier) => Result,
): Step<Result> {
  return earlier.reason === null ? attempt(() => run(earlier.result)) : earlier;
}

/** The result of a step that another cannot do without. Its reason becomes a refusal again. */
export function required<Result>(step: Step<Result>): Result {
  if (step.reason === null) return step.result;
  throw new ComputationError("step-not-run", step.reason);
}

export function hasWarning(result: { warnings: readonly Warning[] }, ...codes: string[]): boolean {
  return result.warnings.some(({ code }) => codes.includes(code));
}
