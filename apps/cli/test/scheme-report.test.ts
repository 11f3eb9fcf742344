import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { selectData } from "@mort/core";
import {
  mortalityRows,
  syntheticRecords,
  syntheticScale,
  syntheticTable,
  toCsv,
  toXtbml,
} from "@mort/data-hmd";
import { demoScheme } from "@mort/report";
import { runMort, runMortJson } from "@mort/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-scheme-report-"));
const file = (name) => join(folder, name);
const members = file("members.csv");
const table = ["--table", file("male.xml"), "--other-sex", file("female.xml"), "--base-year", 2015];
const scale = [
  "--improvement",
  file("male-scale.xml"),
  "--other-improvement",
  file("female-scale.xml"),
];
const reference = ["--reference", file("male.csv"), "--other-reference", file("female.csv")];

beforeAll(() => {
  writeFileSync(members, toCsv(syntheticRecords({ members: 400 }).rows));
  const nations = demoScheme().options.reference;
  for (const sex of ["female", "male"]) {
    writeFileSync(file(`${sex}.xml`), toXtbml(syntheticTable({ sex })));
    writeFileSync(file(`${sex}-scale.xml`), toXtbml(syntheticScale({ sex })));
    writeFileSync(
      file(`${sex}.csv`),
      toCsv(mortalityRows(selectData(nations[sex], { years: [2008, 2022] }))),
    );
  }
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("mort report RECORDS", () => {
  it.each([
    [
      "a table and its scale",
      [...table, ...scale, "--factors", "pension,region", "--frequency", 12],
    ],
    ["a reference", [...reference, "--date", "2025-04-01", "--long-term-rate", 0.01]],
    ["a table and a reference", [...table, ...reference, "--seed", 5, "--level", 0.8]],
  ])("gives the value of the two commands that it prints, on %s", { tags: "slow" }, (_, flags) => {
    const usual = ["--to", 2024, "--interest", 0.04, "--paths", 200, "--out", file("page.html")];
    const { value } = runMortJson("report", members, ...flags, ...usual);
    const [, lines] = /<pre>(mort experience .*?)<\/pre>/s.exec(
      readFileSync(file("page.html"), "utf8"),
    );
    const [first, second] = lines
      .replaceAll("assumption.json", file("assumption.json"))
      .split("\n")
      .map((line) => line.split(" ").slice(1));
    expect(runMort(...first).status).toBe(0);
    const { mean, lower, upper, risk, cashFlows } = value;
    expect(runMortJson(...second)).toMatchObject({ mean, lower, upper, risk, cashFlows });
  });

  it.each([
    [[members, ...table, "--model", "m7"], /--model is for the report of a population/],
    [[members, ...table, ...scale, "--long-term-rate", 0.01], /only for a forecast/],
    [[file("male.csv"), "--spouse-share", 0.5], /--spouse-share is for member records/],
  ])("refuses a flag that would do nothing: %#", (words, message) => {
    const { status, stderr } = runMort("report", ...words, "--out", file("bad.html"));
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
