import { mean } from "@mort/core";
import { syntheticNational } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { constraintFreeOrders, fit, parameterVector } from "@mort/fitting";
import {
  apc,
  cbd,
  defineModel,
  leeCarter,
  m7,
  orthogonalTo,
  piecewiseCbd,
  trend,
} from "@mort/models";
import { simulate } from "@mort/projection";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  bootstrap,
  bootstrapCorrelation,
  bootstrapRows,
  correlationRows,
  processDraws,
  replicateRows,
  summariseBootstrap,
} from "../dist/index.js";

const cells = { ages: [70, 89], years: [2003, 2022] };
const nation = syntheticNational();
const fitted = fit(m7(), nation, cells);
const refits = await bootstrap(fitted, { replicates: 1000, workers: 1 });
const summary = summariseBootstrap(refits, { posteriorDraws: 5 });
const column = (rows, key) => rows.map((row) => row[key]);

describe("a summary", () => {
  it("of given estimates has their moments and quantiles, passing over a gap", () => {
    const own = parameterVector(fitted);
    const estimates = [1, 2, 4, 8, Number.NaN].map((step) => own.with(0, own[0] + step));
    const [first] = summariseBootstrap({ ...refits, estimates }, { level: 0.5 }).parameters;
    // x <- c(1, 2, 4, 8); c(mean(x), sd(x), quantile(x, 1:3 / 4))
    const found = [
      first.bias,
      first.sd,
      ...[first.lower, first.median, first.upper].map((value) => value - own[0]),
    ];
    expectClose(found, [3.75, 3.095695937, 1.75, 3, 5], { absolute: 1e-9 });
    expect([first.term, first.index, first.count]).toEqual(["kappa1", 2003, 4]);
  });

  it("agrees with the information matrix in a large population", () => {
    const rows = bootstrapRows(summary).filter(({ quantity }) => !quantity.startsWith("posterior"));
    expect(new Set(column(rows, "quantity"))).toEqual(
      new Set([
        "drift",
        "covariance",
        "ar1",
        "mean",
        "innovation-sd",
        "parameter",
        "difference1",
        "difference2",
        "difference3",
      ]),
    );
    const linear = rows.filter(({ quantity }) => /drift|parameter|difference/.test(quantity));
    expectClose(column(linear, "sd"), column(linear, "largeSampleSd"), { relative: 0.09 });
    const [{ ar, constant, innovationSd }] = summary.cohort;
    const curved = [summary.period.covariance[0][0], ...ar, constant, innovationSd];
    expectClose(column(curved, "sd"), column(curved, "largeSampleSd"), { relative: 0.2 });
    const predicted = rows.filter(({ largeSampleMean }) => largeSampleMean !== null);
    const errors = predicted.map(
      (row) => ((row.mean - row.largeSampleMean) / row.sd) * Math.sqrt(row.count),
    );
    expectClose(
      errors,
      errors.map(() => 0),
      { absolute: 4 },
    );
  });

  it("estimates the processes as a projection does", () => {
    const options = { trimCohorts: 3, lookBack: 12, cohortOrder: [1, 1, 0] };
    const { period, cohort } = processDraws(
      { ...refits, estimates: refits.estimates.slice(0, 2) },
      options,
    );
    const projected = simulate(fitted, options);
    expect([period.estimate.covariance, cohort[0].estimate.ar]).toEqual([
      projected.period.covariance,
      projected.cohort[0].ar,
    ]);
  });

  it("has posterior draws whose covariance is n / (n - 5) times as large", () => {
    const [plain, posterior] = [summary.period, summary.period.posterior].map(
      ({ covariance }) => covariance[0][0],
    );
    expect(posterior.count).toBe(5000);
    expectClose(posterior.mean / plain.mean, 19 / 14, { relative: 0.03 });
  });

  it("has differences that other constraints leave as they are", async () => {
    const pins = [1920, 1930, 1940].map((year) =>
      orthogonalTo("gamma", (born) => Number(born === year)),
    );
    const [usual, pinned] = await Promise.all(
      [m7(), defineModel({ ...m7(), constraints: pins })].map(async (model) =>
        summariseBootstrap(
          await bootstrap(fit(model, nation, cells), { replicates: 20, workers: 1 }),
        ),
      ),
    );
    expect(usual.differences).toHaveLength(17 + 18 + 19 + 36);
    for (const key of ["estimate", "sd", "largeSampleSd"]) {
      expectClose(column(pinned.differences, key), column(usual.differences, key), {
        absolute: 1e-8,
        relative: 1e-4,
      });
    }
    expect(pinned.parameters[0].largeSampleSd / usual.parameters[0].largeSampleSd).toBeGreaterThan(
      1.1,
    );
  });

  it.each([
    [m7(), { kappa1: 3, kappa2: 2, kappa3: 1, gamma: 3 }],
    [apc(), { alpha: 2, kappa: 2, gamma: 2 }],
    [cbd(), { kappa1: 0, kappa2: 0 }],
    [leeCarter(), { alpha: null, beta: null, kappa: null }],
  ])("finds the orders of those differences for any model (%#)", (model, orders) => {
    expect(
      constraintFreeOrders(fit(model, nation, { ...cells, clip: 2, skipYears: [2010] })),
    ).toEqual(orders);
  });

  it("does without a random walk where there can be none, and has no NaN", async () => {
    const of = async (model, years) =>
      summariseBootstrap(
        await bootstrap(fit(model, nation, { ...cells, years }), { replicates: 1 }),
      );
    expect((await of(trend(), cells.years)).period).toBeNull();
    expect((await of(piecewiseCbd({ kinks: [1930] }), cells.years)).period).toBeNull();
    const short = await of(m7(), [2020, 2022]);
    expect([short.period, short.cohort, short.parameters[0].sd]).toEqual([null, [], null]);
    expect(column(short.warnings, "code")).toEqual(["no-process", "no-process", "few-replicates"]);
    expect(bootstrapRows(short).flatMap(Object.values)).not.toContain(Number.NaN);
  });

  it.each([{ level: 1 }, { posteriorDraws: 1e6 }, { trimCohorts: -1 }, { quantiles: [0.5] }])(
    "refuses %j",
    (options) => {
      expect(() => summariseBootstrap(refits, options)).toThrow(
        expect.objectContaining({ name: "InputError" }),
      );
    },
  );
});

