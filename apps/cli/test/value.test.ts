import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { valuePortfolio } from "@mort/annuities";
import { sum } from "@mort/core";
import {
  mortalityRows,
  syntheticNational,
  syntheticRecords,
  syntheticTable,
  toCsv,
  toXtbml,
} from "@mort/data-hmd";
import { readMembers } from "@mort/data-hmd/node";
import { assumptionRates, loadAssumption, ratingOf } from "@mort/experience";
import { describeRealData, expectClose, realDataPath, runMort, runMortJson } from "@mort/testing";
import { describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-value-"));
const words = (text) => text.split(" ");
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const nation = write(
  "nation.csv",
  toCsv(mortalityRows(syntheticNational()).map(({ sex, ...row }) => row)),
);
const model = words("--sex total --model m5 --ages 40-89 --years 2000-2020 --paths 50");

describe("mort value", () => {
  it("goes from records, through their saved assumption, to the library's value of each member", async () => {
    const { rows } = syntheticRecords({ members: 400 });
    const records = write("records.csv", toCsv(rows));
    const [male, female] = ["male", "female"].map((sex) =>
      write(`${sex}.xml`, toXtbml(syntheticTable({ sex }))),
    );
    const [saved, out, date] = [
      join(folder, "assumption.json"),
      join(folder, "values.csv"),
      "2025-01-01",
    ];
    const study = words("--to 2024 --base-year 2015 --improvement 0.01 --factors region");
    runMortJson(
      "experience",
      records,
      "--table",
      male,
      "--other-sex",
      female,
      ...study,
      "--out",
      saved,
    );
    const flags = words(`--date ${date} --date-order ymd --paths 50 --rows members --one-year`);
    const result = runMortJson("value", saved, "--members", records, ...flags, "--out", out);

    const assumption = loadAssumption(readFileSync(saved, "utf8"));
    const ratesOf = (sex) => assumptionRates(assumption, { sex, paths: 50 });
    const { members } = await readMembers(records, { date, factors: ["region"] });
    const { mean, risk, memberValues } = valuePortfolio(
      members,
      { male: ratesOf("male"), female: ratesOf("female") },
      {
        date,
        interest: 0.02,
        keepMembers: true,
        ratingOf: (member) => ratingOf(assumption, member),
      },
    );
    expect(result).toMatchObject({ mean, risk, memberValues, oneYear: { measured: false } });
    expect(new Set(memberValues.map(({ rating }) => rating)).size).toBe(4);
    expect(result.notValued).toMatchObject({
      dead: rows.filter((row) => row.death).length,
      left: rows.filter((row) => row.exit).length,
    });
    const [header, ...lines] = readFileSync(out, "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    expectClose(sum(lines.map((line) => Number(line[header.indexOf("value")]))), mean, {
      relative: 1e-9,
    });
  });

  it("says that it pays a 45-year-old at once, and that its date is past", () => {
    const members = write("young.csv", "id,age,sex,pension\nsecret,45,M,100\n");
    const run = runMort("value", nation, ...model, "--members", members, "--json");
    expect(codes(JSON.parse(run.stdout))).toEqual(
      expect.arrayContaining(["paid-at-once", "past-valuation-date"]),
    );
    expect(run.stdout).not.toContain("secret");
  });

  it("asks for --date with dates of birth", () => {
    const run = runMort(
      "value",
      nation,
      ...model,
      "--members",
      write("born.csv", "birth,sex,pension\n1950-01-13,M,1\n"),
    );
    expect([run.status, run.stderr]).toEqual([
      2,
      expect.stringMatching(/born.csv, line 2: .*--date/),
    ]);
  });
});

it("mort annuity warns that --second-sex does nothing on unisex rates", () => {
  const lives = words("--age 65.5 --second-age 62 --second-sex female --status joint");
  expect(codes(runMortJson("annuity", nation, ...model, ...lives))).toContain("unisex-rates");
});

describeRealData("on Pri-2012 with Scale MP-2021", () => {
  it("values three members and their spouses as a calculation made without mort does", () => {
    const members = write(
      "three.csv",
      "sex,birth,pension,escalation,spouse share,spouse birth\nmale,1958-07-19,14000,0.03,0.5,1961-02-11\n" +
        "female,1944-02-29,6200,0,0,\nfemale,1960-11-03,9000,0.025,0.6,1955-05-30\n",
    );
    const [men, women, scale] = ["t3534.xml", "t3533.xml", "scale-mp2021.csv"].map((name) =>
      realDataPath(`tables/${name}`),
    );
    const flags =
      "--base-year 2012 --date 2027-01-01 --interest 0.04 --frequency 12 --timing advance --fractional-age constant-force";
    const { mean } = runMortJson(
      "value",
      men,
      "--other-sex",
      women,
      "--improvement",
      scale,
      "--members",
      members,
      ...words(flags),
    );
    expectClose(mean, 482_964.64, { relative: 1e-4 });
  });
});
