import {
  type MortalityData,
  mortalityData,
  randomStream,
  samplePoisson,
  sequence,
} from "@mort/core";
import { fit, requireConverged } from "@mort/fitting";
import { cbd, leeCarter, type Model } from "@mort/models";
import { gnmSeconds, standardFit } from "../gnm";
import {
  dataPath,
  duration,
  type Measurement,
  medianSeconds,
  medianSecondsByTurns,
  runMort,
} from "../measure";

async function againstGnm(name: "m7" | "m1", what: string): Promise<Measurement> {
  const ours = await medianSeconds(await standardFit(name), 200);
  const theirs = await gnmSeconds(name);
  return {
    what,
    result: `${duration(ours)} against gnm's ${duration(theirs)}: ${Math.round(theirs / ours)} times faster`,
  };
}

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

function scaling(label: string, model: Model, ages: readonly number[]): Measurement {
  const histories = [510, 51].map((length) => longHistory(ages, length));
  const [long, short] = medianSecondsByTurns(
    histories.map((data) => () => requireConverged(fit(model, data))),
    30,
  );
  return {
    what: `${label}, ${ages.length} synthetic ages, 510 years against 51`,
    result: `${duration(long)} against ${duration(short)}: ${(long / short).toFixed(1)} times the time`,
  };
}

export async function measure(): Promise<Measurement[]> {
  const words = [
    "fit",
    dataPath("hmd/GBRTENW"),
    ..."--sex male --model m7 --ages 50-89 --years 1961-2011".split(" "),
  ];
  const command = await medianSeconds(() => runMort(words), 5);
  return [
    await againstGnm("m7", "M7, binomial, ages 50-89"),
    await againstGnm("m1", "Lee-Carter, ages 0-100"),
    scaling("Lee-Carter", leeCarter(), sequence(50, 89)),
    scaling("Lee-Carter", leeCarter(), sequence(0, 100)),
    scaling("M5", cbd(), sequence(50, 89)),
    {
      what: "`mort fit` of M7 on an HMD folder, start to exit",
      result: duration(command),
    },
  ];
}
