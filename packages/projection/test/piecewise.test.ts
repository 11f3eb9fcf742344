import { mortalityData, sequence, valueAt } from "@mort/core";
import { syntheticNational } from "@mort/data-hmd";
import { fit, parameterVector, predictorFromRate, segments } from "@mort/fitting";
import { cbd, defineModel, piecewiseCbd } from "@mort/models";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { fitRandomWalk, project, simulate } from "../src";

const nation = syntheticNational();
const cells = { ages: [60, 89], years: [1990, 2022] };
const fitWith = (kinks, options = {}) => fit(piecewiseCbd({ kinks, ...options }), nation, cells);
const logit = (rates, age, year) => predictorFromRate("logit", valueAt(rates, age, year));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Deaths at exactly their expected values, under a line that moves steadily, plus effect(cohort). */
function steady(effect) {
  const [ages, years] = [sequence(60, 89), sequence(1990, 2022)];
  const truth = (x, t) =>
    -3 - 0.02 * (t - 1990) + (0.1 + 0.0003 * (t - 1990)) * (x - 75) + effect(t - x);
  const deaths = ages.map((x) => years.map((t) => 1e6 * Math.log1p(Math.exp(truth(x, t)))));
  const exposure = ages.map(() => years.map(() => 1e6));
  return { truth, data: mortalityData({ ages, years, deaths, exposure }) };
}

describe("projecting piecewise CBD", () => {
  it.each([
    [
      "wide segments",
      [1925, 1945],
      false,
      (c) => 0.02 * Math.max(1945 - c, 0) - 0.03 * Math.max(1925 - c, 0),
    ],
    ["a spike between narrow ones", [1944, 1945, 1946], false, (c) => (c === 1945 ? 0.1 : 0)],
    ["an oldest segment of three ages", [1935], false, (c) => 0.05 * Math.max(1935 - c, 0)],
    ["a jump", [1945], true, (c) => (c < 1945 ? 0.1 : 0)],
  ])("continues a steady surface with %s", (_name, kinks, discontinuous, effect) => {
    const { truth, data } = steady(effect);
    const { rates } = simulate(fit(piecewiseCbd({ kinks, discontinuous }), data), { horizon: 20 });
    const table = (value) => rates.ages.map((x) => rates.years.map((t) => value(x, t)));
    expectClose(
      table((x, t) => logit(rates, x, t)),
      table(truth),
      { absolute: 1e-6 },
    );
  });

  it("walks each living segment from the years in which it has four ages", () => {
    const fitted = fitWith([1915, 1945]);
    const { period } = simulate(fitted);
    expect(period.effects).toEqual(["intercept1", "slope1", "intercept2", "slope2"]);
    expect(period.ranges[0]).toEqual([2008, 2022]);
    const [young] = segments(fitted);
    const walk = fitRandomWalk([young.intercept.slice(18), young.slope.slice(18)]);
    expectClose(period.drift.slice(0, 2), walk.drift, { relative: 1e-10 });
    expectClose(
      period.covariance.slice(0, 2).map((row) => row.slice(0, 2)),
      walk.covariance,
      { relative: 1e-9 },
    );
  });

  it("is the CBD model's projection when the kink is outside the data", () => {
    const [ours, theirs] = [fitWith([1800]), fit(cbd(), nation, cells)].map((fitted) =>
      project(fitted, { horizon: 5, paths: 200 }),
    );
    expectClose(
      [ours.rates.values, ours.upper.values],
      [theirs.rates.values, theirs.upper.values],
      { relative: 1e-6 },
    );
  });

  it("never extrapolates a young segment with little history, and says so", () => {
    const fitted = fitWith([1957]);
    const paths = simulate(fitted, { horizon: 40 });
    expect([paths.period.effects, codes(paths)[0]]).toEqual([
      ["intercept2", "slope2"],
      "segment-carried",
    ]);
    const gap = (age, year) => {
      const [, { intercept, slope }] = segments(fitted);
      const [level, tilt] = [intercept, slope].map(
        (v, i) => v.at(-1) + (year - 2022) * paths.period.drift[i],
      );
      return (
        logit(year > 2022 ? paths.rates : fitted.rates, age, year) - level - tilt * (age - 74.5)
      );
    };
    expectClose([gap(80, 2040), gap(60, 2060)], [gap(62, 2022), gap(60, 2022)], { absolute: 1e-9 });
  });

  it("warns of a drift that comes from a first, narrow year", () => {
    const { data } = steady(() => 0);
    const deaths = data.deaths.map((row, i) =>
      row.map((d, t) => (t === 18 && i === 0 ? 0.9 * d : d)),
    );
    const fitted = fit(piecewiseCbd({ kinks: [1945] }), mortalityData({ ...data, deaths }));
    expect(codes(simulate(fitted))).toContain("segment-drift-implausible");
    expect(codes(simulate(fitted, { lookBack: 10 }))).not.toContain("segment-drift-implausible");
  });

  it("takes refits, other processes and the observed jump-off", () => {
    const fitted = fitWith([1945]);
    const options = { horizon: 3, paths: 200 };
    const plain = project(fitted, options);
    const refits = {
      kind: "refits",
      fit: fitted,
      estimates: [parameterVector(fitted)],
      warnings: [],
    };
    expectClose(project(refits, options).upper.values, plain.upper.values, { relative: 1e-10 });
    for (const periodProcess of ["noise-corrected", "arima"]) {
      const { rates } = project(fitted, { ...options, periodProcess });
      expectClose(rates.values, plain.rates.values, { relative: 0.25 });
    }
    const { rates } = simulate(fitted, { ...options, jumpOff: "observed" });
    const observed = Math.log(Math.expm1(nation.deaths[85][49] / nation.exposure[85][49]));
    const shift = logit(rates, 85, 2024) - logit(plain.rates, 85, 2024);
    expectClose(shift, observed - logit(fitted.rates, 85, 2022), { absolute: 1e-9 });
  });

  it("refuses what it cannot project", () => {
    expect(() => simulate(fitWith([1945]), { drift: [0, 0] })).toThrow(/own drift/);
    const narrow = fit(piecewiseCbd({ kinks: [1960] }), nation, { ages: [60, 64] });
    expect(() => simulate(narrow)).toThrow(/No segment/);
    const unmarked = defineModel({ ...piecewiseCbd({ kinks: [1945] }), settings: {} });
    expect(() => simulate(fit(unmarked, nation, cells))).toThrow(/only in some years/);
  });
});
