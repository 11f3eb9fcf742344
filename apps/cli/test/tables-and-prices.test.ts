import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { annuity, price, valuePortfolio } from "@mort/annuities";
import { dataRows, selectData } from "@mort/core";
import { syntheticNational, syntheticScheme, toCsv } from "@mort/data-hmd";
import { fit } from "@mort/fitting";
import { lifeTable } from "@mort/life-tables";
import { cbd } from "@mort/models";
import { simulate } from "@mort/projection";
import { describeRealData, expectClose, realDataPath, runMort, runMortJson } from "@mort/testing";
import { afterAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-prices-"));
afterAll(() => rmSync(folder, { recursive: true }));
function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const words = (text) => text.split(" ");

// Two synthetic populations stand in for the two sexes.
const [male, female] = [syntheticNational(), syntheticScheme()].map((data) => ({
  ...selectData(data, { ages: [65, 89], years: [2003, 2022] }),
  sex: undefined,
}));
const rowsOf = (data, sex) => dataRows(data).map((row) => ({ ...row, sex }));
const both = file("both.csv", toCsv([...rowsOf(male, "M"), ...rowsOf(female, "F")]));
const [men, women] = [male, female].map((data, i) => file(`${i}.csv`, toCsv(dataRows(data))));
const members = file("members.csv", "Id;Age;Gender;Pension\n1;70;M;1200,5\n2;82;F;900\n");
const table = file("table.csv", "age,qx\n101,0.5\n100,0.2\n102,1\n");
const pathsOf = (data) => simulate(fit(cbd(), data), { horizon: 60, paths: 200 });
const model = words("--model m5 --paths 200");

describe("mort life-table", () => {
  it("projects a model as far as a cohort needs", () => {
    const result = runMortJson("life-table", men, ...model, "--cohort", 1958);
    expect(result.rows).toEqual(lifeTable(pathsOf(male), { cohort: 1958 }).rows);
    expect(result.lifeExpectancy).toMatchObject({ age: 65, interval: { method: "paths" } });
  });

  it("writes a table that prices as the data do", () => {
    const out = join(folder, "out.csv");
    expect(runMort("life-table", men, "--out", out).stdout).toContain("Closure: Kannisto's curve");
    expect(readFileSync(out, "utf8")).toContain("age,width,mx,qx");
    const priced = runMortJson("annuity", out, ...words("--source table --age 65 --term 30"));
    const direct = price(annuity({ age: 65, term: 30 }), male, { interest: 0.02, closure: "hmd" });
    expectClose(priced.mean, direct.mean, { relative: 1e-12 });
  });
});

describe("mort annuity", () => {
  it("prices a plain table on a yield curve", () => {
    const curve = file("curve.csv", "term,rate\n1,1%\n2,3%\n");
    const result = runMortJson(
      "annuity",
      table,
      ...words("--source table --age 100 --yield-curve"),
      curve,
    );
    expectClose(result.mean, 0.8 / 1.01 + 0.4 / 1.03 ** 2, { relative: 1e-12 });
  });

  it("values a second life on its own sex", () => {
    const flags = words(
      "--sex male --age 70 --second-age 66 --second-sex female --status reversionary",
    );
    const contract = annuity({ age: 70, secondLife: { age: 66, status: "reversionary" } });
    const { mean, sd } = price(contract, pathsOf(male), {
      interest: 0.02,
      secondSource: pathsOf(female),
    });
    expect(runMortJson("annuity", both, ...model, ...flags)).toMatchObject({ mean, sd });
  });
});

describe("mort value", () => {
  it.each([
    ["one file", [both]],
    ["two files", [men, "--sex", "male", "--other-sex", women]],
  ])("takes the sexes from %s", (_, data) => {
    const list = [
      { age: 70, sex: "male", pension: 1200.5 },
      { age: 82, sex: "female", pension: 900 },
    ];
    const sources = { male: pathsOf(male), female: pathsOf(female) };
    const { mean, risk, oneIn200 } = valuePortfolio(list, sources, { interest: 0.02 });
    expect(runMortJson("value", ...data, ...model, "--members", members)).toMatchObject({
      mean,
      risk,
      oneIn200,
    });
  });
});

describe("bad input", () => {
  it.each([
    [["annuity", men], "--model m5 --age 65 --term 40", /end at age 89.*closure/],
    [["annuity", men], "--model m5 --age 65 --interest -1", /interest must be/],
    [["annuity", men], "--source observed --model m5 --age 65", /--model has no effect/],
    [
      ["annuity", both],
      "--sex male --model m5 --age 70 --second-age 66 --status joint",
      /--second-sex/,
    ],
    [
      ["annuity", file("gap.csv", "age,q\n1,0.1\n2,0.1\n4,1\n")],
      "--source table --age 1",
      /line 4: age 4/,
    ],
    [["life-table", men], "--age 60", /start at age 65/],
    [["value", men, "--members", members], "--model m5", /does not say which sex/],
    [["value", men, "--members", members], "--model m5 --sex male", /female rates are needed/],
    [
      ["value", men, "--members", file("half.csv", "age,pension\n170,1\n")],
      "--sex male",
      /line 2: the age/,
    ],
  ])("is refused: %#", (start, flags, message) => {
    const run = runMort(...start, ...words(flags));
    expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describeRealData("on the HMD's files", () => {
  it("prices M7's annuity for England and Wales", () => {
    const flags = "--sex male --model m7 --ages 50-89 --years 1961-2011 --age 65 --term 25";
    const result = runMortJson("annuity", realDataPath("hmd/GBRTENW"), ...words(flags));
    expectClose(result.mean, 14.93, { absolute: 0.015 });
  });

  it("smooths Scotland's women from the age that its men set, as the HMD does", () => {
    const { rows } = runMortJson(
      "life-table",
      realDataPath("hmd/GBR_SCO"),
      ...words("--sex female --year 1941 --groups abridged"),
    );
    expectClose(rows.find(({ age }) => age === 90).ex, 2.71, { absolute: 0.005 });
  });
});
