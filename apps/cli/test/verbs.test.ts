import { copyFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { annuity, price } from "@mort/annuities";
import { mortalityData, selectData } from "@mort/core";
import { mortalityRows, syntheticNational, syntheticScheme, toCsv } from "@mort/data-hmd";
import { forecast, forecastFigures } from "@mort/forecast";
import { runMort, runMortJson } from "@mort/testing";
import { describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-verbs-"));
const words = (text) =>
  text
    .split(" ")
    .map((word) => word.replace(/\w[\w-]*\.(csv|json|mjs)/g, (name) => join(folder, name)));
const mort = (text) => runMortJson(...words(text));
const failure = (text) => JSON.parse(runMort(...words(text), "--json").stdout).error;
const write = (name, text) => writeFileSync(join(folder, name), text);

const cells = { ages: [65, 84], years: [2001, 2018] };
const [scheme, nation] = [syntheticScheme(), syntheticNational()].map((data) =>
  selectData(data, cells),
);
write("scheme.csv", toCsv(mortalityRows(scheme)));
write("nation.csv", toCsv(mortalityRows(nation)));
const terms = "--age 65 --term 15 --paths 200";

describe.each(["m5", "li-lee", "gp"])("%s with a reference", { tags: "slow" }, (model) => {
  const given = `scheme.csv --reference nation.csv --model ${model}`;
  const saved = `${model}.json`;
  const fitted = () => mort(`fit ${given} --out ${saved}`);

  it("has one price in the library, by command and from its saved file", () => {
    fitted();
    const paths = forecast(scheme, { reference: nation, model, paths: 200 });
    const { mean, upper } = price(annuity({ age: 65, term: 15 }), paths, { interest: 0.02 });
    for (const source of [given, saved])
      expect(mort(`annuity ${source} ${terms}`)).toMatchObject({ mean, upper });
  });

  it("takes every other verb from its saved file", () => {
    const { deviance } = fitted();
    expect(mort(`project ${saved} --horizon 2 --paths 200`).rates).toHaveLength(40);
    expect(mort(`bootstrap ${saved} --replicates 4 --workers 1`)).toMatchObject({
      replicates: 4,
      failed: 0,
    });
    expect(
      mort(`backtest ${saved} --window 16 --origins 2016 --paths 50`).models[0].overall.n,
    ).toBe(40);
    expect(mort(`compare scheme.csv --models m5 --with ${saved}`).models[1].deviance).toBe(
      deviance,
    );
    mort(`fit ${saved} --rows cells --out cells.csv`);
    expect(readFileSync(join(folder, "cells.csv"), "utf8").trim().split("\n")).toHaveLength(
      1 + 20 * 18,
    );
    expect(failure(`calibrate ${saved}`).code).toBe("not-applicable");
  });
});

it("mort li-lee saves a fit from which one population is priced", () => {
  mort("li-lee scheme.csv --with nation.csv --horizon 1 --paths 200 --out group.json");
  expect(failure(`annuity group.json ${terms}`).code).toBe("population-required");
  const direct = mort(`annuity scheme.csv --reference nation.csv --model li-lee ${terms}`);
  const [{ name }] = JSON.parse(readFileSync(join(folder, "group.json"), "utf8")).populations;
  expect(runMortJson(...words(`annuity group.json ${terms}`), "--population", name).mean).toBe(
    direct.mean,
  );
});

it("mort forecast gives the library's figures, and its file keeps its settings", () => {
  const { figures } = mort(
    "forecast scheme.csv --reference nation.csv --paths 300 --seed 4 --long-term-rate 1% --out forecast.json",
  );
  const paths = forecast(scheme, { reference: nation, paths: 300, seed: 4, longTermRate: 0.01 });
  expect(figures).toEqual(forecastFigures(paths).rows);
  expect(mort("annuity forecast.json --age 65").mean).toBe(figures[1].estimate);
  expect(mort("annuity forecast.json --age 65 --long-term-rate 2%").mean).toBeGreaterThan(
    figures[1].estimate,
  );
});

it("the chart of improvement runs to the horizon", () => {
  const chart = join(folder, "improvement.svg");
  const command = "project nation.csv --model gp --horizon 70 --paths 200 --chart improvement";
  runMort(...words(command), "--out", chart);
  expect(readFileSync(chart, "utf8")).toContain(">2080<");
});

it("a saved fit keeps its skipped years under another model", () => {
  mort("fit nation.csv --model m5 --skip-years 2017,2018 --out skipping.json");
  for (const command of [
    `annuity DATA --model m1 ${terms}`,
    "fit DATA --model m1",
    "compare DATA --models m1,m5",
  ]) {
    const [again, direct] = ["skipping.json", "nation.csv --skip-years 2017,2018"].map((data) =>
      mort(command.replace("DATA", data)),
    );
    expect(again).toEqual(direct);
  }
});

it("no file's name changes a number or a warning", () => {
  write("synthetic-scheme.csv", toCsv(mortalityRows(syntheticScheme())));
  copyFileSync(join(folder, "synthetic-scheme.csv"), join(folder, "members.csv"));
  const [one, other] = ["synthetic-scheme.csv", "members.csv"].map((name) =>
    mort(`annuity ${name} --model m5 ${terms}`),
  );
  expect(other).toEqual(one);
});

describe("a pandemic year", () => {
  const whole = selectData(syntheticNational(), { ages: [65, 84], years: [1996, 2020] });
  const deaths = whole.deaths.map((row) => row.with(-1, Math.round(1.2 * row.at(-1))));
  write("pandemic.csv", toCsv(mortalityRows(mortalityData({ ...whole, deaths }))));

  it.each([
    `annuity pandemic.csv ${terms}`,
    "project pandemic.csv --horizon 1 --paths 200",
    "life-table pandemic.csv --model m5",
    "fit pandemic.csv",
    "compare pandemic.csv --models m5",
    "bootstrap pandemic.csv --model m5 --replicates 4 --workers 1",
    "backtest pandemic.csv --model m5 --origins 2019 --paths 50",
    "li-lee pandemic.csv --with pandemic.csv --label Twin --own-factor never --horizon 1 --paths 200",
  ])("is named, with its flag, by %s", (command) => {
    const found = (flags) =>
      mort(command + flags).warnings.filter(({ code }) => code === "pandemic-year");
    expect(found("")).toMatchObject([
      { years: [2020], message: expect.stringContaining("--skip-years 2020") },
    ]);
    if (!/^(life-table|backtest)/.test(command)) expect(found(" --skip-years 2020")).toEqual([]);
  });
});

describe("a model in a file", () => {
  write(
    "Own.mjs",
    'export default ({ cbd, defineModel }) => defineModel({ ...cbd(), name: "own" });',
  );
  write("empty.mjs", "export const nothing = 1;");

  it("serves wherever a name does", () => {
    expect(mort(`annuity nation.csv --model Own.mjs ${terms}`).mean).toBe(
      mort(`annuity nation.csv --model m5 ${terms}`).mean,
    );
    const { models } = mort("compare nation.csv --models m5,Own.mjs");
    expect(models[1]).toMatchObject({ model: "own", deviance: models[0].deviance });
    expect(mort("test lrt nation.csv --model Own.mjs --within m6").df).toBeGreaterThan(0);
  });

  it("is refused if the file is missing or exports none", () => {
    expect(
      ["empty.mjs", "absent.mjs"].map((file) => failure(`fit nation.csv --model ${file}`).code),
    ).toEqual(["not-a-model", "not-a-model"]);
  });
});

it("a failure under --json is a document too, and keeps its line and status", () => {
  const { status, stdout, stderr } = runMort(...words("fit nation.csv --ages 10-20 --json"));
  const { error } = JSON.parse(stdout);
  expect([status, error.code, stderr]).toEqual([
    2,
    "age-out-of-range",
    `error: ${error.message}\n`,
  ]);
  expect(failure("fit nation.csv --no-such-flag").code).toBe("usage");
});

describe("a command that defaults to Lee-Carter", () => {
  it.each([
    "fit nation.csv",
    "fit scheme.csv --reference nation.csv",
    "bootstrap nation.csv --replicates 4 --workers 1",
    "project nation.csv --horizon 2 --paths 100",
    `annuity nation.csv ${terms}`,
  ])("points to gp once, and only if no model is named: %s", (line) => {
    const pointers = (text) => runMort(...words(text)).stdout.split("--model gp").length - 1;
    expect([pointers(line), pointers(`${line} --model m1`)]).toEqual([1, 0]);
  });
});

it("backtest points to gp only if no model is named", () => {
  const line = "backtest nation.csv --window 15 --horizon 1 --paths 100 --workers 1";
  const points = (text) => runMort(...words(text)).stdout.includes("Name gp in --models");
  expect([points(line), points(`${line} --model m1`)]).toEqual([true, false]);
});
