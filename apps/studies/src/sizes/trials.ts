import { annuity, price } from "@mort/annuities";
import { type MortalityData, MortError, mean, quantiles, type RatePaths } from "@mort/core";
import { type Fit, fit } from "@mort/fitting";
import { fitGp, simulateGp } from "@mort/gaussian-process";
import { graduate, graduatedData } from "@mort/graduation";
import { cbd } from "@mort/models";
import { type BorrowVersion, borrow, simulateBorrowed } from "@mort/multi-population";
import { type SimulateOptions, simulate } from "@mort/projection";
import { contract, drawHistory, drawScheme, type Scenario, type Scheme } from "./world";

export const PATHS = 400;

type Method = (
  data: MortalityData,
  nation: Fit,
  options: SimulateOptions & { horizon: number },
) => { paths: RatePaths; version?: BorrowVersion };

export const methods: Readonly<Record<string, Method>> = {
  "Plain random walk": (data, _, options) => ({ paths: simulate(fit(cbd(), data), options) }),
  "Noise-corrected": (data, _, options) => ({
    paths: simulate(fit(cbd(), data), { ...options, periodProcess: "noise-corrected" }),
  }),
  "Graduate, then fit": (data, nation, options) => {
    const graduation = graduate(data, { method: "partial-smr", reference: nation.data });
    return { paths: simulate(fit(cbd(), graduatedData(graduation)), options) };
  },
  Borrowing: (data, nation, options) => {
    const borrowed = borrow(data, nation);
    return { paths: simulateBorrowed(borrowed, options), version: borrowed.version };
  },
  "Gaussian process": (data, nation, { horizon, paths, seed }) => ({
    paths: simulateGp(fitGp(data, { reference: nation.data }), { horizon, paths, seed }),
  }),
};

/** How one method priced one scheme. */
interface Outcome {
  /** Of the central price, relative to the true one. */
  readonly error: number;
  /** The share of true futures within the 90% interval. */
  readonly coverage: number;
  /** Relative to the interval of someone who knows the true state and process. */
  readonly width: number;
  readonly version?: BorrowVersion;
}

function attempt(scheme: Scheme, run: () => ReturnType<Method>): Outcome | null {
  try {
    const { paths, version } = run();
    const { age, term, interest } = contract;
    const result = price(annuity({ age, term }), paths, { interest });
    if (result.paths === null) throw new Error("Expected a price on paths.");
    const { central, lower, upper } = result;
    const [trueLower, trueUpper] = quantiles(scheme.futures, [0.05, 0.95]);
    return {
      error: central / scheme.central - 1,
      coverage: mean(scheme.futures.map((value) => Number(value >= lower && value <= upper))),
      width: (upper - lower) / (trueUpper - trueLower),
      version,
    };
  } catch (error) {
    if (error instanceof MortError) return null;
    throw error;
  }
}

/** One method at one size in one scenario, over all histories. A refusal has no outcome. */
export interface Trial {
  readonly scenario: Scenario;
  readonly lives: number;
  readonly method: string;
  readonly histories: number;
  readonly outcomes: Outcome[];
}

export function runTrials(
  scenarios: readonly Scenario[],
  sizes: readonly number[],
  histories: number,
): Trial[] {
  const trials: Trial[] = scenarios.flatMap((scenario) =>
    sizes.flatMap((lives) =>
      Object.keys(methods).map((method) => ({
        scenario,
        lives,
        method,
        histories,
        outcomes: [],
      })),
    ),
  );
  for (let index = 0; index < histories; index++) {
    const history = drawHistory(index);
    const nation = fit(cbd(), history.data);
    const schemes = scenarios.map((scenario) => drawScheme(history, scenario));
    const options = {
      horizon: contract.term,
      paths: PATHS,
      seed: index,
      parameterUncertainty: true,
    };
    for (const { scenario, lives, method, outcomes } of trials) {
      const scheme = schemes[scenarios.indexOf(scenario)];
      const outcome = attempt(scheme, () => methods[method](scheme.dataAt(lives), nation, options));
      if (outcome) outcomes.push(outcome);
    }
  }
  return trials;
}
