import { annuity, price } from "@mort/annuities";
import { mortalityData, randomStream, samplePoisson, selectData, sequence } from "@mort/core";
import { fit } from "@mort/fitting";
// The built package, since workers load its script.
import {
  backtest,
  backtestAsync,
  calibrateAsync,
  residualTests,
  residualTestsAsync,
} from "@mort/hypothesis-tests";
import {
  age,
  cbd,
  compileModel,
  defineModel,
  m6,
  m8,
  modelNames,
  modelsByName,
  orthogonalTo,
  period,
  sumsToZero,
} from "@mort/models";
import { calibrate, simulate } from "@mort/projection";
import { describe, expect, it } from "vitest";
import { restoreModel, tabulateModel } from "../src/parallel/tabulated-model";

const [ages, years] = [sequence(65, 74), sequence(1991, 2006)];
const random = randomStream(1);
const levels = years.map((_, t) => 0.03 * random.normal() - 0.02 * t);
const data = mortalityData({
  ages,
  years,
  deaths: ages.map((x) =>
    levels.map((level) => samplePoisson(random, 1e5 * Math.exp(0.1 * x - 10.5 + level))),
  ),
  exposure: ages.map(() => years.map(() => 1e5)),
});

const inline = defineModel({
  name: "inline",
  link: "log",
  offset: (x, grid, year) => 1e-4 * (x - grid.meanAge) * (year - grid.meanYear),
  terms: [age("alpha"), period("kappa")],
  constraints: [orthogonalTo("kappa", (year, grid) => Number(year === grid.years[1]))],
});

it("a tabulated model compiles to the original's numbers on each window", () => {
  const builtIn = modelsByName(modelNames, { xc: 90, kinks: [1930], huntVillegas: true });
  const mixed = defineModel({
    ...inline,
    constraints: [
      sumsToZero("kappa"),
      ...inline.constraints,
      orthogonalTo("kappa", (year) => year),
    ],
  });
  const ranges = [
    [1991, 2000],
    [1993, 2003],
  ];
  for (const model of [...builtIn, mixed]) {
    const restored = restoreModel(structuredClone(tabulateModel(model, data, ranges)));
    for (const range of ranges) {
      const grid = selectData(data, { years: range });
      expect(compileModel(restored, grid)).toEqual(compileModel(model, grid));
    }
  }
  expect(tabulateModel(m8(), data, ranges)).toBeNull();
});

describe("on two workers", () => {
  const contract = annuity({ age: 65, term: 10 });
  const weights = (x, year) => (x === 70 && year === 1995 ? 0 : 1);

  it("residual tests give the results of one thread, for a model written inline too", async () => {
    const options = { window: 8, paths: 100, weights };
    const seen = [];
    const all = await residualTestsAsync([m6(), inline], data, {
      ...options,
      price: { contract, interest: 0.04 },
      workers: 2,
      onProgress: (step) => seen.push(step),
    });
    const priceOf = (rates) => price(contract, rates, { interest: 0.04 }).mean;
    expect(all).toEqual(
      [m6(), inline].map((model) => residualTests(model, data, { ...options, price: priceOf })),
    );
    expect(all[1].price.residuals).toHaveLength(8);
    expect(seen.at(-1)).toEqual({ done: 16, total: 16 });
  });

  it("a backtest does, and says which entry could not travel", async () => {
    const own = { name: "own", forecast: (past, request) => simulate(fit(cbd(), past), request) };
    const [entries, options] = [[inline, own, cbd()], { window: 10, paths: 40, weights }];
    const seen = [];
    const { warnings, ...result } = await backtestAsync(entries, data, {
      ...options,
      workers: 2,
      onProgress: ({ done }) => seen.push(done),
    });
    expect({ ...result, warnings: warnings.slice(0, -1) }).toEqual(
      backtest(entries, data, options),
    );
    expect(warnings.at(-1)).toEqual({
      code: "workers-unavailable",
      message: expect.stringContaining("work for own:"),
    });
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(18);
  });

  it("a calibration does", async () => {
    const [fitted, options] = [fit(cbd(), data), { histories: 3, paths: 30, horizon: 2 }];
    expect(await calibrateAsync(fitted, { ...options, workers: 2 })).toEqual(
      calibrate(fitted, options),
    );
  });
});

it.each([
  ["residual tests", (pool) => residualTestsAsync(cbd(), data, { window: 8, ...pool })],
  ["a backtest", (pool) => backtestAsync([cbd()], data, { window: 8, paths: 40, ...pool })],
  ["a calibration", (pool) => calibrateAsync(fit(cbd(), data), { paths: 30, ...pool })],
])("%s can be cancelled, and refuses bad workers", async (_, run) => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error("Enough."));
  await expect(run({ workers: 1, signal: controller.signal, onProgress })).rejects.toThrow(
    "Enough.",
  );
  await expect(run({ workers: 0 })).rejects.toThrow(/workers/);
});
