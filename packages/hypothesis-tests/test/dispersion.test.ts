import {
  mean,
  mortalityData,
  qFromM,
  randomStream,
  sampleBinomial,
  sequence,
  valueAt,
} from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { simulate } from "@mort/projection";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  type DispersionOptions,
  dispersionRows,
  dispersionTest,
  exploreIncrements,
  fitTrend,
} from "../src";
import { codes, smallTable, withDeaths } from "./small-table";

const polynomial = (degree) => ({ type: "polynomial", degree }) as const;
const test = (options: DispersionOptions = {}, data = smallTable) =>
  dispersionTest(data, { replicates: 39, ...options });

describe("the decomposition", () => {
  // With m the fitted values of the lm call and w the weights, R gives weighted.mean of (m - mean)^2,
  // (Y - m)^2 and v, and then qnorm(0.975) * sqrt(2 * sum((w * v)^2)) / sum(w * v).
  it.each<[string, DispersionOptions, number[]]>([
    [
      "Y ~ factor(age) * t",
      {},
      [0.1479614519528, 0.0216076312436, 0.0103982188394, 0.2530302623763],
    ],
    [
      "the same, w = 1",
      { weighting: "uniform" },
      [0.1493695986299, 0.0219579808546, 0.0110605573738, 0.2608363953381],
    ],
    [
      "the same, w = 0.8^(2010 - year)",
      { forgetting: 0.8 },
      [0.1495664690026, 0.0209839134019, 0.011423614051, 0.3123160654556],
    ],
    [
      "the same, v at plogis(m)",
      { binomialVariance: "fitted" },
      [0.1480251963596, 0.0216212641896, 0.0104882765976, 0.2530302623763],
    ],
    [
      "Y ~ poly(age, 3) + t + t:age",
      { basis: polynomial(3), slopeBasis: polynomial(1) },
      [0.1401344176291, 0.0280786583741, 0.0103982188394, 0.2530302623763],
    ],
    [
      "Y ~ bs(age, knots = 65.5) * t",
      { basis: { type: "b-spline", spacing: 5 } },
      [0.1410481927434, 0.0275157256326, 0.0103982188394, 0.2530302623763],
    ],
    [
      "diff(Y) ~ poly(age, 2)",
      { transform: "lmi", basis: polynomial(2) },
      [6.88220224204e-5, 0.0489460637131, 0.0210461797911, 0.266717315353],
    ],
  ])("agrees with R's lm(%s)", (_, options, expected) => {
    const { explained, unexplained, binomial, critical, rho } = test(options);
    expectClose([explained, unexplained, binomial, critical], expected, { relative: 1e-8 });
    expectClose(rho, 1 - expected[2] / expected[1], { absolute: 1e-8 });
  });

  it("gives a band and an age what a test of them alone gives", () => {
    const whole = test({ bands: [[62, 66]] });
    const measures = ({ n, rho, explained, critical }) => [n, rho, explained, critical];
    expectClose(measures(whole.bands[0]), measures(test({ ages: [62, 66] })), { absolute: 1e-10 });
    expectClose(measures(whole.byAge[3]), measures(test({ ages: [63, 63] })), { absolute: 1e-10 });
    expect(dispersionRows(whole).map(({ part }) => part)).toEqual([
      "all",
      "band",
      ...Array(12).fill("age"),
    ]);
  });

  it("takes no increment across a skipped year", () => {
    const result = test({ transform: "lmi", skipYears: [2005] });
    expect(result.n).toBe(12 * 7);
    expect(valueAt(result.residuals, 60, 2006)).toBeNull();
  });

  it("states the half count, and leaves out what no binomial trend can hold", () => {
    const changes = { "60 2002": 0, "61 2003": null };
    const data = withDeaths(smallTable, (deaths, age, year) =>
      age === 71 ? 0 : `${age} ${year}` in changes ? changes[`${age} ${year}`] : deaths,
    );
    const result = test({ basis: polynomial(2) }, data);
    expect(codes(result).sort()).toEqual(["half-count-correction", "missing-cells", "sparse-ages"]);
    expect([result.n, result.trend.nParameters]).toEqual([109, 6]);
    const logit = (deaths) => Math.log(deaths / (4000 - deaths));
    expectClose(
      valueAt(result.exploration.increments, 60, 2002),
      Math.log(0.5 / 4000.5) - logit(data.deaths[0][0]),
      { absolute: 1e-12 },
    );
  });

  it("refuses bad options, and says what is needed", () => {
    expect(() => test({ years: [2001, 2002] })).toThrow(/at least 3 years/);
    expect(() => test({ transform: "lmi", skipYears: [2002, 2004, 2006, 2008, 2010] })).toThrow(
      /consecutive/,
    );
    expect(() => test({ replicates: 38 })).toThrow(/at least 39 replicates/);
    expect(() => test({ basis: polynomial(12) })).toThrow(/13 functions/);
    expect(() => test({ bands: [[50, 65]] })).toThrow(/available are 60-71/);
    expect(() => test({ weighting: "uniform", forgetting: 0.9 })).toThrow(/forgetting/);
    expect(() => test({ transfrom: "lm" } as DispersionOptions)).toThrow(/no option/);
  });
});

