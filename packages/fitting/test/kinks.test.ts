import { mortalityData, randomStream, samplePoisson, sequence, valueAt } from "@mort/core";
import { syntheticScheme } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { age, cbd, defineModel, piecewiseCbd } from "@mort/models";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  compare,
  effectOf,
  findKinks,
  fit,
  kinkTest,
  loadFit,
  predictorFromRate,
  regress,
  saveFit,
  segmentRows,
} from "../src";
import { codes, edit, population } from "./populations";

const scheme = syntheticScheme();

/** Ages 70-81 in 2000-2007, whose slope changes by bends[c] at each cohort c. */
function bent(bends, seed = 1, exposure = 50_000) {
  const [ages, years, random] = [sequence(70, 81), sequence(2000, 2007), randomStream(seed)];
  const logit = (x, t) =>
    Object.entries(bends).reduce(
      (total, [kink, bend]) => total + Number(bend) * Math.max(Number(kink) - (t - x), 0),
      -3.2 + 0.1 * (x - 75),
    );
  const draw = (x, t) => samplePoisson(random, exposure * Math.log1p(Math.exp(logit(x, t))));
  return mortalityData({
    ages,
    years,
    deaths: ages.map((x) => years.map((t) => draw(x, t))),
    exposure: ages.map(() => years.map(() => exposure)),
  });
}

describe("piecewise CBD", () => {
  // glm(cbind(deaths, n - deaths) ~ I(age - 77.5) + pmax(1935 - (2010 - age), 0), binomial), with
  // n = exposure + deaths / 2 in 2010; then with + (2010 - age < 1935).
  it.each([
    [false, [-3.36640501435, 0.09533353995, 0.02701677916]],
    [true, [-3.2725758463, 0.10332176041, 0.02288427075, -0.12312802871]],
  ])("agrees with R, discontinuous %s", (discontinuous, expected) => {
    const model = piecewiseCbd({ kinks: [1935], discontinuous });
    const { effects } = fit(model, scheme, { likelihood: "binomial", years: [2005, 2012] });
    expectClose(
      effects.map(({ values }) => values[5]),
      expected,
      { absolute: 1e-6 },
    );
  });

  it.each([false, true])("has segments that give its rates, discontinuous %s", (discontinuous) => {
    const fitted = fit(piecewiseCbd({ kinks: [1936, 1927, 1935], discontinuous }), population());
    const rows = segmentRows(fitted);
    expect(new Set(rows.map(({ segment }) => segment)).size).toBe(discontinuous ? 3 : 4);
    for (const { bornFrom, bornTo, year, nAges, intercept, slope } of rows) {
      const ages = fitted.data.ages.filter(
        (x) => year - x >= (bornFrom ?? 0) && year - x <= (bornTo ?? 3000),
      );
      expect(nAges).toBe(ages.length);
      expectClose(
        ages.map((x) => intercept + slope * (x - 69.5)),
        ages.map((x) => predictorFromRate("logit", valueAt(fitted.rates, x, year))),
        { absolute: 1e-9 },
      );
    }
  });

  it("adds a parameter only in the years in which a kink is inside the ages", () => {
    const fitted = fit(piecewiseCbd({ kinks: [1925] }), population());
    const { index, values } = effectOf(fitted, "kink1925");
    expect(index.filter((_, t) => values[t] !== null)).toEqual(sequence(2000, 2003));
    expect([fitted.nParameters, codes(fitted)]).toEqual([34, []]);
    expect(loadFit(saveFit(fitted))).toEqual(fitted);
  });

  it("warns of a kink that is never inside, and refuses bad ones", () => {
    expect(codes(fit(piecewiseCbd({ kinks: [193] }), population()))).toEqual(["effect-absent"]);
    expect(() => piecewiseCbd({ kinks: [1930, 1930] })).toThrow(/twice/);
    expect(() => piecewiseCbd({ kinks: [1930.5] })).toThrow(/whole number/);
    expect(() => segmentRows(fit(cbd(), population()))).toThrow(/Only piecewise-cbd/);
  });
});

