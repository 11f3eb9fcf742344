import { randomStream, surfaceRows } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { type Fit, fit } from "@mort/fitting";
import { leeCarter, m7 } from "@mort/models";
import { simulate } from "@mort/projection";
import { dataPath, duration, type Measurement, medianSecondsByTurns, runMort } from "../measure";

const DATA = "csv/ew-male-1961-2011.csv";
const PATHS = 200;

function bareLoop(predictors: Float64Array, out: Float64Array): void {
  for (let cell = 0; cell < out.length; cell++) out[cell] = Math.exp(predictors[cell]);
}

/** Everything from the random numbers to the rates, against one Math.exp for each cell. */
function againstBareLoop(label: string, fitted: Fit): Measurement {
  const paths = simulate(fitted, { horizon: 50, paths: PATHS });
  const cells = surfaceRows(paths.rates);
  const read = paths.reader(cells);
  const random = randomStream(1);
  const predictors = Float64Array.from(
    cells,
    ({ value }) => Math.log(value ?? 1) + 0.1 * random.normal(),
  );
  const out = new Float64Array(cells.length);
  const onAllPaths = (task: (path: number) => void) => (): void => {
    for (let path = 0; path < PATHS; path++) task(path);
  };
  const [ours, bare] = medianSecondsByTurns(
    [onAllPaths((path) => read(path, out)), onAllPaths(() => bareLoop(predictors, out))],
    100,
  );
  const perCell = (seconds: number): string =>
    `${((1e9 * seconds) / PATHS / cells.length).toFixed(1)} ns`;
  return {
    what: `Simulated rates of ${label}, 40 ages by 50 years`,
    result: `${perCell(ours)} a cell against ${perCell(bare)} for Math.exp alone: ${(ours / bare).toFixed(1)} times`,
  };
}

export async function measure(): Promise<Measurement[]> {
  const data = await readMortality(dataPath(DATA));
  const project = (flags: string): ReturnType<typeof runMort> =>
    runMort(["project", dataPath(DATA), ...`--model m7 --ages 50-89 ${flags}`.split(" ")]);
  return [
    againstBareLoop("M7", fit(m7(), data, { ages: [50, 89] })),
    againstBareLoop("Lee-Carter", fit(leeCarter(), data, { ages: [50, 89] })),
    {
      what: "`mort project` of M7, noise-corrected, 10,000 paths of 30 years",
      result: duration(project("--period-process noise-corrected").seconds),
    },
  ];
}
