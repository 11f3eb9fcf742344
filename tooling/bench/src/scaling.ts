import {
  type MortalityData,
  mortalityData,
  randomStream,
  samplePoisson,
  sequence,
} from "@mort/core";
import { duration, type Measurement, medianSecondsByTurns } from "./measure";

/** Synthetic data whose rates fall by the same amount over any number of years. */
function longHistory(ages: readonly number[], length: number): MortalityData {
  const random = randomStream(1);
  const years = sequence(1, length);
  const rate = (age: number, year: number): number =>
    Math.exp(-9.5 + 0.09 * age - ((1.4 - age / 100) * year) / length);
  const deaths = ages.map((age) =>
    years.map((year) => samplePoisson(random, 1e5 * rate(age, year))),
  );
  return mortalityData({ ages, years, deaths, exposure: ages.map(() => years.map(() => 1e5)) });
}

/** What ten times the years costs a fit. */
export function scaling(
  label: string,
  fit: (data: MortalityData) => unknown,
  ages: readonly number[],
  repeats = 30,
): Measurement {
  const histories = [510, 51].map((length) => longHistory(ages, length));
  const [long, short] = medianSecondsByTurns(
    histories.map((data) => () => fit(data)),
    repeats,
  );
  return {
    what: `${label}, ${ages.length} synthetic ages, 510 years against 51`,
    result: `${duration(long)} against ${duration(short)}: ${(long / short).toFixed(1)} times the time`,
  };
}
