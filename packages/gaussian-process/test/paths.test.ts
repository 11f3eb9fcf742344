import { mean, surfaceRows, valueAt, variance } from "@mort/core";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { fitGp, gpDefaultPrior, gpImprovement, simulateGp } from "../src";
import { logRatesAt, population } from "./populations";

const nation = population({ ages: [60, 94], years: [2001, 2015], lives: 5000 });
const fitted = fitGp(nation);
const refusal = (code) => expect.objectContaining({ code });

describe("a path", () => {
  it("is the same whatever the horizon, the count, the cells or the order of reading", () => {
    const long = simulateGp(fitted, { horizon: 40, paths: 50, seed: 3 });
    const cells = surfaceRows(long.rates);
    const out = new Float64Array(cells.length);
    const read = long.reader(cells);
    read(31, out);
    read(7, out);
    const alone = logRatesAt(simulateGp(fitted, { horizon: 12, paths: 8, seed: 3 }), 61, 2027)[7];
    expect(Math.log(out[cells.findIndex(({ age, year }) => age === 61 && year === 2027)])).toBe(
      alone,
    );
  });

  it("shares its broad changes with another population's of the same seed, whatever the ages", () => {
    const other = fitGp(population({ ages: [50, 84], years: [2001, 2015], lives: 5000, seed: 2 }));
    const draws = (fit, seed) =>
      logRatesAt(simulateGp(fit, { horizon: 20, paths: 400, seed }), 75, 2035);
    const correlation = (a, b) =>
      (mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b)) /
      Math.sqrt(variance(a) * variance(b));
    expect(correlation(draws(fitted, 1), draws(other, 1))).toBeGreaterThan(0.6);
    expect(Math.abs(correlation(draws(fitted, 1), draws(other, 2)))).toBeLessThan(0.15);
  });

  it("refuses what is not there", () => {
    const paths = simulateGp(fitted, { horizon: 5, paths: 2 });
    expect(() => paths.reader([{ age: 59, year: 2016 }])).toThrow(refusal("age-out-of-range"));
    expect(() => paths.reader([{ age: 60, year: 2021 }])).toThrow(refusal("year-out-of-range"));
    expect(() => paths.reader([])(2, new Float64Array(0))).toThrow(refusal("invalid-option"));
    expect(() => simulateGp(fitted, { horizon: 0 })).toThrow(refusal("invalid-option"));
  });
});

describe("improvement", () => {
  it("is that of the central rates, and ends at the long-run pace once cohort effects have faded", () => {
    const cohort = { ...gpDefaultPrior.cohort, longYears: 15 };
    const fitted = fitGp(nation, { prior: { ...gpDefaultPrior, cohort } });
    const { rates, longRunPace } = simulateGp(fitted, { horizon: 150 });
    const improvement = gpImprovement(fitted, { horizon: 150 });
    expect([improvement.years[0], improvement.years.at(-1)]).toEqual([2002, 2165]);
    expectClose(
      valueAt(improvement, 60, 2030),
      1 - valueAt(rates, 60, 2030) / valueAt(rates, 60, 2029),
      { absolute: 1e-12 },
    );
    expectClose(
      improvement.values.map((row) => row.at(-1)),
      longRunPace.byAge.map(({ estimate }) => estimate),
      { absolute: 1e-4 },
    );
    expect(longRunPace.description).toMatch(
      /^In the long run, death rates fall by 1\.\d% a year at age 65 \(90% range/,
    );
  });

  it("is the long-term rate for every generation born 20 years after the youngest in the data", () => {
    const improvement = gpImprovement(fitted, { horizon: 50, longTermRate: 0.01 });
    const cells = [
      [60, 2036],
      [70, 2046],
      [84, 2060],
    ];
    expectClose(
      cells.map(([age, year]) => valueAt(improvement, age, year)),
      [0.01, 0.01, 0.01],
      { absolute: 1e-12 },
    );
  });

  it.each([
    [0.03, [0.03, 0.03, 0.024]],
    [
      [
        { age: 70, rate: 0.02 },
        { age: 90, rate: -0.02 },
      ],
      [0.02, 0, -0.02],
    ],
  ])("moves to a long-term rate of %j", (longTermRate, expected) => {
    const improvement = gpImprovement(fitted, { horizon: 150, longTermRate });
    expectClose(
      [60, 80, 90].map((age) => valueAt(improvement, age, 2165)),
      expected,
      { absolute: 1e-4 },
    );
    expectClose(
      valueAt(improvement, 80, 2016),
      valueAt(gpImprovement(fitted, { horizon: 1 }), 80, 2016),
      { absolute: 1e-12 },
    );
  });

  it("takes in a change over 20 years, on top of the pace that it had", () => {
    const [free, changed] = [undefined, { change: 0.01 }].map((longTermRate) =>
      gpImprovement(fitted, { horizon: 40, longTermRate }),
    );
    const { estimate } = fitted.longRunPace.byAge.find(({ age }) => age === 70);
    const full = (1 - estimate - 0.01) / (1 - estimate);
    expectClose(
      [2016, 2026, 2036, 2050].map(
        (year) => (1 - valueAt(changed, 70, year)) / (1 - valueAt(free, 70, year)),
      ),
      [1, Math.sqrt(full), full, full],
      { absolute: 1e-12 },
    );
  });

  it("keeps its uncertainty about a long-term rate", () => {
    const [free, set] = [undefined, 0.03].map((longTermRate) =>
      simulateGp(fitted, { horizon: 30, paths: 20, longTermRate }),
    );
    expectClose(variance(logRatesAt(set, 70, 2045)), variance(logRatesAt(free, 70, 2045)), {
      relative: 1e-9,
    });
    expect(set.longRunPace.description).toContain("fall by 3.0% a year at age 65");
  });

  it.each(
    [
      1.5,
      "0.01",
      { change: 1.5 },
      { rate: 0.01 },
      [],
      [
        { age: 80, rate: 0.01 },
        { age: 70, rate: 0.01 },
      ],
    ].map((one) => [one]),
  )("refuses a long-term rate of %j", (longTermRate) => {
    expect(() => simulateGp(fitted, { horizon: 5, longTermRate })).toThrow(
      refusal("invalid-option"),
    );
  });
});
