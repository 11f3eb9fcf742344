import {
  checkChoice,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  type MortalityData,
  mean,
  randomStream,
  sequence,
  type Warning,
} from "@mort/core";
import { selectCells } from "../experience";
import { shrinkRatios } from "../partial-smr";
import { graduateYear, type Smoothed } from "../ratio-graduation";
import { whittakerSmoother } from "../whittaker";
import { meanRelativeError, type Rates } from "./measures";
import {
  checkList,
  checkSimulation,
  crudeOf,
  drawYear,
  type SimulationOptions,
  scaledExposure,
  simulationOptionNames,
  type TrueRatesOption,
  trueRates,
} from "./population";

/** The ratio's shape over the ages, as a function of position from 0 to 1. It is 1 + a x shape. */
const shapes = {
  constant: (): number => 1,
  increasing: (position: number): number => 2 * position - 1,
  "v-shape": (position: number): number => 2 * Math.abs(2 * position - 1) - 1,
};

export type Scenario = keyof typeof shapes;

export interface ScenarioOptions extends SimulationOptions, TrueRatesOption {
  /** Default: all three. */
  readonly scenarios?: readonly Scenario[];
  /** The paper's a, from 0 to below 1. Default 0, 0.1, ..., 0.9. */
  readonly discrepancies?: readonly number[];
}

/** MAPE against the true rates, in per cent. */
export type ScenarioRow = {
  readonly population: number;
  readonly scenario: Scenario;
  readonly discrepancy: number;
  readonly raw: number;
  readonly whittakerRatio: number;
  readonly partialSmr: number;
  /** The error of using the reference's rates as they are. */
  readonly reference: number;
};

/** Tidy rows of results, and what repeats them. */
export interface Simulation<Line> {
  readonly replicates: number;
  readonly seed: number;
  readonly rows: readonly Line[];
  readonly warnings: readonly Warning[];
}

const ORDER = 3;

function meanErrors(
  data: MortalityData,
  exposure: readonly number[],
  reference: Rates,
  truth: Rates,
  { replicates, seed }: { replicates: number; seed: number },
): Pick<ScenarioRow, "raw" | "whittakerRatio" | "partialSmr"> {
  const whittaker = whittakerSmoother(data, ORDER);
  const smooth = (year: Parameters<typeof shrinkRatios>[0]): Smoothed | null =>
    whittaker(year.deaths, year.expected, exposure, mean(exposure));
  const known = { rates: reference, ownShare: reference.map(() => 0) };
  const errors = sequence(1, replicates).map((replicate) => {
    const year = drawYear(randomStream(seed, "scenario", replicate), exposure, truth);
    const graduated = [smooth, shrinkRatios].map((how) => graduateYear(year, known, how, 0).rates);
    return [crudeOf(year), ...graduated].map((rates) => 100 * meanRelativeError(rates, truth));
  });
  const [raw, whittakerRatio, partialSmr] = [0, 1, 2].map((k) => mean(errors.map((row) => row[k])));
  return { raw, whittakerRatio, partialSmr };
}

/**
 * Wang, Yue and Chong's Table 1. A small population's true rates are the reference's times a ratio
 * that is constant at 1 + a, rises from 1 - a to 1 + a, or falls from 1 + a to 1 - a and rises again.
 * The reference is the last chosen year. Populations default to 50,000 and 200,000.
 *
 * @deprecated It serves only the rerun of that paper, in the manual's Wang study, and will gain nothing new.
 */
export function simulateScenarios(
  data: MortalityData,
  options: ScenarioOptions = {},
): Simulation<ScenarioRow> {
  const known = [...simulationOptionNames, "rates", "scenarios", "discrepancies"] as const;
  checkOptions("simulateScenarios", options, known);
  const settings = checkSimulation(options, [50_000, 200_000]);
  const all = Object.keys(shapes) as Scenario[];
  const { scenarios = all, discrepancies = sequence(0, 9).map((i) => i / 10) } = options;
  checkList("scenarios", scenarios, (name, value) => checkChoice(name, value, all));
  checkList("discrepancies", discrepancies, (name, a) =>
    checkNumber(name, a, { min: 0, below: 1 }),
  );
  const year = Math.max(...selectCells(data, options).years);
  const selected = selectCells(data, { ages: options.ages, years: [year, year] });
  if (selected.ages.length <= ORDER) {
    throw new InputError("too-few-ages", `The scenarios need ${ORDER + 1} ages or more.`);
  }
  const [reference] = trueRates(selected, options.rates);
  const rows = settings.populations.flatMap((population) => {
    const [exposure] = scaledExposure(selected, population);
    return scenarios.flatMap((scenario) =>
      discrepancies.map((discrepancy) => {
        const truth = reference.map(
          (rate, i) => rate * (1 + discrepancy * shapes[scenario](i / (reference.length - 1))),
        );
        const errors = meanErrors(selected, exposure, reference, truth, settings);
        const unadjusted = 100 * meanRelativeError(reference, truth);
        return { population, scenario, discrepancy, ...errors, reference: unadjusted };
      }),
    );
  });
  const { replicates, seed } = settings;
  return deepFreeze({ replicates, seed, rows, warnings: selected.warnings });
}
