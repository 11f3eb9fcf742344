import {
  mortalityData,
  randomStream,
  samplePoisson,
  selectData,
  sequence,
  sum,
  valueAt,
  variance,
} from "@mort/core";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { fitGp, gpEstimates, gpImprovement, refitGp, simulateGp } from "../src";
import { gompertz, grouped, logRatesAt, population } from "./populations";

const nation = population();
const fitted = fitGp(nation);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const refusal = (code) => expect.objectContaining({ code });
const ahead = (fit, age, year) => valueAt(simulateGp(fit, { horizon: 20 }).rates, age, year);
const spread = (fit) =>
  Math.sqrt(variance(logRatesAt(simulateGp(fit, { horizon: 5, paths: 500 }), 75, 2018)));

describe("a fit", () => {
  it("finds the true rates and pace, with nothing to warn of", () => {
    expect(fitted.converged).toBe(true);
    expect(fitted.warnings).toEqual([]);
    expectClose(
      fitted.rates.values,
      nation.ages.map((age) => nation.years.map((year) => gompertz(age, year))),
      { relative: 0.06 },
    );
    const { lower, upper } = fitted.longRunPace.byAge.find(({ age }) => age === 70);
    expect(lower).toBeLessThan(0.0149);
    expect(upper).toBeGreaterThan(0.0149);
    expect(fitted.overdispersion).toBeLessThan(1.15);
  });

  it("is frozen plain data", () => {
    expect(Object.isFrozen(fitted.estimates.logRates)).toBe(true);
    expect(JSON.parse(JSON.stringify(fitted))).toEqual(fitted);
  });

  it("gives the Poisson likelihood of its own cells", () => {
    const logFactorial = (count) => sum(sequence(1, count).map(Math.log));
    const terms = nation.deaths.flatMap((row, i) =>
      row.map((deaths, t) => {
        const expected = 20_000 * fitted.rates.values[i][t];
        return deaths * Math.log(expected) - expected - logFactorial(deaths);
      }),
    );
    expectClose(fitted.logLik, sum(terms), { absolute: 1e-6 });
    expectClose(fitted.deviance, fitted.nObservations - fitted.nParameters, { relative: 0.2 });
  });

  it("gives its estimates as rows", () => {
    const rows = gpEstimates(fitted);
    expect(
      rows.filter(({ term }) => term === "long-run improvement").map(({ index }) => index),
    ).toEqual(nation.ages);
    expect(rows.find(({ term }) => term === "overdispersion").estimate).toBe(fitted.overdispersion);
  });
});

describe("the data overrule the prior", () => {
  it.each([
    ["stalls", 0],
    ["rises", -0.01],
  ])("where mortality %s", (_, fall) => {
    const rate = (age, year) => gompertz(age, 1990) * Math.exp(-fall * (year - 1990));
    const fit = fitGp(population({ years: [1976, 2015], rate }));
    expectClose(valueAt(gpImprovement(fit, { horizon: 10 }), 72, 2025), fall, { absolute: 0.005 });
  });

  it("where the rates walk at random, far more than any real nation's", () => {
    const random = randomStream(3);
    const steps = sequence(1, 40).map(() => 0.04 * random.normal());
    const rate = (age, year) => gompertz(age, year) * Math.exp(sum(steps.slice(0, year - 1975)));
    const fit = fitGp(population({ years: [1976, 2015], rate }));
    expectClose(spread(fit), 0.04 * Math.sqrt(3), { relative: 0.35 });
  });
});

