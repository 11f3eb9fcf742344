import { mean, selectData, sequence } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { effectOf, fit } from "@mort/fitting";
import {
  age,
  apc,
  cbd,
  cohort,
  defineModel,
  leeCarter,
  m6,
  m7,
  m8,
  orthogonalTo,
  period,
  piecewiseCbd,
  rh,
  sumsToZero,
  trend,
} from "@mort/models";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { rankResidualTests, residualTestRows, residualTests, rollingResidualRows } from "../src";
import { identifiedAs } from "../src/residuals/identification";
import { periodResiduals } from "../src/residuals/period-states";
import { jointScore } from "../src/residuals/scores";
import { history, yearsLived } from "./histories";
import { codes, smallTable, withDeaths } from "./small-table";

const data = history(0, { length: 28 });
const stateValues = ({ states }) => states.effects.map(({ residuals }) => residuals);

describe("against R", () => {
  const lastYear = (model, options) => {
    const { values } = residualTests(model, smallTable, { window: 9, ...options }).mortality
      .residuals;
    return [0, 5, 11].map((row) => values[row][0]);
  };

  it("mortality residuals are Pearson's, and adjusted ones are rstandard's", () => {
    // glm(cbind(D, N - D) ~ factor(year) * age, binomial), at ages 60, 65 and 71 in 2010
    const likelihood = "binomial";
    expectClose(lastYear(cbd(), { likelihood }), [2.13434620416, -1.27296748763, -1.52382385832], {
      absolute: 1e-5,
    });
    expectClose(
      lastYear(cbd(), { likelihood, adjust: true }),
      [2.45296881368, -1.33558342953, -1.87226386254],
      { absolute: 1e-5 },
    );
    // glm(D ~ factor(year) + factor(age) + factor(year - age) + offset(log(N - D / 2)), poisson)
    expectClose(lastYear(apc(), { adjust: true }), [null, -2.328116609058, 0.198953600283], {
      absolute: 1e-5,
    });
  });

  it("period residuals are whitened steps, and adjusted ones the errors of a regression", () => {
    const [earlier, later] = [2009, 2010].map((last) =>
      fit(cbd(), smallTable, { years: [2001, last], likelihood: "binomial" }),
    );
    const values = (adjust) => periodResiduals(earlier, later, adjust).map(({ value }) => value);
    // With S the steps of kappa: forwardsolve(t(chol(cov(S[1:8, ]) * 7 / 8)), S[9, ] - colMeans(S[1:8, ]))
    expectClose(values(false), [0.529384887152, 1.589367479649], { absolute: 1e-5 });
    // qnorm(pt(...)) of the errors of predict(lm(a ~ 1)) and predict(lm(b ~ a)), over their standard errors
    expectClose(values(true), [0.447141181185, 1.15406526763], { absolute: 1e-5 });
  });

  it("the joint score stays finite", () => {
    // Two squares that sum to 2 log 40 leave exp(-log 40) = 0.025 above them.
    expectClose(
      jointScore([Math.sqrt(Math.log(40)), -Math.sqrt(Math.log(40))]),
      1.959963984540054,
      { absolute: 1e-9 },
    );
    expectClose([jointScore([100, 100]), jointScore([0, 0])], [37.05, -37.05], { absolute: 0.01 });
  });
});

describe("one identification", () => {
  it("keeps the earlier window's constraints, and changes no rate", () => {
    const earlier = fit(apc(), data, { years: [1980, 1999] });
    const [plain, later] = [apc(), identifiedAs(earlier, apc())].map((model) =>
      fit(model, data, { years: [1980, 2000] }),
    );
    expectClose(later.rates.values, plain.rates.values, { relative: 1e-6 });
    const oldMean = (fitted, name) => mean(effectOf(fitted, name).values.slice(0, -1) as number[]);
    expectClose([oldMean(later, "kappa"), oldMean(later, "gamma")], [0, 0], { absolute: 1e-9 });
    expect(Math.abs(oldMean(plain, "kappa"))).toBeGreaterThan(1e-3);
  });

  it("so a constraint that pins the newest year does not hide its error", () => {
    const [pinned, centred] = [
      orthogonalTo("k", (year, grid) => Number(year === grid.years.at(-1))),
      sumsToZero("k"),
    ].map((constraint) =>
      residualTests(
        defineModel({
          name: "additive",
          link: "log",
          terms: [age("a"), period("k")],
          constraints: [constraint],
        }),
        data,
      ),
    );
    expectClose(stateValues(pinned), stateValues(centred), { absolute: 1e-5 });
  });

  it("and an offset that depends on the window's mean year does not move", () => {
    const tilted = defineModel({
      ...cbd(),
      offset: (_age, grid, year) => 0.3 * (year - grid.meanYear),
    });
    expectClose(stateValues(residualTests(tilted, data)), stateValues(residualTests(cbd(), data)), {
      absolute: 1e-3,
    });
  });
});

