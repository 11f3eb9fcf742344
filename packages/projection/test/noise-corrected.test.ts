import { mean, randomStream, sequence, sum, valueAt, variance } from "@mort/core";
import { effectOf, fit } from "@mort/fitting";
import { apc, cbd, defineModel, leeCarter, m6, m7, m8, period, plat, rh } from "@mort/models";
import { expectClose } from "@mort/testing";
import { describe, expect, test } from "vitest";
import { calibrate, fitArima, simulate } from "../src";
import { cohortBlock } from "../src/noise/cohort-block";
import { Conditional } from "../src/noise/conditional";
import { estimateProcesses } from "../src/noise/restricted-likelihood";
import { samplePosterior } from "../src/noise/sampler";
import { expand } from "../src/noise/state-space";
import { walkBlock } from "../src/noise/walk-block";
import { logit, national, ratesAt, thinned, withDeaths } from "./fixtures";

const corrected = { periodProcess: "noise-corrected" };

/** One block whose first states are seen directly, through Gaussian noise of variance 1. */
function seenDirectly(block, values) {
  const observations = values.map((value, state) => ({
    states: [state],
    slopes: [1],
    predictor: 0,
    weigh: (predictor) => ({ score: value - predictor, information: 1 }),
  }));
  return { start: new Float64Array(block.size), blocks: [block], observations, anchors: [] };
}

describe("the state-space model", () => {
  const values = [
    -0.19, -0.78, 0.79, -1.66, -2.51, -2.54, -3.47, -3.12, -1.68, -1.77, -1.91, -3.1, -2.56, -0.84,
    -1.17, -1.72, -3.71, -3.77, -3.45, -4.46, -2.94, -1.17, -2.99, -0.08, -2.7, -5.64, -3.96, -3.42,
    -2.96, -2.53,
  ];
  const walk = walkBlock(0, { years: 30, information: [[1]], noisyCovariance: [[3]] });

  // R, with dense matrices: t <- 1:30; X <- cbind(1, t); S <- v * outer(t, t, pmin) + diag(30);
  // optimize() over v of log det S + log det X'S⁻¹X + r'S⁻¹r, for the GLS residuals r.
  test("finds the variance, drift and last state of a dense calculation in R", () => {
    const { settings, expansion } = estimateProcesses(seenDirectly(walk, values));
    expectClose(
      [walk.covariance(settings[0]), expansion.point[30], expansion.point[29]],
      [0.4995815, -0.09111677, -3.01101],
      { relative: 2e-3 },
    );
  });

  test("samples the posterior that quadrature gives", () => {
    const space = seenDirectly(walk, values);
    const conditional = new Conditional(expand(space, space.start), [walk]);
    const grid = sequence(0, 300).map((i) => {
      const setting = [(i + 0.5) / 50, 1];
      const weight = Math.exp(-(conditional.update([setting]) + walk.penalty(setting)) / 2);
      return {
        weight,
        signal: Math.sqrt(walk.covariance(setting)[0][0]),
        drift: conditional.mean()[30],
        spread: conditional.variance(30, [1]),
      };
    });
    const average = (of) =>
      sum(grid.map((point) => point.weight * of(point))) / sum(grid.map(({ weight }) => weight));
    const chain = samplePosterior(estimateProcesses(space), randomStream(2));
    const draws = Array.from({ length: 24_000 }, () => chain.next().value);
    const signals = draws.map(({ settings }) => Math.sqrt(walk.covariance(settings[0])[0][0]));
    expectClose(
      mean(signals),
      average(({ signal }) => signal),
      { relative: 0.02 },
    );
    const drift = average((point) => point.drift);
    expectClose(
      variance(draws.map(({ states }) => states[30])),
      average((point) => point.spread + (point.drift - drift) ** 2),
      { relative: 0.05 },
    );
  });

  test.each([
    [2, 0, 0],
    [1, 1, 0],
    [1, 2, 0],
  ])("gives ARIMA(%i,%i,%i) its exact likelihood", (...order) => {
    const exact = fitArima(values, { order });
    const block = cohortBlock(0, { cohorts: 30, order, information: 1, noisyVariance: 1 });
    const partials = order[0] === 1 ? exact.ar : [exact.ar[0] / (1 - exact.ar[1]), exact.ar[1]];
    const setting = [
      Math.asinh((Math.sqrt(exact.variance - 1e-6) * 30) / Math.PI),
      ...partials.map((r) => Math.asin(r / 0.999)),
    ];
    const { information, score } = expand(
      seenDirectly(block, values),
      new Float64Array(block.size),
    );
    const deviance = block.add(
      setting,
      Float64Array.of(...values, exact.constant),
      information,
      score,
      0,
    );
    expectClose(deviance + exact.nObservations * Math.log(2 * Math.PI), -2 * exact.logLik, {
      absolute: 1e-8,
    });
  });
});

