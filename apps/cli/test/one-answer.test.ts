import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mortalityData, selectData } from "@mort/core";
import { mortalityRows, syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { readMortality, writeRows } from "@mort/data-hmd/node";
import { forecast, forecastFigures } from "@mort/forecast";
import { describeRealData, realDataPath, runMort, runMortJson } from "@mort/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-one-answer-"));
const file = (name) => join(folder, name);
const cells = { ages: [60, 95], years: [2005, 2022] };
const scheme = selectData(syntheticScheme(), { years: [2011, 2022] });
const usual = selectData(syntheticNational(), cells);
const nation = mortalityData({
  ...usual,
  deaths: usual.deaths.map((row) =>
    row.map((count, i) => (usual.years[i] === 2020 ? 1.2 : 1) * count),
  ),
});
const classical = { periodProcess: "auto", parameterUncertainty: true, skipYears: "pandemic" };

beforeAll(async () => {
  await writeRows(file("scheme.csv"), mortalityRows(scheme));
  await writeRows(file("nation.csv"), mortalityRows(nation));
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Checks that the report, and the annuity command on its page, give the library's figures. */
function expectOneAnswer(words, paths, figures = {}) {
  const { rows } = forecastFigures(paths, figures);
  const report = runMortJson("report", ...words, "--paths", 200, "--out", file("page.html"));
  expect(report.figures).toEqual(rows);
  const [, line] = /<pre>mort (annuity .*?)<\/pre>/.exec(readFileSync(file("page.html"), "utf8"));
  const { estimate: mean, lower, upper } = rows[1];
  expect(runMortJson(...line.split(" "))).toMatchObject({ mean, lower, upper });
  return { rows, line, report };
}

describe("the library, the commands and the report give one answer", { tags: "slow" }, () => {
  const borrowing = ["--reference", file("nation.csv")];

  it.each([
    ["alone", [], {}],
    ["with a reference", borrowing, { reference: nation }],
    [
      "with a long-term rate",
      ["--long-term-rate", "1%", "--seed", 3],
      { longTermRate: 0.01, seed: 3 },
    ],
  ])("for gp %s", (_, flags, options) => {
    const words = [file("scheme.csv"), ...flags];
    const { rows } = expectOneAnswer(words, forecast(scheme, { ...options, paths: 200 }));
    expect(runMortJson("forecast", ...words, "--paths", 200).figures).toEqual(rows);
  });

  it("for a classical model alone, with the pandemic year spelt out", () => {
    const { line } = expectOneAnswer(
      [file("nation.csv"), "--model", "m7", "--age", 70, "--interest", 0.03],
      forecast(nation, { ...classical, model: "m7", paths: 200 }),
      { age: 70, interest: 0.03 },
    );
    expect(line).toContain("--skip-years 2020");
  });

  it.each([
    [[], { reference: nation }],
    [["--no-borrow"], {}],
  ])("for a classical model beside a reference: %j", (flags, options) => {
    expectOneAnswer(
      [file("scheme.csv"), "--model", "m5", ...borrowing, ...flags],
      forecast(scheme, { ...classical, ...options, model: "m5", paths: 200 }),
    );
  });

  it("for a saved fit, as it stands", () => {
    runMort(
      "fit",
      file("scheme.csv"),
      "--model",
      "m5",
      "--skip-years",
      2015,
      "--out",
      file("fit.json"),
    );
    const paths = forecast(scheme, { model: "m5", skipYears: [2015], paths: 200 });
    expect(expectOneAnswer([file("fit.json")], paths).report).toMatchObject({
      model: "m5",
      skipYears: [2015],
    });
  });

  it("for a saved forecast, with its own long-term rate", () => {
    runMort(
      "forecast",
      file("scheme.csv"),
      "--long-term-rate",
      0.02,
      "--out",
      file("forecast.json"),
    );
    expectOneAnswer([file("forecast.json")], forecast(scheme, { longTermRate: 0.02, paths: 200 }));
  });

  it("for a model of one's own, whatever it and the data are called", async () => {
    writeFileSync(file("own.mjs"), 'export default ({ m5 }) => ({ ...m5(), name: "gp" });');
    await writeRows(
      file("synthetic.csv"),
      mortalityRows(mortalityData({ ...nation, label: "Synthetic" })),
    );
    expectOneAnswer(
      [file("synthetic.csv"), "--model", file("own.mjs")],
      forecast(nation, { ...classical, model: "m5", paths: 200 }),
    );
  });
});

describeRealData("Scotland borrowing from England and Wales", () => {
  it.each([
    ["gp", {}],
    ["m1", classical],
  ])("has one answer under %s", { tags: "slow", timeout: 300_000 }, async (model, options) => {
    const paths = [realDataPath("hmd/GBR_SCO"), realDataPath("hmd/GBRTENW")];
    const [data, reference] = await Promise.all(
      paths.map((path) => readMortality(path, { sex: "male" })),
    );
    expectOneAnswer(
      [paths[0], "--sex", "male", "--ages", "55-95", "--reference", paths[1], "--model", model],
      forecast(data, { ...options, model, reference, ages: [55, 95], paths: 200 }),
    );
  });
});
