import { expectClose } from "@mort/testing";
import { expect, test } from "vitest";
import { parseMortality, parseTable } from "../src";
import { codes, expectRefusal, file, readText } from "./samples";

const read = (name, value, options?) =>
  readText(`year,age,deaths,"${name}"\n2009,60,30,${value}\n`, options);

test.each([
  ["exposure (hundreds)", 60],
  ["exposure (00s)", 60],
  ["exposure ('000)", 6],
  ["exposure (1,000s)", 6],
  ["exposure (tens of thousands)", 0.6],
  ["exposure (100,000s)", 0.06],
  ["exposure (months)", 72_000],
  ["person-months", 72_000],
  ["exposure (thousands of person-months)", 72],
  ["exposure [days]", 6000 * 365.25],
  ["exposure in weeks", (6000 * 365.25) / 7],
  ["rate (per 100k)", 500],
  ["rate (per 100 000 person-years)", 500],
  ["rate (per 100 thousand)", 500],
  ["rate per hundred thousand", 500],
  ["rate (per 10^5)", 500],
  ["rate (per 1k)", 5],
])("%s is applied, and said to be", async (name, value) => {
  const data = await read(name, value);
  expectClose(data.exposure[0][0], 6000, { relative: 1e-12 });
  expect(codes(data)).toContain("unit-applied");
  expect(codes(data)).not.toContain("remark-not-understood");
});

test.each([
  ["exposure (start of year)", "initial"],
  ["exposure (lives at start of year)", "initial"],
  ["exposure (mid-year)", "central"],
  ["exposure (person-years)", "central"],
])("%s is %s exposure", async (name, type) => {
  const data = await read(name, 6000);
  expect([data.exposureType, codes(data)]).toEqual([type, []]);
});

test.each([
  "exposure (end of year)",
  "exposure (lakhs)",
  "exposure (x50)",
  "rate (qx)",
  "rate per lakh",
])("%s is reported", async (name) => {
  expect((await read(name, name.startsWith("rate") ? 0.005 : 6000)).warnings).toContainEqual({
    code: "remark-not-understood",
    message: expect.stringContaining(name),
  });
});

test("a span of time is not taken for a unit", async () => {
  const name = "exposure (12 months)";
  const data = await read(name, 6000, { columns: { exposure: name } });
  expect([data.exposure, codes(data)]).toEqual([[[6000]], ["remark-not-understood"]]);
});

test("a remark on the age is reported, and a unit under the names is applied", async () => {
  const data = await readText("year,age (at entry),deaths,exposure\n,,,months\n2009,60,3,1200\n");
  expect(data.exposure).toEqual([[100]]);
  expect(codes(data)).toContain("remark-not-understood");
});

test("the corner of a matrix may give the unit of time", async () => {
  const matrix = (corner, value) =>
    `${corner},2000,2001,2002\n${[60, 61, 62].map((age) => `${age},${value},${value},${value}\n`).join("")}`;
  const data = await parseMortality([
    file("a.csv", matrix("Deaths", 3)),
    file("b.csv", matrix("Exposure (months)", 1200)),
  ]);
  expect(data.exposure[0]).toEqual([100, 100, 100]);
});

test("a table of one year is read once its year is given", async () => {
  const text = "Age,Actual,Expected,ETR\n60,3,4,100\n61,5,4,90\n";
  const data = await readText(text, { defaultYear: 2009 });
  expect([data.years, data.deaths, data.exposure]).toEqual([[2009], [[3], [5]], [[100], [90]]]);
  await expectRefusal(readText(text), "missing-column", /"Actual".*--years/);
});

test("a column that may hold the years is not overruled by defaultYear", async () => {
  const text = "Scheme year,age,deaths,exposure\n2010,60,3,100\n";
  await expectRefusal(readText(text, { defaultYear: 2009 }), "missing-column", /Scheme year/);
});

test("a unit is applied to a column for one sex", async () => {
  const data = await readText("year,age,Deaths (male),male exposure (hundreds)\n2009,60,3,2\n");
  expect([data.exposure, codes(data)]).toEqual([[[200]], ["unit-applied"]]);
});

test("parseTable reads groups of ages, and lists the columns it leaves", async () => {
  const table = await parseTable(file("t.csv", "id,age,q,\n1,105-109,0.9,7\n2,110+,1,7\n"), {
    age: { type: "ages" },
    q: { type: "number" },
  });
  expect(table.rows.map(({ values }) => values.age)).toMatchObject([
    { start: 105, width: 5, open: false },
    { start: 110, open: true },
  ]);
  expect(table.otherColumns).toEqual(["id", "column 4"]);
});
