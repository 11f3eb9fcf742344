import { scaleFit } from "@mort/bootstrap";
import {
  chiSquareTail,
  mean,
  mortalityData,
  randomStream,
  samplePoisson,
  valueAt,
} from "@mort/core";
import { syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { expectedDeaths, fit } from "@mort/fitting";
import { apc, cbd, leeCarter, m6, m7 } from "@mort/models";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  detectableShift,
  likelihoodRatioTest,
  nestedTest,
  powerCurve,
  powerRows,
  shiftImpact,
  shiftImpactRows,
  simulatedTestRows,
  simulateTest,
} from "../src";

const cells = { ages: [70, 89], years: [2003, 2022] };
const nation = syntheticNational();
const reference = fit(m7(), nation, cells);
const here = { workers: 1 };

/** Three standard errors of a share of 5%. */
const allowance = (count) => ({ absolute: 3 * Math.sqrt((0.05 * 0.95) / count) });

describe("under a true null hypothesis", () => {
  it("the test of fresh data rejects about 5% of the time", { tags: "slow" }, () => {
    const small = scaleFit(reference, 0.01);
    const means = expectedDeaths(small).values;
    const pValues = Array.from({ length: 300 }, (_, i) => {
      const random = randomStream(i, "null");
      const deaths = means.map((row) => row.map((expected) => samplePoisson(random, expected)));
      return likelihoodRatioTest(fit(m7(), mortalityData({ ...small.data, deaths })), reference, {
        on: "cohort",
      }).pValue;
    });
    expectClose(mean(pValues.map((p) => Number(p < 0.05))), 0.05, allowance(300));
    expectClose(mean(pValues), 0.5, { absolute: 3 / Math.sqrt(12 * 300) });
  });

  it.each([
    ["all", m7()],
    ["kappa1", m7()],
    ["beta", leeCarter()],
  ])("simulated statistics on %s follow the chi-square distribution", async (on, model) => {
    const large = fit(model, nation, cells);
    const test = likelihoodRatioTest(scaleFit(large, 0.05), large, { on });
    const simulated = await simulateTest(test, { replicates: 1000, ...here });
    expectClose(simulated.rejectionRate, 0.05, allowance(1000));
    expectClose(mean(simulated.statistics), test.df, {
      absolute: 3 * Math.sqrt((2 * test.df) / 1000),
    });
    expectClose(chiSquareTail(simulated.critical, test.df), 0.05, allowance(1000));
    expect(simulated.pValue).toBe(1);
  });
});

describe("a bootstrap p-value", () => {
  it("of nested models is near the chi-square one, on any number of workers", async () => {
    const test = nestedTest(...[cbd(), m6()].map((model) => fit(model, syntheticScheme(), cells)));
    const simulated = await simulateTest(test, { replicates: 400, workers: 2 });
    expectClose(simulated.pValue, test.pValue, { absolute: 3 * simulated.standardError });
    const alone = await simulateTest(test, { replicates: 30, ...here });
    expect(simulatedTestRows(simulated).slice(0, 30)).toEqual(simulatedTestRows(alone));
  });

  it("is never 0", async () => {
    const test = nestedTest(fit(cbd(), nation, cells), fit(m6(), nation, cells));
    expect((await simulateTest(test, { replicates: 19, ...here })).pValue).toBe(0.05);
  });
});

describe("power", () => {
  it("against a shift of log rates has the noncentrality of the Poisson deviance", async () => {
    const fitted = fit(apc(), nation, cells);
    const result = await powerCurve(fitted, {
      shift: "kappa",
      scale: 0.001,
      lambdas: [0.1, 0],
      replicates: 0,
    });
    const deaths = 0.001 * fitted.data.deaths.flat().reduce((a, b) => a + b);
    const [none, some] = powerRows(result);
    expectClose([none.power, some.noncentrality], [0.05, 2 * deaths * (1 - 0.9 * Math.exp(0.1))], {
      relative: 1e-6,
    });
    expect([some.simulatedPower, result.simulatedLambda50, result.replicates]).toEqual([
      null,
      null,
      0,
    ]);
  });

  it.each([
    { shift: "kappa2", direction: "down" },
    { shift: "gamma", on: "cohort" },
  ])("by simulation agrees with the noncentral chi-square for %j", async (alternative) => {
    const options = { ...alternative, scale: 0.1 };
    const {
      curve,
      lambda50,
      simulatedLambda50: found,
    } = await powerCurve(reference, { ...options, points: 7, replicates: 150, ...here });
    for (const { power, simulatedPower } of curve) {
      expectClose(simulatedPower, power, {
        absolute: 3.5 * Math.sqrt((power * (1 - power)) / 150),
      });
    }
    expectClose([curve[0].power, curve[6].power], [0.05, 0.99], { absolute: 1e-6 });
    expectClose(found.estimate, lambda50, { absolute: 3 * found.standardError });
    expect(lambda50).toBe(detectableShift(reference, options));
    expect(lambda50 < 0).toBe(alternative.direction === "down");
  });

  it("is absent where the free effects absorb the shift", async () => {
    const options = { shift: "kappa1", on: "cohort" };
    expect(detectableShift(reference, options)).toBeNull();
    await expect(powerCurve(reference, options)).rejects.toThrow(/cannot detect/);
  });

  it.each([
    {},
    { shift: "kappa" },
    { shift: "kappa1", significance: 5 },
    { shift: "kappa1", lambdas: [] },
    { shift: "kappa1", lambdas: [0], points: 3 },
    { shift: "kappa1", replicates: -1 },
    { shift: "kappa1", replicates: 1e6 },
  ])("refuses %j", (options) =>
    expect(powerCurve(reference, options)).rejects.toMatchObject({ name: "InputError" }),
  );
});

it("the impact of a shift reaches rates and prices", () => {
  const fitted = fit(apc(), nation, cells);
  const rate = ({ rates }) => valueAt(rates, 80, 2020);
  const impact = shiftImpact(fitted, { shift: "kappa", lambda: Math.log(2), prices: { rate } });
  expectClose(impact.rateRatio.values.flat(), Array(400).fill(2), { absolute: 1e-12 });
  expectClose(shiftImpactRows(impact)[0].change, rate(fitted), { relative: 1e-12 });
  expect(() =>
    shiftImpact(fitted, { shift: "kappa", lambda: 1, prices: { none: () => Number.NaN } }),
  ).toThrow(/price none/);
});

describeRealData("M7 on England and Wales males", () => {
  // Table 3 of Chen, Cairns and Kleinow (2017), as an independent dense implementation finds it.
  it.each([
    [0.01, [0.0182, 0.00185, 0.00017, 0.312]],
    [1, [0.0018, 0.00019, 0.000017, 0.031]],
  ])("at a scale of %d has the known shifts of 50% power", async (scale, known) => {
    const fitted = fit(m7(), await readMortality(realDataPath("csv/ew-male-1961-2011.csv")), {
      ages: [50, 89],
    });
    const shifts = fitted.effects.map(
      ({ name }) => detectableShift(fitted, { shift: name, scale }) - Number(name === "gamma"),
    );
    expect(shifts.map((shift) => Number(shift.toPrecision(scale === 1 ? 2 : 3)))).toEqual(known);
  });
});
