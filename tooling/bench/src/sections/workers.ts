import { dataPath, duration, type Measurement, runMort } from "../measure";

const dowd = [dataPath("hmd/GBRTENW"), ..."--sex male --ages 64-89 --years 1961-2007".split(" ")];
const national = [dataPath("csv/ew-male-1961-2011.csv"), "--ages", "50-89"];

const cases: Record<string, string[]> = {
  "`mort test residuals` of the six models of Dowd et al., 27 windows, with prices": [
    "test",
    "residuals",
    ...dowd,
    "--models",
    "m1,m2,m3,m5,m6,m7",
  ],
  "`mort backtest` of five models from 27 origins, ten years ahead, 2,000 paths": [
    "backtest",
    ...dowd,
    ..."--models m1,m3,m5,m6,m7 --paths 2000".split(" "),
  ],
  "`mort calibrate` of M5 at 1% of the population, 100 histories": [
    "calibrate",
    ...national,
    ..."--model m5 --scale 0.01 --histories 100".split(" "),
  ],
  "`mort project` of M7: 100,000 paths of 40 ages by 50 years, with intervals": [
    "project",
    ...national,
    ..."--model m7 --horizon 50 --paths 100000".split(" "),
  ],
};

/** Each command on one worker and then on two, from start to exit. The results must be the same. */
export async function measure(): Promise<Measurement[]> {
  return Object.entries(cases).map(([what, words]) => {
    const [one, two] = ["1", "2"].map((workers) =>
      runMort([...words, "--json", "--workers", workers]),
    );
    if (one.output !== two.output) throw new Error(`${what}: the results depend on the workers.`);
    return {
      what,
      result:
        `${duration(two.seconds)} in ${Math.round(two.megabytes)} MB on two workers, against ` +
        `${duration(one.seconds)} on one: ${(one.seconds / two.seconds).toFixed(1)} times faster`,
    };
  });
}