describe("any model", () => {
  const declared = defineModel({
    name: "mine",
    link: "log",
    terms: [age("base"), period("level"), cohort("birth", { loading: (x) => (90 - x) / 20 })],
    constraints: [sumsToZero("level"), sumsToZero("birth")],
  });

  it.each([
    [declared, ["level", "birth"], 12],
    [leeCarter(), ["kappa"], 4],
    [m6(), ["kappa1", "kappa2", "gamma"], 17],
    [m7(), ["kappa1", "kappa2", "kappa3", "gamma"], 23],
    [m8({ xc: 100 }), ["kappa1", "kappa2", "gamma"], 17],
    [piecewiseCbd({ kinks: [1912] }), ["kappa1", "kappa2"], 13],
  ])("%# has a series for each state, and the paper's count of tests", (model, names, tests) => {
    const result = residualTests(model, data, { price: yearsLived, paths: 100 });
    expect(result.states.effects.map(({ name }) => name)).toEqual(names);
    expect([result.states.failures.tests, result.price?.n]).toEqual([tests, 8]);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(rollingResidualRows(result).filter(({ series }) => series === "mortality")).toHaveLength(
      80,
    );
  });

  it("a model with no states has no price residual, and ranks on mortality alone", () => {
    const results = [trend(), cbd()].map((model) =>
      residualTests(model, data, { price: yearsLived, paths: 100 }),
    );
    expect([results[0].states.effects, results[0].price]).toEqual([[], null]);
    expect(codes(results[0])).toContain("no-price-residual");
    const ranking = rankResidualTests(results);
    expect(ranking.models.map(({ rank, statesRank }) => [rank, statesRank])).toEqual([
      [2, null],
      [1, 1],
    ]);
    expect(codes(ranking)).toContain("family-not-ranked");
  });

  it("does not correlate the rounding of an age that is fitted exactly", () => {
    expect(residualTests(m6(), data).mortality.acrossAges[0].between).toEqual([71, 72]);
  });
});

describe("gaps and bad input", () => {
  it("passes over a skipped year, and spans it in the next forecast", () => {
    const spiked = withDeaths(data, (deaths, _, year) => (year === 2002 ? 3 * deaths : deaths));
    const { states, price, mortality } = residualTests(cbd(), spiked, {
      skipYears: [2002],
      price: yearsLived,
      paths: 100,
    });
    expect([mortality.n, states.effects[0].n, price?.n]).toEqual([70, 7, 7]);
    expect(Math.max(...states.effects[0].residuals.map((z) => Math.abs(z ?? 0)))).toBeLessThan(4);
  });

  it("reports a year whose crude price needs a missing cell", () => {
    const gapped = withDeaths(data, (deaths, x, year) =>
      x === 75 && year === 2003 ? null : deaths,
    );
    const result = residualTests(cbd(), gapped, { price: yearsLived, paths: 100 });
    expect(result.price?.residuals[3]).toBeNull();
    expect(codes(result)).toEqual(["missing-cells", "no-price-residual"]);
  });

  it("says how much data is needed", () => {
    expect(() => residualTests(cbd(), data, { years: [1980, 1999] })).toThrow(
      /at least 21 years of data, but there are 20/,
    );
    expect(residualTests(cbd(), data, { years: [1980, 2001] }).warnings[0].message).toMatch(
      /at least 25 years/,
    );
    expect(() => residualTests(m7(), data, { window: 5 })).toThrow(/at least 6/);
    expect(() => residualTests(cbd(), data, { price: () => Number.NaN })).toThrow(/finite number/);
    expect(() =>
      rankResidualTests([20, 21].map((window) => residualTests(cbd(), data, { window }))),
    ).toThrow(/like tests/);
  });
});

