import {
  checkInteger,
  checkOptions,
  deepFreeze,
  type MortalityData,
  mean,
  randomStream,
  sequence,
} from "@mort/core";
import { selectCells } from "../experience";
import { meanRelativeError } from "./measures";
import {
  checkList,
  checkSimulation,
  drawYear,
  partialSmrOnHistory,
  type SimulationOptions,
  scaledExposure,
  simulationOptionNames,
  type TrueRatesOption,
  trueRates,
} from "./population";
import type { Simulation } from "./scenarios";

export interface PoolingOptions extends SimulationOptions, TrueRatesOption {
  /** The numbers of years to pool. Default 5, 10, 15 and 20. */
  readonly histories?: readonly number[];
}

export type PoolingRow = {
  readonly population: number;
  readonly history: number;
  /** Against the true rates, in per cent, over all the chosen years. */
  readonly mape: number;
};

/**
 * Wang, Yue and Chong's Table 2: the error of the partial SMR by the number of years that a small
 * population pools for its own reference. Populations default to 10,000 up to 500,000.
 *
 * @deprecated It serves only the rerun of that paper, in the manual's Wang study, and will gain nothing new.
 */
export function simulatePooling(
  data: MortalityData,
  options: PoolingOptions = {},
): Simulation<PoolingRow> {
  checkOptions("simulatePooling", options, [...simulationOptionNames, "rates", "histories"]);
  const { populations, replicates, seed } = checkSimulation(options);
  const selected = selectCells(data, options);
  const histories = checkList("histories", options.histories ?? [5, 10, 15, 20], (name, years) =>
    checkInteger(name, years, { min: 2, max: selected.years.length }),
  );
  const truth = trueRates(selected, options.rates);
  const rows = populations.flatMap((population) => {
    const exposure = scaledExposure(selected, population);
    const errors = sequence(1, replicates).map((replicate) => {
      const random = randomStream(seed, "small-population", replicate);
      const years = truth.map((rates, column) => drawYear(random, exposure[column], rates));
      return histories.map((history) =>
        mean(partialSmrOnHistory(years, history).map((m, i) => meanRelativeError(m, truth[i]))),
      );
    });
    return histories.map((history, k) => ({
      population,
      history,
      mape: 100 * mean(errors.map((row) => row[k])),
    }));
  });
  return deepFreeze({ replicates, seed, rows, warnings: selected.warnings });
}
