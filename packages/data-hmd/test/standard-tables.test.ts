import { readdirSync } from "node:fs";
import { createSurface, qFromM, sequence } from "@mort/core";
import { convergeScale, lifeTable, scaleRows, tableRates } from "@mort/life-tables";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  describeStandardFile,
  parseScale,
  parseStandardTable,
  syntheticScale,
  syntheticTable,
  toCsv,
  toXlsx,
  toXtbml,
} from "../src";
import { readScale, readStandardSummary, readStandardTable } from "../src/node";

const file = (text) => ({
  name: "file",
  bytes: typeof text === "string" ? new TextEncoder().encode(text) : text,
});
const codeOf = (promise) =>
  promise.then(
    () => "no error",
    (error) => error.code ?? error,
  );
const [table, scale] = [syntheticTable(), syntheticScale({ sex: "female" })];
const xml = toXtbml(table);

describe("XTbML that mort writes", () => {
  it("reads back as the same table or scale", async () => {
    expect(await parseStandardTable(file(xml))).toEqual(table);
    const { convergesFrom, ...plain } = scale;
    expect(await parseScale(file(toXtbml(scale)))).toEqual({
      ...plain,
      rates: scale.rates.map((row) => row.map((rate) => rate + 0)),
    });
  });

  it.each(["selection", "attained"])("keeps select rates with rows by %s", async (rows) => {
    const select = {
      firstAge: 60,
      rows,
      q: [
        [0.001, 0.002],
        [0.003, null],
      ],
    };
    expect((await parseStandardTable(file(toXtbml({ ...table, select })))).select).toEqual(select);
  });

  it("keeps rates by age and year, closed if asked", async () => {
    const grid = { ages: sequence(60, 89), years: sequence(2020, 2024) };
    const force = (row, column) => 0.005 * Math.exp(0.1 * row - 0.02 * column ** 1.5);
    const rates = createSurface("m", grid, force);
    const back = tableRates(
      await parseStandardTable(file(toXtbml(rates, { closure: "kannisto" }))),
    );
    const old = lifeTable(rates, { year: 2023, age: 105 }).rows[0].qx;
    expectClose(
      [back.q(60, 2020), back.q(75, 2024), back.q(105, 2023)],
      [qFromM(force(0, 0)), qFromM(force(15, 4)), old],
      { relative: 1e-12 },
    );
    expect((await parseStandardTable(file(toXtbml(rates)))).q).toHaveLength(30);
  });

  it("keeps a cohort's year of birth, the sex whatever the name, and a name as text", async () => {
    const cohort = lifeTable(tableRates(table, { baseYear: 2015, improvement: 0.01 }), {
      cohort: 1960,
      age: 65,
    });
    const back = await parseStandardTable(
      file(toXtbml(cohort, { name: "</TableName> & females" })),
    );
    expect(back).toMatchObject({
      name: "</TableName> & females - Male",
      sex: "male",
      cohort: 1960,
      q: cohort.rows.map(({ qx }) => qx),
    });
  });
});

describe("XTbML", () => {
  const nested = (depth) => `<XTbML>${"<a>".repeat(depth)}${"</a>".repeat(depth)}</XTbML>`;
  const withEntity = (definition) =>
    xml
      .replace("<XTbML>", `<!DOCTYPE XTbML [<!ENTITY e ${definition}>]><XTbML>`)
      .replace("Synthetic", "&e;");

  it.each([
    ["an external entity", withEntity('SYSTEM "no-such-file.txt"'), "invalid-xml"],
    ["an internal entity", withEntity('"text"'), "invalid-xml"],
    ["a file cut short", xml.slice(0, 2000), "invalid-xml"],
    ["deep nesting", nested(32), "file-too-large"],
    ["nesting that would fill the stack", nested(100_000), "file-too-large"],
    ["too many bytes", xml + " ".repeat(16_000_000), "file-too-large"],
    ["a missing age", xml.replace(/<Y t="70">.*/, ""), "missing-value"],
    ["a repeated age", xml.replace('t="70"', 't="71"'), "duplicate-cell"],
    ["a word for a rate", xml.replace(/(?<=t="70">)[\d.]+/, "low"), "invalid-number"],
    ["a scaling factor", xml.replace("<ScalingFactor>0", "<ScalingFactor>3"), "unsupported-table"],
    ["lapses", xml.replace("Population Mortality", "Termination Voluntary"), "unsupported-table"],
    ["a scale", toXtbml(scale), "not-a-table"],
  ])("is refused with %s", async (_, text, code) => {
    expect(await codeOf(parseStandardTable(file(text)))).toBe(code);
  });

  it("warns when used for the other sex", async () => {
    const { sex, warnings } = await parseStandardTable(file(xml), { sex: "female" });
    expect([sex, warnings[0].code]).toEqual(["female", "other-sex"]);
  });
});

