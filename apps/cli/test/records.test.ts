import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sum } from "@mort/core";
import { syntheticRecords, syntheticTable, toCsv, toXtbml } from "@mort/data-hmd";
import { describeRealData, expectClose, realDataPath, runMort, runMortJson } from "@mort/testing";
import { afterAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-records-"));
afterAll(() => rmSync(folder, { recursive: true }));

function put(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const { rows } = syntheticRecords({ members: 600, multiplier: 0.7 });
const members = put("members.csv", toCsv(rows));
const [women, men] = ["female", "male"].map((sex) =>
  put(`${sex}.xml`, toXtbml(syntheticTable({ sex }))),
);

describe("member records", () => {
  it("give the same data as their cells do", () => {
    const cells = join(folder, "cells.csv");
    runMortJson("expose", members, "--to", "2024", "--out", cells);
    const totals = [[members, "--to", "2024"], [cells]].map((words) => {
      const { deaths, exposure } = runMortJson("data", ...words, "--sex", "male");
      return [sum(deaths.flat()), sum(exposure.flat())];
    });
    expectClose(totals[0], totals[1], { relative: 1e-12 });
    expect(totals[0][0]).toBe(rows.filter(({ sex, death }) => sex === "male" && death).length);
  });

  it("save an assumption that prices as the table times its multiplier, with a range", () => {
    const saved = join(folder, "assumption.json");
    const { amounts } = runMortJson(
      "experience",
      members,
      "--to",
      "2024",
      "--table",
      men,
      "--other-sex",
      women,
      "--out",
      saved,
    );
    const contract = [
      "--sex",
      "female",
      "--age",
      "70",
      "--term",
      "1",
      "--interest",
      "0",
      "--timing",
      "arrears",
    ];
    const [adjusted, plain] = [saved, women].map((path) =>
      runMortJson("annuity", path, ...contract),
    );
    expectClose(adjusted.mean, plain.mean ** amounts[0].multiplier, { absolute: 5e-4 });
    expect(adjusted.lower).toBeLessThan(adjusted.upper);
    expect(readFileSync(saved, "utf8")).not.toMatch(/"M\d+"|19\d\d-\d\d-\d\d/);
  });

  it.each([
    [["--base-year", "2015"], /--base-year needs --table/],
    [["--table", men, "--law", "perks"], /--law/],
    [["--table", men, "--other-sex", men], /a file for each sex/],
  ])("refuse flags that cannot be used: %#", (words, message) => {
    expect(runMort("experience", members, ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describeRealData("Danes with diabetes", () => {
  it("die as an independent calculation expects, against their nation", () => {
    const { lives } = runMortJson(
      ...[
        "experience",
        realDataPath("records/dmlate.csv"),
        "--columns",
        "entry=dodm",
        "--ages",
        "40-95",
      ],
      ...["--reference", realDataPath("csv/denmark-1974-2012.csv")],
    );
    expectClose(
      lives.map(({ actual, expected }) => [actual, expected]),
      [
        [1121, 727.734785],
        [1326, 783.8554967],
      ],
      { absolute: 0.001 },
    );
  });
});
