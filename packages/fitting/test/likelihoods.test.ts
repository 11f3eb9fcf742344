import { mean, mortalityData, randomStream, selectData, sum, variance } from "@mort/core";
import { cbd } from "@mort/models";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { cellRows, compare, families, fit, residuals } from "../src";
import { rateFromPredictor } from "../src/likelihoods/link";

const slope = (f, x, step) => (f(x + step) - f(x - step)) / (2 * step);

// What the solver, the residuals and the bootstrap assume of any family.
describe.each(Object.entries(families))("the %s likelihood", (name, family) => {
  const [deaths, exposure] = [17, 120];

  it.each(["log", "logit"])(
    "has a %s kernel that agrees with its deviance and variance",
    (link) => {
      const meanAt = (predictor) => family.mean(exposure, rateFromPredictor(link, predictor));
      const devianceAt = (predictor) => family.deviance(deaths, exposure, meanAt(predictor));
      const one = (value) => Float64Array.of(value);
      const cell = {
        deaths: one(deaths),
        exposure: one(exposure),
        score: one(0),
        information: one(0),
      };
      const origin = family.kernels[link](one(-2), cell);
      for (const predictor of [-6, -1.5, 0.3]) {
        const gain = family.kernels[link](one(predictor), cell) - origin;
        expectClose(gain, (devianceAt(-2) - devianceAt(predictor)) / 2, { absolute: 1e-10 });
        expectClose(cell.score[0], -slope(devianceAt, predictor, 1e-5) / 2, { relative: 1e-7 });
        const information =
          slope(meanAt, predictor, 1e-5) ** 2 / family.variance(exposure, meanAt(predictor));
        expectClose(cell.information[0], information, { relative: 1e-7 });
      }
    },
  );

  it("states the slopes of its deviance and variance", () => {
    const byDeaths = slope((x) => family.deviance(x, exposure, 25), deaths, 1e-4);
    expectClose(family.devianceSlope(deaths, exposure, 25), byDeaths, { relative: 1e-7 });
    const byMean = slope((x) => family.variance(exposure, x), 25, 1e-4);
    expectClose(family.varianceSlope(exposure, 25), byMean, { relative: 1e-7 });
  });

  it("has masses that sum to 1, and draws with its mean and variance", () => {
    const masses = Array.from({ length: Math.min(family.mostDeaths(exposure), 300) + 1 }, (_, x) =>
      Math.exp(family.saturatedLogLik(x, exposure) - family.deviance(x, exposure, 40) / 2),
    );
    expectClose(sum(masses), 1, { absolute: 1e-10 });
    const random = randomStream(1, name);
    const draws = Array.from({ length: 20_000 }, () => family.sample(random, exposure, 40));
    expectClose(mean(draws), 40, { absolute: 0.2 });
    expectClose(variance(draws), family.variance(exposure, 40), { relative: 0.04 });
    expect(family.sample(random, 0, 0)).toBe(0);
  });
});

describe("anything with a likelihood and rates", () => {
  const [ages, years] = [
    [60, 61, 62, 63],
    [2000, 2001],
  ];
  const table = (value) => ages.map((_, row) => years.map((_, column) => value(row, column)));
  const data = mortalityData({
    ages,
    years,
    deaths: table((row, column) => 20 + row ** 2 - column),
    exposure: table(() => 1000),
  });
  const fitted = fit(cbd(), data);

  it("has residuals, though its rates cover more ages than its data", () => {
    const part = {
      ...fitted,
      kind: "part",
      data: selectData(data, { ages: [62, 63] }),
      weights: fitted.weights.slice(2),
    };
    expect(residuals(part).values).toEqual(residuals(fitted).values.slice(2));
    expect(cellRows(part)).toEqual(cellRows(fitted).slice(4));
    expect(() => residuals({ ...part, converged: false })).toThrow(/did not converge/);
  });

  it("can be compared, and nothing else can", () => {
    for (const stranger of [data, null, { kind: "li-lee" }]) {
      expect(() => compare([fitted, stranger])).toThrow(
        expect.objectContaining({ code: "not-comparable" }),
      );
      expect(() => residuals(stranger)).toThrow(expect.objectContaining({ code: "not-a-fit" }));
    }
  });
});