describe("a scale in a table", () => {
  const expected = {
    firstAge: 20,
    firstYear: 2020,
    rates: [
      [0.01, -0.02],
      [0.03, 0.04],
    ],
  };

  it.each([
    [
      "tidy",
      "age,year,gender,improvement\n20,2020,m,0.01\n20,2021,m,-0.02\n21,2020,m,0.03\n21,2021,m,0.04\n20,2020,f,0",
    ],
    [
      "by sex",
      "age,year,male,female\n20,2020,0.01,0\n20,2021,-0.02,0\n21,2020,0.03,0\n21,2021,0.04,0",
    ],
    ["a matrix", "Scale for men\nAge;2020;2021+\n≤ 20;1,0%;-2,0%\n21;3,0%;4,0%\nSource: invented"],
    ["a matrix with years down", ",20,21\n2020,0.01,0.03\n2021,-0.02,0.04"],
  ])("is read when %s", async (_, text) => {
    expect(await parseScale(file(text), { sex: "male" })).toMatchObject({
      ...expected,
      warnings: [],
    });
  });

  it("reads back from its own rows, in CSV and xlsx", async () => {
    const byAge = { ...expected, firstYear: null, rates: [[0.01], [0.03]] };
    for (const given of [expected, byAge]) {
      for (const content of [toCsv(scaleRows(given)), await toXlsx(scaleRows(given))]) {
        expect(await parseScale(file(content))).toMatchObject(given);
        expect((await describeStandardFile(file(content))).parts[0].ages).toEqual([20, 21]);
      }
    }
  });

  it.each([
    ["a table of q", "age,qx\n60,0.01\n61,0.02", "not-a-scale"],
    [
      "death rates by another name",
      toCsv(table.q.slice(0, 80).map((rate, i) => ({ age: 18 + i, rate }))),
      "not-a-scale",
    ],
    ["bare percentages", "age,improvement\n60,1.5\n61,0.9", "not-a-scale"],
    ["a hole", "age,year,improvement\n60,2020,0.01\n61,2021,0.01", "missing-value"],
    ["two sexes and no choice", "age,male,female\n60,0.01,0.02\n61,0.01,0.02", "sex-required"],
  ])("is refused with %s", async (_, text, code) => {
    expect(await codeOf(parseScale(file(text)))).toBe(code);
  });
});

describeRealData("the Society of Actuaries' files", () => {
  const path = (name) => realDataPath(`tables/${name}`);

  it("are all read, but for an abridged table and one of factors", async () => {
    const refused = {};
    for (const name of readdirSync(path(""))) {
      await readStandardSummary(path(name)).then(
        ({ parts }) => expect(parts[0].sex, name).toMatch(/male/),
        (error) => Object.assign(refused, { [name]: error.code }),
      );
    }
    expect(refused).toEqual({ "t2975.xml": "unsupported-table", "t3140.xml": "not-a-table" });
  });

  it.each(["t17", "t428"])("hold the same %s as XTbML and as CSV", async (name) => {
    expect(await readStandardTable(path(`${name}.csv`))).toEqual(
      await readStandardTable(path(`${name}.xml`)),
    );
  });

  it("give their parts by number or name", async () => {
    const part = (wanted) => readStandardTable(path("t3123.xml"), { part: wanted });
    expect(await part("annuitant")).toEqual(await part(2));
    expect(await Promise.all([undefined, 4, "male"].map((wanted) => codeOf(part(wanted))))).toEqual(
      ["part-required", "part-not-found", "part-required"],
    );
  });

  it.each(["t1041", "t1076", "t1447", "t3252", "t428", "t457"])(
    "run from select to ultimate rates in %s, at every age of selection",
    async (name) => {
      const read = await readStandardTable(path(`${name}.xml`));
      read.select.q.forEach((row, i) => {
        const selectedAt = read.select.firstAge + i;
        const { rows } = lifeTable(tableRates(read, { selectedAt }));
        const given = row.filter((q) => q !== null);
        expect(rows.slice(0, given.length).map(({ qx }) => qx)).toEqual(given);
        expect(rows.at(-1).qx).toBe(1);
      });
    },
  );

  it.each(["female", "male"])("give MP-2021 for %ss again from its rates of 2017", async (sex) => {
    const published = await readScale(path("scale-mp2021.csv"), { sex });
    const longTermRate = [
      [62, 0.0135],
      [80, 0.011],
      [95, 0.004],
      [115, 0],
    ].map(([age, rate]) => ({ age, rate }));
    const made = convergeScale(published, { from: 2017, longTermRate });
    const upTo108 = ({ rates }) => rates.slice(0, 89).flat();
    expectClose(upTo108(made), upTo108(published), { absolute: 0.0001 });
  });
});
