import { MortError, type RatePaths } from "@mort/core";
import { fit } from "@mort/fitting";
import { fitGp, type GpPrior, simulateGp } from "@mort/gaussian-process";
import { apc, cbd, leeCarter, type Model, m6, m7 } from "@mort/models";
import { borrow, simulateBorrowed } from "@mort/multi-population";
import { simulate } from "@mort/projection";
import type { Case } from "./cases";
import { PATHS, score, type Verdicts } from "./scores";

export type Method = (
  one: Case,
  options: { horizon: number; paths: number; seed: number },
) => RatePaths;

/** A classical model as the manual advises: plain for a nation, noise-corrected or borrowing for a scheme. */
function classical(model: () => Model): Method {
  return ({ data, reference, group }, options) => {
    if (reference) {
      const borrowed = borrow(data, fit(model(), reference));
      return simulateBorrowed(borrowed, { ...options, parameterUncertainty: true });
    }
    const process = group.isScheme && ({ periodProcess: "noise-corrected" } as const);
    return simulate(fit(model(), data), { ...options, ...process });
  };
}

export const classicalMethods: Readonly<Record<string, Method>> = {
  "m1 (Lee-Carter)": classical(leeCarter),
  "m3 (APC)": classical(apc),
  "m5 (CBD)": classical(cbd),
  m6: classical(m6),
  m7: classical(m7),
};

export function gaussianProcess(priorFor?: (one: Case) => GpPrior): Method {
  return (one, options) =>
    simulateGp(fitGp(one.data, { reference: one.reference, prior: priorFor?.(one) }), options);
}

/** A case that a method refused has no verdicts. */
export interface Result extends Case {
  readonly verdicts: Verdicts | null;
}

export function tryOn(cases: readonly Case[], method: Method): Result[] {
  return cases.map((one, index) => {
    try {
      const paths = method(one, { horizon: one.group.horizon, paths: PATHS, seed: index + 1 });
      return { ...one, verdicts: score(paths, one) };
    } catch (error) {
      if (error instanceof MortError) return { ...one, verdicts: null };
      throw error;
    }
  });
}
