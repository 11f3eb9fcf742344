import { annuity, price } from "@mort/annuities";
import { mortalityData, selectData, sequence, sum, valueAt } from "@mort/core";
import { groupAges, poolOldest, syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { fit } from "@mort/fitting";
import { cbd } from "@mort/models";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { alignReference, forecast, pandemicWarnings, planForecast } from "../src";
import { codeOf, codes, population, trueRate, warning, withWalk } from "./fixtures";

const quick = { model: "m5", paths: 100 };
const priceOf = (paths) => price(annuity({ age: 65 }), paths, { interest: 0.02 }).mean;
const ends = (values) => [values[0], values.at(-1)];

describe("the years", () => {
  const long = population({ lives: 1e5, years: [1900, 2009] });
  const yearsOf = (data, options) =>
    ends(planForecast(data, { model: "m5", ...options }).fit.data.years);

  it("are the latest 50 of a long history, and it says so", () => {
    expect(yearsOf(long)).toEqual([1960, 2009]);
    expect(warning(forecast(long, quick), "latest-years-used").message).toContain("1960-2009");
  });

  it("are all kept up to 80, and as asked", () => {
    expect(yearsOf(selectData(long, { years: [1930, 2009] }))).toEqual([1930, 2009]);
    expect(yearsOf(long, { years: [1900, 2009] })).toEqual([1900, 2009]);
  });

  it("reach back as far as a look-back, or a year that is wanted", () => {
    expect(yearsOf(long, { lookBack: 70 })).toEqual([1940, 2009]);
    expect(yearsOf(long, { firstYear: 1925 })).toEqual([1925, 2009]);
  });

  it("may skip one that is cut anyway, but not one that the data lack", () => {
    expect(yearsOf(long, { skipYears: [1918] })).toEqual([1960, 2009]);
    expect(codeOf(() => yearsOf(long, { skipYears: [2020] }))).toBe("year-out-of-range");
  });

  it("leave out a year whose deaths went unreported", () => {
    const data = population({ lives: 1e4, factor: (_, year) => (year === 2019 ? 0.02 : 1) });
    const paths = forecast(data, quick);
    expect(warning(paths, "unreported-years").years).toEqual([2019]);
    const kept = forecast(fit(cbd(), data), { paths: 100, force: true });
    expect(warning(kept, "unreported-years").message).toContain("--skip-years 2019");
    expect(priceOf(paths)).toBe(priceOf(forecast(data, { ...quick, skipYears: [2019] })));
  });
});

describe("a pandemic year", () => {
  const shock = { years: [1996, 2020], factor: (_, year) => (year === 2020 ? 1.15 : 1) };
  const large = population({ lives: 1e5, ...shock });

  it("is named with the flag that skips it, for data and for a fit made elsewhere", () => {
    for (const paths of [forecast(large, quick), forecast(fit(cbd(), large), { paths: 100 })]) {
      expect(warning(paths, "pandemic-year")).toMatchObject({
        years: [2020],
        message: expect.stringContaining("--skip-years 2020"),
      });
    }
  });

  it("is left out when asked, by its year or as the pandemic", () => {
    const [named, found] = [[2020], "pandemic"].map((skipYears) =>
      forecast(large, { ...quick, skipYears }),
    );
    expect(priceOf(found)).toBe(priceOf(named));
    expect([...codes(named), ...codes(found)]).not.toContain("pandemic-year");
  });

  it("is seen in the reference of a population too small to show it", () => {
    const small = population({ lives: 30, ...shock });
    expect(pandemicWarnings(small)).toEqual([]);
    expect(codes(forecast(small, { ...quick, reference: large }))).toContain("pandemic-year");
  });

  it("does not depend on a name, and is not found in the synthetic populations", () => {
    const renamed = mortalityData({ ...large, label: "synthetic", source: { name: "Synthetic" } });
    expect(pandemicWarnings(renamed)).toEqual(pandemicWarnings(large));
    const nation = syntheticNational();
    for (const data of [nation, selectData(nation, { ages: [55, 95] }), syntheticScheme()]) {
      expect(pandemicWarnings(data)).toEqual([]);
    }
  });

  it("is seldom found in a random walk that had none", () => {
    const years = [1998, 2022];
    const alarms = sequence(1, 400).filter(
      (seed) =>
        pandemicWarnings(
          population({
            lives: 1e6,
            ages: [70, 72],
            years,
            seed,
            factor: withWalk(seed, years, 0.025),
          }),
        ).length > 0,
    );
    expect(alarms.length / 400).toBeLessThan(0.04);
  });
});

describe("the ages", () => {
  const lives = (age) => (age < 100 ? 1e6 : 3);
  const thinning = population({
    lives,
    ages: [60, 110],
    openAge: true,
    factor: withWalk(1, [1995, 2019]),
  });

  it("are all in the forecast, though the sparse oldest are not fitted", () => {
    const paths = forecast(thinning, { model: "m1", paths: 100, horizon: 2 });
    const top = paths.plan.fit.data.ages.at(-1);
    expect([paths.ages, paths.openAge]).toEqual([thinning.ages, true]);
    expect(warning(paths, "sparse-ages-extended").ages).toEqual(sequence(top + 1, 110));
    // The true rates are logistic in age, so Kannisto's curve should continue them.
    const ratio = (age) => valueAt(paths.rates, age, 2020) / trueRate(age, 2020);
    expectClose(ratio(108), ratio(90), { relative: 0.02 });
  });

  it("read the same on a path whichever cells are asked for", () => {
    const paths = forecast(thinning, { model: "m1", paths: 100, horizon: 2 });
    const cells = [
      { age: 109, year: 2021 },
      { age: 70, year: 2020 },
      { age: 110, year: 2020 },
    ];
    const read = (some) => {
      const out = new Float64Array(some.length);
      paths.reader(some)(7, out);
      return [...out];
    };
    expect(read(cells)).toEqual(cells.flatMap((cell) => read([cell])));
  });

  it("are pensioners' for a model that cannot follow youth, unless younger ones are wanted", () => {
    const agesOf = (options) =>
      ends(planForecast(syntheticNational(), { model: "m5", ...options }).fit.data.ages);
    expect([{}, { youngestAge: 45 }, { ages: [0, 100] }].map(agesOf)).toEqual([
      [55, 95],
      [45, 95],
      [0, 100],
    ]);
  });
});

describe("a reference", () => {
  const nation = population({ lives: 1e5, ages: [40, 105], years: [1950, 2019] });
  const scheme = population({ lives: 300, ages: [60, 84], years: [2000, 2019] });

  it("runs from the data's youngest age to 100, over its latest 50 years", () => {
    const { ages, years } = alignReference(nation, scheme);
    expect([ends(ages), ends(years)]).toEqual([
      [60, 100],
      [1970, 2019],
    ]);
  });

  it("is added into the data's groups, and carried on in groups like them", () => {
    const grouped = groupAges(scheme, { width: 5 });
    const aligned = alignReference(nation, grouped, { ages: [50, 99] });
    expect(aligned.ages).toEqual([50, 55, 60, 65, 70, 75, 80, 85, 90, 95]);
    expect(aligned.deaths[9].at(-1)).toBe(
      sum(nation.deaths.slice(55, 60).map((row) => row.at(-1))),
    );
  });

  it("gives a grouped or pooled scheme about the price of its single ages", () => {
    const open = poolOldest(
      population({ lives: 300, ages: [60, 105], years: [2000, 2019], openAge: true }),
      { from: 100 },
    );
    const prices = [scheme, groupAges(scheme, { width: 5 }), open].map((data) =>
      priceOf(forecast(data, { ...quick, reference: nation })),
    );
    expectClose(prices.slice(1), [prices[0], prices[0]], { relative: 0.015 });
  });

  it("must have the data's ages and some of their years", () => {
    expect(codeOf(() => alignReference(scheme, nation))).toBe("reference-not-aligned");
    expect(codeOf(() => alignReference(selectData(nation, { years: [1950, 1990] }), scheme))).toBe(
      "reference-not-aligned",
    );
  });
});

it("the process is corrected for noise under auto, and only where that matters", () => {
  const factor = withWalk(1, [1995, 2019]);
  const processOf = (lives, options) =>
    forecast(population({ lives, factor }), { ...quick, ...options }).period.process;
  expect([
    processOf(1e7, { periodProcess: "auto" }),
    processOf(300, { periodProcess: "auto" }),
    processOf(300),
  ]).toEqual(["random-walk", "noise-corrected", "random-walk"]);
});

/** Single years added up into periods of five. */
function inPeriods(data) {
  const years = data.years.filter((_, i) => i % 5 === 0);
  const add = (table) => table.map((row) => years.map((_, i) => sum(row.slice(5 * i, 5 * i + 5))));
  return mortalityData({
    ...data,
    years,
    yearWidths: years.map(() => 5),
    deaths: add(data.deaths),
    exposure: add(data.exposure),
  });
}

it("periods of five years give the drift and the variance of the yearly walk", () => {
  const years = [500, 1999];
  const walk = withWalk(3, years);
  const factor = (age, year) => (walk(age, year) * trueRate(age, 2000)) / trueRate(age, year);
  const data = population({ lives: 1e8, ages: [60, 64], years, factor });
  const [single, grouped] = [data, inPeriods(data)].map((one) =>
    forecast(one, { ...quick, years, horizon: 1, periodProcess: "random-walk" }),
  );
  expect(grouped.years).toEqual([2000]);
  expectClose(grouped.period.drift[0], single.period.drift[0], { absolute: 1e-4 });
  // 299 steps give the variance to about 8%. Without the correction it would be a third too low.
  expectClose(grouped.period.covariance[0][0], single.period.covariance[0][0], { relative: 0.16 });
});

describeRealData("on real populations", () => {
  const read = (name, options) =>
    readMortality(realDataPath(`hmd/${name}`), { sex: "male", ...options });

  it.each(["GBRTENW", "GBR_SCO"])(
    "the whole file of %s gives the price of its pensioners' latest years",
    async (name) => {
      const data = await read(name);
      const whole = forecast(data, { model: "m1", paths: 500 });
      expect(whole.ages).toEqual(data.ages);
      const recent = forecast(data, {
        model: "m1",
        paths: 500,
        ages: [55, 95],
        years: [1967, 2016],
      });
      expectClose(priceOf(whole), priceOf(recent), { relative: 0.01 });
    },
  );

  it("the pandemic is found in the United Kingdom, and in Norway only in 2022", async () => {
    const found = async (name, sex) =>
      pandemicWarnings(
        selectData(await read(name, { sex }), { ages: [55, 95], years: [1990, 2022] }),
      )[0]?.years;
    expect(await found("GBR_NP", "male")).toEqual([2020, 2021, 2022]);
    expect(await found("GBR_NP", "female")).toContain(2020);
    expect(await found("NOR", "male")).toEqual([2022]);
  });

  it("Scotland's five-year periods give about the price of its single years", async () => {
    const cells = { model: "m1", paths: 500, ages: [55, 94], years: [1965, 2014] };
    const prices = await Promise.all(
      ["5x5", "5x1"].map(async (resolution) =>
        priceOf(forecast(await read("GBR_SCO", { resolution }), cells)),
      ),
    );
    expectClose(prices[0], prices[1], { relative: 0.02 });
  });
});
