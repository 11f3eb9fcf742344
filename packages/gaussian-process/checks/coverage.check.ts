import {
  dot,
  mean,
  mortalityData,
  quantiles,
  randomStream,
  sampleGamma,
  samplePoisson,
  sequence,
} from "@mort/core";
import { expect, it } from "vitest";
import { fitGp, gpDefaultPrior as prior, simulateGp } from "../src";
import { createDesign } from "../src/model/design";
import { transitionsOf } from "../src/model/dynamics";
import { scaleNames, scalesAlone } from "../src/model/prior";
import { partialCholesky } from "../src/state-space/factor";
import { load, moveState } from "../src/state-space/system";
import { logRatesAt, population } from "../test/populations";

const ages = [65, 79];
const [lastSeen, lastYear] = [2000, 2015];

function addNoise(state, { starts, between, within }, random) {
  const [across, along] = [between.slice(0, starts.length), within].map((matrix) =>
    partialCholesky(matrix.length, (i, j) => matrix[i][j], [...matrix.keys()]),
  );
  const draws = starts.map(() => within.map(() => random.normal()));
  starts.forEach((start, a) => {
    along.forEach((row, i) => {
      state[start + i] += dot(
        across[a],
        draws.map((normals) => dot(row, normals)),
      );
    });
  });
}

/** Scales, good and bad years, single ages and cohorts, rates and deaths, all from the prior. The true log m are of the last block. */
function drawWorld(sizes, random) {
  const grids = sizes.map(({ from }) => population({ ages, years: [from, lastYear] }));
  const { space, cells, loadings } = createDesign(grids, [], prior);
  const tailWeight = () => 2 / sampleGamma(random, 2);
  const logScales = scaleNames
    .slice(0, sizes.length > 1 ? undefined : scalesAlone)
    .map((name) => prior.spread[name] * Math.sqrt(tailWeight()) * random.normal());
  const state = new Float64Array(space.blockSize * sizes.length);
  const yearWeights = { first: space.years[0], values: sequence(...space.years).map(tailWeight) };
  const states = transitionsOf(space, { logScales, yearWeights, lastingWeight: tailWeight() }).map(
    (ofYear) => {
      for (const { moves, noises } of ofYear) {
        moveState(moves, state);
        for (const noise of noises) addNoise(state, noise, random);
      }
      return state.slice();
    },
  );
  const logRates = grids.map((grid) => grid.ages.map(() => []));
  const effects = new Map();
  const effect = (key) => {
    if (!effects.has(key)) effects.set(key, 0.01 * random.normal());
    return effects.get(key);
  };
  cells.forEach(({ block, row, column, time, born, standard }, i) => {
    const ofAge = effect(`age ${row}`) + block * effect(`own age ${row}`);
    const ofCohort = effect(`cohort ${block} ${born}`);
    logRates[block][row][column] = standard + ofAge + ofCohort + load(loadings, i, states[time]);
  });
  const sources = sizes.map(({ from, lives }, block) => {
    const seen = logRates[block].map((row) => row.slice(0, lastSeen - from + 1));
    const deathsAt = (logRate) =>
      samplePoisson(random, lives * Math.exp(logRate + prior.scatter * random.normal()));
    return mortalityData({
      ages: sequence(...ages),
      years: sequence(from, lastSeen),
      deaths: seen.map((row) => row.map(deathsAt)),
      exposure: seen.map((row) => row.map(() => lives)),
    });
  });
  return {
    sources,
    truth: (age, year) => logRates.at(-1)[age - ages[0]][year - sizes.at(-1).from],
  };
}

it.each([
  ["a nation", 600, [{ from: 1976, lives: 200_000 }]],
  ["a scheme", 200, [{ from: 1986, lives: 500 }]],
  [
    "a scheme with a reference",
    200,
    [
      { from: 1981, lives: 200_000 },
      { from: 1996, lives: 500 },
    ],
  ],
])(
  "for %s, the interval covers near its level in %i worlds drawn from the model",
  (name, worlds, sizes) => {
    const covered = sequence(1, worlds).map((seed) => {
      const { sources, truth } = drawWorld(sizes, randomStream(seed, name));
      const fitted = fitGp(sources.at(-1), { reference: sources.at(-2) });
      expect(fitted.converged).toBe(true);
      const paths = simulateGp(fitted, { horizon: 15, paths: worlds, seed });
      const cells = [
        [66, 2001],
        [78, 2005],
        [72, 2015],
      ];
      return mean(
        cells.map(([age, year]) => {
          const [lower, upper] = quantiles(logRatesAt(paths, age, year), [0.05, 0.95]);
          return Number(truth(age, year) >= lower && truth(age, year) <= upper);
        }),
      );
    });
    // The standard error is about 0.016 in 200 worlds, and 0.009 in 600.
    expect(mean(covered)).toBeGreaterThan(0.86);
    expect(mean(covered)).toBeLessThan(0.94);
  },
);
