import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { annuity, price } from "@mort/annuities";
import {
  mortalityRows,
  syntheticNational,
  syntheticScale,
  syntheticTable,
  toCsv,
  toXtbml,
} from "@mort/data-hmd";
import { scaleRows, tableRates } from "@mort/life-tables";
import { describeRealData, expectClose, realDataPath, runMort, runMortJson } from "@mort/testing";
import { expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-standard-"));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const table = write("table.xml", toXtbml(syntheticTable()));
const scale = write("scale.csv", toCsv(scaleRows(syntheticScale())));
const national = write("national.csv", toCsv(mortalityRows(syntheticNational())));
const life = ["--age", "65", "--year", "2027"];
const improved = (by) => [table, "--base-year", "2015", "--improvement", by];

it("prices on a table and a scale as the library does", () => {
  const rates = tableRates(syntheticTable(), {
    baseYear: 2015,
    improvement: syntheticScale(),
    multiplier: 0.9,
  });
  const { mean, assumption } = runMortJson(
    "annuity",
    ...improved(scale),
    ...life,
    "--multiplier",
    "90%",
  );
  expect(mean).toBe(price(annuity({ age: 65 }), rates, { year: 2027, interest: 0.02 }).mean);
  expect(assumption).toBe("Synthetic 2015 Male; 90% of q; improved from 2015 by scale.csv");
});

it("gives a table the paths of a forecast", () => {
  const flags = "--model m5 --ages 60-89 --paths 100".split(" ");
  const { paths, sd } = runMortJson("annuity", ...improved(national), ...life, ...flags);
  expect(paths).toBe(100);
  expect(sd).toBeGreaterThan(0.1);
});

it("writes projected rates as XTbML that price as the projection does", () => {
  const flags = "--model m5 --ages 60-89 --paths 100 --horizon 60".split(" ");
  runMortJson("project", national, ...flags, "--out", join(folder, "projected.xml"));
  const { central } = runMortJson("annuity", national, ...flags, ...life);
  expectClose(runMortJson("annuity", join(folder, "projected.xml"), ...life).mean, central, {
    relative: 1e-10,
  });
});

it("writes a scale from data that reads back", () => {
  const out = join(folder, "made.csv");
  const made = runMortJson(
    "improvement",
    national,
    "--ages",
    "60-80",
    "--long-term-rate",
    "1.5%",
    "--out",
    out,
  );
  expect([made.convergesFrom, made.rows.at(-1)]).toEqual([
    2020,
    { age: 120, year: 2040, improvement: 0.015 },
  ]);
  expect(runMortJson("improvement", out).rows).toEqual(made.rows);
});

it.each(["csv", "xml"])(
  "keeps a cohort's table in a .%s file from pricing other cohorts",
  (ending) => {
    const out = join(folder, `cohort.${ending}`);
    runMortJson("life-table", ...improved("0.01"), "--cohort", "1960", "--age", "65", "--out", out);
    const joint =
      "--source table --sex male --age 65 --second-age 85 --second-sex male --status joint".split(
        " ",
      );
    expect(runMort("annuity", out, ...joint).stderr).toMatch(/2025.*2045|born/);
  },
);

it.each([
  [[scale, "--age", "65"], /is a scale of improvement/],
  [[...improved(table), ...life], /is a table of mortality/],
  [[...improved(scale), ...life, "--model", "m5"], /--model has no effect/],
  [[table, "--age", "65", "--source", "projected"], /leave out --source/],
  [[table, "--improvement", "0.01", ...life], /--base-year/],
])("refuses mistake %#", (words, message) => {
  const { status, stderr } = runMort("annuity", ...words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describeRealData("the Society of Actuaries' published annuities on Pri-2012", () => {
  const path = (name) => realDataPath(`tables/${name}`);
  const terms =
    "--base-year 2012 --year 2021 --interest 0.04 --frequency 12 --timing advance --fractional-age woolhouse";
  const files = {
    male: ["t3534.xml", "t3532.xml", "t3610.xml"],
    female: ["t3533.xml", "t3531.xml", "scale-mp2021.csv"],
  };

  it.each([
    ["male", 35, 5.0957],
    ["male", 65, 13.3508],
    ["male", 95, 2.8823],
    ["female", 55, 11.6099],
    ["female", 75, 10.258],
  ])("for a %s of %i is %f", (sex, age, published) => {
    const [retired, active, by] = files[sex].map(path);
    const deferred = age < 62 ? ["--deferral", `${62 - age}`, "--before-retirement", active] : [];
    const { mean } = runMortJson(
      "annuity",
      retired,
      "--improvement",
      by,
      "--age",
      `${age}`,
      ...deferred,
      ...terms.split(" "),
    );
    expectClose(mean, published, { absolute: 0.0001 });
  });
});