describe("findKinks", () => {
  const small = population({ ages: sequence(60, 66), years: sequence(2000, 2004) });
  const subsets = (items, size) =>
    size === 0
      ? [[]]
      : items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((s) => [item, ...s]));

  it.each([
    [false, {}],
    [true, {}],
    [false, { likelihood: "binomial", clip: 1, skipYears: [2002] }],
    [false, { link: "log", weights: (x) => (x === 63 ? 0 : x / 60) }],
  ])("matches a fit of every set, discontinuous %s, %o", (discontinuous, options) => {
    const { steps } = findKinks(small, { count: 3, discontinuous, ...options });
    for (const count of [1, 2, 3]) {
      const all = subsets(sequence(1935, 1944), count).map(
        (kinks) => fit(piecewiseCbd({ kinks, discontinuous }), small, options).logLik,
      );
      expectClose(steps[count].fit.logLik, Math.max(...all), { absolute: 1e-5 });
    }
  });

  it("recovers four kinks by swaps, and says how it searched", () => {
    const search = findKinks(bent({ 1924: 0.1, 1927: -0.2, 1928: 0.2, 1932: -0.1 }, 1, 1e6), {
      count: 4,
    });
    expect(search.kinks).toEqual([1924, 1927, 1928, 1932]);
    expect(search.steps.map(({ exhaustive }) => exhaustive)).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
    expect(codes(search.fit)).toEqual(["search-not-exhaustive"]);
  });

  it("lets BIC choose the true number", () => {
    const choose = (bends, maxCount = 3) => findKinks(bent(bends), { count: "bic", maxCount });
    expect(choose({}).kinks).toEqual([]);
    expect(choose({ 1928: 0.06 }).kinks).toEqual([1928]);
    expect(codes(choose({ 1928: 0.06 }, 1))).toEqual(["kinks-at-bound"]);
  });

  it("passes over kinks that cut off ages without deaths", () => {
    const data = edit(bent({}), "deaths", (deaths, x, t) => (x === 81 && t === 2003 ? 0 : deaths));
    const search = findKinks(data, { count: 1 });
    expect(search.kinks).not.toEqual([1923]);
    expect([search.fit.converged, codes(search)]).toEqual([true, ["kinks-passed-over"]]);
  });

  it("refuses what it cannot do", () => {
    expect(() => findKinks(small, { count: 0 })).toThrow(/at least 1/);
    expect(() => findKinks(small, { count: 2, maxCount: 3 })).toThrow(/only when BIC/);
    expect(() => findKinks(small, { count: 1, ages: [60, 61] })).toThrow(/room for 0/);
  });
});

describe("kinkTest", () => {
  it("holds its level where the chi-square test does not", { tags: "slow" }, () => {
    const tests = sequence(1, 200).map((seed) =>
      kinkTest(findKinks(bent({}, seed), { count: 1 }), { replicates: 39, seed }),
    );
    // A binomial count of 200 at 10% has a standard deviation of 4.2.
    const rejections = tests.filter(({ pValue }) => pValue <= 0.1).length;
    expect(Math.abs(rejections - 20)).toBeLessThan(11);
    expect(tests.filter((test) => test.unadjustedPValue <= 0.1).length).toBeGreaterThan(35);
  });

  it("finds a true kink and no second, and repeats with its seed", () => {
    const search = findKinks(bent({ 1928: 0.06 }), { count: 2 });
    expect(kinkTest(search, { count: 1, replicates: 99 }).pValue).toBe(0.01);
    const second = kinkTest(search, { replicates: 99 });
    expect(second.pValue).toBeGreaterThan(0.05);
    expect(kinkTest(search, { replicates: 99 })).toEqual(second);
  });
});

it("regress agrees with R", () => {
  // glm(deaths ~ I(age - 75) + offset(log(exposure) - 10 + 0.09 * age), poisson)
  const covariates = { level: () => 1, slope: (x) => x - 75 };
  const result = regress(covariates, scheme, { offset: (x) => -10 + 0.09 * x });
  expectClose(
    [
      result.estimates,
      result.deviance,
      result.logLik,
      result.covariance.map((row, j) => Math.sqrt(row[j])),
    ],
    [-0.3039600015, 0.013844763863, 1152.6687742, -2550.4478075, 0.010282333121, 0.00099200016836],
    { relative: 1e-6 },
  );
  const oneAge = edit(scheme, "deaths", (deaths, x) => (x === 95 ? deaths : 0));
  expect(regress(covariates, oneAge, { offset: () => -4 }).converged).toBe(false);
});

it("a comparison has the variance of the standardised residuals, as in R", () => {
  // var(residuals(glm(deaths ~ factor(age) + offset(log(exposure)), poisson), "pearson"))
  const fitted = fit(defineModel({ name: "age", link: "log", terms: [age("alpha")] }), scheme);
  expectClose(compare([fitted]).models[0].residualVariance, 1.277080242, { relative: 1e-6 });
});

describeRealData("England and Wales", () => {
  // From a separate dense implementation in NumPy.
  it("has best kinks that adding one at a time would miss", { tags: "slow" }, async () => {
    const data = await readMortality(realDataPath("csv/ew-male-1961-2011.csv"));
    const { steps } = findKinks(data, { count: 3, ages: [60, 89], years: [1961, 2004] });
    const found = steps.slice(1);
    expect(found.map(({ kinks }) => kinks)).toEqual([[1901], [1901, 1926], [1901, 1919, 1920]]);
    expect(found.map((step) => step.fit.nParameters)).toEqual([116, 134, 165]);
    expectClose(
      found.map((step) => step.fit.logLik),
      [-9612.81298, -9226.76696, -8870.68601],
      { absolute: 1e-3 },
    );
  });
});
