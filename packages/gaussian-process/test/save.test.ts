import { readFileSync } from "node:fs";
import { valueAt } from "@mort/core";
import { expectClose } from "@mort/testing";
import { expect, it } from "vitest";
import { fitGp, loadGp, saveGp, simulateGp } from "../src";
import { population } from "./populations";

const reference = population({ ages: [60, 69], years: [2008, 2015] });
const fitted = fitGp(population({ ages: [62, 66], years: [2012, 2015], lives: 500 }), {
  reference,
  skipYears: [2010],
});

it("loads the same fit that was saved", () => {
  expect(loadGp(saveGp(fitted))).toEqual(fitted);
});

it.each([
  [1, [-14.842261132, 0.0091420574837]],
  [2, [-14.846139291, 0.0091363800052]],
])("gives the forecast that version %i gave", (version, expected) => {
  const loaded = loadGp(readFileSync(new URL(`saved-gp-${version}.json`, import.meta.url), "utf8"));
  const { rates } = simulateGp(loaded, { horizon: 20 });
  expectClose([loaded.logLik, valueAt(rates, 65, 2035)], expected, {
    relative: 1e-8,
  });
});

it.each([
  ["not-a-saved-fit", (saved) => Object.assign(saved, { format: "mort-fit" })],
  ["newer-format", (saved) => Object.assign(saved, { version: 3 })],
  ["damaged-fit", ({ fit }) => fit.estimates.logRates.pop()],
  ["damaged-fit", ({ fit }) => fit.estimates.sources.pop()],
  ["damaged-fit", ({ fit }) => fit.estimates.yearWeights.values.fill(null)],
  ["damaged-fit", ({ fit }) => fit.data.deaths[0].fill(900)],
  ["damaged-fit", ({ fit }) => Object.assign(fit.prior.pace, { sd: "0.01" })],
  ["damaged-fit", ({ fit }) => Object.assign(fit, { reference: undefined })],
])("refuses a file with %s (%#)", (code, spoil) => {
  const saved = JSON.parse(saveGp(fitted));
  spoil(saved);
  expect(() => loadGp(JSON.stringify(saved))).toThrow(expect.objectContaining({ code }));
});
