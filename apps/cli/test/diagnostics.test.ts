import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { annuity, price } from "@mort/annuities";
import { dataRows, selectData } from "@mort/core";
import { syntheticNational } from "@mort/data-hmd";
import { writeRows } from "@mort/data-hmd/node";
import { fit, saveFit } from "@mort/fitting";
import { backtest, dispersionTest, residualTests } from "@mort/hypothesis-tests";
import { m5, m8 } from "@mort/models";
import { expectClose, runMort, runMortJson } from "@mort/testing";
import { afterAll, beforeAll, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-"));
const table = join(folder, "synthetic.csv");
const data = selectData(syntheticNational(), { ages: [64, 79], years: [1997, 2022] });

beforeAll(() => writeRows(table, dataRows(data)));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, fitted) {
  const path = join(folder, name);
  writeFileSync(path, saveFit(fitted));
  return path;
}

it("test residuals prices as much of the paper's annuity as the ages allow", () => {
  const printed = runMortJson("test", "residuals", table, "--model", "m5", "--paths", 100);
  const priceOf = (rates) => price(annuity({ age: 65, term: 15 }), rates, { interest: 0.04 }).mean;
  const direct = residualTests(m5(), data, { price: priceOf, paths: 100 });
  expect(printed.annuity).toEqual({ age: 65, term: 15, interest: 0.04 });
  expect([printed.mortality, printed.states, printed.price]).toEqual([
    direct.mortality,
    direct.states,
    direct.price,
  ]);
});

it("test residuals ranks several models", () => {
  const out = join(folder, "ranking.csv");
  const run = runMort(
    "test",
    "residuals",
    table,
    "--models",
    "m1,m7",
    "--no-price",
    "--rows",
    "ranking",
    "--out",
    out,
  );
  expect(run.stdout).toMatch(/Model +Mortality +States +Price +Mean +Rank/);
  expect(readFileSync(out, "utf8").trim().split("\n")).toHaveLength(3);
});

it("a saved fit gives its model, settings, likelihood and skipped years", { tags: "slow" }, () => {
  const options = { likelihood: "binomial", skipYears: [2020] } as const;
  const saved = save("m8.json", fit(m8({ xc: 105 }), data, options));
  expect(runMortJson("test", "residuals", saved, "--no-price").states).toEqual(
    residualTests(m8({ xc: 105 }), data, options).states,
  );
  expect(runMortJson("backtest", saved, "--paths", 20).models).toEqual(
    backtest([m8({ xc: 105 })], data, { ...options, paths: 20 }).models,
  );
  const printed = runMortJson(
    "test",
    "dispersion",
    saved,
    "--replicates",
    39,
    "--slope-basis",
    "polynomial:1",
    "--horizon",
    2,
  );
  const direct = dispersionTest(data, {
    replicates: 39,
    skipYears: [2020],
    slopeBasis: { type: "polynomial", degree: 1 },
  });
  expectClose(
    [printed.rho, printed.critical, printed.bootstrapCritical],
    [direct.rho, direct.critical, direct.bootstrapCritical],
    {},
  );
  expect(printed.prediction).toHaveLength(32);
});

it("refuses a saved fit that its name does not describe, and too little data", () => {
  const shifted = save("offset.json", fit(m5(), data, { offset: (age) => age / 100 }));
  const runs = [runMort("backtest", shifted), runMort("test", "residuals", table, "--window", 30)];
  expect(runs.map(({ status }) => status)).toEqual([2, 2]);
  expect(runs[0].stderr).toMatch(/Add --model/);
  expect(runs[1].stderr).toMatch(/at least 31 years of data, but there are 26/);
});
