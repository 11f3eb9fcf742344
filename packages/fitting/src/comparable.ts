import { families } from "./likelihoods/families";
import type { Comparable } from "./types";

/** Whether a value has the likelihood of one population's cells, whatever fitted it. */
export function isComparable(value: Partial<Comparable> | null | undefined): value is Comparable {
  return (
    typeof value?.model?.name === "string" &&
    Object.hasOwn(families, value.likelihood ?? "") &&
    Array.isArray(value.data?.deaths) &&
    Array.isArray(value.weights) &&
    Array.isArray(value.warnings) &&
    [value.logLik, value.aic, value.bic].every((measure) => typeof measure === "number")
  );
}