describe("awkward data", () => {
  it("fits a scheme whose cells are mostly empty, and does not call it overdispersed", () => {
    const scheme = population({ lives: 6 });
    const fit = fitGp(scheme);
    expect(fit.warnings).toEqual([]);
    expect(fit.nObservations).toBe(625);
    expectClose(6 * sum(fit.rates.values.flat()), sum(scheme.deaths.flat()), { relative: 0.02 });
  });

  it("takes deaths by amount for more scatter, and not for trend", () => {
    const lives = population({ lives: 400 });
    const scaled = (table) => table.map((row) => row.map((value) => 12_000 * value));
    const amounts = fitGp(
      mortalityData({ ...lives, deaths: scaled(lives.deaths), exposure: scaled(lives.exposure) }),
    );
    expect(codes(amounts)).toEqual(["overdispersed"]);
    expectClose(amounts.overdispersion, 12_000, { relative: 0.15 });
    expectClose(ahead(amounts, 75, 2030), ahead(fitGp(lives), 75, 2030), { relative: 0.01 });
  });

  it("widens the interval when each life has several policies", () => {
    const random = randomStream(4);
    const lives = population({ lives: 600 });
    const deaths = lives.ages.map((age) =>
      lives.years.map((year) => 6 * samplePoisson(random, 100 * gompertz(age, year))),
    );
    expect(spread(fitGp(mortalityData({ ...lives, deaths })))).toBeGreaterThan(
      1.2 * spread(fitGp(lives)),
    );
  });

  it.each([
    ["ages", { ages: [60, 65, 70, 75, 80] }],
    ["years", { years: [1991, 1996, 2001, 2006, 2011] }],
    ["both", { ages: [60, 65, 70, 75, 80], years: [1991, 1996, 2001, 2006, 2011] }],
  ])("forecasts single ages and years from groups of %s", (_, groups) => {
    const fit = fitGp(grouped(nation, groups));
    expect(simulateGp(fit, { horizon: 2 })).toMatchObject({
      ages: nation.ages,
      years: [2016, 2017],
    });
    expectClose(ahead(fit, 72, 2020), gompertz(72, 2020), { relative: 0.04 });
  });

  it("gives a skipped year no weight, in the reference too", () => {
    const spoilt = mortalityData({
      ...nation,
      deaths: nation.deaths.map((row) => row.with(24, 0)),
    });
    const fit = fitGp(spoilt, { skipYears: [2015] });
    expect(fit.weights[0].at(-1)).toBe(0);
    expect(fit.rates).toEqual(fitGp(nation, { skipYears: [2015] }).rates);
    const scheme = population({ years: [2013, 2015], lives: 100 });
    const [one, other] = [spoilt, nation].map((reference) =>
      fitGp(scheme, { reference, skipYears: [2015] }),
    );
    expect(one.rates).toEqual(other.rates);
  });

  it("takes a terrible last year for a shock, in any year", () => {
    const rate = (age, year) => gompertz(age, year) * (year === 2015 ? 1.2 : 1);
    const fit = fitGp(population({ rate }));
    expect(fit.warnings).toMatchObject([{ code: "shock-years", years: [2015] }]);
    expectClose(fit.shocks[0].excess, 0.2, { absolute: 0.04 });
    expectClose(ahead(fit, 75, 2025), gompertz(75, 2025), { relative: 0.04 });
  });

  it("converts initial exposures", () => {
    const exposure = nation.deaths.map((row) => row.map((deaths) => 20_000 + deaths / 2));
    const fit = fitGp(mortalityData({ ...nation, exposure, exposureType: "initial" }));
    expectClose(fit.rates.values, fitted.rates.values, { relative: 1e-8 });
  });

  it("says when the pace is mostly the prior's", () => {
    expect(codes(fitGp(selectData(nation, { years: [2015, 2015] })))).toEqual(["short-history"]);
  });
});

describe("a reference", () => {
  const rate = (age, year) => 0.8 * gompertz(age, year);

  it("lends its pace and its ages to one year of data", () => {
    const fit = fitGp(population({ ages: [65, 79], years: [2015, 2015], lives: 2000, rate }), {
      reference: nation,
    });
    expect(fit.warnings).toEqual([]);
    expect(fit.referenceFit.rates.ages).toEqual(nation.ages);
    expectClose(ahead(fit, 72, 2030), rate(72, 2030), { relative: 0.08 });
    expectClose(ahead(fit, 83, 2030), rate(83, 2030), { relative: 0.12 });
  });

  it("is found less close by a scheme that drifts from it, and does not hold it back", () => {
    const drifting = (age, year) => rate(age, year) * Math.exp(-0.02 * (year - 2000));
    const [near, far] = [rate, drifting].map((one) =>
      fitGp(population({ rate: one, seed: 5 }), { reference: nation }),
    );
    expect(far.closeness.trend.estimate).toBeLessThan(near.closeness.trend.estimate - 0.2);
    expectClose(ahead(far, 72, 2025), drifting(72, 2025), { relative: 0.08 });
  });

  it("may end earlier or later", () => {
    const later = fitGp(population({ years: [2005, 2010], lives: 300 }), { reference: nation });
    expect(codes(later)).toEqual(["reference-ends-later"]);
    const earlier = fitGp(population({ years: [2012, 2018], lives: 300 }), { reference: nation });
    expect([later, earlier].map((fit) => simulateGp(fit, { horizon: 1 }).years)).toEqual([
      [2016],
      [2019],
    ]);
  });
});

describe("a refit", () => {
  it("of the same data changes nothing", () => {
    expectClose(refitGp(fitted, nation).rates.values, fitted.rates.values, { relative: 1e-3 });
  });

  it("with one more year keeps the variances, and lands near a fit from scratch", () => {
    const before = fitGp(selectData(nation, { years: [1991, 2014] }));
    const after = refitGp(before, nation);
    expect(after.variances).toEqual(before.variances);
    expectClose(ahead(after, 75, 2025), ahead(fitted, 75, 2025), { relative: 0.005 });
  });
});

it("refuses what it cannot fit", () => {
  const deaths = nation.deaths.map((row) => row.map(() => 0));
  expect(() => fitGp(mortalityData({ ...nation, deaths }))).toThrow(refusal("no-deaths"));
  expect(() => fitGp(nation, { skipYears: nation.years })).toThrow(refusal("no-deaths"));
  expect(() => fitGp(nation, { skipYears: [202] })).toThrow(refusal("year-out-of-range"));
  expect(() => fitGp(nation, { reference: fitted })).toThrow(refusal("invalid-data"));
  expect(() => fitGp(nation, { refrence: nation })).toThrow(refusal("unknown-option"));
  expect(() => refitGp(fitted, nation, nation)).toThrow(refusal("invalid-option"));
  expect(() => refitGp(nation, nation)).toThrow(refusal("not-a-fit"));
});
