import { mean, mortalityData, randomStream, samplePoisson, sequence, variance } from "@mort/core";
import { groupAges } from "@mort/data-hmd";
import { alignReference } from "@mort/forecast";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { checkData } from "../src/analysis/data-checks";
import { quantileResidual } from "../src/analysis/diagnostics";
import { questionOf } from "../src/analysis/future";
import { classicalScope, scopeOf } from "../src/analysis/scope";
import { nation, population, scheme } from "./fixtures";

const chooseScope = (data, options) =>
  classicalScope(scopeOf(questionOf(data, options), options), options.age ?? 65);

describe("the cells of the classical models", () => {
  it("takes pensioners' ages and the latest 50 years, unless told otherwise", () => {
    const whole = population({ lives: 1e4, ages: [0, 105], years: [1940, 2015] });
    const ends = ({ data }) => [data.ages[0], data.ages.at(-1), data.years[0], data.years.at(-1)];
    expect(ends(chooseScope(whole, {}))).toEqual([55, 95, 1966, 2015]);
    expect(ends(chooseScope(whole, { age: 45 }))).toEqual([45, 95, 1966, 2015]);
    expect(ends(chooseScope(whole, { ages: [70, 99], years: [1940, 2000] }))).toEqual([
      70, 99, 1940, 2000,
    ]);
  });

  it("leaves out an open group, and last years that are empty", () => {
    const whole = population({ lives: 1e4, openAge: true });
    const exposure = whole.exposure.map((row) => row.with(-1, null));
    const { data } = chooseScope(mortalityData({ ...whole, exposure }), {});
    expect([data.ages.at(-1), data.openAge, data.years.at(-1)]).toEqual([89, false, 2018]);
  });

  it("skips just the pandemic years that stand out, and sees them in a reference", () => {
    const shock = {
      years: [2000, 2023],
      factor: (_, year) => ({ 2020: 1.12, 2021: 1.01 })[year] ?? 1,
    };
    const large = population({ lives: 1e5, ...shock });
    const small = population({ lives: 30, ...shock });
    const scope = chooseScope(large, {});
    expect(scope.skipYears).toEqual([2020]);
    expectClose(
      scope.pandemic.data.map(({ excess }) => excess),
      [0.12, 0.01, 0],
      { absolute: 0.008 },
    );
    expect(chooseScope(large, { skipYears: [] }).skipYears).toEqual([]);
    expect(chooseScope(large, { years: [2018, 2023] }).skipYears).toEqual([2020]);
    expect(chooseScope(small, {}).skipYears).toEqual([]);
    expect(chooseScope(small, { reference: large }).skipYears).toEqual([2020]);
  });
});

describe("the data checks", () => {
  const check = (shares, lives = 500, options = {}) => {
    const data = population({ lives, factor: (_, year) => shares[year] ?? 1 });
    const scope = chooseScope(data, options);
    return { left: scope.skipYears, light: checkData(scope).lightYears };
  };

  it.each([[[2000]], [[2010]], [[2019]], [[2018, 2019]], [[2003, 2011, 2012]]])(
    "name and keep light years, and leave out empty ones: %j",
    (years) => {
      const at = (share) => check(Object.fromEntries(years.map((year) => [year, share])));
      expect(at(0.6)).toEqual({ left: [], light: years });
      expect(at(0.03)).toEqual({ left: years, light: [] });
      expect(at(0)).toEqual({ left: years, light: [] });
    },
  );

  it("see a run of empty years that is longer than the rest", () => {
    const years = sequence(2000, 2012);
    expect(check(Object.fromEntries(years.map((year) => [year, 0]))).left).toEqual(years);
  });

  it("pass complete data, a swollen year, and years that chance leaves empty", () => {
    for (const found of [check({}), check({}, 5), check({ 2010: 30 }), check({ 2010: 0 }, 3)]) {
      expect(found).toEqual({ left: [], light: [] });
    }
  });

  it("leave out an empty year beside those asked for, and name no skipped year as light", () => {
    const found = check({ 2005: 0.5, 2010: 0 }, 500, { skipYears: [2005] });
    expect(found).toEqual({ left: [2005, 2010], light: [] });
  });
});

describe("the reference", () => {
  it("is added into the data's groups, and carried on in groups like the last", () => {
    const data = groupAges(population({ lives: 100, ages: [60, 84] }), { width: 5 });
    const aligned = alignReference(nation, data);
    expect(aligned.ages).toEqual([60, 65, 70, 75, 80, 85, 90, 95]);
    expect(aligned.deaths[6][0]).toBe(
      nation.deaths.slice(90, 95).reduce((total, row) => total + row[0], 0),
    );
  });

  it("must cover the data's ages", () => {
    expect(() => alignReference(scheme, population({ lives: 100, ages: [55, 90] }))).toThrow(
      /all the data's ages/,
    );
  });
});

describe("quantile residuals", () => {
  it("match R in both tails", () => {
    // R: qnorm((ppois(c(1, 0), c(5, 2)) + ppois(c(0, -1), c(5, 2))) / 2)
    // and -qnorm((ppois(1299, 1000, FALSE) + ppois(1300, 1000, FALSE)) / 2)
    const found = [
      [1, 5],
      [0, 2],
      [1300, 1000],
    ].map(([deaths, expected]) => quantileResidual(deaths, expected, 0.5));
    expectClose(found, [-1.9848099, -1.4933894, 9.0675921], { absolute: 1e-6 });
  });

  it("are standard normal even where most cells have no deaths", () => {
    const random = randomStream(1, "test");
    const scores = sequence(1, 5000).map(() =>
      quantileResidual(samplePoisson(random, 0.3), 0.3, random.uniform()),
    );
    expectClose([mean(scores), variance(scores)], [0, 1], { absolute: 0.05 });
  });
});