it("explores the increments as R's acf and cor do", () => {
  const { autocorrelation, ages } = exploreIncrements(smallTable);
  const found = [autocorrelation, ages[0].neighbourCorrelation, ages[4].neighbourCorrelation];
  expectClose(found, [-0.025138947818, -0.0808032054317, 0.052045272221], { absolute: 1e-10 });
  expect(ages[0].qq).toHaveLength(9);
});

it("fits and predicts as R's glm(cbind(D, N - D) ~ poly(age, 3) + t + t:age, binomial)", () => {
  const fitted = fitTrend(smallTable, { basis: polynomial(3), slopeBasis: polynomial(1) });
  const { rates } = simulate(fitted, { horizon: 5, paths: 1 });
  const predicted = [60, 71].map((age) => qFromM(valueAt(rates, age, 2015) ?? Number.NaN));
  expectClose([fitted.deviance, ...predicted], [320.920792403, 0.015776386036, 0.0439214123763], {
    relative: 1e-6,
  });
});

describe("level and power, at 10%", () => {
  const [ages, years] = [sequence(70, 77), sequence(1, 12)];
  const sample = (index, lives, shock) => {
    const random = randomStream(3, index);
    const shocks = years.map(() => shock * random.normal());
    const q = (age, t) => 0.03 * Math.exp(0.1 * (age - 70) - 0.02 * t + shocks[t]);
    const deaths = ages.map((age) => years.map((_, t) => sampleBinomial(random, lives, q(age, t))));
    return mortalityData({
      ages,
      years,
      deaths,
      exposure: ages.map(() => years.map(() => lives)),
      exposureType: "initial",
    });
  };
  const run = (count, transform, lives, shock) =>
    sequence(1, count).map((seed) =>
      dispersionTest(sample(seed, lives, shock), {
        transform,
        seed,
        significance: 0.1,
        replicates: 19,
      }),
    );
  const share = (tests, holds) => mean(tests.map((one) => Number(holds(one))));

  it.each([
    ["lm", 20_000],
    ["lmi", 20_000],
    ["lm", 200],
  ])("the bootstrap holds its level for %s on %i lives", { tags: "slow" }, (transform, lives) => {
    const tests = run(250, transform, lives, 0);
    expectClose(
      share(tests, ({ verdict }) => verdict !== "enough"),
      0.1,
      { absolute: 0.05 },
    );
    expect(tests.every(({ verdict, pValue }) => pValue <= 0.1 === (verdict !== "enough"))).toBe(
      true,
    );
    if (transform === "lm" && lives > 1000)
      expect(share(tests, ({ rho, critical }) => rho > critical)).toBeLessThan(0.04);
  });

  it.each(["lm", "lmi"])("%s finds yearly shocks", (transform) => {
    const tests = run(20, transform, 20_000, 0.08);
    expect(share(tests, ({ verdict }) => verdict === "not-enough")).toBeGreaterThan(0.9);
    expect(tests[0].conclusion).toMatch(/not enough/);
  });
});

describeRealData("Swedish females, 1980-2011", () => {
  // From a separate implementation in NumPy.
  it.each([
    ["lm", [0.143631, 0.320297]],
    ["lmi", [0.112268, 0.376069]],
  ] as const)("reproduces rho for %s", async (transform, expected) => {
    const data = await readMortality(realDataPath("csv/sweden-1950-2014.csv"), { sex: "female" });
    const { bands } = test(
      {
        transform,
        ages: [46, 90],
        years: [1980, 2011],
        bands: [
          [46, 60],
          [61, 90],
        ],
      },
      data,
    );
    expectClose(
      bands.map(({ rho }) => rho),
      expected,
      { absolute: 1e-6 },
    );
  });
});
