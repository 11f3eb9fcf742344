import { type Cell, type RatePaths, selectData, sequence, surfaceRows } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { fit } from "@mort/fitting";
import { fitGp, simulateGp } from "@mort/gaussian-process";
import { m7 } from "@mort/models";
import { simulate } from "@mort/projection";
import { secondsBesideGnm } from "../gnm";
import {
  dataPath,
  duration,
  type Measurement,
  medianSeconds,
  medianSecondsByTurns,
  runMort,
} from "../measure";
import { scaling } from "../scaling";

const PATHS = 1000;

async function againstGnm(what: string, task: () => unknown): Promise<Measurement> {
  const { ours, theirs } = await secondsBesideGnm("m7", task, 3);
  return {
    what,
    result: `${duration(ours)}: ${(ours / theirs).toFixed(1)} of gnm's M7 fits`,
  };
}

function againstM7(what: string, both: readonly RatePaths[], cells: readonly Cell[]): Measurement {
  const out = new Float64Array(cells.length);
  const tasks = both.map((paths) => {
    const read = paths.reader(cells);
    return (): void => {
      for (let path = 0; path < PATHS; path++) read(path, out);
    };
  });
  const [ours, theirs] = medianSecondsByTurns(tasks, 9);
  return {
    what: `Gaussian process, 1,000 paths of ${what}`,
    result: `${duration(ours)} against M7's ${duration(theirs)}: ${(ours / theirs).toFixed(1)} times`,
  };
}

export async function measure(): Promise<Measurement[]> {
  const [england, scotland] = await Promise.all(
    ["GBRTENW", "GBR_SCO"].map((code) => readMortality(dataPath(`hmd/${code}`), { sex: "male" })),
  );
  const usual = { ages: [55, 95], years: [1967, 2016] } as const;
  const [nation, smaller] = [england, scotland].map((data) => selectData(data, usual));
  const everyAge = selectData(england, { years: usual.years });
  const histories = [1857, 2001].map((first) =>
    selectData(england, { ...usual, years: [first, 2016] }),
  );
  const [long, short] = medianSecondsByTurns(
    histories.map((data) => () => fitGp(data)),
    5,
  );
  const rounds = histories.map((data) => fitGp(data).iterations);
  const request = { horizon: 50, paths: PATHS };
  const both = [simulateGp(fitGp(nation), request), simulate(fit(m7(), nation), request)];
  const cohort = sequence(0, 40).map((k) => ({ age: 55 + k, year: 2017 + k }));
  const command = runMort([
    "forecast",
    dataPath("hmd/GBR_SCO"),
    "--sex",
    "male",
    "--reference",
    dataPath("hmd/GBRTENW"),
  ]);
  return [
    await againstGnm("Gaussian process, ages 55-95 over 50 years", () => fitGp(nation)),
    await againstGnm("The same with a reference", () => fitGp(smaller, { reference: nation })),
    {
      what: "Gaussian process, ages 0-110+ over 50 years",
      result: duration(await medianSeconds(() => fitGp(everyAge), 3)),
    },
    scaling("Gaussian process", (data) => fitGp(data), sequence(55, 95), 5),
    {
      what: "Gaussian process, England and Wales, 160 years against 16",
      result: `${duration(long)} against ${duration(short)}: ${(long / short).toFixed(1)} times the time, in ${rounds.join(" rounds against ")}`,
    },
    againstM7("41 ages by 50 years", both, surfaceRows(both[0].rates)),
    againstM7("one cohort", both, cohort),
    {
      what: "`mort forecast` of every age, with a reference",
      result: `${Math.round(command.megabytes)} MB at the peak, in ${duration(command.seconds)}`,
    },
  ];
}
