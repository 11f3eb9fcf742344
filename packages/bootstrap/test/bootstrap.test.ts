import {
  createSurface,
  mean,
  mortalityData,
  randomStream,
  samplePoisson,
  sum,
  variance,
} from "@mort/core";
import { syntheticNational, syntheticScheme } from "@mort/data-hmd";
import {
  cellDeviance,
  createRefitter,
  effectOf,
  families,
  fit,
  fitLeeCarterSvd,
  parameterVector,
  standardErrors,
} from "@mort/fitting";
import { age, cbd, defineModel, leeCarter, m7, period, plat, rh } from "@mort/models";
import { simulate } from "@mort/projection";
import { expectClose } from "@mort/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
// Workers start from the built package.
import * as built from "../dist/index.js";
import { bootstrap, scaleFit, simulateDeviances, summariseBootstrap } from "../src";
import { deathsAtResidual } from "../src/invert-residual";
import { createResampler } from "../src/resample";

const cells = { ages: [70, 89], years: [2003, 2022] };
const nation = syntheticNational();
const fitted = fit(m7(), nation, cells);
const here = { workers: 1 };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** The bootstrap's standard deviations over the large-sample ones, on average. */
const spreadRatio = (refits) =>
  mean(summariseBootstrap(refits).parameters.map(({ sd, largeSampleSd }) => sd / largeSampleSd));

