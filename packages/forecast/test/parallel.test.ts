import { mortalityData, randomStream, samplePoisson, sequence } from "@mort/core";
// The built package, since workers load its script.
import { backtest, backtestAsync, forecast, project, projectAsync } from "@mort/forecast";
import { expect, it } from "vitest";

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

it("a projection on two workers is that of one thread, and can be cancelled", async () => {
  const options = { model: "m6", horizon: 5, paths: 300, seed: 4, level: 0.8, fan: [0.5] };
  expect(await projectAsync(data, { ...options, workers: 2 })).toEqual(project(data, options));
  const signal = AbortSignal.abort(new Error("Enough."));
  await expect(projectAsync(data, { ...options, signal })).rejects.toThrow("Enough.");
});

it("a fit's backtest on two workers is that of one thread", async () => {
  const { plan } = forecast(data, { model: "m5", horizon: 1 });
  const options = { window: 13, paths: 40 };
  expect(await backtestAsync(plan, { ...options, workers: 2 })).toEqual(backtest(plan, options));
});