it("the correlation matrix agrees with the information matrix, within sampling error", () => {
  const rows = correlationRows(bootstrapCorrelation(refits));
  expect(rows).toHaveLength(99 * 99);
  expectClose(column(rows, "simulated"), column(rows, "largeSample"), {
    absolute: 4.5 / Math.sqrt(1000),
  });
  expect(mean(rows.map(({ largeSample }) => Math.abs(largeSample)))).toBeGreaterThan(0.15);
});

it("each refit makes a row", () => {
  expect(replicateRows(refits)[7].gamma_1952).toBe(refits.estimates[7][98]);
});

describeRealData("M7 on England and Wales males, as in Chen, Cairns and Kleinow (2017)", () => {
  it.each([
    [1, [0.0000966, 0.0000071, 0.00000113]],
    [0.1, [0.000305, 0.0000217, 0.00000343]],
    [0.01, [0.0009777, 0.0000727, 0.00001068]],
    [0.001, [0.0028787, 0.0002206, 0.00003387]],
  ])(
    "at a scale of %d has the drift spreads of their Table 2",
    { tags: "slow" },
    async (scale, published) => {
      const data = await readMortality(realDataPath("csv/ew-male-1961-2011.csv"));
      const drawn = await bootstrap(fit(m7(), data, { ages: [50, 89] }), {
        scale,
        replicates: 1000,
      });
      const { drift } = summariseBootstrap(drawn).period;
      expect(drawn.failed).toBe(0);
      expectClose(column(drift, "sd"), published, { relative: 0.1 });
      // From an independent dense implementation, by inverting the information matrix.
      expectClose(
        drift.map(({ largeSampleSd }) => largeSampleSd * Math.sqrt(scale)),
        [9.427e-5, 7.123e-6, 1.08e-6],
        { relative: 5e-4 },
      );
    },
  );
});
