import {
  ComputationError,
  createSurface,
  mean,
  normalCdf,
  normalQuantile,
  sequence,
} from "@mort/core";
import { fit } from "@mort/fitting";
import { cbd, leeCarter, trend } from "@mort/models";
import { simulate } from "@mort/projection";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { backtest, backtestRows, crps, type Forecaster } from "../src";
import { history } from "./histories";
import { codes, withDeaths } from "./small-table";

const data = history(0, { length: 26 });
const quick = { horizon: 3, paths: 50 };
const byHand = (name, failsAt: number[] = []): Forecaster => ({
  name,
  forecast(past, request) {
    if (failsAt.includes(past.years[past.years.length - 1]))
      throw new ComputationError("not-converged", "No maximum.");
    return simulate(fit(cbd(), past), request);
  },
});

it("the CRPS is its definition, and tends to the normal's closed form", () => {
  // The draws lie 1, 4 and 3 from 5, and their three distinct pairs differ by 3, 2 and 1.
  expectClose(crps([4, 1, 2], 5), 8 / 3 - 2 / 2, { absolute: 1e-15 });
  const draws = sequence(1, 2000).map((i) => normalQuantile((i - 0.5) / 2000));
  const exact =
    0.7 * (2 * normalCdf(0.7) - 1) +
    (2 * Math.exp(-0.245)) / Math.sqrt(2 * Math.PI) -
    1 / Math.sqrt(Math.PI);
  expectClose(crps(draws, 0.7), exact, { absolute: 1e-3 });
  expect(() => crps([1], 0)).toThrow(/at least 2/);
});

describe("the schedule", () => {
  it("shows each forecast its window and no more, and scores what the data reach", () => {
    const seen: number[][] = [];
    const spy: Forecaster = {
      name: "spy",
      forecast(past, request) {
        seen.push([past.years[0], past.years[past.years.length - 1], request.horizon]);
        return byHand("").forecast(past, request);
      },
    };
    const result = backtest([spy, cbd()], data, { ...quick, origins: [2002, 2004] });
    backtest([spy], data, { ...quick, origins: [2002, 2002], expanding: true });
    expect(seen).toEqual([
      [1983, 2002, 3],
      [1984, 2003, 2],
      [1985, 2004, 1],
      [1980, 2002, 3],
    ]);
    expect(backtestRows(result).map(({ n }) => n)).toEqual([30, 20, 10, 30, 20, 10]);
    expect(result.models[0].overall).toEqual(result.models[1].overall);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  it("measures a known error", () => {
    const constant: Forecaster = {
      name: "constant",
      forecast(past, request) {
        const paths = byHand("").forecast(past, request);
        return {
          ...paths,
          rates: createSurface("m", paths, () => 0.11),
          reader: () => (_, out) => void out.fill(0.11),
        };
      },
    };
    const flat = withDeaths(data, (deaths, _, year) => (year > 1999 ? 0.1 * 2e6 : deaths));
    const { overall, deciles } = backtest([constant], flat, { ...quick, origins: [1999, 1999] })
      .models[0];
    const error = Math.log(1.1);
    expectClose(
      [overall?.bias, overall?.mae, overall?.rmse, overall?.crps],
      [error, error, error, error],
      { absolute: 2e-3 },
    );
    expectClose([overall?.coverage, overall?.actualToExpected, deciles[0]], [0, 1 / 1.1, 1], {
      absolute: 1e-12,
    });
  });

  it("neither fits nor scores a skipped year", () => {
    const spiked = withDeaths(data, (deaths, _, year) => (year === 2002 ? 3 * deaths : deaths));
    const [first, second] = [data, spiked].map(
      (one) => backtest([cbd()], one, { ...quick, skipYears: [2002] }).models,
    );
    expect(second).toEqual(first);
  });

  it("says how much data is needed", () => {
    expect(() => backtest([cbd()], data, { horizon: 10 })).toThrow(
      /at least 30 years of data, but there are 26/,
    );
    expect(backtest([cbd()], data, { paths: 20 }).horizon).toBe(6);
    expect(() => backtest([cbd()], data, { origins: [1990, 2000] })).toThrow(/at least 1999/);
    expect(() => backtest([cbd()], data, { window: 3 })).toThrow(/at least 4 years/);
    expect(() => backtest([cbd(), cbd()], data)).toThrow(/named m5/);
    expect(() => backtest([cbd()], data, { paths: 10 })).toThrow(/at least 20/);
  });
});

describe("failures", () => {
  it("an origin that one model fails is left out for all", () => {
    const result = backtest([cbd(), byHand("fragile", [2000])], data, quick);
    expect(result.models.map(({ failedOrigins }) => failedOrigins)).toEqual([[], [2000]]);
    expect(result.models[0].byOrigin.map(({ origin }) => origin)).toEqual([
      1999, 2001, 2002, 2003, 2004,
    ]);
    expect(codes(result)).toEqual(["not-converged", "outcomes-left-out"]);
  });

  it("a model that mostly fails is set aside", () => {
    const broken = byHand("broken", sequence(1999, 2002));
    const result = backtest([broken, cbd()], data, quick);
    expect(result.models.map(({ rank, byOrigin }) => [rank, byOrigin.length])).toEqual([
      [null, 0],
      [1, 6],
    ]);
    expect(codes(result)).toContain("model-set-aside");
    expect(() => backtest([broken], data, quick)).toThrow(/broken failed from 1999: No maximum/);
  });
});

describe("coverage", () => {
  const scores = (count, models, lives, options) => {
    const results = sequence(1, count).map((seed) =>
      backtest(models, history(seed, { length: 23, lives }), {
        ...quick,
        origins: [1999, 1999],
        seed,
        ...options,
      }),
    );
    return (model, score) => mean(results.map((result) => result.models[model].overall?.[score]));
  };

  it("is near the level for the true model", { tags: "slow" }, () => {
    expectClose(scores(150, [cbd()], 2e6, { parameterUncertainty: true })(0, "coverage"), 0.9, {
      absolute: 0.04,
    });
  });

  it("counts ties fairly when deaths are few", () => {
    const flat = (seed) => history(seed, { length: 21, lives: 20 });
    const results = sequence(1, 100).map((seed) => {
      const truth = fit(cbd(), history(seed, { length: 21, lives: 1e9 })).rates.values.map(
        (row) => row[20] as number,
      );
      const oracle: Forecaster = {
        name: "oracle",
        forecast: (past, request) => ({
          ...simulate(fit(trend(), past), request),
          reader: () => (_, out) => out.set(truth),
        }),
      };
      return backtest([oracle], flat(seed), { paths: 50, level: 0.5, seed }).models[0].overall
        ?.coverage as number;
    });
    expectClose(mean(results), 0.5, { absolute: 0.04 });
  });

  it("is far too low for models that miss a source of risk, and they score worse", () => {
    const score = scores(25, [cbd(), leeCarter(), trend()], 2e6, {});
    expect(score(2, "coverage")).toBeLessThan(0.3);
    expect(score(0, "crps")).toBeLessThan(score(2, "crps"));
    expect(score(1, "coverage")).toBeLessThan(score(0, "coverage"));
  });
});