describe("level and power, at 10%", () => {
  const rejections = (count, options, shape = {}) => {
    const rows = sequence(1, count).flatMap((seed) =>
      residualTestRows(
        residualTests(cbd(), history(seed, { length: 25, ...shape }), {
          window: 10,
          significance: 0.1,
          seed,
          ...options,
        }),
      ),
    );
    return (family, test) =>
      mean(
        rows
          .filter((row) => row.family === family && row.test === test)
          .map(({ failed }) => Number(failed)),
      );
  };

  it("the adjusted tests fail a true model no more than they should", { tags: "slow" }, () => {
    const rate = rejections(40, { adjust: true, price: yearsLived, paths: 100 });
    expectClose([rate("mortality", "variance"), rate("mortality", "correlation")], [0.1, 0.1], {
      absolute: 0.08,
    });
    for (const family of ["states", "price"]) {
      for (const test of ["mean", "variance", "normality", "lag-correlation"])
        expect(rate(family, test), `${family} ${test}`).toBeLessThan(0.18);
    }
  });

  it("the paper's tests of variance fail it too often", { tags: "slow" }, () => {
    const rate = rejections(20, {});
    expect(rate("mortality", "variance")).toBeGreaterThan(0.3);
    expect(rate("states", "variance")).toBeGreaterThan(0.3);
  });

  it("a missing cohort effect shows in mortality, and a bending trend in the states and the price", () => {
    const striped = rejections(
      8,
      { adjust: true },
      { extra: (x, t) => 0.02 * Math.sin(2.5 * (t - x)) },
    );
    expect(striped("mortality", "variance")).toBe(1);
    expect(striped("mortality", "correlation")).toBeGreaterThan(0.5);
    const bending = rejections(
      8,
      { adjust: true, price: yearsLived, paths: 100 },
      { extra: (_, t) => -0.005 * (t - 12) ** 2 },
    );
    expect(bending("price", "mean")).toBeGreaterThan(0.8);
    expect(bending("states", "mean")).toBeGreaterThan(0.3);
  });
});

describeRealData("England and Wales males, ages 64-89", () => {
  const read = async (years) =>
    selectData(await readMortality(realDataPath("csv/ew-male-1961-2011.csv")), {
      ages: [64, 89],
      years,
    });

  // From a separate implementation in NumPy.
  it("reproduces the residuals of M5 and M7", async () => {
    const paper = await read([1961, 2007]);
    const [five, seven] = [cbd(), m7()].map((model) => residualTests(model, paper));
    const moments = ({ n, mean, variance, skewness, kurtosis }) => [
      n,
      mean,
      variance,
      skewness,
      kurtosis,
    ];
    expectClose(moments(five.mortality), [702, -0.0823, 4.84534, -0.08878, 6.60322], {
      absolute: 1e-4,
    });
    expectClose(moments(seven.mortality), [702, 0.00349, 0.93557, 0.25821, 3.89433], {
      absolute: 1e-4,
    });
    const [first] = five.states.effects;
    expectClose(
      [first.mean, first.variance, first.tests.lagCorrelation?.correlation],
      [-0.324, 0.776, -0.548],
      { absolute: 5e-4 },
    );
    expect([five.warnings, seven.warnings]).toEqual([[], []]);
  });

  it("reports the windows in which rh jumps or does not converge, and uses no unconverged fit", {
    tags: "slow",
  }, async () => {
    const result = residualTests(rh(), await read([1979, 2003]));
    expect(codes(result)).toEqual(expect.arrayContaining(["not-converged", "parameters-jump"]));
    const failed = result.windows.filter(({ converged }) => !converged);
    expect(failed.length).toBeGreaterThan(0);
    expect(result.mortality.n).toBeLessThan(5 * 26);
    expect(rankResidualTests([result]).models[0].unconvergedWindows).toBe(failed.length);
  });
});
