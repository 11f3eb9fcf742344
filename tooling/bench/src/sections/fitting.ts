import { type MortalityData, sequence } from "@mort/core";
import { fit, requireConverged } from "@mort/fitting";
import { cbd, leeCarter, type Model } from "@mort/models";
import { secondsBesideGnm, standardFit } from "../gnm";
import { dataPath, duration, type Measurement, medianSeconds, runMort } from "../measure";
import { scaling } from "../scaling";

async function againstGnm(name: "m7" | "m1", what: string): Promise<Measurement> {
  const { ours, theirs } = await secondsBesideGnm(name, await standardFit(name), 200);
  return {
    what,
    result: `${duration(ours)} against gnm's ${duration(theirs)}: ${Math.round(theirs / ours)} times faster`,
  };
}

const fitting = (model: Model) => (data: MortalityData) => requireConverged(fit(model, data));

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
    scaling("Lee-Carter", fitting(leeCarter()), sequence(50, 89)),
    scaling("Lee-Carter", fitting(leeCarter()), sequence(0, 100)),
    scaling("M5", fitting(cbd()), sequence(50, 89)),
    {
      what: "`mort fit` of M7 on an HMD folder, start to exit",
      result: duration(command),
    },
  ];
}