describe("the noise-corrected projection", () => {
  test("becomes the random walk with parameter uncertainty in a huge population", () => {
    const fitted = fit(cbd(), national, { weights: () => 1e4 });
    const paths = simulate(fitted, { ...corrected, paths: 4000 });
    const plain = simulate(fitted, { parameterUncertainty: true, paths: 4000 });
    // The restricted likelihood divides by one step fewer.
    const unbiased = plain.period.covariance.map((row) => row.map((value) => (value * 29) / 28));
    expectClose([paths.period.drift, paths.period.covariance], [plain.period.drift, unbiased], {
      relative: 0.01,
    });
    const [found, expected] = [paths, plain].map((one) =>
      Math.sqrt(variance(ratesAt(one, 70, 2042).map(logit))),
    );
    expectClose(found, expected, { relative: 0.06 });
  });

  test("does not depend on how the model centres its ages, or on its identification", () => {
    const data = thinned(0.02);
    const uncentred = defineModel({
      name: "m5",
      link: "logit",
      terms: [period("a"), period("b", { loading: (age) => age })],
    });
    const central = (model, options) =>
      simulate(fit(model, data), { ...corrected, ...options }).rates.values;
    expectClose(central(uncentred), central(cbd()), { relative: 2e-3 });
    const pinned = defineModel({
      ...m6(),
      constraints: [1930, 1945].map((born) => ({
        effect: "gamma",
        weight: (c) => Number(c === born),
      })),
    });
    expectClose(central(pinned), central(m6()), { relative: 2e-3 });
  });

  test.each([
    leeCarter(),
    apc(),
    cbd(),
    m6(),
    m7(),
    m8({ xc: 110 }),
    plat(),
    rh({ huntVillegas: true }),
  ])(
    "of $name sheds most of the plain variance in a small population, and holds the nation's rate",
    (model) => {
      const small = fit(model, thinned(0.003), { skipYears: [2020] });
      const [plain, simulation] = [{}, corrected].map((options) =>
        simulate(small, { ...options, paths: 100 }),
      );
      const paths = ratesAt(simulation, 70, 2032).map(Math.log);
      const target = Math.log(valueAt(simulate(fit(model, national)).rates, 70, 2032));
      expect(simulation.period.covariance[0][0]).toBeLessThan(plain.period.covariance[0][0] / 2);
      expect(Math.abs(mean(paths) - target)).toBeLessThan(2 * Math.sqrt(variance(paths)));
    },
  );

  test("takes a look-back window, and a held cohort effect", () => {
    const data = thinned(0.02);
    const windowed = simulate(fit(cbd(), data), { ...corrected, lookBack: 18 });
    const cut = simulate(fit(cbd(), data, { years: [2005, 2022] }), corrected);
    expectClose(windowed.rates.values, cut.rates.values, { relative: 1e-3 });
    expect(simulate(fit(m7(), data), { ...corrected, lookBack: 18 }).period.range).toEqual([
      2005, 2022,
    ]);
    const reference = fit(m7(), national);
    const held = fit(m7(), data, { hold: { gamma: effectOf(reference, "gamma") } });
    expect(simulate(held, corrected).cohort).toEqual(simulate(reference).cohort);
  });

  test("keeps an interval, and warns, when the data show no movement about the trend", () => {
    const small = thinned(0.003);
    const smooth = withDeaths(
      small,
      (age, year) =>
        small.exposure[age - 60][year - 1993] *
        Math.log1p(Math.exp(-3 + 0.1 * (age - 70) - 0.02 * (year - 1993))),
    );
    const paths = simulate(fit(cbd(), smooth), { ...corrected, paths: 400 });
    expect(paths.warnings.map(({ code }) => code)).toEqual(["variance-not-seen"]);
    expect(variance(ratesAt(paths, 70, 2042).map(logit))).toBeGreaterThan(
      1000 * paths.period.covariance[0][0],
    );
  });

  test("refuses what it cannot do", () => {
    const fitted = fit(m6(), national);
    const graduated = { ...fitted, warnings: [{ code: "graduated-counts", message: "" }] };
    expect(() => simulate(graduated, corrected)).toThrow(/needs counted deaths/);
    const held = fit(m6(), national, { hold: { kappa2: effectOf(fitted, "kappa2") } });
    expect(() => simulate(held, corrected)).toThrow(/kappa2 was held/);
    expect(() => simulate(fitted, { ...corrected, cohortOrder: [0, 1, 1] })).toThrow(
      /must be p, d, 0/,
    );
    expect(() => simulate(fitted, { ...corrected, jumpOff: "observed" })).toThrow(/noise back/);
    expect(() => simulate(fitted, { ...corrected, drift: fitted })).toThrow(
      /only for the period process random-walk/,
    );
  });
});

describe("calibration", () => {
  test("at 1% of the synthetic nation, the correction is honest and the plain walk is not", {
    tags: "slow",
  }, () => {
    const { results, failed } = calibrate(fit(cbd(), national), {
      scale: 0.01,
      histories: 120,
      paths: 160,
      atAges: [65],
    });
    const [plain, honest] = results;
    expect(failed).toBe(0);
    expect(plain.varianceRatio).toBeGreaterThan(2);
    expect(plain.coverage).toBeGreaterThan(0.95);
    expectClose(honest.varianceRatio, 1, { absolute: 0.25 });
    // Three standard errors, at this number of histories.
    expectClose(honest.coverage, 0.9, { absolute: 0.045 });
  });

  test("refuses when every history fails", () => {
    expect(() => calibrate(fit(cbd(), national), { scale: 1e-9, histories: 2 })).toThrow(
      /2 of 2 histories failed/,
    );
  });
});