describe("on worker threads", () => {
  const bend = 80;
  const inline = defineModel({
    name: "mine",
    link: "log",
    terms: [period("level"), period("old", { loading: (x) => Math.max(x - bend, 0) }), age("base")],
    constraints: [
      { effect: "level", degree: 0 },
      { effect: "old", degree: 0 },
    ],
  });

  it.each([
    ["parametric", inline, 1],
    ["residual", leeCarter(), 0.01],
    ["semiparametric", m7(), 0.0005],
  ])("a %s bootstrap is identical with any number of them", async (type, model, scale) => {
    const own = fit(model, nation, cells);
    const run = (workers, seed = 5) =>
      built.bootstrap(own, { type, scale, replicates: 40, seed, workers });
    const [alone, shared] = await Promise.all([run(1), run(3)]);
    expect(shared.estimates).toEqual(alone.estimates);
    expect([shared.warnings, shared.leftOut]).toEqual([alone.warnings, alone.leftOut]);
    expect(alone.estimates).toHaveLength(40);
    expect((await run(1, 6)).estimates[0]).not.toEqual(alone.estimates[0]);
  });

  it("can be cancelled", async () => {
    const controller = new AbortController();
    const options = {
      replicates: 5e5,
      workers: 2,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    };
    await expect(built.bootstrap(fitted, options)).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe("a refit", () => {
  it.each([
    [m7(), 1, "poisson"],
    [m7(), 0.01, "binomial"],
    [m7(), 0.0003, "poisson"],
    [plat(), 0.01, "poisson"],
    [leeCarter(), 0.003, "poisson"],
    [rh({ huntVillegas: true }), 1, "poisson"],
  ])("converges as far as a fresh fit to the same deaths (%#)", (model, scale, likelihood) => {
    const scaled = scaleFit(fit(model, nation, { ...cells, likelihood }), scale);
    const refitter = createRefitter(scaled);
    const draw = createResampler({ type: "parametric" }, likelihood, refitter);
    const table = (values) =>
      scaled.data.ages.map((_, row) => [...values.subarray(20 * row, 20 * row + 20)]);
    const exposureType = likelihood === "poisson" ? "central" : "initial";
    let lost = 0;
    for (let replicate = 0; replicate < 5; replicate++) {
      const deaths = new Float64Array(400);
      draw(randomStream(replicate), deaths);
      const quick = refitter.refit(deaths);
      const data = mortalityData({
        ...scaled.data,
        deaths: table(deaths),
        exposure: table(refitter.exposure),
        exposureType,
      });
      const fresh = fit(model, data, { likelihood });
      expect([quick.converged, quick.nParameters]).toEqual([true, fresh.nParameters]);
      expectClose(refitter.deviance(deaths, quick.estimates, quick.leftOut), fresh.deviance, {
        absolute: 1e-8,
      });
      // Each is within 1e-5 standard errors of the maximum.
      const errors = standardErrors(fresh).flatMap(({ values }) => values);
      const gaps = Array.from(parameterVector(fresh), (value, i) =>
        Number.isNaN(quick.estimates[i]) ? null : (quick.estimates[i] - value) / errors[i],
      );
      expectClose(
        gaps,
        errors.map((error) => error && 0),
        { absolute: 2e-5 },
      );
      lost += quick.leftOut.length;
    }
    expect(lost > 0).toBe(scale < 0.001);
  });
});

describe("resampling", () => {
  it.each([
    ["parametric", "poisson"],
    ["parametric", "binomial"],
    ["semiparametric", "poisson"],
    ["semiparametric", "binomial"],
    ["residual", "poisson"],
    ["residual", "binomial"],
  ])(
    "of type %s gives the large-sample spread under the %s likelihood",
    async (type, likelihood) => {
      const own = fit(m7(), nation, { ...cells, likelihood });
      const dispersion =
        type === "residual" ? own.deviance / (own.nObservations - own.nParameters) : 1;
      const refits = await bootstrap(own, { type, replicates: 300, scale: 0.1, ...here });
      expectClose(spreadRatio(refits), Math.sqrt(dispersion), { relative: 0.04 });
    },
  );

  it("centres on the fitted deaths or on the observed ones", () => {
    const refitter = createRefitter(fit(cbd(), nation, cells));
    const distances = ["parametric", "semiparametric"].map((type) => {
      const deaths = new Float64Array(400);
      createResampler({ type }, "poisson", refitter)(randomStream(1), deaths);
      const centre = type === "parametric" ? refitter.expected() : refitter.deaths;
      return mean(deaths.map((count, i) => (count - centre[i]) ** 2 / centre[i]));
    });
    expectClose(distances, [1, 1], { absolute: 0.25 });
  });

  it("of residuals keeps variation beyond the likelihood's", async () => {
    const random = randomStream(2);
    const deaths = fitted.rates.values.map((row, i) =>
      row.map((m, j) => 4 * samplePoisson(random, (m * fitted.data.exposure[i][j]) / 4)),
    );
    const lumpy = fit(m7(), mortalityData({ ...fitted.data, deaths }));
    expectClose(
      spreadRatio(await bootstrap(lumpy, { type: "residual", replicates: 200, ...here })),
      2,
      { relative: 0.12 },
    );
  });

  it("inverts any deviance residual, or stops at the bound", () => {
    const between = (min, max) =>
      fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
    const property = fc.property(
      fc.constantFrom("poisson", "binomial"),
      between(-8, 8),
      between(-1, 6),
      between(-4, -0.01),
      (likelihood, residual, size, chance) => {
        const [exposure, expected] = [10 ** size, 10 ** (size + chance)];
        const deaths = deathsAtResidual(families[likelihood], residual, exposure, expected);
        const found =
          Math.sign(deaths - expected) *
          Math.sqrt(cellDeviance(likelihood, deaths, exposure, expected));
        if (deaths === 0 || deaths === exposure)
          expect(found / residual).toBeLessThanOrEqual(1 + 1e-4);
        else expectClose(found, residual, { absolute: 1e-4 });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it("gives two populations independent noise from one seed", async () => {
    const level = async (scale) =>
      (
        await bootstrap(fit(cbd(), syntheticScheme(), cells), { scale, replicates: 200, ...here })
      ).estimates.map(([first]) => first);
    const [first, second] = [await level(0.2), await level(0.21)];
    expectClose(
      variance(first.map((value, i) => value - second[i])),
      variance(first) + variance(second),
      { relative: 0.25 },
    );
  });
});

describe("scaling", () => {
  it("by a number, table, surface or function agrees", () => {
    const byAge = (x) => (x - 60) / 100;
    const surface = createSurface("share", nation, (row) => byAge(nation.ages[row]));
    const table = fitted.data.ages.map((x) => fitted.data.years.map(() => byAge(x)));
    const scaled = scaleFit(fitted, table);
    expect(scaleFit(fitted, surface)).toEqual(scaled);
    expect(scaleFit(fitted, byAge)).toEqual(scaled);
    expect(scaled.data.exposure[5][7]).toBe(0.15 * fitted.data.exposure[5][7]);
    expect(scaled.rates).toEqual(fitted.rates);
    expectClose(scaleFit(fitted, 0.01).deviance, fitted.deviance / 100, { relative: 1e-9 });
  });

  it("by 0 leaves cells out, and keeps the other rates", async () => {
    const refits = await bootstrap(fitted, {
      scale: (_, year) => (year < 2008 ? 0 : 0.5),
      replicates: 200,
      ...here,
    });
    expect([refits.fit.nObservations, refits.fit.nParameters, refits.incomplete]).toEqual([
      300, 76, 0,
    ]);
    expectClose(refits.fit.rates.values[3].slice(5), fitted.rates.values[3].slice(5), {
      relative: 1e-7,
    });
    const biases = summariseBootstrap(refits).parameters.map(({ bias, sd }) => Math.abs(bias) / sd);
    expect(Math.max(...biases)).toBeLessThan(4 / Math.sqrt(200));
  });

  it.each([0, -1, Number.NaN, "2", [[1]], () => -1, () => undefined, () => 0])(
    "refuses %s",
    (scale) => {
      expect(() => scaleFit(fitted, scale)).toThrow(
        expect.objectContaining({ name: "InputError" }),
      );
    },
  );
});

describe("a bootstrap of few deaths", () => {
  it("counts the cohorts lost, as often as chance says", async () => {
    const refits = await bootstrap(fitted, { scale: 0.0002, replicates: 300, ...here });
    const youngest = refits.leftOut.find(({ index }) => index === 1952).replicates;
    const chance = Math.exp(-0.0002 * fitted.data.deaths[0][19]);
    expectClose(youngest / refits.estimates.length, chance, { absolute: 0.09 });
    expect(refits.estimates.filter((vector) => Number.isNaN(vector.at(-1)))).toHaveLength(youngest);
    expect(refits.estimates.filter((vector) => vector.includes(Number.NaN))).toHaveLength(
      refits.incomplete,
    );
    expect(codes(refits)).toContain("replicates-incomplete");
  });

  it("counts failures, and refuses when most fail", async () => {
    const sparse = fit(cbd(), nation, cells);
    const refits = await bootstrap(sparse, { scale: 2.5e-5, replicates: 200, ...here });
    expect(refits.failed).toBeGreaterThan(0);
    expect(refits.failed + refits.estimates.length).toBe(200);
    expect(codes(refits)).toContain("replicates-failed");
    await expect(bootstrap(fitted, { scale: 1e-6, replicates: 10, ...here })).rejects.toMatchObject(
      { name: "ComputationError", code: "replicates-failed" },
    );
  });

  it("warns against swapping residuals", async () => {
    expect(
      codes(await bootstrap(fitted, { type: "residual", scale: 0.0005, replicates: 2, ...here })),
    ).toContain("sparse-residuals");
  });
});

it("refits a decomposition by decomposition, and keeps held effects", async () => {
  const decomposed = await bootstrap(fitLeeCarterSvd(nation, cells), { replicates: 5, ...here });
  expectClose(sum(decomposed.estimates[0].subarray(20, 40)), 1, { absolute: 1e-12 });
  expect(codes(summariseBootstrap(decomposed))).toContain("no-large-sample");
  const gamma = effectOf(fitted, "gamma");
  const held = await bootstrap(fit(m7(), syntheticScheme(), { ...cells, hold: { gamma } }), {
    replicates: 5,
    ...here,
  });
  expect([...held.estimates[4].subarray(60)]).toEqual(gamma.values);
  expect(summariseBootstrap(held).parameters).toHaveLength(60);
});

it("feeds a projection, whose paths it widens", async () => {
  const spread = (source) => {
    const read = simulate(source, { horizon: 10, paths: 1000 }).reader([{ age: 80, year: 2032 }]);
    const out = new Float64Array(1);
    const logRate = (_, path) => {
      read(path, out);
      return Math.log(out[0]);
    };
    return variance(Array.from({ length: 1000 }, logRate));
  };
  const own = fit(cbd(), nation, cells);
  expect(spread(await bootstrap(own, { scale: 0.001, replicates: 100, ...here }))).toBeGreaterThan(
    3 * spread(own),
  );
});

it.each([
  () => bootstrap(nation),
  () => bootstrap(fitted, { replicates: 0 }),
  () => bootstrap(fitted, { replicate: 10 }),
  () => bootstrap(fitted, { type: "jackknife" }),
  () => bootstrap(fitted, { seed: 0.5 }),
  () => bootstrap(fit(m7(), nation), { replicates: 1e6 }),
  () => bootstrap(fit(cbd(), nation, { ages: [70, 71] }), { type: "residual" }),
  () => simulateDeviances([]),
  () => simulateDeviances([fitted, fit(m7(), syntheticScheme(), cells)]),
  () => simulateDeviances([fitted], { scenarios: [new Float64Array(3)] }),
])("refuses bad input (%#)", (run) => expect(run()).rejects.toMatchObject({ name: "InputError" }));
