import { describe, expect, it } from "vitest";
import { parseMembers, parseYieldCurve } from "../src";

const file = (text) => ({ name: "m.csv", bytes: new TextEncoder().encode(text) });
const read = (text, options) => parseMembers(file(text), options);
const particulars = async (text, options) =>
  (await read(text, options)).members.map(({ place, sex, pension, ...rest }) => rest);
const codes = async (text, options) => (await read(text, options)).warnings.map(({ code }) => code);

describe("parseMembers", () => {
  it("reads each member's own terms, under the names that people use", async () => {
    const { members, warnings } = await read(
      "Member No;Gender;DOB;Annual pension;Increase (%);NRA;Spouse's pension;Spouse DOB;Spouse sex;Married;Guarantee\n" +
        "007;M;19/07/1958;14.000,50;3;65;7.000,25;11/02/1961;M;yes;2,5\n8;F;03/11/1960;900;;;;;;0,8;\n",
    );
    expect(members).toEqual([
      {
        ...{
          place: "m.csv, line 2",
          id: "007",
          sex: "male",
          birth: "1958-07-19",
          pension: 14_000.5,
        },
        ...{ escalation: 0.03, retirementAge: 65, guarantee: 2.5, married: 1 },
        ...{ spouseShare: 0.5, spouseBirth: "1961-02-11", spouseSex: "male" },
      },
      {
        place: "m.csv, line 3",
        id: "8",
        sex: "female",
        birth: "1960-11-03",
        pension: 900,
        married: 0.8,
      },
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(["unit-applied"]);
  });

  it("reads deaths and exits from dates and from statuses", async () => {
    const rows = [
      "2020-01-05,died",
      ",died",
      "2019-03-01,transferred",
      ",left",
      ",pensioner",
      ",deferred",
      ",widow",
    ];
    const text = `sex,age,pension,exit,status\n${rows.map((row) => `M,70,1,${row}`).join("\n")}`;
    expect((await particulars(text)).map(({ age, ...rest }) => rest)).toEqual([
      { exit: "2020-01-05", death: "2020-01-05" },
      { ended: "death" },
      { exit: "2019-03-01" },
      { ended: "exit" },
      { inPayment: true },
      { inPayment: false },
      { inPayment: true, spouseShare: 0 },
    ]);
  });

  it("does not take the end of a study for everyone's leaving", async () => {
    const text =
      "sex,birth,pension,exit,died\nM,1950-01-01,1,2024-12-31,0\nM,1950-01-01,1,2020-06-30,0\nM,1950-01-01,1,2024-12-31,1\n";
    expect((await particulars(text)).map(({ exit }) => exit)).toEqual([
      undefined,
      "2020-06-30",
      "2024-12-31",
    ]);
    expect(await codes(text)).toEqual(["exit-ends-records"]);
  });

  it("takes a pension's start for a retirement date, and not for an entry", async () => {
    expect(
      await particulars("sex,birth,pension,pension start\nF,1970-01-01,1,2035-01-01\n"),
    ).toEqual([{ birth: "1970-01-01", retirementDate: "2035-01-01" }]);
  });

  it("prefers ages to dates of birth only without a date of valuation", async () => {
    const text = "sex,age,birth,pension\nF,54,1970-03-01,1\n";
    expect([await particulars(text), await codes(text)]).toEqual([
      [{ age: 54 }],
      ["columns-ignored"],
    ]);
    expect((await particulars(text, { date: "2025-01-01" }))[0].birth).toBe("1970-03-01");
  });

  it("takes other names, a sex for all, and columns to rate by", async () => {
    const options = {
      columns: { birth: "N", pension: "R", "spouse-share": "V" },
      sex: "male",
      factors: ["region"],
    };
    const { members, warnings } = await read("N,R,V,Region\n1950-01-13,5,60%,North\n", options);
    expect(members).toMatchObject([
      { sex: "male", pension: 5, spouseShare: 0.6, factors: { region: "North" } },
    ]);
    expect(warnings).toEqual([]);
  });

  it("warns of a status that it does not know", async () => {
    expect(await codes("sex,age,pension,status\nM,70,1,X9\n")).toEqual(["unknown-status"]);
  });

  it.each([
    ["sex,pension\nM,1\n", "missing-column"],
    ["sex,age,pension\nM,70,\nM,71,1\n", "missing-value"],
    ["sex,birth,pension\nM,,1\nM,1950-01-01,1\n", "missing-value"],
    ["sex,age,pension\n,70,1\nM,71,1\n", "invalid-option"],
    ["sex,birth,pension\nM,01/02/1950,1\n", "ambiguous-date"],
    ["sex,age,pension,increase\nM,70,1,CPI\n", "invalid-number"],
  ])("refuses %j", async (text, code) => {
    await expect(read(text)).rejects.toMatchObject({ code });
  });
});

it("parseYieldCurve puts the terms in order", async () => {
  const { interest } = await parseYieldCurve(file("maturity,spot\n10,4%\n1,0.03\n"));
  expect(interest).toEqual({ terms: [1, 10], rates: [0.03, 0.04] });
});
