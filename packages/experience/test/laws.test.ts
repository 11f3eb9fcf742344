import { sum } from "@mort/core";
import { recordsFromRows, syntheticRecords } from "@mort/data-hmd";
import { readRecords } from "@mort/data-hmd/node";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { expose, fitLaws } from "../src";

const estimates = ({ parameters }) =>
  Object.fromEntries(parameters.map(({ parameter, estimate }) => [parameter, estimate]));

describe("fitLaws", () => {
  const records = recordsFromRows(syntheticRecords({ members: 2000 }).rows);

  it("has the log-likelihood of Gompertz's law in closed form", () => {
    const lives = [
      [60.2, 71.7, 1],
      [65.9, 80.1, 0],
      [70.5, 88.25, 1],
      [81, 81, 1],
      [55.5, 62, 0],
      [75.3, 90, 1],
    ];
    const [fit] = fitLaws(
      recordsFromRows(lives.map(([entry, exit, died]) => ({ entry, exit, died }))),
      { laws: ["gompertz"] },
    ).laws;
    const { alpha, beta } = estimates(fit);
    const force = (age) => Math.exp(alpha + beta * age);
    const hazard = sum(lives.map(([entry, exit]) => (force(exit) - force(entry)) / beta));
    expectClose(hazard, 4, { absolute: 1e-5 });
    expectClose(
      fit.logLik,
      sum(lives.map(([, exit, died]) => died * Math.log(force(exit)))) - hazard,
      { absolute: 1e-7 },
    );
  });

  it("never fits a law worse than one that it contains, and ranks by AIC", () => {
    const { laws } = fitLaws(records, { to: 2024, factors: ["sex"] });
    const logLik = Object.fromEntries(laws.map((fit) => [fit.law, fit.logLik]));
    for (const [larger, smaller] of [
      ["makeham", "gompertz"],
      ["makeham-beard", "makeham"],
      ["makeham-beard", "perks"],
    ]) {
      expect(logLik[larger]).toBeGreaterThan(logLik[smaller] - 1e-6);
    }
    expect(laws.map(({ aic }) => aic)).toEqual(laws.map(({ aic }) => aic).sort((a, b) => a - b));
  });

  it("warns if the sexes share a law, and refuses lives with no deaths", () => {
    expect(fitLaws(records, { to: 2024, laws: ["perks"] }).warnings).toMatchObject([
      { code: "sexes-pooled" },
    ]);
    expect(() => fitLaws(recordsFromRows([{ entry: 60, exit: 70, died: 0 }]))).toThrow(/no deaths/);
  });
});

describeRealData("real lives", () => {
  const read = (name, options = {}) => readRecords(realDataPath(`records/${name}.csv`), options);

  it("give the fits of an independent implementation for Sundsvall", async () => {
    const { laws } = fitLaws(await read("oldmort"), {
      laws: ["gompertz", "perks"],
      factors: ["sex"],
    });
    expectClose(
      laws.map(({ logLik }) => logLik),
      [-7285.842, -7287.3675],
      { absolute: 0.001 },
    );
    expectClose(
      [laws[1].factors[0].estimate, laws[1].factors[0].standardError],
      [0.195311, 0.045578],
      { absolute: 1e-6 },
    );
  });

  it.each([
    ["M", 1554, 86.37, 9.83],
    ["F", 572, 92.16, 8.11],
  ])("give the mode and spread of Canadian annuitants: %s", async (sex, deaths, ...expected) => {
    const columns = {
      "entry-age": `EntryAge${sex}`,
      "death-time": `DeathTime${sex}`,
      time: "AnnuityExpiredM",
    };
    const { laws, checks } = fitLaws(await read("canlifins", { columns }), { laws: ["gompertz"] });
    const { mode, spread } = estimates(laws[0]);
    expectClose([mode, spread], expected, { absolute: 0.005 });
    expect(checks.deathsUsed).toBe(deaths);
  });

  it("give the Society of Actuaries' exposures for its six lives", async () => {
    const { rows } = expose(await read("soa-six-lives"), {
      from: 2010,
      to: 2013,
      exposureType: "initial",
    });
    const byAge = [65, 66, 67, 68, 69].map((age) =>
      sum(rows.filter((row) => row.age === age).map((row) => row.exposureAmount)),
    );
    expectClose(byAge, [5955, 6500, 4441, 3847, 3062], { absolute: 0.6 });
  });

  it.each([
    ["dmlate", { columns: { entry: "dodm" } }, 2503, 2503],
    ["channing", { columns: { died: "cens" }, ageUnit: "months" }, 176, 175],
    ["actxps-census-simulated", {}, 1816, 1816],
  ])("lose no death of %s", async (name, options, deathsRead, deathsUsed) => {
    const { checks, rows } = expose(await read(name, options));
    expect(checks).toMatchObject({ deathsRead, deathsUsed });
    expect(sum(rows.map(({ deaths }) => deaths))).toBe(deathsUsed);
  });
});
